//! Gives every heading, footnote and author's anchor of a page an id that nothing else on the page
//! has.

use pulldown_cmark::{Event, Tag, TagEnd};
use rustc_hash::FxHashMap;

use super::guide::Heading;
use crate::markup::{Events, anchor};
use crate::support::text::loose_key;

/// The theme's ids start with this, so an id of the page that does so gets a `_` before it.
const RESERVED_PREFIX: &str = "el-";

/// The ids of a page, and the names by which links may ask for them.
#[derive(Default)]
pub struct Anchors {
    /// Each id, with the last number that was put after it to make another.
    ids: FxHashMap<String, usize>,
    /// The first id that has each loose key.
    by_loose_key: FxHashMap<String, String>,
}

impl Anchors {
    /// Finds an id as written or, failing that, as a wiki link spells it: `#Manifest strings`.
    pub fn find(&self, written: &str) -> Option<&str> {
        if let Some((id, _)) = self.ids.get_key_value(written) {
            return Some(id);
        }
        self.by_loose_key
            .get(&loose_key(written))
            .map(String::as_str)
    }

    /// Every id, in no particular order.
    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.ids.keys().map(String::as_str)
    }

    /// Takes and returns a free id that is like `wanted`. Repeats are numbered as on GitHub: `a`,
    /// `a-1`, `a-2`.
    fn claim(&mut self, wanted: &str) -> String {
        let base = if wanted.starts_with(RESERVED_PREFIX) {
            format!("_{wanted}")
        } else {
            wanted.to_owned()
        };
        let mut id = base.clone();
        while self.ids.contains_key(&id) {
            let last_number = self.ids.entry(base.clone()).or_default();
            *last_number += 1;
            id = format!("{base}-{last_number}");
        }
        self.ids.insert(id.clone(), 0);
        self.by_loose_key
            .entry(loose_key(&id))
            .or_insert_with(|| id.clone());
        id
    }
}

pub struct PageIds {
    pub anchors: Anchors,
    /// In order, at the levels at which they are written.
    pub headings: Vec<Heading>,
}

/// Writes the ids into `events`, and returns them.
pub fn assign(events: &mut Events) -> PageIds {
    drop_anchors_that_headings_repeat(events);
    let mut anchors = Anchors::default();
    let mut headings = Vec::new();
    for index in 0..events.len() {
        let text_if_heading = heading_text(&events[index..]);
        let (event, _) = &mut events[index];
        if let Some(written) = anchor::id_of(event) {
            let id = anchors.claim(written);
            *event = anchor::event(&id);
        } else if let Event::Start(Tag::Heading { level, id, .. }) = event
            && let Some(text) = text_if_heading
        {
            let anchor = anchors.claim(&slug(&text));
            *id = Some(anchor.clone().into());
            headings.push(Heading {
                level: *level as u8,
                text,
                anchor,
            });
        }
    }
    rename_footnotes(events, &mut anchors);
    PageIds { anchors, headings }
}

/// `<a name="setup">` directly above `## Setup` would push the heading's id to `setup-1`.
fn drop_anchors_that_headings_repeat(events: &mut Events) {
    let is_dropped: Vec<bool> = (0..events.len())
        .map(|index| starts_with_repeated_anchor(&events[index..]))
        .collect();
    for (event, is_dropped) in std::mem::take(events).into_iter().zip(is_dropped) {
        if !is_dropped {
            events.push(event);
        }
    }
}

/// Whether `events` start with an anchor, and then a heading that would get the same id.
fn starts_with_repeated_anchor(events: &[(Event, usize)]) -> bool {
    let [(first, _), rest @ ..] = events else {
        return false;
    };
    let Some(id) = anchor::id_of(first) else {
        return false;
    };
    let blanks = rest.iter().take_while(|(event, _)| is_blank(event)).count();
    heading_text(&rest[blanks..]).is_some_and(|text| slug(&text) == id)
}

fn is_blank(event: &Event) -> bool {
    matches!(event, Event::Text(text) if text.trim().is_empty())
}

/// A footnote's label becomes its id in the HTML, so each label is replaced with a free id. A
/// reference to a footnote that does not exist becomes text.
fn rename_footnotes(events: &mut Events, anchors: &mut Anchors) {
    let mut ids_by_label = FxHashMap::default();
    for (event, _) in events.iter_mut() {
        if let Event::Start(Tag::FootnoteDefinition(label)) = event {
            let id = anchors.claim(&format!("fn-{}", slug(label)));
            ids_by_label
                .entry(label.to_lowercase())
                .or_insert_with(|| id.clone());
            *label = id.into();
        }
    }
    for (event, _) in events {
        if let Event::FootnoteReference(label) = event {
            *event = match ids_by_label.get(&label.to_lowercase()) {
                Some(id) => Event::FootnoteReference(id.clone().into()),
                None => Event::Text(format!("[^{label}]").into()),
            };
        }
    }
}

/// If `events` start with a heading, its text on one line, without the text of its images.
fn heading_text(events: &[(Event, usize)]) -> Option<String> {
    let [(Event::Start(Tag::Heading { .. }), _), rest @ ..] = events else {
        return None;
    };
    let mut text = String::new();
    let mut open_images = 0;
    for (event, _) in rest {
        match event {
            Event::End(TagEnd::Heading(_)) => break,
            Event::Start(Tag::Image { .. }) => open_images += 1,
            Event::End(TagEnd::Image) => open_images -= 1,
            Event::Text(piece) | Event::Code(piece) if open_images == 0 => text.push_str(piece),
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            _ => {}
        }
    }
    let words: Vec<&str> = text.split_whitespace().collect();
    Some(words.join(" "))
}

/// The id that GitHub makes from a heading: lower case, a hyphen for each space, and no other
/// punctuation but `_`.
fn slug(text: &str) -> String {
    let is_dropped =
        |character: char| !character.is_alphanumeric() && !matches!(character, '-' | '_');
    let slug = text
        .to_lowercase()
        .replace(' ', "-")
        .replace(is_dropped, "");
    if slug.is_empty() {
        "section".to_owned()
    } else {
        slug
    }
}
