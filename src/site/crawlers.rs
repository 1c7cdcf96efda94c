//! `sitemap.xml` and `llms.txt`, the files that crawlers and language models read first.

use std::fmt::Write;

use super::html::escaped;
use super::listing::{project_summary, projects_by};
use super::markdown::{escape, signed};
use super::summary::summary;
use crate::links::{Link, Links, Page};
use crate::output::stamp;
use crate::support::text::counted;

/// The sitemap protocol's limit. Past it, crawlers find the other pages through their links.
const MOST_URLS: usize = 50_000;

pub fn sitemap(links: &Links) -> String {
    let mut pages = Vec::new();
    let mut class_pages = Vec::new();
    for file in links.layout.files.iter() {
        match file.page {
            Page::Callers(_) | Page::SearchResults => {}
            Page::Source(_) | Page::Contract(_) => class_pages.push(file),
            _ if file.url.path.ends_with(".html") => pages.push(file),
            _ => {}
        }
    }
    // The pages of classes go last, so that they are the ones left out of a very large site.
    pages.append(&mut class_pages);
    pages.truncate(MOST_URLS);

    let address = escaped(links.settings.web_address.as_deref().unwrap_or_default());
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- {} -->\n",
        stamp::MARK
    );
    xml.push_str("<urlset xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n");
    for page in pages {
        xml.extend([
            "<url><loc>",
            &address,
            "/",
            &page.url.encoded,
            "</loc></url>\n",
        ]);
    }
    xml + "</urlset>\n"
}

pub fn llms(links: &Links) -> String {
    let docs = links.docs;
    let mut text = format!("# {}\n\n", escape(links.inputs.site_name()));
    let count = counted(docs.projects().len(), "Eiffel project");
    let _ = write!(
        text,
        "> {count}. Each summary gives the classes with their exported features and contracts.\n\n"
    );

    text.push_str("## Projects\n\n");
    for id in projects_by(docs, |project| (project.kind, &project.category)) {
        let project = docs.project(id);
        let about = project_summary(links, id);
        text.push_str(&list_item(
            links,
            &project.title,
            Page::MarkdownContracts(id),
            about,
        ));
    }
    let guides = links.guides();
    if !guides.is_empty() {
        text.push_str("\n## Guides\n\n");
    }
    for (index, guide) in guides.iter().enumerate() {
        text.push_str(&list_item(
            links,
            &guide.title,
            Page::Guide(index),
            summary(&guide.events),
        ));
    }
    signed(text + "\n")
}

/// The link is absolute where the site's address is known.
fn list_item(links: &Links, title: &str, page: Page, about: Option<String>) -> String {
    let url = match links.web_url(&Link::to(page)) {
        Some(url) => url,
        None => links.url(Page::LlmsTxt).to(links.url(page)),
    };
    match about {
        Some(about) => format!("- [{}]({url}): {}\n", escape(title), escape(&about)),
        None => format!("- [{}]({url})\n", escape(title)),
    }
}
