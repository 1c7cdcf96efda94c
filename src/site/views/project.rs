//! The project page: its description, the libraries that it uses, and its classes by folder.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use tera::{Context, Value};

use super::guide::table_of_contents;
use super::{View, Views};
use crate::doc::{ClassRef, Place};
use crate::ecf::{Project, ProjectKind};
use crate::links::{Page, UniqueIds};
use crate::markup::Target;
use crate::site::html::{Html, escaped, list, record, variables};
use crate::site::summary::{opening_sentence, running_text};
use crate::site::{diagrams, listing};
use crate::support::hashing;
use crate::support::ids::Id;
use crate::support::place::ProjectId;
use crate::support::text::counted;

/// What the lists of classes on one page share.
#[derive(Default)]
struct ClassLists {
    folder_ids: UniqueIds,
    anchored_names: FxHashSet<String>,
}

impl Views<'_> {
    /// A hash of all that the files of a project show beside its classes.
    pub fn project_fingerprint(&self, id: ProjectId) -> u64 {
        let (links, view) = (&self.links, self.view_of(Page::Project(id)));
        let project = links.docs.project(id);
        // The positions of its classes shift whenever another project gains one.
        let Project {
            page,
            ecf,
            cluster,
            name,
            title,
            description,
            category,
            category_heading,
            sub_category,
            is_filed_as_library,
            kind,
            section,
            group,
            users,
            folders,
            scope: _,
            sources: _,
            sources_apart: _,
        } = project;
        let names = (page, ecf, cluster, name, title, folders);
        let filing = (
            category,
            category_heading,
            sub_category,
            is_filed_as_library,
            kind,
            section,
            group,
            users,
        );
        let apart = Vec::from_iter(
            links
                .docs
                .classes_of(id)
                .map(|it| links.docs.kind_apart(id, it)),
        );
        let place = Place::Project(id);
        let description_links = Vec::from_iter(
            description
                .iter()
                .map(|it| links.fingerprint_of_links(&it.markup, place)),
        );
        let readme = links.inputs.guides.project_readmes.get(&id.index());
        let readme = readme.map(|it| (it, view.prose(Place::Outside).html(&it.events)));
        let prose = (
            description,
            description_links,
            readme,
            view.readme_shown_elsewhere(id),
        );
        let libraries = (view.library_links(project), view.library_diagram(project));
        let own_urls =
            [Page::Project(id), Page::MarkdownContracts(id)].map(|it| links.layout.url_of(it));
        hashing::fingerprint((names, filing, apart, prose, libraries, own_urls))
    }
}

impl View<'_> {
    pub(super) fn project(&self, id: ProjectId) -> Context {
        let project = self.docs.project(id);
        let kind = listing::project_kind(project);
        let passages = project.description.iter();
        let description: Vec<_> = passages
            .flat_map(|passage| self.links.read_markup(&passage.markup))
            .collect();
        let summary = listing::project_summary(self.links, id)
            .unwrap_or_else(|| format!("The classes of the Eiffel {kind} {}", project.title));
        let mut lists = ClassLists::default();
        variables! {
            title: project.title.as_str(),
            summary: summary,
            project: record! {
                kind: kind,
                phrase: listing::project_phrase(project),
                category: project.section.as_str(),
                category_id: UniqueIds::default().next("el-category", &project.section),
                ecf: project.ecf.as_deref(),
                cluster: project.cluster.as_deref(),
                github_url: project.ecf.as_ref().and_then(|ecf| self.links.github_url(ecf)),
                folder: listing::project_folder(project),
                class_count: counted(project.own_class_count(), "class"),
                summary_url: self.href(Page::MarkdownContracts(id)),
                description: self.prose(Place::Project(id)).html(&description),
            },
            readme: self.project_readme(id),
            readme_url: self.readme_shown_elsewhere(id),
            ecf_line: self.ecf_line(project),
            libraries: self.libraries(project),
            library_diagram: self.library_diagram(project),
            inheritance: self.inheritance(id),
            directories: self.directories(id, None, &mut lists),
            parts: self.parts_apart(id, &mut lists),
        }
    }

    fn project_readme(&self, id: ProjectId) -> Option<Value> {
        let readme = self.links.inputs.guides.project_readmes.get(&id.index())?;
        Some(record! {
            anchor: readme.title_anchor.as_deref(),
            html: self.prose(Place::Outside).html(&readme.events),
            headings: table_of_contents(&readme.headings),
        })
    }

    /// The URL of the README in the project's folder, if another page shows it.
    fn readme_shown_elsewhere(&self, id: ProjectId) -> Option<String> {
        let inputs = self.links.inputs;
        if inputs.guides.project_readmes.contains_key(&id.index()) {
            return None;
        }
        let path = inputs.readme_paths[id.index()].as_deref()?;
        self.links.layout.page_showing(path)?;
        let link = self
            .links
            .follow(Target::File { path, anchor: "" }, Place::Outside)
            .link;
        self.links.href(&link, self.url)
    }

    /// The pictures of how a library's own classes inherit from each other.
    fn inheritance(&self, id: ProjectId) -> Value {
        let project = self.docs.project(id);
        let mut classes = Vec::new();
        if project.is_library() {
            let is_own = |class: &ClassRef| self.docs.kind_apart(id, *class).is_none();
            classes.extend(self.docs.classes_of(id).filter(is_own));
        }
        list(diagrams::forest(classes, &self.code))
    }

    /// The project's tests, examples and programs, each kind under a heading of its own.
    fn parts_apart(&self, id: ProjectId, lists: &mut ClassLists) -> Value {
        let mut counts: BTreeMap<ProjectKind, usize> = BTreeMap::new();
        for &kind in self.docs.project(id).sources_apart.values() {
            *counts.entry(kind).or_default() += 1;
        }
        list(counts.into_iter().map(|(kind, count)| {
            record! {
                id: UniqueIds::default().next("el-part", kind.heading()),
                title: kind.heading(),
                class_count: counted(count, "class"),
                directories: self.directories(id, Some(kind), lists),
            }
        }))
    }

    /// The classes that stand `apart` as that kind, or with `None` the project's own.
    fn directories(
        &self,
        id: ProjectId,
        apart: Option<ProjectKind>,
        lists: &mut ClassLists,
    ) -> Value {
        let mut directories = Vec::new();
        for directory in listing::directories(self.docs, id) {
            let mut classes = Vec::new();
            for class in directory.classes {
                if self.docs.kind_apart(id, class) != apart {
                    continue;
                }
                // A class may have a version for each platform, and only one of them can have its
                // name as an id.
                let has_anchor = lists
                    .anchored_names
                    .insert(self.docs.name(class).to_owned());
                classes.push(self.class_entry(class, has_anchor));
            }
            if !classes.is_empty() {
                let id = lists.folder_ids.next("el-dir", directory.name);
                directories.push(record! {
                    name: directory.name,
                    breakable_name: Html(escaped(directory.name).replace('/', "/<wbr>")),
                    id: id,
                    classes: list(classes),
                });
            }
        }
        list(directories)
    }

    fn class_entry(&self, class: ClassRef, has_anchor: bool) -> Value {
        let doc = self.docs.of(class);
        let description = self.links.description(class);
        let sentence = opening_sentence(description);
        let lists_notes = self.links.settings.lists_notes;
        let shows_description = lists_notes && running_text(description) != sentence;
        let description = if shows_description || self.views.is_themed {
            self.prose(Place::Class(class)).html(description)
        } else {
            Html(String::new())
        };
        let notes = if lists_notes {
            self.notes(doc)
        } else {
            Vec::new()
        };
        record! {
            name: self.docs.name(class),
            has_anchor: has_anchor,
            url: self.href(Page::Source(class)),
            contract_url: self.href(Page::Contract(class)),
            is_deferred: doc.is_deferred,
            is_obsolete: doc.obsolete.is_some(),
            sentence: sentence,
            description: description,
            shows_description: shows_description,
            notes: list(notes),
            further_information: listing::further_information(self.links, class),
        }
    }
}
