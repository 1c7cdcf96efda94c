//! Eiffel-View's markup, used in class notes, header comments and ECF descriptions.

mod inline;
#[cfg(test)]
mod tests;

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};

use super::Events;
use super::class_link::{self, ClassLink};
use crate::support::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    Blank,
    Code,
    /// A list item: its number if the list is ordered, and the length of its marker.
    Item(Option<u64>, usize),
    Prose,
}

/// A text past the limit is shown as it is written.
pub fn parse(text: &str) -> Events {
    if text.len() > limits::NOTE_BYTES {
        let block = Tag::CodeBlock(CodeBlockKind::Indented);
        let events = [
            Event::Start(block),
            Event::Text(text.to_owned().into()),
            Event::End(TagEnd::CodeBlock),
        ];
        return events.map(|event| (event, 0)).into();
    }
    let mut lines = classify(text);
    // A note that is all one tree of classes has no prose to be indented from.
    let is_bare_tree = matches!(lines[..], [(Line::Prose, _), (Line::Code, _), ..])
        && is_class(&text[lines[0].1.clone()]);
    if is_bare_tree {
        lines[0].0 = Line::Code;
    }
    let mut events = Events::new();
    let mut rest = lines.as_slice();
    while let Some((kind, range)) = rest.first() {
        let run = |belongs: fn(Line) -> bool| {
            1 + rest[1..]
                .iter()
                .take_while(|(kind, _)| belongs(*kind))
                .count()
        };
        let length = match *kind {
            Line::Blank => 1,
            Line::Code => {
                let length = run(|kind| matches!(kind, Line::Code | Line::Blank));
                code_block(
                    text,
                    &rest[..length],
                    !(is_bare_tree && range.start == 0),
                    &mut events,
                );
                length
            }
            Line::Item(number, _) => list(text, rest, number, &mut events),
            Line::Prose => {
                let length = run(|kind| kind == Line::Prose);
                wrap(
                    Tag::Paragraph,
                    text,
                    range.start..rest[length - 1].1.end,
                    &mut events,
                );
                length
            }
        };
        rest = &rest[length..];
    }
    events
}

fn classify(text: &str) -> Vec<(Line, Range<usize>)> {
    let mut lines: Vec<(Line, Range<usize>)> = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        let digits = line.bytes().take_while(u8::is_ascii_digit).count();
        // Spaces under a line of text only align it; after a blank line they stand for a tab.
        let may_start_code = lines
            .last()
            .is_none_or(|(kind, _)| matches!(kind, Line::Blank | Line::Code));
        let kind = match line[..digits].parse() {
            _ if line.trim().is_empty() => Line::Blank,
            _ if line.starts_with('\t') || may_start_code && line.starts_with("    ") => Line::Code,
            _ if line.starts_with("* ") || line.starts_with("- ") => Line::Item(None, 2),
            Ok(number) if digits < 4 && line[digits..].starts_with(". ") => {
                Line::Item(Some(number), digits + 2)
            }
            _ => Line::Prose,
        };
        lines.push((kind, start..start + line.len()));
        start += line.len() + 1;
    }
    lines
}

fn is_class(line: &str) -> bool {
    let name = line.split(['*', '[']).next().unwrap_or_default().trim_end();
    class_link::is_class_name(name)
        || ClassLink::parse(line).is_some_and(|link| link.length + 1 >= line.trim_end().len())
}

fn wrap(tag: Tag<'static>, text: &str, range: Range<usize>, events: &mut Events) {
    let end = tag.to_end();
    events.push((Event::Start(tag), range.start));
    inline::parse(text[range.clone()].trim_end(), range.start, events);
    events.push((Event::End(end), range.end));
}

/// Returns how many lines the list takes.
fn list(
    text: &str,
    lines: &[(Line, Range<usize>)],
    number: Option<u64>,
    events: &mut Events,
) -> usize {
    events.push((Event::Start(Tag::List(number)), lines[0].1.start));
    let mut taken = 0;
    while let Some((Line::Item(next, marker), first)) = lines.get(taken)
        && next.is_some() == number.is_some()
    {
        taken += 1 + lines[taken + 1..]
            .iter()
            .take_while(|(kind, _)| *kind == Line::Prose)
            .count();
        wrap(
            Tag::Item,
            text,
            first.start + marker..lines[taken - 1].1.end,
            events,
        );
        taken += lines[taken..]
            .iter()
            .take_while(|(kind, _)| *kind == Line::Blank)
            .count();
    }
    events.push((
        Event::End(TagEnd::List(number.is_some())),
        lines[taken - 1].1.end,
    ));
    taken
}

fn code_block(text: &str, lines: &[(Line, Range<usize>)], is_indented: bool, events: &mut Events) {
    fn with_spaces(code: String) -> Event<'static> {
        Event::Text(code.replace('\t', "   ").into())
    }
    events.push((
        Event::Start(Tag::CodeBlock(CodeBlockKind::Indented)),
        lines[0].1.start,
    ));
    let length = lines
        .iter()
        .rposition(|(kind, _)| *kind == Line::Code)
        .map_or(0, |last| last + 1);
    for (index, (_, range)) in lines[..length].iter().enumerate() {
        let line = &text[range.clone()];
        let code = line
            .strip_prefix('\t')
            .or(line.strip_prefix("    "))
            .filter(|_| is_indented)
            .unwrap_or(line);
        events.extend((index > 0).then(|| (Event::Text("\n".into()), range.start)));
        class_link::expand(
            code.trim_end(),
            range.end - code.len(),
            with_spaces,
            class_link::as_text,
            events,
        );
    }
    events.push((Event::End(TagEnd::CodeBlock), lines[lines.len() - 1].1.end));
}
