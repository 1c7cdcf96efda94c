//! What each ECF can see: its libraries, and the other names that it gives to classes.

use rustc_hash::FxHashMap;

use super::draft::Draft;
use super::graph::Graph;
use super::unset::UnsetVariables;
use crate::support::element::Element;
use crate::support::variables;

/// The pages of one ECF's clusters share a scope, and so do the variants of one project.
#[derive(Debug, Default, Hash)]
pub struct Scope {
    pub libraries: Vec<Library>,
    /// Alias, and the name of the class that it means.
    pub aliases: Vec<(String, String)>,
}

#[derive(Debug, Hash)]
pub struct Library {
    pub name: String,
    /// `None` when the library is not part of the site.
    pub scope: Option<usize>,
    /// For one of EiffelStudio's own libraries, its folder there.
    pub ise_folder: Option<String>,
    pub prefix: Option<String>,
    /// Old name and new name.
    pub renamings: Vec<(String, String)>,
}

/// Sets the scope of each draft's project. `unset`, when given, hears of the libraries that a variable hides.
pub fn build(
    drafts: &mut [Draft],
    graph: &Graph,
    mut unset: Option<&mut UnsetVariables>,
) -> Vec<Scope> {
    let mut scopes: Vec<Scope> = Vec::new();
    let mut scope_of = FxHashMap::default();
    let mut members = Vec::new();
    for draft in drafts {
        let known = draft
            .systems
            .first()
            .and_then(|node| scope_of.get(node).copied());
        let scope = known.unwrap_or(scopes.len());
        if known.is_none() {
            scopes.push(Scope::default());
            scope_of.extend(draft.systems.iter().map(|&node| (node, scope)));
            members.extend(draft.systems.iter().map(|&node| (node, scope)));
        }
        scopes[scope]
            .aliases
            .extend(draft.aliases.drain(..).map(|(class, alias)| (alias, class)));
        draft.project.scope = scope;
    }
    for (node, scope) in members {
        let Ok(file) = &graph.nodes[node].file else {
            continue;
        };
        let scope = &mut scopes[scope];
        scope.aliases.extend(
            file.targets()
                .flat_map(|target| name_pairs(target, "mapping")),
        );
        for (reference, lead) in graph.references(node) {
            if let (Err(cause), Some(unset)) = (lead, unset.as_deref_mut()) {
                unset.record(cause, file, reference.element, false);
            }
            let system = lead
                .as_ref()
                .ok()
                .and_then(|&library| graph.system(library).ok());
            scope.libraries.push(Library {
                name: reference
                    .element
                    .attribute("name")
                    .unwrap_or(reference.location)
                    .to_owned(),
                scope: system.and_then(|(library, _)| scope_of.get(&library).copied()),
                ise_folder: ise_folder(reference.location),
                prefix: reference.element.attribute("prefix").map(str::to_owned),
                renamings: name_pairs(reference.element, "renaming").collect(),
            });
        }
    }
    scopes
}

fn ise_folder(location: &str) -> Option<String> {
    let (variable, rest) = variables::split_leading(location)?;
    let mut steps = rest.split(['/', '\\']).filter(|step| !step.is_empty());
    (variable.starts_with("ISE_") && steps.next()? == "library")
        .then(|| steps.next().map(str::to_owned))?
}

fn name_pairs<'a>(parent: &'a Element, kind: &'a str) -> impl Iterator<Item = (String, String)> {
    let pair = |it: &Element| {
        Some((
            it.attribute("old_name")?.to_owned(),
            it.attribute("new_name")?.to_owned(),
        ))
    };
    parent.children_named(kind).filter_map(pair)
}
