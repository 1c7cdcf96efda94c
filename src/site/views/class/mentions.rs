//! Which guides mention a class, so that the class's page can lead to them.

use pulldown_cmark::{Event, Tag};
use rustc_hash::FxHashMap;

use crate::doc::{ClassRef, Place};
use crate::links::{Link, Links, Page, Url};
use crate::markup::Target;

/// A guide that mentions a class.
#[derive(Hash)]
pub struct Mention {
    pub title: String,
    pub url: Url,
}

/// For each class, in reading order.
pub type Mentions = FxHashMap<ClassRef, Vec<Mention>>;

pub fn find_mentions(links: &Links) -> Mentions {
    let mut mentions = Mentions::default();
    for (index, guide) in links.guides().iter().enumerate() {
        let url = links.url(Page::Guide(index));
        for class in guide
            .events
            .iter()
            .filter_map(|(event, _)| class_mentioned(links, event))
        {
            let guides = mentions.entry(class).or_default();
            if guides.last().is_none_or(|last| last.url.path != url.path) {
                guides.push(Mention {
                    title: guide.title.clone(),
                    url: url.clone(),
                });
            }
        }
    }
    mentions
}

fn class_mentioned(links: &Links, event: &Event) -> Option<ClassRef> {
    let target = match event {
        Event::Code(code) => return links.class_named_in_code(code, Place::Outside),
        Event::Start(Tag::Link { dest_url, .. }) => Target::parse(dest_url),
        _ => return None,
    };
    // A link to an inherited feature leads to an ancestor's page, but it is the named class that is
    // mentioned.
    if let Target::Class { name, .. } = target {
        return links.class_named(name, Place::Outside);
    }
    match links.follow(target, Place::Outside).link {
        Link::Internal {
            page: Page::Source(class) | Page::Contract(class),
            ..
        } => Some(class),
        _ => None,
    }
}
