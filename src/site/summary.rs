//! Markup as plain text, for places that take no tags.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::html::{escaped, push_escaped};
use crate::markup::Target;
use crate::markup::eiffel_view::{self, Dialect};
use crate::support::text::{is_sentence, loose_key, on_one_line};

/// A markup event, and its offset in the text that it was read from.
pub type LocatedEvent = (Event<'static>, usize);

/// Search engines show about this many bytes of a page's description.
const LONGEST_SUMMARY: usize = 160;

/// Their full stops end no sentence. `search/descriptions.js` has the same.
const ABBREVIATIONS: [&str; 18] = [
    "e.g.", "i.e.", "E.g.", "I.e.", "eg.", "ie.", "cf.", "Cf.", "vs.", "viz.", "resp.", "approx.",
    "Dr.", "Prof.", "Mr.", "Mrs.", "Ms.", "Fig.",
];

/// A sentence with one of these is about the work on a project, and not about what it does.
const ASIDES: [&str; 5] = [
    "to contribute",
    "contributions are",
    "note:",
    "todo:",
    "copyright ",
];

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

/// The text of each paragraph that has words of its own, and is not a row of links or badges.
fn paragraphs(events: &[LocatedEvent]) -> impl Iterator<Item = String> {
    let from_starts = events
        .split(|(event, _)| *event == Event::Start(Tag::Paragraph))
        .skip(1);
    from_starts.filter_map(|from_start| {
        let (paragraph, _) = split_before(from_start, |it| *it == Event::End(TagEnd::Paragraph));
        own_text(paragraph)
    })
}

/// The text of a paragraph without its images. `None` if all its words are the labels of links.
fn own_text(paragraph: &[LocatedEvent]) -> Option<String> {
    let mut text = String::new();
    let mut has_own_words = false;
    let mut is_in_image = false;
    let mut is_in_label = false;
    for (event, _) in paragraph {
        match event {
            Event::Start(Tag::Image { .. }) => is_in_image = true,
            Event::End(TagEnd::Image) => is_in_image = false,
            Event::Start(Tag::Link { dest_url, .. }) => {
                is_in_label = matches!(
                    Target::parse(dest_url),
                    Target::Url(_) | Target::File { .. }
                );
            }
            Event::End(TagEnd::Link) => is_in_label = false,
            Event::Text(piece) | Event::Code(piece) if !is_in_image => {
                has_own_words |= !is_in_label && piece.contains(char::is_alphanumeric);
                text.push_str(piece);
            }
            Event::SoftBreak | Event::HardBreak => text.push(' '),
            _ => {}
        }
    }
    has_own_words.then_some(text)
}

/// The first paragraph of prose on one line, cut at a word if it is long. `None` when there is none.
pub fn summary(events: &[LocatedEvent]) -> Option<String> {
    shortened(&paragraphs(events).next()?)
}

/// Like [`summary`], but it passes over a paragraph that only repeats the project's `name`, is an
/// aside, or announces a list when a sentence follows.
pub fn summary_of_readme(events: &[LocatedEvent], name: &str) -> Option<String> {
    let says_something = |paragraph: &String| {
        let sentence = first_sentence(paragraph).to_lowercase();
        let is_aside = ASIDES.iter().any(|aside| sentence.contains(aside));
        !is_aside && loose_key(paragraph) != loose_key(name)
    };
    let opening: Vec<_> = paragraphs(events).take(2).filter(says_something).collect();
    match opening.as_slice() {
        [first, second]
            if first.ends_with(':') && is_sentence(second) && !second.ends_with(':') =>
        {
            shortened(second)
        }
        _ => shortened(opening.first()?),
    }
}

fn shortened(paragraph: &str) -> Option<String> {
    let mut summary = String::with_capacity(paragraph.len().min(LONGEST_SUMMARY));
    for word in paragraph.split_whitespace() {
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

/// The first sentence of a description. It is empty when there is none.
pub fn opening_sentence(events: &[LocatedEvent]) -> String {
    first_sentence(&paragraphs(events).next().unwrap_or_default())
}

/// All the words of `events` on one line.
pub fn running_text(events: &[LocatedEvent]) -> String {
    let mut text = String::new();
    for (event, _) in events {
        match event {
            Event::Text(piece) | Event::Code(piece) => text.push_str(piece),
            Event::End(TagEnd::Link | TagEnd::Emphasis | TagEnd::Strong) => {}
            Event::SoftBreak | Event::HardBreak | Event::End(_) => text.push(' '),
            _ => {}
        }
    }
    on_one_line(&text)
}

/// The first sentence of a header comment, on one line and with its markup as written.
pub fn first_sentence(comment: &str) -> String {
    let mut sentence = String::with_capacity(comment.len().min(LONGEST_SUMMARY));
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
pub fn push_comment_sentence(comment: &str, html: &mut String) {
    let sentence = first_sentence(comment);
    if !sentence.contains(['`', '$', '[', '*', '\'']) {
        return push_escaped(html, &sentence);
    }
    for (event, _) in eiffel_view::parse(&sentence, Dialect::Free) {
        match event {
            Event::Text(text) => push_escaped(html, &text),
            Event::Code(code) => html.extend(["<code>", &escaped(&code), "</code>"]),
            _ => {}
        }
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
