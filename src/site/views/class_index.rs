//! Every class with its summary, under its project. The libraries come first.

use rustc_hash::{FxHashMap, FxHashSet};
use tera::{Context, Value};

use super::{View, Views};
use crate::doc::ClassRef;
use crate::ecf::ProjectKind;
use crate::links::{ClassView, Page, UniqueIds};
use crate::site::html::{Html, list, push_escaped, record, variables};
use crate::site::listing;
use crate::site::summary::opening_sentence;
use crate::support::place::ProjectId;
use crate::support::{hashing, paths};

/// The classes of one kind that have the same home, by name.
struct Group {
    kind: ProjectKind,
    project: ProjectId,
    classes: Vec<ClassRef>,
}

impl Views<'_> {
    /// A hash of all that the index shows. Its summaries have no links.
    pub fn class_index_fingerprint(&self) -> u64 {
        let docs = self.links.docs;
        let projects = docs
            .projects()
            .iter()
            .map(|id| (&docs.project(id).title, self.links.url(Page::Project(id))));
        let classes = docs.classes().map(|class| {
            let summary = docs.summary(class);
            (
                class,
                docs.home(class),
                docs.source(class).kind,
                summary.is_obsolete,
                &summary.description,
            )
        });
        hashing::fingerprint((Vec::from_iter(projects), Vec::from_iter(classes)))
    }
}

impl View<'_> {
    pub(super) fn class_index(&self) -> Context {
        let mut ids = UniqueIds::default();
        let mut anchored_initials = FxHashSet::default();
        let groups = self.groups();
        let mut parts = Vec::new();
        for of_kind in groups.chunk_by(|a, b| a.kind == b.kind) {
            let title = of_kind[0].kind.heading();
            let mut projects = Vec::new();
            for group in of_kind {
                let name = self.docs.project(group.project).title.as_str();
                projects.push(record! {
                    name: name,
                    id: ids.next("el-project", name),
                    url: self.href(Page::Project(group.project)),
                    count: group.classes.len(),
                    classes: self.index_items(&group.classes, &mut anchored_initials),
                });
            }
            let id = ids.next("el-part", title);
            parts.push(record! { title: title, id: id, projects: list(projects) });
        }
        let mut variables = variables! {
            title: "All classes",
            summary: format!("The classes of {}, by project", self.links.inputs.site_name()),
            parts: list(parts),
        };
        if self.views.is_themed {
            variables.insert_value("letters", self.letters());
        }
        variables
    }

    fn groups(&self) -> Vec<Group> {
        let docs = self.docs;
        let mut groups = Vec::new();
        for project in listing::projects_by(docs, |project| project.title.to_lowercase()) {
            let mut classes: Vec<_> = docs.classes_of(project).collect();
            classes.retain(|&class| docs.home(class) == project);
            let kind_of = |class: &ClassRef| docs.source(*class).kind;
            classes.sort_by_cached_key(|class| (kind_of(class), docs.name(*class)));
            for of_kind in classes.chunk_by(|a, b| kind_of(a) == kind_of(b)) {
                groups.push(Group {
                    kind: kind_of(&of_kind[0]),
                    project,
                    classes: of_kind.to_vec(),
                });
            }
        }
        groups.sort_by_key(|group| group.kind);
        groups
    }

    /// The first class with each initial has the id of that letter, as in `el-A`.
    fn index_items(&self, classes: &[ClassRef], anchored_initials: &mut FxHashSet<char>) -> Html {
        let docs = self.docs;
        let mut name_counts: FxHashMap<&str, usize> = FxHashMap::default();
        for &class in classes {
            *name_counts.entry(docs.name(class)).or_default() += 1;
        }
        let mut html = String::new();
        for &class in classes {
            let initial = self.initial(class);
            if anchored_initials.insert(initial) {
                html.push_str(&format!("\n<li id=\"el-{initial}\"><span>"));
            } else {
                html.push_str("\n<li><span>");
            }
            self.push_class_link(class, ClassView::Contract, &mut html);
            if docs.summary(class).is_obsolete {
                html.push_str(" <span class=\"badge obsolete\">obsolete</span>");
            }
            html.push_str("</span> <span>");
            let description = self.links.description(class);
            push_escaped(&mut html, &opening_sentence(description));
            if name_counts[docs.name(class)] > 1 {
                html.push_str(" <span class=\"path\">");
                push_escaped(&mut html, paths::folder(&docs.source(class).name));
                html.push_str("</span>");
            }
            html.push_str("</span>");
        }
        Html(html)
    }

    /// The classes from A to Z, for a theme that lists them so.
    fn letters(&self) -> Value {
        let mut classes: Vec<_> = self.docs.classes().collect();
        classes.sort_by_key(|&class| (self.initial(class), self.docs.name(class)));
        let by_initial = classes.chunk_by(|&a, &b| self.initial(a) == self.initial(b));
        list(by_initial.map(|classes| {
            record! {
                letter: self.initial(classes[0]),
                links: Html::from_fn(|html| self.push_class_items(classes.iter().map(|&it| self.docs.related_class(it)), html)),
            }
        }))
    }

    /// Names that start with no letter from A to Z stand together under `_`.
    fn initial(&self, class: ClassRef) -> char {
        let first = self.docs.name(class).chars().next();
        first.filter(char::is_ascii_uppercase).unwrap_or('_')
    }
}
