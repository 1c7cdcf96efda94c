//! Groups lines into paragraphs, lists and code blocks.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};

use super::inline;
use super::line::{self, Line, LineKind, SPACES_FOR_TAB};
use crate::markup::class_link::{self, ClassLink};
use crate::markup::events::{Events, as_text};

/// Eiffel-View shows a tab three columns wide.
const SHOWN_TAB: &str = "   ";

pub fn parse(text: &str) -> Events {
    let lines = line::classify(text);
    let mut blocks = Blocks {
        text,
        events: Events::new(),
    };
    let mut rest = lines.as_slice();
    if starts_with_class_tree(text, &lines) {
        let taken = blocks.push_code_block(rest, Indent::Keep);
        rest = &rest[taken..];
    }
    while let Some(first) = rest.first() {
        let taken = match first.kind {
            LineKind::Blank => 1,
            LineKind::Code => blocks.push_code_block(rest, Indent::Remove),
            LineKind::Item(marker) => blocks.push_list(rest, marker.number),
            LineKind::Prose => blocks.push_paragraph(rest),
        };
        rest = &rest[taken..];
    }
    blocks.events
}

/// What becomes of the first level of indent in a code block.
#[derive(Clone, Copy)]
enum Indent {
    Keep,
    Remove,
}

/// A method that is given `lines` pushes the block that they start with, and returns how many of
/// them it took.
struct Blocks<'a> {
    text: &'a str,
    events: Events,
}

impl Blocks<'_> {
    fn push_paragraph(&mut self, lines: &[Line]) -> usize {
        let taken = count_leading(lines, &[LineKind::Prose]);
        self.push_inline_in(Tag::Paragraph, lines[0].start..lines[taken - 1].end);
        taken
    }

    /// A list goes on over blank lines, and ends where numbers change to bullets or the reverse.
    fn push_list(&mut self, lines: &[Line], first_number: Option<u64>) -> usize {
        let is_ordered = first_number.is_some();
        self.events
            .push((Event::Start(Tag::List(first_number)), lines[0].start));
        let mut taken = 0;
        while let Some(line) = lines.get(taken)
            && let LineKind::Item(marker) = line.kind
            && marker.number.is_some() == is_ordered
        {
            taken += 1;
            // The prose directly below an item continues it.
            taken += count_leading(&lines[taken..], &[LineKind::Prose]);
            self.push_inline_in(Tag::Item, line.start + marker.length..lines[taken - 1].end);
            taken += count_leading(&lines[taken..], &[LineKind::Blank]);
        }
        self.events
            .push((Event::End(TagEnd::List(is_ordered)), lines[taken - 1].end));
        taken
    }

    /// The first line counts as code whatever its kind, because it may be the root of a tree.
    fn push_code_block(&mut self, lines: &[Line], indent: Indent) -> usize {
        let taken = 1 + count_leading(&lines[1..], &[LineKind::Code, LineKind::Blank]);
        let mut shown = &lines[..taken];
        while let [earlier @ .., last] = shown
            && last.kind == LineKind::Blank
        {
            shown = earlier;
        }
        let start = Event::Start(Tag::CodeBlock(CodeBlockKind::Indented));
        self.events.push((start, lines[0].start));
        for (index, line) in shown.iter().enumerate() {
            if index > 0 {
                self.events.push((Event::Text("\n".into()), line.start));
            }
            self.push_code_line(line, indent);
        }
        self.events
            .push((Event::End(TagEnd::CodeBlock), lines[taken - 1].end));
        taken
    }

    fn push_code_line(&mut self, line: &Line, indent: Indent) {
        let written = &self.text[line.start..line.end];
        let code = match indent {
            Indent::Keep => written,
            Indent::Remove => without_first_indent(written),
        };
        let offset = line.end - code.len();
        class_link::expand(
            code.trim_end(),
            offset,
            as_text_without_tabs,
            as_text,
            &mut self.events,
        );
    }

    /// Pushes the inline markup in `range`, between the start and the end of `tag`.
    fn push_inline_in(&mut self, tag: Tag<'static>, range: Range<usize>) {
        let end = Event::End(tag.to_end());
        self.events.push((Event::Start(tag), range.start));
        inline::parse(
            self.text[range.clone()].trim_end(),
            range.start,
            &mut self.events,
        );
        self.events.push((end, range.end));
    }
}

/// Whether the text opens with a class that has indented lines below it. A note that lists
/// descendants looks like this, and its first line is code although it has no indent.
fn starts_with_class_tree(text: &str, lines: &[Line]) -> bool {
    let [first, second, ..] = lines else {
        return false;
    };
    first.kind == LineKind::Prose
        && second.kind == LineKind::Code
        && is_one_class(&text[first.start..first.end])
}

/// Whether `line` is just a class, such as `LIST* [G]` or `${LIST}*`.
fn is_one_class(line: &str) -> bool {
    if let Some(link) = ClassLink::parse(line) {
        return line.trim_end().len() <= link.length + "*".len();
    }
    let name = line.split(['*', '[']).next().unwrap_or_default();
    class_link::is_class_name(name.trim_end())
}

/// How many of the first `lines` are of one of these kinds.
fn count_leading(lines: &[Line], kinds: &[LineKind]) -> usize {
    lines
        .iter()
        .take_while(|line| kinds.contains(&line.kind))
        .count()
}

fn without_first_indent(line: &str) -> &str {
    line.strip_prefix('\t')
        .or(line.strip_prefix(SPACES_FOR_TAB))
        .unwrap_or(line)
}

fn as_text_without_tabs(code: &str) -> Event<'static> {
    Event::Text(code.replace('\t', SHOWN_TAB).into())
}
