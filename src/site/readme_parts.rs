//! Divides the README of the front page, so that a long one does not bury the projects.

use pulldown_cmark::{Event, HeadingLevel, Tag};

use super::summary::LocatedEvent;

/// The raw HTML elements that a README may wrap whole blocks in.
const CONTAINERS: [&str; 10] = [
    "div",
    "details",
    "table",
    "blockquote",
    "pre",
    "p",
    "ul",
    "ol",
    "dl",
    "figure",
];
/// About this many bytes of text fill a screen.
const LONGEST_OPENING: usize = 2400;
/// However short it is, an item takes a line of the screen.
const BYTES_PER_ROW: usize = 50;
/// A shorter text is a line of links or a slogan, and does not yet say what the project is.
const SHORTEST_INTRODUCTION: usize = 80;

/// A place between two top-level blocks.
struct Gap {
    /// How many events come before it.
    index: usize,
    /// How many bytes of text come before it, outside headings, links and images.
    text_before: usize,
    /// Whether any heading comes before it.
    is_in_section: bool,
    is_before_section: bool,
}

/// How many events stand above the projects.
///
/// The cut is before the first section that follows some text, so no section is divided. If that
/// is too far down, it is after the first paragraphs, or else before the first section.
pub fn opening_length(events: &[LocatedEvent]) -> usize {
    let gaps = gaps(events);
    let is_natural =
        |gap: &&Gap| (gap.is_before_section && gap.text_before > 0) || gap.index == events.len();
    if let Some(gap) = gaps.iter().find(is_natural)
        && gap.text_before <= LONGEST_OPENING
    {
        return gap.index;
    }
    let mut before_sections = gaps.iter().filter(|gap| !gap.is_in_section);
    let after_introduction = before_sections
        .clone()
        .find(|gap| gap.text_before >= SHORTEST_INTRODUCTION);
    after_introduction
        .or(before_sections.next_back())
        .map_or(0, |gap| gap.index)
}

/// Whether `events` start with a heading that no other is above.
pub fn starts_section(events: &[LocatedEvent]) -> bool {
    matches!(
        events.first(),
        Some((
            Event::Start(Tag::Heading {
                level: HeadingLevel::H2,
                ..
            }),
            _
        ))
    )
}

fn gaps(events: &[LocatedEvent]) -> Vec<Gap> {
    let mut gaps = Vec::new();
    let mut depth = 0;
    let mut depth_of_label = None;
    let mut text_before = 0;
    let mut is_in_section = false;
    for index in 0..=events.len() {
        if depth == 0 {
            gaps.push(Gap {
                index,
                text_before,
                is_in_section,
                is_before_section: starts_section(&events[index..]),
            });
        }
        let Some((event, _)) = events.get(index) else {
            break;
        };
        match event {
            Event::Start(tag @ (Tag::Heading { .. } | Tag::Link { .. } | Tag::Image { .. })) => {
                is_in_section |= matches!(tag, Tag::Heading { .. });
                depth_of_label.get_or_insert(depth);
            }
            Event::Text(text) if depth_of_label.is_none() && text.contains(char::is_alphabetic) => {
                text_before += text.len();
            }
            Event::Start(Tag::Item | Tag::TableRow) => text_before += BYTES_PER_ROW,
            _ => {}
        }
        depth += nesting_change(event);
        if depth_of_label == Some(depth) {
            depth_of_label = None;
        }
    }
    gaps
}

/// Raw HTML is balanced, and has an event for each tag.
fn nesting_change(event: &Event) -> isize {
    match event {
        Event::Start(_) => 1,
        Event::End(_) => -1,
        Event::Html(html) => {
            let name = html.trim_start_matches(['<', '/']).split([' ', '>']).next();
            match (
                CONTAINERS.contains(&name.unwrap_or_default()),
                html.starts_with("</"),
            ) {
                (false, _) => 0,
                (true, false) => 1,
                (true, true) => -1,
            }
        }
        _ => 0,
    }
}
