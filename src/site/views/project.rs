//! The project page: its description, the libraries that it uses, and its classes by folder.

use rustc_hash::FxHashSet;
use tera::{Context, Value};

use super::View;
use crate::ecf::Project;
use crate::links::Page;
use crate::links::UniqueIds;
use crate::markup::eiffel_view;
use crate::model::{ClassId, Place, ProjectId};
use crate::site::html::{list, record, variables};
use crate::site::listing;
use crate::site::summary::summary;
use crate::support::text::counted;

impl View<'_> {
    pub(super) fn project(&self, id: ProjectId) -> Context {
        let project = self.model.project(id);
        let kind = listing::project_kind(project);
        let passages = project.description.iter();
        let description: Vec<_> = passages
            .flat_map(|passage| eiffel_view::parse(&passage.markup))
            .collect();
        let summary = summary(&description)
            .unwrap_or_else(|| format!("The classes of the Eiffel {kind} {}", project.title));
        variables! {
            title: project.title.as_str(),
            summary: summary,
            project: record! {
                kind: kind,
                category: project.category_heading.as_str(),
                category_id: UniqueIds::default().next("el-category", &project.category_heading),
                ecf: project.ecf.as_deref(),
                cluster: project.cluster.as_deref(),
                github_url: project.ecf.as_ref().and_then(|ecf| self.links.github_url(ecf)),
                folder: listing::project_folder(project),
                class_count: counted(project.sources.len(), "class"),
                summary_url: self.href(Page::MarkdownContracts(id)),
                description: self.prose(Place::Project(id)).html(&description),
            },
            libraries: self.libraries(project),
            directories: self.directories(id),
        }
    }

    /// The libraries that the project's ECF names, each once and by name.
    fn libraries(&self, project: &Project) -> Value {
        let mut seen_names = FxHashSet::default();
        let mut libraries = Vec::new();
        for library in &self.links.inputs.workspace.scopes[project.scope].libraries {
            let is_itself = library.scope == Some(project.scope);
            if !is_itself && !library.is_implied && seen_names.insert(&library.name) {
                libraries.push(library);
            }
        }
        libraries.sort_by_cached_key(|library| library.name.to_lowercase());
        list(libraries.into_iter().map(|library| {
            // A library that is published as several cluster pages links to the first of them.
            let page = self.model.projects().iter().find(|&id| Some(self.model.project(id).scope) == library.scope);
            record! { name: library.name.as_str(), url: page.map(|id| self.href(Page::Project(id))) }
        }))
    }

    fn directories(&self, project: ProjectId) -> Value {
        let mut ids = UniqueIds::default();
        let mut anchored_names = FxHashSet::default();
        let mut directories = Vec::new();
        for directory in listing::directories(self.model, project) {
            let mut classes = Vec::new();
            for class in directory.classes {
                // A class may have a version for each platform, and only one of them can have its
                // name as an id.
                let has_anchor = anchored_names.insert(self.model.name(class));
                classes.push(self.class_entry(class, has_anchor));
            }
            directories.push(record! { name: directory.name, id: ids.next("el-dir", directory.name), classes: list(classes) });
        }
        list(directories)
    }

    fn class_entry(&self, class: ClassId, has_anchor: bool) -> Value {
        let syntax = self.model.syntax(class);
        let description = self
            .model
            .description(class)
            .map_or("", |field| &field.markup);
        record! {
            name: self.model.name(class),
            has_anchor: has_anchor,
            url: self.href(Page::Source(class)),
            contract_url: self.href(Page::Contract(class)),
            is_deferred: syntax.is_deferred,
            is_obsolete: syntax.obsolete.is_some(),
            description: self.prose(Place::Class(class)).markup(description),
            further_information: listing::further_information(self.links, class),
        }
    }
}
