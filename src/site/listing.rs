//! The order and grouping of things on pages, which both kinds of template share.

use std::collections::BTreeMap;

use super::Site;
use crate::ecf::Project;
use crate::model::{ClassId, NoteField};
use crate::support::{paths, text};

/// The classes of a project that lie in one folder, by name.
pub struct Directory<'a> {
    /// From the project's own folder; empty for that folder itself.
    pub name: &'a str,
    pub classes: Vec<ClassId>,
}

impl Site<'_> {
    /// The deepest folder that holds all of a project's classes.
    pub(super) fn project_folder<'p>(&'p self, project: &'p Project) -> &'p str {
        let own = project.folders.iter().map(String::as_str);
        own.reduce(paths::common_folder)
            .unwrap_or(paths::folder(&project.page))
    }

    pub(super) fn directories(&self, project: &Project) -> Vec<Directory<'_>> {
        let base = self.project_folder(project).len();
        let mut by_folder: BTreeMap<Vec<&str>, Directory> = BTreeMap::new();
        let folder_of = |&class: &ClassId| paths::folder(&self.model.workspace.sources[class].name);
        for run in project
            .sources
            .chunk_by(|a, b| folder_of(a) == folder_of(b))
        {
            let name = folder_of(&run[0])
                .get(base..)
                .unwrap_or_default()
                .trim_start_matches('/');
            let directory = by_folder
                .entry(name.split('/').collect())
                .or_insert(Directory {
                    name,
                    classes: Vec::new(),
                });
            directory.classes.extend(run);
        }
        let mut directories: Vec<_> = by_folder.into_values().collect();
        directories.iter_mut().for_each(|it| {
            it.classes
                .sort_by_key(|&class| &self.model.units[class].name)
        });
        directories
    }

    /// The description, then the fields that the config asks for.
    pub(super) fn shown_notes(&self, class: ClassId) -> impl Iterator<Item = &NoteField> {
        let is_wanted = |tag: &str| {
            self.settings
                .include_notes
                .iter()
                .any(|wanted| wanted.eq_ignore_ascii_case(tag))
        };
        self.model.units[class]
            .notes
            .iter()
            .filter(move |field| field.tag == "description" || is_wanted(&field.tag))
    }

    pub(super) fn client_examples(&self, class: ClassId) -> Vec<ClassId> {
        self.model
            .client_examples(class, self.settings.max_examples)
    }

    /// What a class's page has beyond its description, as in `notes, tests and client examples`.
    pub(super) fn further_information(&self, class: ClassId) -> String {
        let fields = self
            .shown_notes(class)
            .filter(|field| field.tag != "description");
        let mut parts: Vec<_> = fields.map(|field| field.tag.replace('_', " ")).collect();
        parts.extend(
            self.model
                .has_client_examples(class)
                .then(|| "client examples".to_owned()),
        );
        match parts.split_last() {
            Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
            _ => parts.concat(),
        }
    }

    /// Project indexes in the order of `key`, then of their titles.
    pub(super) fn projects_by<'p, K: Ord>(&'p self, key: impl Fn(&'p Project) -> K) -> Vec<usize> {
        let projects = &self.model.workspace.projects;
        let mut order: Vec<_> = (0..projects.len()).collect();
        order.sort_by_key(|&index| {
            (
                key(&projects[index]),
                &projects[index].title,
                &projects[index].page,
            )
        });
        order
    }
}

impl Project {
    /// `library`, `project cluster` and so on.
    pub(super) fn kind(&self) -> &'static str {
        match (self.is_library, self.cluster.is_some()) {
            _ if self.ecf.is_none() => "folder",
            (true, true) => "library cluster",
            (true, false) => "library",
            (false, true) => "project cluster",
            (false, false) => "project",
        }
    }

    /// `Libraries (Base)`, and the id `libraries_base`: the group on Eiffel-View's site map, which notes link to.
    pub(super) fn classic_category(&self) -> (String, String) {
        let heading = &self.category_heading;
        let name = self
            .sub_category
            .as_ref()
            .map_or(heading.clone(), |sub| format!("{heading} ({sub})"));
        let id = name
            .to_lowercase()
            .replace(' ', "_")
            .replace(['(', ')'], "");
        (name, id)
    }
}

impl NoteField {
    pub(super) fn title(&self) -> String {
        text::proper_case(&self.tag)
    }
}
