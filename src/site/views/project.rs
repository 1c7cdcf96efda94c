//! The project page.

use rustc_hash::FxHashSet;
use tera::{Context, Value};

use super::{Ids, View};
use crate::ecf::Project;
use crate::markup::eiffel_view;
use crate::model::Place;
use crate::site::html::{Html, list, record, variables};
use crate::site::layout::Page;
use crate::site::prose;
use crate::support::text;

impl View<'_> {
    pub(super) fn project(&self, index: usize) -> Context {
        let project = &self.site.model.workspace.projects[index];
        let description: Vec<_> = project
            .description
            .iter()
            .flat_map(|it| eiffel_view::parse(&it.markup))
            .collect();
        let summary = Some(prose::summary(&description)).filter(|summary| !summary.is_empty());
        variables! {
            title: project.title.as_str(),
            summary: summary.unwrap_or_else(|| format!("The classes of the Eiffel {} {}", project.kind(), project.title)),
            project: record! {
                kind: project.kind(),
                category: project.category_heading.as_str(),
                category_id: Ids::default().next("el-category", &project.category_heading),
                ecf: project.ecf.as_deref(),
                cluster: project.cluster.as_deref(),
                github_url: project.ecf.as_ref().and_then(|ecf| self.site.github_url(ecf)),
                folder: self.site.project_folder(project),
                class_count: text::counted(project.sources.len(), "class"),
                summary_url: self.href(Page::Summary(index)),
                description: self.prose(Place::Project(index)).html(&description),
            },
            libraries: self.libraries(project),
            directories: self.directories(project),
        }
    }

    /// A library that is published as several cluster pages links to the first of them.
    fn libraries(&self, project: &Project) -> Value {
        let workspace = self.site.model.workspace;
        let mut seen = FxHashSet::default();
        let used = workspace.scopes[project.scope]
            .libraries
            .iter()
            .filter(|it| it.scope != Some(project.scope));
        let mut libraries: Vec<_> = used.filter(|library| seen.insert(&library.name)).collect();
        libraries.sort_by_cached_key(|library| library.name.to_lowercase());
        list(libraries.into_iter().map(|library| {
            let page = library.scope.and_then(|scope| workspace.projects.iter().position(|it| it.scope == scope));
            record! { name: library.name.as_str(), url: page.map(|index| self.href(Page::Project(index))) }
        }))
    }

    fn directories(&self, project: &Project) -> Value {
        let (site, units) = (self.site, &self.site.model.units);
        let (mut ids, mut anchored) = (Ids::default(), FxHashSet::default());
        list(site.directories(project).into_iter().map(|directory| {
            let classes = directory.classes.iter().map(|&class| {
                let unit = &units[class];
                let description = unit.description().map(|it| self.prose(Place::Class(class)).markup(&it.markup));
                record! {
                    name: unit.name.as_str(),
                    // A class may have a version for each platform, and an id must be unique.
                    has_anchor: anchored.insert(&unit.name),
                    url: self.href(Page::Class(class)),
                    contract_url: self.href(Page::Contract(class)),
                    is_deferred: unit.syntax.is_deferred,
                    is_obsolete: unit.syntax.obsolete.is_some(),
                    description: description.unwrap_or(Html(String::new())),
                    further_information: site.further_information(class),
                }
            });
            record! { name: directory.name, id: ids.next("el-dir", directory.name), classes: list(classes) }
        }))
    }
}
