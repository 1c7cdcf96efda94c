//! The variables of each page of the built-in theme. `docs/themes.md` lists them for users.
//!
//! Each file of this folder adds the methods for one kind of page to [`View`].

mod brief_entry;
mod changes;
mod class_heading;
mod class_index;
mod class_notes;
mod class_prose;
mod contract;
mod feature_entry;
mod guide;
mod hidden;
mod inherited;
mod inserts;
mod libraries;
mod mentions;
mod neighbours;
mod obsolete;
mod project;
mod sections;
mod site_map;
mod source;
mod uses;

use tera::{Context, Value};

use super::highlight::Highlighter;
use super::html::{Html, list, push_escaped, record, variables};
use super::prose::Prose;
use super::search;
use crate::diff::{ClassMarks, Report};
use crate::inputs::attachments::Role;
use crate::links::{Asset, ClassView, Link, Links, Page, Url, push_feature_anchor};
use crate::model::{ClassId, FeatureId, Model, Place, Test};
use crate::output::stamp;
use crate::support::ids::IdVec;
use brief_entry::Briefs;
use class_prose::ClassProse;
use inserts::Inserts;
use mentions::Mention;
use neighbours::Neighbours;
use std::sync::OnceLock;

/// What all pages share. What is not watched is in [`Self::shared_hash`].
pub struct Views<'a> {
    links: Links<'a>,
    pub mentions: IdVec<ClassId, Vec<Mention>>,
    pub neighbours: IdVec<ClassId, Neighbours>,
    /// The classes in each shard of the search index.
    pub shards: Vec<Vec<ClassId>>,
    briefs: Briefs,
    class_prose: IdVec<ClassId, OnceLock<ClassProse>>,
    changes: Option<Report>,
    pub marks: IdVec<ClassId, Option<ClassMarks>>,
    is_themed: bool,
    site_variable: Value,
}

/// What a page is rendered from.
pub struct PagePlan<'a> {
    pub template: &'static str,
    pub variables: Context,
    pub inserts: Inserts<'a>,
}

impl<'a> Views<'a> {
    /// `is_themed` says whether a user's templates are in use, which may ask for any variable.
    pub fn new(links: Links<'a>, changes: Option<Report>, is_themed: bool) -> Self {
        Self {
            mentions: mentions::find(&links),
            neighbours: neighbours::find(links.model),
            shards: search::divide_classes(&links),
            briefs: Briefs::new(links.model),
            class_prose: links
                .model
                .classes()
                .iter()
                .map(|_| OnceLock::new())
                .collect(),
            marks: changes::marks_by_class(links.model, changes.as_ref()),
            changes: changes,
            is_themed,
            site_variable: site_variable(&links),
            links,
        }
    }

    pub fn links(&self) -> &Links<'a> {
        &self.links
    }

    fn view_of(&self, page: Page) -> View<'_> {
        let links = &self.links;
        View {
            links,
            model: links.model,
            url: links.url(page),
            code: Highlighter::on(page, links),
            views: self,
        }
    }

    /// `None` for a file that has no template.
    pub fn of(&self, page: Page) -> Option<PagePlan<'_>> {
        let links = &self.links;
        let view = self.view_of(page);
        let mut inserts = Inserts::new(self.is_themed);
        let (template, mut variables) = match page {
            Page::SiteMap => ("site_map.html", view.site_map()),
            Page::Project(project) => ("project.html", view.project(project)),
            Page::Source(class) => ("class.html", view.source(class, &mut inserts)),
            Page::Contract(class) => ("contract.html", view.contract(class, &mut inserts)),
            Page::Callers(class) => ("callers.html", view.callers(class, &mut inserts)),
            Page::Guide(index) => ("guide.html", view.guide(index)),
            Page::ClassIndex => ("class_index.html", view.class_index()),
            Page::Obsolete => ("obsolete.html", view.obsolete()),
            Page::Changes => ("changes.html", view.changes(self.changes.as_ref()?)),
            Page::SearchResults => ("search.html", view.search()),
            _ => return None,
        };
        variables.insert_value("site", self.site_variable.clone());
        variables.insert_value("top", Html(view.url.top()).into());
        variables.insert_value("canonical", links.web_url(&Link::to(page)).into());
        variables.insert_value("digest", Value::safe_string(stamp::PLACEHOLDER));
        Some(PagePlan {
            template,
            variables,
            inserts,
        })
    }
}

/// The `site` variable of every page. Its URLs start at the site's root.
fn site_variable(links: &Links) -> Value {
    let inputs = links.inputs;
    let url = |page| Html(links.url(page).encoded.clone());
    let attachment_url = |role| {
        let index = inputs
            .attachments
            .iter()
            .position(|attachment| attachment.role == role)?;
        Some(url(Page::Attachment(index)))
    };
    let has_classes = !links.model.classes().is_empty();
    let has_guides = !links.guides().is_empty();
    record! {
        name: inputs.site_name(),
        github_url: links.settings.github_url.as_deref(),
        logo: attachment_url(Role::Logo),
        extra_css: attachment_url(Role::ExtraCss),
        home: url(Page::SiteMap),
        class_index: has_classes.then(|| url(Page::ClassIndex)),
        obsolete: has_classes.then(|| url(Page::Obsolete)),
        changes: links.settings.changes_since.is_some().then(|| url(Page::Changes)),
        search: url(Page::SearchResults),
        first_guide: has_guides.then(|| url(Page::Guide(0))),
        style: url(Page::Asset(Asset::Style)),
        script: url(Page::Asset(Asset::Script)),
    }
}

/// One page being described.
#[derive(Clone, Copy)]
struct View<'a> {
    links: &'a Links<'a>,
    model: &'a Model<'a>,
    /// The page's own URL, which its links start from.
    url: &'a Url,
    code: Highlighter<'a>,
    views: &'a Views<'a>,
}

impl<'a> View<'a> {
    fn href(&self, page: Page) -> Html {
        Html(self.url.to(self.links.url(page)))
    }

    /// A script fills this page, from the query in its URL.
    fn search(&self) -> Context {
        variables! {
            title: "Search",
            summary: format!("Search {}", self.links.inputs.site_name()),
        }
    }

    fn source_href(&self, feature: FeatureId) -> Html {
        self.feature_href(feature, ClassView::Source)
    }

    /// It is empty for a library's feature that is documented nowhere.
    fn feature_href(&self, feature: FeatureId, view: ClassView) -> Html {
        Html::from_fn(|href| self.push_feature_href(feature, view, href))
    }

    fn push_feature_href(&self, feature: FeatureId, view: ClassView, html: &mut String) {
        if let Some(address) = self.links.feature_address(feature, view) {
            self.code.push_feature_href(&address, html);
        }
    }

    /// It is empty for a library's class that is documented nowhere.
    fn class_href(&self, class: ClassId, view: ClassView) -> Html {
        let mut href = String::new();
        if let Some(address) = self.links.class_address(class, view) {
            self.code.push_href(address, &mut href);
        }
        Html(href)
    }

    fn link(&self, name: &str, page: Page) -> Value {
        record! { name: name, url: self.href(page) }
    }

    fn class_link(&self, class: ClassId, view: ClassView) -> Value {
        record! { name: self.model.name(class), url: self.class_href(class, view) }
    }

    /// Appends `<a href="…">NAME</a>`, or only the name of a class that is documented nowhere.
    fn push_class_link(&self, class: ClassId, view: ClassView, html: &mut String) {
        let Some(address) = self.links.class_address(class, view) else {
            return push_escaped(html, self.model.name(class));
        };
        html.push_str("<a href=\"");
        self.code.push_href(address, html);
        html.push_str("\">");
        push_escaped(html, self.model.name(class));
        html.push_str("</a>");
    }

    /// List items as one piece of HTML, since a template is slow to loop over thousands of them.
    fn push_class_items(&self, classes: &[ClassId], html: &mut String) {
        for &class in classes {
            self.push_class_item(class, html);
        }
    }

    fn push_class_item(&self, class: ClassId, html: &mut String) {
        html.push_str(item_tag(self.model.is_obsolete(class)));
        self.push_class_link(class, ClassView::Contract, html);
    }

    fn test_links(&self, tests: &[Test]) -> Value {
        list(tests.iter().map(|test| {
            let (name, url) = self.test_link(test);
            record! { name: name, url: url }
        }))
    }

    fn test_link(&self, test: &Test) -> (String, Html) {
        let class_name = self.model.name(test.test_class);
        match test.routine {
            Some(routine) => {
                let name = format!("{class_name}.{}", self.model.feature_name(routine));
                (name, self.source_href(routine))
            }
            None => (
                class_name.to_owned(),
                self.href(Page::Source(test.test_class)),
            ),
        }
    }

    fn prose(&self, place: Place) -> Prose<'a> {
        Prose {
            links: self.links,
            page: self.url,
            place,
        }
    }
}

/// The style sheet strikes an obsolete item out.
fn item_tag(is_obsolete: bool) -> &'static str {
    if is_obsolete {
        "<li class=\"obsolete\">"
    } else {
        "<li>"
    }
}

/// Appends a list item for the sidebar, with a link to a feature on this page.
fn push_feature_item(name: &str, is_obsolete: bool, html: &mut String) {
    html.extend([item_tag(is_obsolete), "<a href=\"#"]);
    push_feature_anchor(html, name);
    html.push_str("\">");
    push_escaped(html, name);
    html.push_str("</a>");
}
