//! The site's Markdown files: `Contents.md`, and each project's contracts in brief.

mod interface;
mod prose;

use std::fmt::Write;

pub use crate::support::markdown::escape;
use crate::support::markdown::push_eiffel_block;

use super::listing::projects_by;

use crate::doc::{ClassRef, Place};
use crate::links::{Link, Links, Page, Url};
use crate::output::stamp;
use crate::support::place::ProjectId;
use prose::Converter;
use rayon::prelude::*;

/// This is read on GitHub, so its class links lead to the sources there.
pub fn contents(links: &Links) -> String {
    let href = |link: &Link| {
        if let Link::Internal {
            page: Page::Source(class) | Page::Contract(class),
            ..
        } = link
            && let Some(url) = links.github_url(&links.docs.source(*class).name)
        {
            return Some(url);
        }
        links
            .web_url(link)
            .or_else(|| links.href(link, links.url(Page::Contents)))
    };
    let converter = Converter { links, href: &href };
    let mut text = format!("# {} Contents\n\n", escape(links.inputs.site_name()));
    for id in projects_by(links.docs, |project| &project.category) {
        push_project("##", id, &converter, &mut text);
    }
    signed(text)
}

/// A class that several projects hold is shown in its home alone.
pub fn contracts(links: &Links, project: ProjectId) -> String {
    let docs = links.docs;
    let page = links.url(Page::MarkdownContracts(project));
    let href = |link: &Link| links.href(link, page);
    let converter = Converter { links, href: &href };
    let mut text = String::new();
    push_project("#", project, &converter, &mut text);
    let classes = docs.classes_of(project);
    let own: Vec<_> = classes
        .filter(|&class| docs.home(class) == project)
        .collect();
    // An edit to any one class renders the whole file, which would keep one thread busy alone.
    text.par_extend(
        own.par_iter()
            .map(|&class| class_contract(class, page, links)),
    );
    signed(text)
}

/// A class's part of the file at `page`.
fn class_contract(class: ClassRef, page: &Url, links: &Links) -> String {
    let docs = links.docs;
    let contract_page = page.to(links.url(Page::Contract(class)));
    let mut text = format!("## [{}]({contract_page})\n\n", escape(docs.name(class)));
    let doc = docs.of(class);
    if !doc.description().is_empty() {
        let href = |link: &Link| links.href(link, page);
        let converter = Converter { links, href: &href };
        converter.push_markup(doc.description(), Place::Class(class), &mut text);
    }
    push_eiffel_block(&interface::text(docs, doc), &mut text);
    text
}

/// The project's title as a heading that opens with `heading_mark`, and then its description.
fn push_project(heading_mark: &str, id: ProjectId, converter: &Converter, text: &mut String) {
    let project = converter.links.docs.project(id);
    let _ = write!(text, "{heading_mark} {}\n\n", escape(&project.title));
    for passage in &project.description {
        converter.push_markup(&passage.markup, Place::Project(id), text);
    }
}

/// Adds the mark by which the tool knows its own files.
pub fn signed(text: String) -> String {
    text + "<!-- " + stamp::MARK + " -->\n"
}
