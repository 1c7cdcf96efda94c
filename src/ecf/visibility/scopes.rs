//! Makes a scope for each project, and for each library that those reach.

use std::collections::VecDeque;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::library_sources::SourceIndex;
use super::scope_reading::{self, Extent, ReadCluster, ScopeReading};
use crate::ecf::class_files::clusters::ClusterReader;
use crate::ecf::graph::{NodeId, System};
use crate::ecf::syntax::references::ReferenceKind;
use crate::ecf::workspace::{Library, LibrarySource, Scope, ScopeClass};

/// The name under which an implied EiffelBase is listed.
const KERNEL_NAME: &str = "base";

pub struct ScopeBuilder<'b, 'a> {
    reader: &'b ClusterReader<'a>,
    sources: SourceIndex<'b>,
    scopes: Vec<Scope>,
    scope_of: FxHashMap<NodeId, usize>,
    /// The scopes whose ECFs are still to be read.
    unread: Vec<Unread<'a>>,
    precompiles: Vec<Precompile>,
    /// The scopes of the folders that no ECF covers.
    loose_scopes: Vec<usize>,
}

struct Unread<'a> {
    scope: usize,
    systems: Vec<System<'a>>,
    extent: Extent,
}

/// One use of a `<precompile>` that was found.
struct Precompile {
    client: usize,
    scope: usize,
    is_in_library_target: bool,
}

pub struct Scopes {
    pub scopes: Vec<Scope>,
    pub library_sources: Vec<LibrarySource>,
    /// The scope of each ECF that has one.
    pub scope_of: FxHashMap<NodeId, usize>,
}

impl<'b, 'a> ScopeBuilder<'b, 'a> {
    pub fn new(reader: &'b ClusterReader<'a>, sources: SourceIndex<'b>) -> Self {
        Self {
            reader,
            sources,
            scopes: Vec::new(),
            scope_of: FxHashMap::default(),
            unread: Vec::new(),
            precompiles: Vec::new(),
            loose_scopes: Vec::new(),
        }
    }

    /// The scope of an ECF and its variants, which is made if the first has none yet.
    pub fn scope_for(&mut self, systems: Vec<System<'a>>, extent: Extent) -> usize {
        if let Some(&known) = systems.first().and_then(|it| self.scope_of.get(&it.node)) {
            return known;
        }
        let scope = self.scopes.len();
        self.scopes.push(Scope::default());
        for system in &systems {
            self.scope_of.insert(system.node, scope);
        }
        self.unread.push(Unread {
            scope,
            systems,
            extent,
        });
        scope
    }

    /// A scope for published classes that no ECF covers.
    pub fn scope_for_loose(&mut self, sources: &[usize]) -> usize {
        let class = |&source| ScopeClass {
            source,
            is_exported: true,
            ..ScopeClass::default()
        };
        let scope = self.scopes.len();
        self.scopes.push(Scope {
            classes: sources.iter().map(class).collect(),
            ..Scope::default()
        });
        self.loose_scopes.push(scope);
        scope
    }

    pub fn add_alias(&mut self, scope: usize, alias: String, class: String) {
        self.scopes[scope].aliases.push((alias, class));
    }

    /// Reads every scope that was asked for, and every library that they reach.
    pub fn finish(mut self) -> Scopes {
        self.read_unread();
        self.imply_libraries_of_precompiles();
        self.imply_kernels();
        Scopes {
            scopes: self.scopes,
            library_sources: self.sources.into_library_sources(),
            scope_of: self.scope_of,
        }
    }

    /// Each round reads in parallel, and then numbers in order what it has read.
    fn read_unread(&mut self) {
        while !self.unread.is_empty() {
            let round = std::mem::take(&mut self.unread);
            let reader = self.reader;
            let read = |it: &Unread<'a>| scope_reading::read(&it.systems, it.extent, reader);
            let readings: Vec<_> = round.par_iter().with_max_len(1).map(read).collect();
            for (unread, reading) in round.iter().zip(readings) {
                self.fill(unread.scope, reading);
            }
        }
    }

    fn fill(&mut self, scope: usize, reading: ScopeReading<'a>) {
        self.scopes[scope].classes = self.classes_of(reading.clusters);
        self.scopes[scope].aliases.extend(reading.aliases);
        self.scopes[scope].loop_name = reading.loop_name;
        for read in reading.libraries {
            let mut library = read.library;
            library.scope = read
                .system
                .map(|system| self.scope_for(vec![system], Extent::LibraryTargets));
            if let Some(precompile) = library.scope
                && read.kind == ReferenceKind::Precompile
            {
                self.precompiles.push(Precompile {
                    client: scope,
                    scope: precompile,
                    is_in_library_target: library.is_in_library_target,
                });
            }
            self.scopes[scope].libraries.push(library);
        }
    }

    /// Each class once, as the cluster that shows most of it has it.
    fn classes_of(&mut self, clusters: Vec<ReadCluster>) -> Vec<ScopeClass> {
        let mut classes = Vec::new();
        for ReadCluster {
            cluster,
            is_in_library_target,
        } in clusters
        {
            for class in cluster.classes {
                classes.push(ScopeClass {
                    source: self.sources.index_of(class.file.path),
                    is_hidden: cluster.is_hidden,
                    is_override: cluster.is_override,
                    is_exported: is_in_library_target && !cluster.is_hidden,
                    is_for_other_platform: class.is_for_other_platform,
                    aliases: cluster.aliases.clone(),
                });
            }
        }
        classes.sort_by_key(|class| (!class.is_exported, class.is_for_other_platform));
        let mut seen = FxHashSet::default();
        classes.retain(|class| seen.insert(class.source));
        classes.sort_by_key(|class| class.is_for_other_platform);
        classes
    }

    /// A precompile is mostly a bundle of libraries with no class of its own, so its clients are
    /// given those libraries too.
    fn imply_libraries_of_precompiles(&mut self) {
        for precompile in &self.precompiles {
            let mut bundled = self.scopes[precompile.scope].libraries.clone();
            bundled.retain(|library| library.is_in_library_target && !library.is_implied);
            for library in bundled {
                self.scopes[precompile.client].libraries.push(Library {
                    is_implied: true,
                    is_in_library_target: precompile.is_in_library_target,
                    ..library
                });
            }
        }
    }

    /// Every class inherits from `ANY`, so a scope that cannot see one is given a library that
    /// has it: the one that its own libraries use, or else EiffelBase.
    fn imply_kernels(&mut self) {
        let exports_any: Vec<_> = self.scopes.iter().map(|it| self.exports_any(it)).collect();
        let loose_kernel = self
            .loose_scopes
            .iter()
            .copied()
            .find(|&it| exports_any[it]);
        let mut kernels = Vec::new();
        for (index, scope) in self.scopes.iter().enumerate() {
            let has_own_any = scope
                .classes
                .iter()
                .any(|it| self.sources.is_any(it.source));
            let has_kernel = library_scopes(scope).any(|library| exports_any[library]);
            if has_own_any || has_kernel {
                continue;
            }
            let kernel = if self.loose_scopes.contains(&index) {
                loose_kernel
            } else {
                self.nearest_kernel(index, &exports_any)
            };
            kernels.push((index, kernel));
        }

        for (client, kernel) in kernels {
            let scope = kernel.or_else(|| self.eiffel_base());
            self.scopes[client].libraries.push(Library {
                name: KERNEL_NAME.to_owned(),
                scope,
                is_in_library_target: true,
                is_implied: true,
                ..Library::default()
            });
        }
        self.read_unread();
    }

    fn exports_any(&self, scope: &Scope) -> bool {
        let mut classes = scope.classes.iter();
        classes.any(|class| class.is_exported && self.sources.is_any(class.source))
    }

    /// The scope with `ANY` that the fewest library steps lead to from `start`.
    fn nearest_kernel(&self, start: usize, exports_any: &[bool]) -> Option<usize> {
        let mut seen = FxHashSet::from_iter([start]);
        let mut queue = VecDeque::from([start]);
        while let Some(scope) = queue.pop_front() {
            if exports_any[scope] {
                return Some(scope);
            }
            for library in library_scopes(&self.scopes[scope]) {
                let is_new = seen.insert(library);
                if is_new {
                    queue.push_back(library);
                }
            }
        }
        None
    }

    fn eiffel_base(&mut self) -> Option<usize> {
        let system = self.reader.graph.eiffel_base()?;
        Some(self.scope_for(vec![system], Extent::LibraryTargets))
    }
}

/// The scopes of those of `scope`'s libraries that were found.
fn library_scopes(scope: &Scope) -> impl Iterator<Item = usize> {
    scope.libraries.iter().filter_map(|library| library.scope)
}
