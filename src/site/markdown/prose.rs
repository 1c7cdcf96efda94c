//! Eiffel-View markup as GitHub's Markdown.

use std::fmt::Write;

use pulldown_cmark::{Event, Tag, TagEnd};

use crate::doc::Place;
use crate::links::{Link, Links};
use crate::markup::Target;
use crate::support::markdown::{escape, escape_url, push_eiffel_block};

/// This is as wide as the marker `10. `, and yet not so wide as to make code below `* `.
const LIST_INDENT: &str = "    ";

pub struct Converter<'a> {
    pub links: &'a Links<'a>,
    /// The URL to write for a link, if it is to be one.
    pub href: &'a dyn Fn(&Link) -> Option<String>,
}

/// What the events being read are inside of.
#[derive(Default)]
struct Surroundings {
    /// The URL of the open link.
    link: Option<String>,
    /// For each open list, the number of its next item if it is ordered.
    lists: Vec<Option<u64>>,
}

impl Converter<'_> {
    /// Appends `markup`, whose class links are looked up from `place`.
    pub fn push_markup(&self, markup: &str, place: Place, text: &mut String) {
        let mut surroundings = Surroundings::default();
        let mut events = self
            .links
            .read_markup(markup)
            .into_iter()
            .map(|(event, _)| event);
        while let Some(event) = events.next() {
            match event {
                Event::Start(Tag::CodeBlock(_)) => {
                    let mut block = String::new();
                    push_eiffel_block(&take_code(&mut events), &mut block);
                    for line in block.split_inclusive('\n') {
                        start_line(surroundings.lists.len(), text);
                        text.push_str(line);
                    }
                }
                Event::Start(Tag::Link { dest_url, id, .. })
                    if self.links.names_no_class(&dest_url, &id, place) =>
                {
                    events.find(|it| *it == Event::End(TagEnd::Link));
                    self.push_event(Event::Code(id), place, &mut surroundings, text);
                }
                _ => self.push_event(event, place, &mut surroundings, text),
            }
        }
    }

    fn push_event(
        &self,
        event: Event,
        place: Place,
        surroundings: &mut Surroundings,
        text: &mut String,
    ) {
        match event {
            Event::Text(piece) => text.push_str(&escape(&piece)),
            // Backquotes cannot hold another, and two spans that touch would read as one.
            Event::Code(code) if code.contains('`') || text.ends_with('`') => {
                text.push_str(&escape(&code))
            }
            Event::Code(code) => text.extend(["`", &code.replace('\n', " "), "`"]),
            Event::Start(Tag::Link { dest_url, .. }) => {
                surroundings.link =
                    (self.href)(&self.links.follow(Target::parse(&dest_url), place).link);
                if surroundings.link.is_some() {
                    text.push('[');
                }
            }
            Event::End(TagEnd::Link) => {
                if let Some(url) = surroundings.link.take() {
                    text.extend(["](", &escape_url(&url), ")"]);
                }
            }
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => text.push('*'),
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => text.push_str("**"),
            Event::Start(Tag::List(first_number)) => surroundings.lists.push(first_number),
            Event::Start(Tag::Item) => {
                start_line(surroundings.lists.len().saturating_sub(1), text);
                match surroundings.lists.last_mut() {
                    Some(Some(number)) => {
                        let _ = write!(text, "{number}. ");
                        *number += 1;
                    }
                    _ => text.push_str("* "),
                }
            }
            Event::End(TagEnd::Item) => start_line(0, text),
            Event::End(TagEnd::List(_)) => {
                surroundings.lists.pop();
                if surroundings.lists.is_empty() {
                    text.push('\n');
                }
            }
            Event::Start(Tag::Paragraph) if !surroundings.lists.is_empty() => {
                text.push_str("\n\n");
                start_line(surroundings.lists.len(), text);
            }
            Event::End(TagEnd::Paragraph) => text.push_str("\n\n"),
            _ => {}
        }
    }
}

/// Starts a line within `depth` lists.
fn start_line(depth: usize, text: &mut String) {
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    text.push_str(&LIST_INDENT.repeat(depth));
}

/// The text up to the end of the open code block. Markdown can show no links in it.
fn take_code<'e>(events: impl Iterator<Item = Event<'e>>) -> String {
    let mut code = String::new();
    for event in events {
        match event {
            Event::End(TagEnd::CodeBlock) => break,
            Event::Text(piece) => code.push_str(&piece),
            _ => {}
        }
    }
    code
}
