//! Decides which project pages there are: those listed or discovered, and the libraries that they
//! reach.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::builtin;
use crate::config::{ListedEcf, Settings};
use crate::ecf::class_files::inventory::Inventory;
use crate::ecf::graph::{EcfGraph, EcfTarget, Edge, System};
use crate::ecf::problems::{Loss, Problems};
use crate::ecf::syntax::file::{self, EcfFile};
use crate::ecf::syntax::references::ReferenceKind;
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;

/// One project page, before its clusters are read.
pub struct ProjectPlan<'a> {
    /// The ECF that gives the page its name.
    pub system: System<'a>,
    /// Other builds of it, such as `x-safe.ecf` beside `x.ecf`.
    pub variants: Vec<System<'a>>,
    pub origin: PlanReason<'a>,
}

/// Why a project has a page.
#[derive(Clone, Copy)]
pub enum PlanReason<'a> {
    Listed(&'a ListedEcf),
    Discovered,
    /// Reached by `--with-libraries`.
    Library,
}

impl<'a> ProjectPlan<'a> {
    fn new(system: System<'a>, origin: PlanReason<'a>) -> Self {
        Self {
            system,
            variants: Vec::new(),
            origin,
        }
    }

    /// The ECF, then its variants.
    pub fn systems(&self) -> impl Iterator<Item = System<'a>> {
        std::iter::once(self.system).chain(self.variants.iter().copied())
    }

    /// The item of `ecf_list` that asks for this page.
    pub fn config_entry(&self) -> Option<&'a ListedEcf> {
        match self.origin {
            PlanReason::Listed(entry) => Some(entry),
            PlanReason::Discovered | PlanReason::Library => None,
        }
    }

    /// The targets of `system` whose classes the page shows. Of a library that was only reached,
    /// those are the ones that its clients see.
    pub fn targets(&self, system: System<'a>) -> Vec<EcfTarget<'a>> {
        if matches!(self.origin, PlanReason::Library)
            && let Some(targets) = system.file.library_targets()
        {
            return targets.into_iter().map(|it| system.target(it)).collect();
        }
        system.targets().collect()
    }
}

/// A plan for each distinct item of `ecf_list`. An ECF that cannot be read is an error.
pub fn listed<'a>(
    settings: &'a Settings,
    graph: &'a EcfGraph,
) -> Result<Vec<ProjectPlan<'a>>, Diagnostic> {
    let mut plans = Vec::new();
    let mut seen = FxHashSet::default();
    for entry in settings.listed_ecfs() {
        let is_new = seen.insert((&entry.path, &entry.cluster, &entry.ignore));
        if !is_new {
            continue;
        }
        let system = graph
            .system(graph.node_at(&entry.path))
            .map_err(|error| place_in_config(error, entry, settings))?;
        plans.push(ProjectPlan::new(system, PlanReason::Listed(entry)));
    }
    Ok(plans)
}

/// An error about a whole file, such as that it is missing, is shown where the config lists it.
fn place_in_config(error: Diagnostic, entry: &ListedEcf, settings: &Settings) -> Diagnostic {
    if error.position.is_some() || settings.config_path.is_none() {
        return error;
    }
    let path = error.path.as_deref().unwrap_or(&entry.path);
    let message = format!("{}: {}", paths::with_slashes(path), error.message);
    settings.in_config(Diagnostic::error(message), entry.position)
}

/// A plan for each ECF in the repository, other than redirections and variants.
pub fn discovered<'a>(
    inventory: &Inventory,
    graph: &'a EcfGraph,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<ProjectPlan<'a>> {
    let mut families: BTreeMap<&str, Vec<System>> = BTreeMap::new();
    for ecf in &inventory.ecfs {
        let node = graph.node_at(&ecf.path);
        match graph.file(node) {
            Ok(file) if file.is_redirection() => {}
            Ok(file) => {
                let family = families
                    .entry(file::without_variant_suffixes(&ecf.name))
                    .or_default();
                family.push(System { node, file });
            }
            Err(error) => warnings.push(error.clone().into_warning()),
        }
    }

    let mut plans = Vec::new();
    for mut family in families.into_values() {
        family.sort_by_key(|system| system.file.path.as_os_str().len());
        let shortest = family.remove(0);
        plans.push(ProjectPlan {
            system: shortest,
            variants: family,
            origin: PlanReason::Discovered,
        });
    }
    plans
}

/// Adds a plan for each library that `plans` reach, directly or not, and that has none.
pub fn add_libraries<'a>(
    plans: &mut Vec<ProjectPlan<'a>>,
    graph: &'a EcfGraph,
    problems: &mut Problems,
) {
    let systems = plans.iter().flat_map(ProjectPlan::systems);
    let mut planned: FxHashSet<_> = systems.map(|system| system.node).collect();
    // The list grows as it is gone through.
    let mut next = 0;
    while let Some(plan) = plans.get(next) {
        for library in direct_libraries(plan, graph, problems) {
            let is_new = planned.insert(library.node);
            if is_new {
                plans.push(ProjectPlan::new(library, PlanReason::Library));
            }
        }
        next += 1;
    }
}

/// The libraries on the disk of the targets that `plan` shows.
fn direct_libraries<'a>(
    plan: &ProjectPlan<'a>,
    graph: &'a EcfGraph,
    problems: &mut Problems,
) -> Vec<System<'a>> {
    let mut libraries = Vec::new();
    for client in plan.systems() {
        let shown = FxHashSet::from_iter(plan.targets(client));
        for target in client.targets().filter(|it| shown.contains(it)) {
            for edge in edges_to_publish(target, graph) {
                libraries.extend(follow(&edge, client.file, graph, problems));
            }
        }
    }
    libraries.retain(|library| !library.file.is_builtin());
    libraries
}

/// Reports the variables that keep the libraries of `systems` from being found.
pub fn note_unset_variables<'a>(
    systems: impl Iterator<Item = System<'a>>,
    graph: &'a EcfGraph,
    problems: &mut Problems,
) {
    for target in systems.flat_map(System::targets) {
        for edge in edges_to_publish(target, graph) {
            if let Err(cause) = edge.destination {
                let element = edge.reference.element;
                problems.bad_location(cause, Loss::Library, target.system.file, element);
            }
        }
    }
}

/// A precompile only saves the compiler time, so it gets no page and its absence no message.
fn edges_to_publish<'a>(target: EcfTarget<'a>, graph: &'a EcfGraph) -> Vec<Edge<'a>> {
    let mut edges = graph.edges_of(target);
    edges.retain(|edge| edge.reference.kind != ReferenceKind::Precompile);
    edges
}

/// The library that `edge` of `client` leads to. If there is none, `problems` is told why.
fn follow<'a>(
    edge: &Edge,
    client: &EcfFile,
    graph: &'a EcfGraph,
    problems: &mut Problems,
) -> Option<System<'a>> {
    let element = edge.reference.element;
    // An absent library that has a condition belongs to some other compiler or platform.
    let is_required = element.child("condition").is_none();
    let node = match edge.destination {
        Ok(node) => node,
        Err(cause) => {
            let loss = if is_required {
                Loss::Classes
            } else {
                Loss::Library
            };
            problems.bad_location(cause, loss, client, element);
            return None;
        }
    };
    match graph.system(node) {
        Ok(library) => Some(library),
        Err(error) => {
            // With no installation, EiffelStudio's libraries are not expected to be there.
            let is_eiffelstudios = error.path.as_deref().is_some_and(builtin::is_builtin);
            if is_required && !is_eiffelstudios {
                let location = edge.reference.location;
                let message = format!("the library {location} is left out: {}", error.message);
                problems.warn(message, client, element);
            }
            None
        }
    }
}
