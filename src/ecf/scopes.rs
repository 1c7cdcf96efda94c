//! What each ECF can see: its libraries, and the other names that it gives to classes.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::graph::{Edge, Graph, NodeId};
use super::problems::{Loss, Problems};
use super::workspace::{Library, Scope};
use crate::support::element::Element;
use crate::support::variables;

/// Makes the scopes, and tells each draft's project which is its own.
pub fn build(drafts: &mut [Draft], graph: &Graph) -> Vec<Scope> {
    let mut scopes: Vec<Scope> = Vec::new();
    let mut scope_of: FxHashMap<NodeId, usize> = FxHashMap::default();
    let mut nodes_in_order = Vec::new();
    for draft in drafts {
        let shared = draft
            .systems
            .first()
            .and_then(|node| scope_of.get(node).copied());
        let scope = shared.unwrap_or(scopes.len());
        if shared.is_none() {
            scopes.push(Scope::default());
            for &node in &draft.systems {
                scope_of.insert(node, scope);
                nodes_in_order.push(node);
            }
        }
        for alias in draft.aliases.drain(..) {
            scopes[scope].aliases.push((alias.new_name, alias.old_name));
        }
        draft.project.scope = scope;
    }

    for node in nodes_in_order {
        let Ok(file) = graph.file(node) else {
            continue;
        };
        let scope = &mut scopes[scope_of[&node]];
        for target in file.targets() {
            scope.aliases.extend(name_pairs(target, "mapping"));
        }
        for edge in graph.edges(node) {
            scope.libraries.push(library(&edge, graph, &scope_of));
        }
    }
    scopes
}

/// Reports the variables that keep the libraries of `drafts` from being found.
pub fn note_unset_variables(drafts: &[Draft], graph: &Graph, problems: &mut Problems) {
    for &node in drafts.iter().flat_map(|draft| &draft.systems) {
        let Ok(file) = graph.file(node) else {
            continue;
        };
        for edge in graph.edges(node) {
            if let Err(cause) = edge.destination {
                problems.bad_location(cause, Loss::Library, file, edge.reference.element);
            }
        }
    }
}

fn library(edge: &Edge, graph: &Graph, scope_of: &FxHashMap<NodeId, usize>) -> Library {
    let element = edge.reference.element;
    let location = edge.reference.location;
    let system = edge
        .destination
        .ok()
        .and_then(|node| graph.system(node).ok());
    Library {
        name: element.attribute("name").unwrap_or(location).to_owned(),
        scope: system.and_then(|system| scope_of.get(&system.node).copied()),
        ise_folder: ise_folder(location),
        prefix: element.attribute("prefix").map(str::to_owned),
        renamings: name_pairs(element, "renaming"),
    }
}

/// `base` for `$ISE_LIBRARY/library/base/base.ecf`.
fn ise_folder(location: &str) -> Option<String> {
    let (variable, rest) = variables::split_leading(location)?;
    let mut steps = rest.split(['/', '\\']).filter(|step| !step.is_empty());
    if !variable.starts_with("ISE_") || steps.next() != Some("library") {
        return None;
    }
    steps.next().map(str::to_owned)
}

/// The `old_name` and `new_name` of each child of `parent` that is named `kind`.
fn name_pairs(parent: &Element, kind: &str) -> Vec<(String, String)> {
    let mut pairs = Vec::new();
    for child in parent.children_named(kind) {
        if let Some(old_name) = child.attribute("old_name")
            && let Some(new_name) = child.attribute("new_name")
        {
            pairs.push((old_name.to_owned(), new_name.to_owned()));
        }
    }
    pairs
}
