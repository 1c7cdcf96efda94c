//! Which guides mention a class, so that the class's page can lead to them.

use pulldown_cmark::{Event, Tag};

use crate::links::{Link, Links, Page};
use crate::markup::Target;
use crate::model::{ClassId, Place};
use crate::support::ids::IdVec;

pub struct Mention {
    /// Its index.
    pub guide: usize,
    pub title: String,
}

/// For each published class, in reading order.
pub fn find(links: &Links) -> IdVec<ClassId, Vec<Mention>> {
    let classes = links.model.classes();
    let mut mentions: IdVec<ClassId, Vec<Mention>> = classes.iter().map(|_| Vec::new()).collect();
    for (index, guide) in links.guides().iter().enumerate() {
        for (event, _) in &guide.events {
            let class = class_mentioned(links, event).filter(|&it| classes.contains(it));
            if let Some(class) = class
                && mentions[class]
                    .last()
                    .is_none_or(|last| last.guide != index)
            {
                mentions[class].push(Mention {
                    guide: index,
                    title: guide.title.clone(),
                });
            }
        }
    }
    mentions
}

fn class_mentioned(links: &Links, event: &Event) -> Option<ClassId> {
    let target = match event {
        Event::Code(code) => return links.class_named_in_code(code, Place::Outside),
        Event::Start(Tag::Link { dest_url, .. }) => Target::parse(dest_url),
        _ => return None,
    };
    // A link to an inherited feature leads to an ancestor's page, but it is the named class that is
    // mentioned.
    if let Target::Class { name, .. } = target {
        return links.model.resolve(name, Place::Outside).class();
    }
    match links.follow(target, Place::Outside).link {
        Link::Internal {
            page: Page::Source(class) | Page::Contract(class),
            ..
        } => Some(class),
        _ => None,
    }
}
