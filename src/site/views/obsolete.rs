//! Every obsolete class and feature, with its message.

use tera::{Context, Value};

use super::View;
use crate::doc::ClassDoc;
use crate::eiffel::Key;
use crate::links::{ClassView, Page, UniqueIds};
use crate::model::{ClassId, Place, ProjectId};
use crate::site::html::{Html, escaped, list, record, variables};
use crate::site::listing;
use crate::site::summary::on_one_line;

impl View<'_> {
    pub(super) fn obsolete(&self) -> Context {
        let mut ids = UniqueIds::default();
        let mut projects = Vec::new();
        for project in listing::projects_by(self.model, |project| project.kind) {
            let items = self.obsolete_in(project);
            if items.is_empty() {
                continue;
            }
            let name = self.model.project(project).title.as_str();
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
    /// they do in `written_in`, and a quoted name links to that feature of `written_in`.
    pub(super) fn obsolete_message(&self, message: &str, written_in: ClassId) -> Html {
        let link_name =
            |name: &str, html: &mut String| match self.model.member(written_in, Key::of(name)) {
                Some(member) => self.code.open_feature_link(member.version, html),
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
        self.model.classes().iter().any(|class| {
            let syntax = self.model.syntax(class);
            syntax.obsolete.is_some() || syntax.features.iter().any(|it| it.obsolete.is_some())
        })
    }

    fn obsolete_in(&self, project: ProjectId) -> Vec<Value> {
        let model = self.model;
        let mut classes: Vec<_> = model.classes_of(project).collect();
        classes.retain(|&class| model.home(class) == project);
        classes.sort_by_key(|&class| model.name(class));
        let mut items = Vec::new();
        for class in classes {
            self.add_obsolete_items(class, &mut items);
        }
        items
    }

    /// A feature is listed where it is declared, and not again for each descendant.
    fn add_obsolete_items(&self, class: ClassId, items: &mut Vec<Value>) {
        let doc = ClassDoc::of(self.model, class);
        let class_name = self.model.name(class);
        if let Some(message) = doc.obsolete_message() {
            items.push(record! {
                name: class_name,
                kind: "class",
                url: self.class_href(class, ClassView::Contract),
                message: self.obsolete_message(&message, class),
            });
        }
        let declarations = &self.model.syntax(class).features;
        if declarations.iter().all(|it| it.obsolete.is_none()) {
            return;
        }
        for feature in doc.own_features() {
            if let Some(message) = feature.obsolete_message() {
                items.push(record! {
                    name: format!("{class_name}.{}", feature.name()),
                    kind: if feature.has_entry() { "feature" } else { "hidden feature" },
                    url: self.feature_href(feature.version(), ClassView::Contract),
                    message: self.obsolete_message(&message, class),
                });
            }
        }
    }
}
