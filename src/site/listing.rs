//! The order and grouping of things on pages, which both kinds of template share.

use std::collections::BTreeMap;

use super::summary::{summary, summary_of_readme};
use crate::describe::Documents;
use crate::doc::{ClassDoc, ClassRef, Note};
use crate::ecf::{Project, ProjectKind};
use crate::links::Links;
use crate::support::ids::Id;
use crate::support::paths;
use crate::support::place::ProjectId;

/// The classes of a project that lie in one folder, by name.
pub struct Directory<'a> {
    /// From the project's own folder. It is empty for that folder itself.
    pub name: &'a str,
    pub classes: Vec<ClassRef>,
}

/// The deepest folder that holds all of a project's clusters.
pub fn project_folder(project: &Project) -> &str {
    let cluster_folders = project.folders.iter().map(String::as_str);
    cluster_folders
        .reduce(paths::common_folder)
        .unwrap_or(paths::folder(&project.page))
}

/// `library`, `project cluster` and so on.
pub fn project_kind(project: &Project) -> &'static str {
    if project.ecf.is_none() {
        return "folder";
    }
    match (project.is_library(), &project.cluster) {
        (true, Some(_)) => "library cluster",
        (true, None) => "library",
        (false, Some(_)) => "project cluster",
        (false, None) => "project",
    }
}

/// `A library`, `An example` and so on.
pub fn project_phrase(project: &Project) -> &'static str {
    match project.kind {
        _ if project.ecf.is_none() => "A folder",
        ProjectKind::Library if project.cluster.is_some() => "A library cluster",
        _ if project.cluster.is_some() => "A project cluster",
        ProjectKind::Library => "A library",
        ProjectKind::Application => "An application",
        ProjectKind::Example => "An example",
        ProjectKind::Test => "A test suite",
        ProjectKind::Other => "A project",
    }
}

/// One line from the project's description, or else from its README.
pub fn project_summary(links: &Links, id: ProjectId) -> Option<String> {
    let passage = links.docs.project(id).description.first();
    let from_description = passage.and_then(|passage| summary(&links.read_markup(&passage.markup)));
    from_description.or_else(|| {
        let readme = links.inputs.guides.project_readmes.get(&id.index())?;
        summary_of_readme(&readme.events, &links.docs.project(id).name)
    })
}

/// The projects in the order of `key`, then of their titles.
pub fn projects_by<'a, K: Ord>(
    docs: &Documents<'a>,
    key: impl Fn(&'a Project) -> K,
) -> Vec<ProjectId> {
    let mut order: Vec<_> = docs.projects().iter().collect();
    order.sort_by_key(|&id| {
        let project = docs.project(id);
        (key(project), &project.title, &project.page)
    });
    order
}

/// A folder comes directly before its subfolders.
pub fn directories<'a>(docs: &Documents<'a>, project: ProjectId) -> Vec<Directory<'a>> {
    let project_folder_length = project_folder(docs.project(project)).len();
    let folder_of = |class: &ClassRef| paths::folder(&docs.source(*class).name);
    let classes: Vec<_> = docs.classes_of(project).collect();
    let mut by_steps: BTreeMap<Vec<&str>, Directory> = BTreeMap::new();
    for neighbours in classes.chunk_by(|a, b| folder_of(a) == folder_of(b)) {
        let below_project = folder_of(&neighbours[0])
            .get(project_folder_length..)
            .unwrap_or_default();
        let name = below_project.trim_start_matches('/');
        let directory = by_steps
            .entry(name.split('/').collect())
            .or_insert(Directory {
                name,
                classes: Vec::new(),
            });
        directory.classes.extend(neighbours);
    }
    let mut directories: Vec<_> = by_steps.into_values().collect();
    for directory in &mut directories {
        directory.classes.sort_by_key(|&class| docs.name(class));
    }
    directories
}

/// The description, then the fields that the config asks for.
pub fn shown_notes<'a>(links: &'a Links, doc: &'a ClassDoc) -> impl Iterator<Item = &'a Note> {
    let wanted_tags = &links.settings.include_notes;
    let is_wanted = |field: &Note| {
        wanted_tags
            .iter()
            .any(|tag| tag.eq_ignore_ascii_case(&field.tag))
    };
    doc.notes
        .iter()
        .filter(move |field| field.is_description() || is_wanted(field))
}

/// What a class's page has beyond its description, as in `notes, tests and client examples`.
pub fn further_information(links: &Links, class: ClassRef) -> String {
    let fields = shown_notes(links, links.docs.of(class)).filter(|field| !field.is_description());
    let mut parts: Vec<_> = fields.map(|field| field.title.to_lowercase()).collect();
    if links.docs.has_client_examples(class) {
        parts.push("client examples".into());
    }
    match parts.as_slice() {
        [] => String::new(),
        [only] => only.to_string(),
        [others @ .., last] => format!("{} and {last}", others.join(", ")),
    }
}
