//! Which guides mention a class, so that the class's page can lead to them.

use pulldown_cmark::{Event, Tag};
use rustc_hash::FxHashMap;

use crate::links::{Link, Links, Page};
use crate::markup::Target;
use crate::model::{ClassId, Place};

pub struct Mentions {
    guides_by_class: FxHashMap<ClassId, Vec<usize>>,
}

impl Mentions {
    pub fn find(links: &Links) -> Self {
        let mut guides_by_class: FxHashMap<ClassId, Vec<usize>> = FxHashMap::default();
        for (index, guide) in links.guides().iter().enumerate() {
            for class in guide
                .events
                .iter()
                .filter_map(|(event, _)| class_mentioned(links, event))
            {
                let guides = guides_by_class.entry(class).or_default();
                if guides.last() != Some(&index) {
                    guides.push(index);
                }
            }
        }
        Self { guides_by_class }
    }

    /// The indexes of the guides, in reading order.
    pub fn of(&self, class: ClassId) -> &[usize] {
        self.guides_by_class.get(&class).map_or(&[], Vec::as_slice)
    }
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
