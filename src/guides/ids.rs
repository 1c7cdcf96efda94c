//! Gives every heading, footnote and author's anchor of a page an id that nothing else on the page has.

use pulldown_cmark::{Event, Tag, TagEnd};
use rustc_hash::FxHashMap;

use super::Heading;
use super::catalog::loose_key;
use crate::markup::{Events, anchor};

/// The theme's ids start with this.
const RESERVED_PREFIX: &str = "el-";

/// The ids of a page, and the names by which links may ask for them.
#[derive(Default)]
pub struct Anchors {
    /// Each id, with the last number that was put after it to make another.
    ids: FxHashMap<String, usize>,
    by_loose_key: FxHashMap<String, String>,
}

impl Anchors {
    /// Finds an id as written or, failing that, as a wiki link spells it: `#Manifest strings`.
    pub fn find(&self, written: &str) -> Option<&str> {
        let exact = self.ids.get_key_value(written).map(|(id, _)| id);
        exact
            .or_else(|| self.by_loose_key.get(&loose_key(written)))
            .map(String::as_str)
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.ids.keys().map(String::as_str)
    }

    /// Repeats are numbered as GitHub does: `a`, `a-1`, `a-2`.
    fn claim(&mut self, wanted: &str) -> String {
        let base = if wanted.starts_with(RESERVED_PREFIX) {
            format!("_{wanted}")
        } else {
            wanted.to_owned()
        };
        let mut id = base.clone();
        while self.ids.contains_key(&id) {
            let repeats = self.ids.entry(base.clone()).or_default();
            *repeats += 1;
            id = format!("{base}-{repeats}");
        }
        self.ids.insert(id.clone(), 0);
        self.by_loose_key
            .entry(loose_key(&id))
            .or_insert_with(|| id.clone());
        id
    }
}

/// Returns the page's anchors, and its headings at their written levels.
pub fn assign(events: &mut Events) -> (Anchors, Vec<Heading>) {
    drop_anchors_that_headings_repeat(events);
    let (mut anchors, mut headings) = (Anchors::default(), Vec::new());
    for index in 0..events.len() {
        if let Some(written) = anchor::id_of(&events[index].0) {
            events[index].0 = anchor::event(&anchors.claim(written));
        } else if let Some(text) = heading_text(&events[index..])
            && let Event::Start(Tag::Heading { level, id, .. }) = &mut events[index].0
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
    (anchors, headings)
}

/// `<a name="setup">` directly above `## Setup` would push the heading's id to `setup-1`.
fn drop_anchors_that_headings_repeat(events: &mut Events) {
    let is_repeated = |index: usize| {
        let Some(id) = anchor::id_of(&events[index].0) else {
            return false;
        };
        let is_blank = |(event, _): &&(Event, usize)| matches!(event, Event::Text(text) if text.trim().is_empty());
        let next = index + 1 + events[index + 1..].iter().take_while(is_blank).count();
        heading_text(&events[next..]).is_some_and(|text| slug(&text) == id)
    };
    let mut repeated = (0..events.len())
        .map(is_repeated)
        .collect::<Vec<_>>()
        .into_iter();
    events.retain(|_| repeated.next() == Some(false));
}

/// A footnote's label is its id in the HTML.
fn rename_footnotes(events: &mut Events, anchors: &mut Anchors) {
    let mut ids = FxHashMap::default();
    for (event, _) in events.iter_mut() {
        if let Event::Start(Tag::FootnoteDefinition(label)) = event {
            let id = anchors.claim(&format!("fn-{}", slug(label)));
            ids.entry(label.to_lowercase())
                .or_insert_with(|| id.clone());
            *label = id.into();
        }
    }
    for (event, _) in events {
        if let Event::FootnoteReference(label) = event {
            *event = match ids.get(&label.to_lowercase()) {
                Some(id) => Event::FootnoteReference(id.clone().into()),
                None => Event::Text(format!("[^{label}]").into()),
            };
        }
    }
}

/// The text of the heading that `events` start with, without that of its images.
fn heading_text(events: &[(Event, usize)]) -> Option<String> {
    let [(Event::Start(Tag::Heading { .. }), _), inside @ ..] = events else {
        return None;
    };
    let (mut text, mut images) = (String::new(), 0);
    for (event, _) in inside {
        match event {
            Event::End(TagEnd::Heading(_)) => break,
            Event::Start(Tag::Image { .. }) => images += 1,
            Event::End(TagEnd::Image) => images -= 1,
            Event::Text(piece) | Event::Code(piece) if images == 0 => text.push_str(piece),
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            _ => {}
        }
    }
    Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// GitHub's rule: lower case, a hyphen for each space, and no other punctuation but `_`.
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
