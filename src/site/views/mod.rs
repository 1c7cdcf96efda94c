//! The variables of each page of the built-in theme. `docs/themes.md` lists them for users.
//!
//! Each file of this folder adds the methods for one kind of page to [`View`].

mod changes;
mod class;
mod class_index;
mod guide;
mod inserts;
mod libraries;
mod obsolete;
mod project;
mod sections;
mod site_map;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use tera::{Context, Value};

pub use class::{ClassPage, ContractPage, Neighbours, SourcePage, loads_hidden};

use super::highlight::Highlighter;
use super::html::{Html, push_escaped, record, variables};
use super::prose::Prose;

use crate::describe::Documents;
use crate::diff::{Marks, Report};
use crate::doc::{ClassDoc, ClassRef, FeatureDoc, FeatureRef, Place, RelatedClass};
use crate::inputs::attachments::Role;
use crate::links::{Asset, ClassView, Link, Links, Page, Url, push_feature_anchor};
use crate::output::stamp;
use crate::support::hashing;
use class::{ClassProse, Folders, Mentions, Sentences};
use inserts::Inserts;

/// What all pages share.
pub struct Views<'a> {
    links: Links<'a>,
    mentions: Mentions,
    pub folders: Folders<'a>,
    /// One for each published class.
    class_memos: FxHashMap<ClassRef, ClassMemo>,
    changes: Option<&'a Report>,
    marks: Marks,
    /// Whether a user's templates are in use, which may do anything with a variable.
    is_themed: bool,
    /// Whether they use a variable whose list the built-in theme loads on demand.
    prints_long_lists: bool,
    site_variable: Value,
}

/// What several files need of one class, and the first of them makes.
#[derive(Default)]
struct ClassMemo {
    prose: OnceLock<ClassProse>,
    note_links: OnceLock<u64>,
    sentences: Sentences,
}

/// What a page is rendered from.
pub struct PagePlan<'a> {
    pub template: &'static str,
    pub variables: Context,
    pub inserts: Inserts<'a>,
}

impl<'a> Views<'a> {
    pub fn new(
        links: Links<'a>,
        changes: Option<&'a Report>,
        is_themed: bool,
        prints_long_lists: bool,
    ) -> Self {
        Self {
            mentions: class::find_mentions(&links),
            folders: Folders::of(links.docs),
            class_memos: links
                .docs
                .classes()
                .map(|it| (it, ClassMemo::default()))
                .collect(),
            marks: changes.map(Report::marks).unwrap_or_default(),
            changes,
            is_themed,
            prints_long_lists,
            site_variable: site_variable(&links),
            links,
        }
    }

    /// A hash of what every page shows, as far as the settings do not cover it.
    pub fn fingerprint(&self) -> u64 {
        hashing::fingerprint(format!("{:?}", self.site_variable))
    }

    pub fn links(&self) -> &Links<'a> {
        &self.links
    }

    fn view_of(&self, page: Page) -> View<'_> {
        let mut view = self.view_at(self.links.url(page));
        if let Page::Source(_) = page {
            view.code.view = ClassView::Source;
        }
        view
    }

    fn view_at<'v>(&'v self, url: &'v Url) -> View<'v> {
        let links = &self.links;
        let code = Highlighter {
            links,
            page: url,
            view: links.home_view(),
            own: None,
        };
        View {
            links,
            docs: links.docs,
            url,
            code,
            views: self,
        }
    }

    /// `None` for the pages of a class, and for a file that has no template.
    pub fn plan_without_class(&self, page: Page) -> Option<PagePlan<'_>> {
        Some(match page {
            Page::SiteMap => self.plan(page, "site_map.html", |view, _| view.site_map()),
            Page::Project(id) => self.plan(page, "project.html", |view, _| view.project(id)),
            Page::Guide(index) => self.plan(page, "guide.html", |view, _| view.guide(index)),
            Page::ClassIndex => self.plan(page, "class_index.html", |view, _| view.class_index()),
            Page::Obsolete => self.plan(page, "obsolete.html", |view, _| view.obsolete()),
            Page::SearchResults => self.plan(page, "search.html", |view, _| view.search()),
            Page::Changes => {
                let report = self.changes?;
                self.plan(page, "changes.html", |view, _| view.changes(report))
            }
            _ => return None,
        })
    }

    /// Adds the variables of every page to those that `own_variables` gives.
    pub fn plan<'p>(
        &'p self,
        page: Page,
        template: &'static str,
        own_variables: impl FnOnce(View<'p>, &mut Inserts<'p>) -> Context,
    ) -> PagePlan<'p> {
        let (links, view) = (&self.links, self.view_of(page));
        let mut inserts = Inserts::new(self.is_themed);
        let mut variables = own_variables(view, &mut inserts);
        variables.insert_value("site", self.site_variable.clone());
        variables.insert_value("top", Html(view.url.top()).into());
        variables.insert_value("canonical", links.web_url(&Link::to(page)).into());
        variables.insert_value("digest", Value::safe_string(stamp::PLACEHOLDER));
        PagePlan {
            template,
            variables,
            inserts,
        }
    }
}

/// The `site` variable of every page. Its URLs start at the site's root.
fn site_variable(links: &Links) -> Value {
    let inputs = links.inputs;
    let url = |page| Some(Html(links.layout.url_of(page)?.encoded.clone()));
    let attachment_url = |role| {
        let index = inputs
            .attachments
            .iter()
            .position(|attachment| attachment.role == role)?;
        url(Page::Attachment(index))
    };
    let has_classes = links.docs.classes().next().is_some();
    record! {
            name: inputs.site_name(),
            github_url: links.settings.github_url.as_deref(),
            logo: attachment_url(Role::Logo),
            extra_css: attachment_url(Role::ExtraCss),
            home: url(Page::SiteMap),
            class_index: url(Page::ClassIndex).filter(|_| has_classes),
    obsolete: url(Page::Obsolete).filter(|_| has_classes),
    changes: url(Page::Changes),
            search: url(Page::SearchResults),
            first_guide: url(Page::Guide(0)),
            style: url(Page::Asset(Asset::Style)),
            script: url(Page::Asset(Asset::Script)),
        }
}

/// One page being described.
#[derive(Clone, Copy)]
pub struct View<'a> {
    links: &'a Links<'a>,
    docs: &'a Documents<'a>,
    /// The page's own URL, which its links start from.
    url: &'a Url,
    code: Highlighter<'a>,
    views: &'a Views<'a>,
}

impl<'a> View<'a> {
    /// For code from the document of `doc`.
    fn within(mut self, doc: &'a ClassDoc) -> Self {
        self.code.own = Some(doc);
        self
    }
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

    /// It is empty for a library's feature that is documented nowhere.
    fn feature_href(&self, feature: &FeatureRef, view: ClassView) -> Html {
        Html::from_fn(|href| self.push_feature_href(feature, view, href))
    }

    fn push_feature_href(&self, feature: &FeatureRef, view: ClassView, html: &mut String) {
        if let Some(address) = self.links.feature_address(feature, view) {
            self.code.push_feature_href(&address, html);
        }
    }

    /// It is empty for a library's class that is documented nowhere.
    fn class_href(&self, class: ClassRef, view: ClassView) -> Html {
        let mut href = String::new();
        if let Some(address) = self.links.class_address(class, view) {
            self.code.push_href(address, &mut href);
        }
        Html(href)
    }

    fn link(&self, name: &str, page: Page) -> Value {
        record! { name: name, url: self.href(page) }
    }

    fn class_link(&self, class: ClassRef, view: ClassView) -> Value {
        record! { name: self.docs.name(class), url: self.class_href(class, view) }
    }

    /// Appends `<a href="…">NAME</a>`, or only the name of a class that is documented nowhere.
    fn push_class_link(&self, class: ClassRef, view: ClassView, html: &mut String) {
        let Some(address) = self.links.class_address(class, view) else {
            return push_escaped(html, self.docs.name(class));
        };
        html.push_str("<a href=\"");
        self.code.push_href(address, html);
        html.push_str("\">");
        push_escaped(html, self.docs.name(class));
        html.push_str("</a>");
    }

    /// List items as one piece of HTML, since a template is slow to loop over thousands of them.
    fn push_class_items(&self, classes: impl Iterator<Item = RelatedClass>, html: &mut String) {
        for class in classes {
            self.push_class_item(class, html);
        }
    }

    fn push_class_item(&self, related: RelatedClass, html: &mut String) {
        html.push_str(item_tag(related.is_obsolete));
        self.push_class_link(related.class, ClassView::Contract, html);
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
fn push_feature_item(feature: &FeatureDoc, html: &mut String) {
    html.extend([item_tag(feature.is_obsolete()), "<a href=\"#"]);
    push_feature_anchor(html, &feature.name);
    html.push_str("\">");
    push_escaped(html, &feature.name);
    html.push_str("</a>");
}
