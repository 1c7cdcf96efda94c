//! The variables of each page of the built-in theme. `docs/themes.md` lists them for users.

mod class;
mod class_index;
mod contract;
mod guide;
mod inherited;
mod project;
mod site_map;

use tera::{Context, Value};

use super::Site;
use super::html::{Html, list, record};
use super::layout::Page;
use super::links::Link;
use super::prose::Prose;
use super::theme::Asset;
use super::url::Url;
use crate::inputs::attachments::Role;
use crate::model::{ClassId, Place};
use crate::output::stamp;

/// One page being described.
#[derive(Clone, Copy)]
struct View<'a> {
    site: &'a Site<'a>,
    url: &'a Url,
}

pub fn view(site: &Site, page: Page) -> (&'static str, Context) {
    let view = View {
        site,
        url: site.layout.url(page),
    };
    let (template, mut variables) = match page {
        Page::Project(index) => ("project.html", view.project(index)),
        Page::Class(class) => ("class.html", view.class(class)),
        Page::Contract(class) => ("contract.html", view.contract(class)),
        Page::Guide(index) => ("guide.html", view.guide(index)),
        Page::ClassIndex => ("class_index.html", view.class_index()),
        _ => ("site_map.html", view.site_map()),
    };
    variables.insert_value("site", site.shared.clone());
    variables.insert_value("top", Html(view.url.top()).into());
    variables.insert_value(
        "canonical",
        site.web_url(&Link::Internal(page, String::new())).into(),
    );
    variables.insert_value("digest", Value::safe_string(stamp::PLACEHOLDER));
    (template, variables)
}

/// The `site` variable. Its URLs start at the site's root.
pub fn shared(site: &Site) -> Value {
    let url = |page| Html(site.layout.url(page).encoded.clone());
    let attachment = |role| {
        site.inputs
            .attachments
            .iter()
            .position(|it| it.role == role)
            .map(Page::Attachment)
            .map(url)
    };
    record! {
        name: site.name(),
        github_url: site.settings.github_url.as_deref(),
        logo: attachment(Role::Logo),
        extra_css: attachment(Role::ExtraCss),
        home: url(Page::SiteMap),
        class_index: (!site.model.units.is_empty()).then(|| url(Page::ClassIndex)),
        first_guide: (!site.inputs.guides.pages.is_empty()).then(|| url(Page::Guide(0))),
        style: url(Page::Asset(Asset::Style)),
        script: url(Page::Asset(Asset::Script)),
    }
}

impl<'a> View<'a> {
    fn href(&self, page: Page) -> Html {
        Html(self.url.to(self.site.layout.url(page)))
    }

    fn link(&self, name: &str, page: Page) -> Value {
        record! { name: name, url: self.href(page) }
    }

    fn class_links(
        &self,
        classes: impl IntoIterator<Item = ClassId>,
        page: fn(ClassId) -> Page,
    ) -> Value {
        list(
            classes
                .into_iter()
                .map(|class| self.link(&self.site.model.units[class].name, page(class))),
        )
    }

    /// Links to `classes` as one piece of HTML, for lists that run to thousands.
    fn class_list(&self, classes: &[ClassId], page: fn(ClassId) -> Page) -> Html {
        let mut html = String::with_capacity(classes.len() * 96);
        for &class in classes {
            html.push_str("<li><a href=\"");
            self.url
                .push_link(self.site.layout.url(page(class)), &mut html);
            html.push_str("\">");
            super::html::push_escaped(&mut html, &self.site.model.units[class].name);
            html.push_str("</a>");
        }
        Html(html)
    }

    fn prose(&self, place: Place) -> Prose<'a> {
        Prose {
            site: self.site,
            page: self.url,
            place,
        }
    }
}

/// Makes ids from titles, each different from those before it.
#[derive(Default)]
struct Ids(rustc_hash::FxHashMap<String, usize>);

impl Ids {
    fn next(&mut self, prefix: &str, title: &str) -> String {
        let words = title
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty());
        let id = [prefix]
            .into_iter()
            .chain(words)
            .collect::<Vec<_>>()
            .join("-")
            .to_lowercase();
        let uses = self
            .0
            .entry(id.clone())
            .and_modify(|uses| *uses += 1)
            .or_insert(1);
        if *uses == 1 {
            id
        } else {
            format!("{id}--{uses}")
        }
    }
}
