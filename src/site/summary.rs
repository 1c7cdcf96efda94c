//! Markup as plain text, for places that take no tags.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::html::{escaped, push_escaped};
use crate::markup::eiffel_view;

/// A markup event, and its offset in the text that it was read from.
pub type LocatedEvent = (Event<'static>, usize);

/// Search engines show about this many bytes of a page's description.
const LONGEST_SUMMARY: usize = 160;

/// Their full stops end no sentence.
const ABBREVIATIONS: [&str; 8] = ["e.g.", "i.e.", "E.g.", "I.e.", "eg.", "ie.", "cf.", "vs."];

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

/// The first sentence of a header comment, on one line and with its markup as written.
pub fn first_sentence(comment: &str) -> String {
    let mut sentence = String::new();
    let first_paragraph = comment
        .trim()
        .lines()
        .take_while(|line| !line.trim().is_empty());
    for word in first_paragraph.flat_map(str::split_whitespace) {
        if sentence.len() + word.len() >= LONGEST_SUMMARY {
            return sentence + "…";
        }
        if !sentence.is_empty() {
            sentence.push(' ');
        }
        sentence.push_str(word);
        if word.ends_with(['.', '?', '!']) && !ABBREVIATIONS.contains(&word.trim_start_matches('('))
        {
            break;
        }
    }
    sentence
}

/// [`first_sentence`] as HTML that suits any page, so it has code spans but no links.
pub fn comment_sentence_html(comment: &str) -> String {
    let sentence = first_sentence(comment);
    if !sentence.contains(['`', '$', '[', '*', '\'']) {
        return escaped(&sentence);
    }
    let mut html = String::new();
    for (event, _) in eiffel_view::parse(&sentence) {
        match event {
            Event::Text(text) => push_escaped(&mut html, &text),
            Event::Code(code) => html.extend(["<code>", &escaped(&code), "</code>"]),
            _ => {}
        }
    }
    html
}

/// The events before the first one that `is_boundary` accepts, and those from it on.
pub fn split_before(
    events: &[LocatedEvent],
    is_boundary: impl Fn(&Event) -> bool,
) -> (&[LocatedEvent], &[LocatedEvent]) {
    let length = events.iter().position(|(event, _)| is_boundary(event));
    events.split_at(length.unwrap_or(events.len()))
}
