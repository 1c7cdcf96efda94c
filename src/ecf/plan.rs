//! Decides which project pages there are: those listed or discovered, and the libraries that they reach.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::file::EcfFile;
use super::graph::Graph;
use super::listing::Inventory;
use super::unset::UnsetVariables;
use crate::config::{ListedEcf, Settings};
use crate::support::diagnostic::Diagnostic;
use crate::support::element::Element;
use crate::support::paths;

/// One project page, before its clusters are read.
pub struct Plan<'a> {
    /// Variants of one project, such as `x.ecf` and `x-safe.ecf`. The first gives the page its name.
    pub systems: Vec<(usize, &'a EcfFile)>,
    pub origin: Origin<'a>,
}

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Listed(&'a ListedEcf),
    Discovered,
    /// Reached by `--with-libraries`.
    Library,
}

impl Plan<'_> {
    pub fn targets<'f>(&self, file: &'f EcfFile) -> Vec<&'f Element> {
        let library = matches!(self.origin, Origin::Library)
            .then(|| file.library_targets())
            .flatten();
        library.unwrap_or_else(|| file.targets().collect())
    }
}

pub fn listed<'a>(
    list: &'a [ListedEcf],
    graph: &'a Graph,
    settings: &Settings,
) -> Result<Vec<Plan<'a>>, Diagnostic> {
    let mut seen = FxHashSet::default();
    let distinct = list
        .iter()
        .filter(|entry| seen.insert((&entry.path, &entry.cluster, &entry.ignore)));
    let plans = distinct.map(|entry| match graph.system(graph.node_at(&entry.path)) {
        Ok(system) => Ok(Plan {
            systems: vec![system],
            origin: Origin::Listed(entry),
        }),
        Err(error) if error.position.is_none() && settings.config_path.is_some() => {
            let path = error.path.as_deref().unwrap_or(&entry.path).display();
            Err(settings.in_config(
                Diagnostic::error(format!("{path}: {}", error.message)),
                entry.position,
            ))
        }
        Err(error) => Err(error),
    });
    plans.collect()
}

/// A redirection gets no page of its own, and neither does a variant.
pub fn discovered<'a>(
    inventory: &Inventory,
    graph: &'a Graph,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Plan<'a>> {
    let mut variants: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (name, path) in &inventory.ecfs {
        let node = graph.node_at(path);
        match &graph.nodes[node].file {
            Ok(file) if file.is_redirection() => {}
            Ok(file) => variants
                .entry(without_variant_suffix(name))
                .or_default()
                .push((node, file)),
            Err(error) => warnings.push(error.clone().into_warning()),
        }
    }
    let plans = variants.into_values().map(|mut systems| {
        systems.sort_by_key(|(_, file)| file.path.as_os_str().len());
        Plan {
            systems,
            origin: Origin::Discovered,
        }
    });
    plans.collect()
}

fn without_variant_suffix(name: &str) -> &str {
    const SUFFIXES: [&str; 9] = [
        "safe", "unsafe", "mt", "st", "scoop", "portable", "dotnet", "ge", "ise",
    ];
    let mut stem = paths::without_extension(name);
    while let Some((shorter, _)) = stem
        .rsplit_once(['-', '_'])
        .filter(|(_, suffix)| SUFFIXES.contains(suffix))
    {
        stem = shorter;
    }
    stem
}

/// Adds a page for each library that `plans` reach and that has none.
pub fn add_libraries<'a>(
    plans: &mut Vec<Plan<'a>>,
    graph: &'a Graph,
    unset: &mut UnsetVariables,
    warnings: &mut Vec<Diagnostic>,
) {
    let mut seen: FxHashSet<_> = plans
        .iter()
        .flat_map(|plan| &plan.systems)
        .map(|(node, _)| *node)
        .collect();
    let mut next = 0;
    while let Some(plan) = plans.get(next) {
        let mut reached = Vec::new();
        for &(node, file) in &plan.systems {
            let targets = plan.targets(file);
            let used = graph
                .references(node)
                .filter(|(it, _)| targets.iter().any(|&t| std::ptr::eq(t, it.target)));
            for (reference, lead) in used {
                // A library under a condition belongs to some other compiler or platform when it is absent.
                let is_required = reference.element.child("condition").is_none();
                match lead.as_ref().map(|&library| graph.system(library)) {
                    Ok(Ok(system)) => reached.extend(seen.insert(system.0).then_some(system)),
                    Ok(Err(error)) if is_required => {
                        let message = format!(
                            "the library {} is left out: {}",
                            reference.location, error.message
                        );
                        warnings.push(file.place(Diagnostic::warning(message), reference.element));
                    }
                    Ok(Err(_)) => {}
                    Err(cause) => unset.record(cause, file, reference.element, is_required),
                }
            }
        }
        plans.extend(reached.into_iter().map(|system| Plan {
            systems: vec![system],
            origin: Origin::Library,
        }));
        next += 1;
    }
}
