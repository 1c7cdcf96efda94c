//! The files that crawlers and language models read first.

use std::fmt::Write;

use super::html::escaped;
use super::layout::Page;
use super::links::Link;
use super::markdown::{escape, signed};
use super::{Site, prose};
use crate::markup::eiffel_view;
use crate::output::stamp;
use crate::support::text;

/// The sitemap protocol's limit. Past it, crawlers find the other pages through their links.
const MOST_URLS: usize = 50_000;

pub fn sitemap(site: &Site) -> String {
    let mut pages: Vec<_> = site
        .layout
        .files
        .iter()
        .filter(|(url, _)| url.path.ends_with(".html"))
        .collect();
    pages.sort_by_key(|(_, page)| matches!(page, Page::Class(_) | Page::Contract(_)));
    let address = escaped(site.settings.web_address.as_deref().unwrap_or_default());
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- {} -->\n",
        stamp::MARK
    );
    xml.push_str("<urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n");
    for (url, _) in pages.into_iter().take(MOST_URLS) {
        xml.extend(["<url><loc>", &address, "/", &url.encoded, "</loc></url>\n"]);
    }
    xml + "</urlset>\n"
}

pub fn llms(site: &Site) -> String {
    let entry = |title: &str, page: Page, about: String| {
        let link = Link::Internal(page, String::new());
        let url = site
            .web_url(&link)
            .or_else(|| site.href(&link, site.layout.url(Page::LlmsTxt)))
            .unwrap_or_default();
        format!(
            "- [{}]({url}){}{}\n",
            escape(title),
            if about.is_empty() { "" } else { ": " },
            escape(&about)
        )
    };
    let (projects, guides) = (&site.model.workspace.projects, &site.inputs.guides.pages);
    let mut text = format!("# {}\n\n", escape(site.name()));
    let count = text::counted(projects.len(), "Eiffel project");
    let _ = write!(
        text,
        "> {count}. Each summary gives the classes with their exported features and contracts.\n\n"
    );
    text.push_str("## Projects\n\n");
    for index in site.projects_by(|project| (!project.is_library, &project.category)) {
        let about = projects[index]
            .description
            .first()
            .map(|it| prose::summary(&eiffel_view::parse(&it.markup)));
        text.push_str(&entry(
            &projects[index].title,
            Page::Summary(index),
            about.unwrap_or_default(),
        ));
    }
    text.extend((!guides.is_empty()).then_some("\n## Guides\n\n"));
    text.extend(
        guides
            .iter()
            .enumerate()
            .map(|(index, it)| entry(&it.title, Page::Guide(index), prose::summary(&it.events))),
    );
    signed(text + "\n")
}
