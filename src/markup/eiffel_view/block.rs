//! Groups lines into paragraphs, lists and code blocks.
//!
//! In Eiffel-View a line that is one tab deeper is code. Other authors indent by spaces, indent their
//! lists, and align the lines of a paragraph, so the line before and the look of a line count too.

use pulldown_cmark::{CodeBlockKind, Event, Tag, TagEnd};

use super::inline;
use super::line::{self, Marker, MarkerStyle, MarkupLine, TAB_COLUMNS};
use crate::markup::builder::language_of;
use crate::markup::class_link::{self, ClassLink};
use crate::markup::events::{Events, as_text};

/// Eiffel-View shows a tab three columns wide.
const SHOWN_TAB: &str = "   ";
/// One stray space sets nothing off.
const SMALLEST_STEP: usize = 2;
/// An item that is nested deeper than this joins the list around it.
const DEEPEST_LIST: usize = 8;

/// What an indent means.
#[derive(Clone, Copy, Debug, Hash, PartialEq)]
pub enum Dialect {
    /// Whatever its author seems to mean: a list, code, or nothing.
    Free,
    /// Always code, as in Eiffel-View, which has no fences and no nested lists.
    EiffelView,
}

pub fn parse(text: &str, dialect: Dialect) -> Events {
    let lines = line::split(text);
    let mut blocks = Blocks {
        text,
        is_free: dialect == Dialect::Free,
        last_fence: lines
            .iter()
            .rposition(|line| line.fence_label() == Some("")),
        lines,
        next: 0,
        events: Events::new(),
    };
    blocks.push_all();
    blocks.events
}

/// A method that pushes a block starts at the line `next`, and moves that past the block.
struct Blocks<'a> {
    text: &'a str,
    is_free: bool,
    lines: Vec<MarkupLine<'a>>,
    /// The index of the last line that can close a fenced block.
    last_fence: Option<usize>,
    next: usize,
    events: Events,
}

impl<'a> Blocks<'a> {
    fn push_all(&mut self) {
        if self.starts_with_class_tree() {
            self.next = 1;
            self.skip_while(|line| line.is_blank() || line.indent >= TAB_COLUMNS);
            self.push_code(0, 0, CodeBlockKind::Indented);
        }
        self.skip_while(MarkupLine::is_blank);
        // The column at which prose stands. A text may start further in than it goes on. The looks of
        // a line are slow to tell, so they are not asked where the margin is 0 either way.
        let mut margin = match self.peek() {
            Some(first) if self.is_free && self.next == 0 && first.is_indented_prose() => {
                first.indent
            }
            _ => 0,
        };
        while let Some(line) = self.peek() {
            margin = if margin > 0 && line.looks_like_code() {
                0
            } else {
                margin.min(line.indent)
            };
            if self.is_at_fence() {
                self.push_fenced_code();
            } else if self.is_at_item(margin) {
                self.push_list(margin, 1);
            } else if self.is_at_code(margin) {
                self.push_indented_code(margin);
            } else {
                self.push_paragraph(margin);
            }
            self.skip_while(MarkupLine::is_blank);
        }
    }

    fn peek(&self) -> Option<MarkupLine<'a>> {
        self.lines.get(self.next).copied()
    }

    fn skip_while(&mut self, is_skipped: impl Fn(&MarkupLine<'a>) -> bool) {
        while self.peek().is_some_and(|line| is_skipped(&line)) {
            self.next += 1;
        }
    }

    /// The last line before `next` that is not blank.
    fn previous(&self) -> Option<&MarkupLine<'a>> {
        self.lines[..self.next]
            .iter()
            .rfind(|line| !line.is_blank())
    }

    /// A fence that nothing closes is text.
    fn is_at_fence(&self) -> bool {
        let can_be_closed = self.last_fence.is_some_and(|last| last > self.next);
        self.is_free && can_be_closed && self.lines[self.next].fence_label().is_some()
    }

    fn is_at_item(&self, margin: usize) -> bool {
        let line = self.lines[self.next];
        if line.marker().is_none() {
            return false;
        }
        if !self.is_free {
            return line.indent == 0 && line.has_classic_marker();
        }
        let follows_formula = self
            .previous()
            .is_some_and(|it| it.marker().is_none() && it.looks_like_code());
        let is_sum = line.content.starts_with('+') && follows_formula;
        let is_table_row = line.indent > margin && line.content.contains('\t');
        !is_sum && !is_table_row
    }

    /// Whether the next line starts a code block, below text whose lines start at `margin`.
    fn is_at_code(&self, margin: usize) -> bool {
        let line = self.lines[self.next];
        let step = line.indent.saturating_sub(margin);
        if step < SMALLEST_STEP {
            return false;
        }
        let line_above = self.lines[..self.next].last().filter(|it| !it.is_blank());
        let is_set_off =
            line.is_a_tab_past(margin) || (line_above.is_none() && step >= TAB_COLUMNS);
        if !self.is_free {
            return is_set_off;
        }
        if line_above.is_some_and(|above| above.indent == line.indent) {
            return false;
        }
        let is_announced = self.previous().is_some_and(MarkupLine::announces);
        let goes_on = line_above.is_some() && !is_announced && line.looks_like_prose();
        if goes_on || self.is_at_wrapped_words() || self.is_at_sentences() {
            return false;
        }
        is_set_off
            || line.looks_like_code()
            || line.has_only_signs()
            || (is_announced && (step >= TAB_COLUMNS || !line.looks_like_prose()))
    }

    /// Whether the next line has only the last few words of a sentence that filled the line above.
    fn is_at_wrapped_words(&self) -> bool {
        let line = self.lines[self.next];
        let follows_full_line = self.lines[..self.next]
            .last()
            .is_some_and(MarkupLine::is_full_and_unfinished);
        let line_below = self.lines.get(self.next + 1);
        let is_alone = line_below.is_none_or(|it| it.is_blank() || it.indent < line.indent);
        follows_full_line && is_alone && line.has_only_plain_words()
    }

    /// Whether the next lines, up to a blank one or another indent, are whole sentences.
    fn is_at_sentences(&self) -> bool {
        let first = self.lines[self.next];
        let later = self.lines[self.next..].iter();
        let mut run = later.take_while(|line| !line.is_blank() && line.indent == first.indent);
        let starts_sentence =
            first.content.starts_with(char::is_uppercase) && first.looks_like_prose();
        starts_sentence
            && run
                .clone()
                .last()
                .is_some_and(|last| last.content.ends_with('.'))
            && !run.any(MarkupLine::looks_like_code)
    }

    fn push_paragraph(&mut self, margin: usize) {
        let first = self.lines[self.next];
        let margin = if self.is_free {
            margin.max(first.indent)
        } else {
            margin
        };
        self.next += 1;
        while self.continues_text(margin) && !self.is_at_code(margin) {
            self.next += 1;
        }
        self.events
            .push((Event::Start(Tag::Paragraph), first.start));
        let end = self.push_inline_from(first.content_start());
        self.events.push((Event::End(TagEnd::Paragraph), end));
    }

    /// Whether there is a next line, and it is neither blank nor the start of an item or a fence.
    fn continues_text(&self, margin: usize) -> bool {
        self.peek().is_some_and(|line| !line.is_blank())
            && !self.is_at_item(margin)
            && !self.is_at_fence()
    }

    /// A list goes on over blank lines, and ends where numbers change to bullets or the reverse. Its
    /// items are not less deep than `margin`.
    fn push_list(&mut self, margin: usize, depth: usize) {
        let first = self.lines[self.next];
        let first_number = first.marker().and_then(|marker| marker.number);
        let is_ordered = first_number.is_some();
        self.events
            .push((Event::Start(Tag::List(first_number)), first.start));
        while let Some(line) = self.peek()
            && let Some(marker) = line.marker()
            && marker.number.is_some() == is_ordered
            && line.indent >= margin
            && self.is_at_item(margin)
        {
            self.events.push((Event::Start(Tag::Item), line.start));
            if marker.style == MarkerStyle::Letter {
                self.push_letter(line, marker);
            }
            self.push_item_text(marker.length, line.indent > margin || depth > 1);
            self.push_blocks_in_item(line.indent, is_ordered, depth);
            self.events.push((Event::End(TagEnd::Item), line.end()));
        }
        self.events
            .push((Event::End(TagEnd::List(is_ordered)), first.start));
    }

    /// The text around a list may refer to `b)`, so the letter stays. The theme shows it in place of a
    /// bullet.
    fn push_letter(&mut self, item: MarkupLine, marker: Marker) {
        let letter = item.content[..marker.length].trim_end();
        for event in [
            Event::InlineHtml("<span class=\"letter\">".into()),
            as_text(&format!("{letter} ")),
            Event::InlineHtml("</span>".into()),
        ] {
            self.events.push((event, item.start));
        }
    }

    /// Whether an item of the same kind of list follows the indented lines that come next.
    fn list_goes_on(&self, is_ordered: bool) -> bool {
        let mut later = self.lines[self.next..].iter();
        let after_code = later.find(|line| !line.is_blank() && line.indent < TAB_COLUMNS);
        let marker = after_code.and_then(MarkupLine::marker);
        marker.is_some_and(|it| it.number.is_some() == is_ordered && it.number != Some(1))
    }

    /// The text directly below an item continues it. Below an indented item it must be indented too,
    /// and may be by a tab more.
    fn push_item_text(&mut self, marker_length: usize, is_indented: bool) {
        let item = self.lines[self.next];
        self.next += 1;
        while self.continues_text(item.indent) {
            let line = self.lines[self.next];
            let has_left_list = line.indent + 1 < item.indent || (is_indented && line.indent == 0);
            let is_announced = self.previous().is_some_and(MarkupLine::announces);
            let is_code = if is_indented {
                line.indent > item.indent + marker_length
                    && (is_announced || line.looks_like_code())
            } else if self.is_free && !is_announced && line.looks_like_prose() {
                false
            } else {
                line.is_a_tab_past(item.indent) || self.is_at_code(item.indent + marker_length)
            };
            if has_left_list || is_code {
                break;
            }
            self.next += 1;
        }
        self.push_inline_from(item.content_start() + marker_length);
    }

    /// The lists, code and paragraphs that are deeper than an item at `indent`.
    fn push_blocks_in_item(&mut self, indent: usize, is_ordered: bool, depth: usize) {
        let inside = indent + SMALLEST_STEP;
        loop {
            self.skip_while(MarkupLine::is_blank);
            let Some(line) = self
                .peek()
                .filter(|line| self.is_free && line.indent >= inside)
            else {
                return;
            };
            if self.is_at_fence() {
                self.push_fenced_code();
            } else if self.is_at_item(inside) {
                if depth == DEEPEST_LIST {
                    return;
                }
                self.push_list(inside, depth + 1);
            } else if indent == 0 && line.is_a_tab_past(0) && !self.list_goes_on(is_ordered) {
                // As in Eiffel-View, this is code that follows the list.
                return;
            } else if line.is_a_tab_past(indent)
                || self.is_at_code(inside)
                || line.looks_like_code()
            {
                self.push_indented_code(indent);
            } else {
                self.push_paragraph(line.indent);
            }
        }
    }

    /// Takes the lines that are set off from `margin`.
    fn push_indented_code(&mut self, margin: usize) {
        let start = self.next;
        let column = self.lines[start].indent.min(margin + TAB_COLUMNS);
        // Where tabs and spaces are mixed, a closing bracket often stands a little further out.
        let is_free = self.is_free;
        let closes = |line: &MarkupLine| is_free && line.indent > margin && line.has_only_signs();
        self.skip_while(|line| line.is_blank() || line.indent >= column || closes(line));
        self.push_code(start, column, CodeBlockKind::Indented);
    }

    fn push_fenced_code(&mut self) {
        let fence = self.lines[self.next];
        let language = language_of(fence.fence_label().unwrap_or_default());
        self.next += 1;
        let start = self.next;
        self.skip_while(|line| line.fence_label() != Some(""));
        self.push_code(start, fence.indent, CodeBlockKind::Fenced(language.into()));
        self.next += 1;
    }

    /// Pushes the lines from `start` up to `next`, without their first `columns`.
    fn push_code(&mut self, start: usize, columns: usize, kind: CodeBlockKind<'static>) {
        let mut shown = &self.lines[start..self.next];
        while let [earlier @ .., last] = shown
            && last.is_blank()
        {
            shown = earlier;
        }
        let offset = self.lines[start].start;
        self.events
            .push((Event::Start(Tag::CodeBlock(kind)), offset));
        for (index, line) in shown.iter().enumerate() {
            if index > 0 {
                self.events.push((Event::Text("\n".into()), line.start));
            }
            let code = line.past_column(columns);
            let code_start = line.end() - code.len();
            class_link::expand(
                code,
                code_start,
                as_text_without_tabs,
                as_text,
                &mut self.events,
            );
        }
        self.events.push((Event::End(TagEnd::CodeBlock), offset));
    }

    /// Pushes the inline markup from `start` to the end of the line before `next`, and returns that end.
    fn push_inline_from(&mut self, start: usize) -> usize {
        let end = self.lines[self.next - 1].end();
        inline::parse(&self.text[start..end], start, &mut self.events);
        end
    }

    /// Whether the text opens with a class that has indented lines below it. A note that lists
    /// descendants looks like this, and its first line is code although it has no indent.
    fn starts_with_class_tree(&self) -> bool {
        let [first, second, ..] = self.lines.as_slice() else {
            return false;
        };
        let is_branch = second.is_a_tab_past(0) && second.marker().is_none();
        first.indent == 0 && is_branch && is_one_class(first.content)
    }
}

/// Whether `line` is just a class, such as `LIST* [G]` or `${LIST}*`.
fn is_one_class(line: &str) -> bool {
    if let Some(link) = ClassLink::parse(line) {
        return line.len() <= link.length + "*".len();
    }
    let name = line.split(['*', '[']).next().unwrap_or_default();
    class_link::is_class_name(name.trim_end())
}

fn as_text_without_tabs(code: &str) -> Event<'static> {
    Event::Text(code.replace('\t', SHOWN_TAB).into())
}
