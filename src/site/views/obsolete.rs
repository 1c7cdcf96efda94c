//! Every obsolete class and feature, with its message.

use tera::{Context, Value};

use super::View;
use crate::doc::{ClassDoc, ClassRef, FeatureDoc, Place};
use crate::eiffel::Key;
use crate::links::{ClassView, Page, UniqueIds};
use crate::site::html::{Html, escaped, list, record, variables};
use crate::site::listing;
use crate::support::place::ProjectId;
use crate::support::text::on_one_line;

impl View<'_> {
    pub(super) fn obsolete(&self) -> Context {
        let mut ids = UniqueIds::default();
        let mut projects = Vec::new();
        for project in listing::projects_by(self.docs, |project| project.kind) {
            let items = self.obsolete_in(project);
            if items.is_empty() {
                continue;
            }
            let name = self.docs.project(project).title.as_str();
            projects.push(record! {
                name: name,
                id: ids.next("el-project", name),
                url: self.href(Page::Project(project)),
                items: list(items),
            });
        }
        let site_name = self.links.inputs.site_name();
        variables! {
            title: "Obsolete",
            summary: format!("The obsolete classes and features of {site_name}"),
            projects: list(projects),
        }
    }

    /// A message reads like a header comment, but has no `<p>` around it. Its class names mean what
    /// they do in `written_in`, and a quoted name links to that feature of `doc`.
    pub(super) fn obsolete_message(
        &self,
        message: &str,
        written_in: ClassRef,
        doc: &ClassDoc,
    ) -> Html {
        let link_name = |name: &str, html: &mut String| match doc.feature(Key::of(name)) {
            Some(feature) => self.code.open_feature_link(&feature.version, html),
            None => "",
        };
        let line = on_one_line(message);
        let mut html = String::new();
        let prose = self.prose(Place::Class(written_in));
        prose.push_comment(&line, link_name, &mut html);
        let paragraph = html
            .trim_end()
            .strip_prefix("<p>")
            .and_then(|it| it.strip_suffix("</p>"));
        Html(paragraph.map_or_else(|| escaped(&line), str::to_owned))
    }

    /// Whether the list has anything in it.
    pub(super) fn has_obsolete(&self) -> bool {
        self.docs.classes().any(|class| self.is_listed(class))
    }

    fn is_listed(&self, class: ClassRef) -> bool {
        let summary = self.docs.summary(class);
        summary.is_obsolete || summary.declares_obsolete_features
    }

    fn obsolete_in(&self, project: ProjectId) -> Vec<Value> {
        let docs = self.docs;
        let mut classes: Vec<_> = docs.classes_of(project).collect();
        classes.retain(|&class| docs.home(class) == project && self.is_listed(class));
        classes.sort_by_cached_key(|&class| docs.name(class));
        let mut items = Vec::new();
        for class in classes {
            self.add_obsolete_items(class, &mut items);
        }
        items
    }

    /// A feature is listed where it is declared, and not again for each descendant.
    fn add_obsolete_items(&self, class: ClassRef, items: &mut Vec<Value>) {
        let doc = self.docs.of(class);
        if let Some(message) = &doc.obsolete {
            items.push(record! {
                name: doc.name.as_str(),
                kind: "class",
                url: self.class_href(class, ClassView::Contract),
                message: self.obsolete_message(message, class, doc),
            });
        }
        for (feature, message) in obsolete_features(doc) {
            items.push(record! {
                name: format!("{}.{}", doc.name, feature.name),
                kind: if feature.has_entry { "feature" } else { "hidden feature" },
                url: self.feature_href(&feature.version, ClassView::Contract),
                message: self.obsolete_message(message, class, doc),
            });
        }
    }
}

/// Those that the class declares, each with its message.
fn obsolete_features(doc: &ClassDoc) -> impl Iterator<Item = (&FeatureDoc, &str)> {
    doc.own_features()
        .filter_map(|it| Some((it, it.details.obsolete.as_deref()?)))
}
