//! Markup as plain text, for places that take no tags.

use pulldown_cmark::{Event, Tag, TagEnd};

/// A markup event, and its offset in the text that it was read from.
pub type LocatedEvent = (Event<'static>, usize);

/// Search engines show about this many bytes of a page's description.
const LONGEST_SUMMARY: usize = 160;

pub fn plain_text(events: &[LocatedEvent]) -> String {
    let mut text = String::new();
    for (event, _) in events {
        match event {
            Event::Text(piece) | Event::Code(piece) => text.push_str(piece),
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            _ => {}
        }
    }
    text
}

/// The first paragraph on one line, cut at a word if it is long. `None` when there is no text.
pub fn summary(events: &[LocatedEvent]) -> Option<String> {
    let start = events
        .iter()
        .position(|(event, _)| *event == Event::Start(Tag::Paragraph))?;
    let (paragraph, _) = split_before(&events[start..], |event| {
        *event == Event::End(TagEnd::Paragraph)
    });
    let mut summary = String::new();
    for word in plain_text(paragraph).split_whitespace() {
        if summary.len() + word.len() >= LONGEST_SUMMARY {
            return Some(summary + "…");
        }
        if !summary.is_empty() {
            summary.push(' ');
        }
        summary.push_str(word);
    }
    if summary.is_empty() {
        None
    } else {
        Some(summary)
    }
}

/// The events before the first one that `is_boundary` accepts, and those from it on.
pub fn split_before(
    events: &[LocatedEvent],
    is_boundary: impl Fn(&Event) -> bool,
) -> (&[LocatedEvent], &[LocatedEvent]) {
    let length = events.iter().position(|(event, _)| is_boundary(event));
    events.split_at(length.unwrap_or(events.len()))
}
