//! The text of guides, READMEs and the descriptions of projects, cut at their headings.

use pulldown_cmark::{Event, Tag, TagEnd};
use serde::Serialize;

use super::shards::shard_of;
use crate::guides::Guide;
use crate::links::{Links, Page, url};
use crate::site::summary::{running_text, split_before};
use crate::support::ids::Id;
use crate::support::place::ProjectId;

/// The page's title, its URL and its passages.
#[derive(Serialize)]
pub struct PageText<'l>(&'l str, &'l str, Vec<Passage<'l>>);

/// The heading, its anchor, and the text up to the next one. The page's opening has no heading.
#[derive(Serialize)]
struct Passage<'l>(&'l str, String, String);

pub fn in_shard<'l>(links: &'l Links, shard: usize) -> Vec<PageText<'l>> {
    let url_in_shard = |page| {
        let url = links.url(page).encoded.as_str();
        (shard_of(url, links.layout.text_shards) == shard).then_some(url)
    };
    let mut pages = Vec::new();
    if let Some(url) = url_in_shard(Page::SiteMap) {
        let readme = links.inputs.guides.readme.as_ref();
        let passages = readme_passages(links, readme);
        pages.push(PageText(links.inputs.site_name(), url, passages));
    }
    for id in links.docs.projects().iter() {
        if let Some(url) = url_in_shard(Page::Project(id)) {
            let title = &links.docs.project(id).title;
            pages.push(PageText(title, url, project_passages(links, id)));
        }
    }
    for (index, guide) in links.guides().iter().enumerate() {
        if let Some(url) = url_in_shard(Page::Guide(index)) {
            pages.push(PageText(&guide.title, url, passages(guide)));
        }
    }
    pages
}

fn project_passages<'l>(links: &'l Links, id: ProjectId) -> Vec<Passage<'l>> {
    let mut passages = Vec::new();
    for part in &links.docs.project(id).description {
        let text = running_text(&links.read_markup(&part.markup));
        passages.push(Passage("", String::new(), text));
    }
    let readme = links.inputs.guides.project_readmes.get(&id.index());
    passages.extend(readme_passages(links, readme));
    passages
}

/// Evolicity templates show no README.
fn readme_passages<'l>(links: &Links, readme: Option<&'l Guide>) -> Vec<Passage<'l>> {
    match readme {
        Some(readme) if !links.layout.uses_evolicity => passages(readme),
        _ => Vec::new(),
    }
}

fn passages(guide: &Guide) -> Vec<Passage<'_>> {
    let mut runs = guide
        .events
        .split(|(event, _)| matches!(event, Event::Start(Tag::Heading { .. })));
    let opening = running_text(runs.next().unwrap_or_default());
    let mut passages = vec![Passage("", String::new(), opening)];
    for (heading, run) in guide.headings.iter().zip(runs) {
        let (_title, body) = split_before(run, |it| matches!(it, Event::End(TagEnd::Heading(_))));
        let anchor = url::encode(&heading.anchor);
        passages.push(Passage(&heading.text, anchor, running_text(body)));
    }
    passages
}
