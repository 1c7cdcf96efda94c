//! Reads what one scope's ECFs say: their clusters, libraries and mappings. Nothing is numbered
//! here, so scopes are read in parallel.

use rustc_hash::FxHashSet;

use crate::ecf::class_files::clusters::{Choice, Cluster, ClusterReader};
use crate::ecf::graph::{EcfTarget, Edge, System};
use crate::ecf::locations::conditions;
use crate::ecf::locations::environment::Context;
use crate::ecf::problems::Problems;
use crate::ecf::syntax::file;
use crate::ecf::syntax::iteration::{self, LoopName};
use crate::ecf::syntax::references::ReferenceKind;
use crate::ecf::workspace::Library;

/// Which targets of an ECF make its scope.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Extent {
    /// For a project of the repository, whose tests and examples have pages too.
    #[default]
    AllTargets,
    /// For a library, of which only what its clients compile matters.
    LibraryTargets,
}

#[derive(Default)]
pub struct ScopeReading<'a> {
    pub clusters: Vec<ReadCluster<'a>>,
    pub libraries: Vec<ReadLibrary<'a>>,
    pub aliases: Vec<(String, String)>,
    pub loop_name: Option<LoopName>,
}

pub struct ReadCluster<'a> {
    pub cluster: Cluster<'a>,
    pub is_in_library_target: bool,
}

pub struct ReadLibrary<'a> {
    /// Its `scope` is not yet set.
    pub library: Library,
    /// `None` if it was not found.
    pub system: Option<System<'a>>,
    pub kind: ReferenceKind,
    is_for_other_platform: bool,
}

/// Reads `systems`, which are one ECF and its variants.
pub fn read<'a>(
    systems: &[System<'a>],
    extent: Extent,
    reader: &ClusterReader<'a>,
) -> ScopeReading<'a> {
    let mut reading = ScopeReading::default();
    for (position, &system) in systems.iter().enumerate() {
        let first_library = reading.libraries.len();
        let library_targets = reader.graph.library_lineage(system);
        let mut targets = library_targets.clone();
        let library_targets = FxHashSet::from_iter(library_targets);
        if extent == Extent::AllTargets {
            targets = reader
                .graph
                .with_ancestors(targets.into_iter().chain(system.targets()));
        }
        let elements: Vec<_> = targets.iter().map(|target| target.element).collect();
        let loop_name = iteration::loop_name(system.file, &elements);
        reading.loop_name = reading.loop_name.or(loop_name);
        for &target in &targets {
            reading.add_libraries(target, library_targets.contains(&target), reader);
            reading
                .aliases
                .extend(file::name_pairs(target.element, "mapping"));
        }
        for read in &mut reading.libraries[first_library..] {
            read.library.is_of_variant = position > 0;
        }
        // What is wrong in a project was reported with its page, and a library gets no warnings.
        let contents = reader.read(&targets, Choice::default(), &mut Problems::default());
        for cluster in contents.clusters {
            let is_in_library_target = library_targets.contains(&cluster.target);
            reading.clusters.push(ReadCluster {
                cluster,
                is_in_library_target,
            });
        }
    }
    reading
        .libraries
        .sort_by_key(|it| (it.library.is_implied, it.is_for_other_platform));
    reading
}

impl<'a> ScopeReading<'a> {
    fn add_libraries(
        &mut self,
        target: EcfTarget<'a>,
        is_in_library_target: bool,
        reader: &ClusterReader<'a>,
    ) {
        let graph = reader.graph;
        let lineage = graph.lineage_elements(target);
        let context = Context::in_target(target.system.file, &lineage);
        for edge in graph.edges_of(target) {
            let reference = &edge.reference;
            // The clusters and libraries of a target that is extended are the scope's own.
            let system = graph.system_at(&edge);
            if reference.kind == ReferenceKind::ParentTarget && system.is_some() {
                continue;
            }
            let holds_usually =
                conditions::hold_usually(reference.element, reader.environment, context);
            self.libraries.push(ReadLibrary {
                library: library(&edge, is_in_library_target),
                system,
                kind: reference.kind,
                is_for_other_platform: !holds_usually,
            });
        }
    }
}

fn library(edge: &Edge, is_in_library_target: bool) -> Library {
    let reference = &edge.reference;
    let element = reference.element;
    Library {
        name: element
            .attribute("name")
            .unwrap_or(reference.location)
            .to_owned(),
        scope: None,
        prefix: element.attribute("prefix").map(str::to_owned),
        renamings: file::name_pairs(element, "renaming"),
        is_in_library_target,
        is_implied: reference.kind != ReferenceKind::Library,
        is_of_variant: false,
    }
}
