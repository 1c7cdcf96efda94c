//! What the start of a line decides: headings, lists, rules, preformatted text and paragraphs.

use std::ops::Range;

use pulldown_cmark::{Event, HeadingLevel, Tag};

use super::reader::{Flow, WikiReader};
use crate::markup::events::heading_tag;

const BULLET: char = '*';
const NUMBER: char = '#';
const INDENT: char = ':';
const TERM: char = ';';
const LIST_MARKS: [char; 4] = [BULLET, NUMBER, INDENT, TERM];

/// A line of this many list marks and nothing else is an ornament, not an empty item.
const SHORTEST_ORNAMENT: usize = 4;
const SHORTEST_RULE: &str = "----";

impl<'a> WikiReader<'a> {
    /// Reads the content of a page, a cell or a call-out. `first_flow` says where its first text
    /// goes.
    pub(super) fn read_blocks(&mut self, range: Range<usize>, first_flow: Flow) {
        self.flow = first_flow;
        let mut lines = self
            .spans
            .split(range.clone(), &["\n"])
            .into_iter()
            .peekable();
        // The marks of the list item that is open, such as `*#`.
        let mut open_marks = "";
        while let Some(line) = lines.next() {
            let written = self.text_for_block_marks(&line, first_flow);
            let marks = list_marks(written);
            // Code directly below an item is part of it, so that the numbering goes on after it.
            let stays_in_item = !open_marks.is_empty() && self.starts_with_code_block(line.clone());
            if !stays_in_item {
                self.change_list(open_marks, marks, line.start);
                open_marks = marks;
            }

            if !marks.is_empty() {
                self.read_item(marks, line.start + marks.len()..line.end);
            } else if line.is_empty() || is_empty_heading(written) {
                self.prepare_for_block(line.start);
            } else if let Some(heading) = HeadingLine::parse(written) {
                self.read_heading(heading, line.start);
            } else if is_rule(written) {
                self.prepare_for_block(line.start);
                self.builder.push(Event::Rule, line.start);
            } else if self.flow == Flow::BetweenBlocks && is_preformatted(written) {
                let mut end = line.end;
                while let Some(next) = lines.next_if(|next| is_preformatted(self.slice(next))) {
                    end = next.end;
                }
                self.read_code_block("", line.start..end);
            } else {
                let continues_text = self.flow != Flow::BetweenBlocks && line.start > range.start;
                if continues_text {
                    self.builder.push(Event::SoftBreak, line.start);
                }
                self.read_inline(self.trim(line));
            }
        }
        self.change_list(open_marks, "", range.end);
        self.prepare_for_block(range.end);
    }

    /// The text of `line`, or nothing if it is the part of a cell that follows the `|`. The `#` of
    /// `| # of items` is not at the start of a line of the page, so it starts no list.
    fn text_for_block_marks(&self, line: &Range<usize>, first_flow: Flow) -> &'a str {
        let is_in_cell = first_flow == Flow::ItemStart;
        if is_in_cell && !self.text[..line.start].ends_with('\n') {
            return "";
        }
        self.slice(line)
    }

    fn read_heading(&mut self, heading: HeadingLine, line_start: usize) {
        self.prepare_for_block(line_start);
        self.builder.start(heading_tag(heading.level), line_start);
        self.read_phrase_and_end(line_start + heading.title.start..line_start + heading.title.end);
    }

    /// Ends the items that the marks `old` opened, and starts those of `new`. From `*#` to `*`, it
    /// ends the numbered item, its list and the outer item, and starts the next outer item.
    fn change_list(&mut self, old: &str, new: &str, offset: usize) {
        if old.is_empty() && new.is_empty() {
            return;
        }
        self.prepare_for_block(offset);
        let kept_lists = common_prefix_length(old, new);
        // The last mark of a line always starts a new item, even in a list that stays open.
        let kept_items = kept_lists.min(new.len().saturating_sub(1));
        for (depth, mark) in old.char_indices().skip(kept_items) {
            self.builder.end(offset);
            let is_in_list = mark == BULLET || mark == NUMBER;
            if is_in_list && depth >= kept_lists {
                self.builder.end(offset);
            }
        }
        for (depth, mark) in new.char_indices().skip(kept_items) {
            if depth >= kept_lists {
                self.start_list(mark, offset);
            }
            self.start_item(mark, offset);
        }
    }

    /// Terms and indents are in no list. Authors indent with `:` far more often than they define,
    /// and a `<dl>` with no term is invalid.
    fn start_list(&mut self, mark: char, offset: usize) {
        match mark {
            BULLET => self.builder.start(Tag::List(None), offset),
            NUMBER => self.builder.start(Tag::List(Some(1)), offset),
            _ => {}
        }
    }

    fn start_item(&mut self, mark: char, offset: usize) {
        match mark {
            INDENT => self
                .builder
                .start_html("<div class=\"indent\">", "</div>\n", offset),
            TERM => self
                .builder
                .start_html("<div class=\"term\">", "</div>\n", offset),
            _ => self.builder.start(Tag::Item, offset),
        }
    }

    /// Reads what follows the marks of an item.
    fn read_item(&mut self, marks: &str, content: Range<usize>) {
        self.flow = Flow::ItemStart;
        if marks.ends_with(TERM) {
            self.read_term(content);
        } else {
            self.read_inline(self.trim(content));
        }
    }

    /// Reads `term` or `term: definition`.
    fn read_term(&mut self, content: Range<usize>) {
        self.builder.start(Tag::Strong, content.start);
        let Some(colon) = self.spans.find(content.clone(), &[": "]) else {
            self.read_phrase_and_end(content);
            return;
        };
        self.read_phrase_and_end(content.start..colon.start);
        self.start_item(INDENT, colon.start);
        self.read_phrase_and_end(colon.end..content.end);
    }
}

/// A line such as `== Title ==`.
struct HeadingLine {
    level: HeadingLevel,
    /// Where the title is in the line.
    title: Range<usize>,
}

impl HeadingLine {
    fn parse(line: &str) -> Option<Self> {
        let opening_marks = line.len() - line.trim_start_matches('=').len();
        let title = opening_marks..line.trim_end_matches('=').len();
        // Authors miscount or forget the closing marks, but a lone `=` can start a line of prose.
        let is_prose = opening_marks == 1 && !line.ends_with('=');
        if opening_marks == 0 || title.is_empty() || is_prose {
            return None;
        }
        let level = HeadingLevel::try_from(opening_marks).unwrap_or(HeadingLevel::H6);
        Some(Self { level, title })
    }
}

/// The list marks that `line` starts with.
fn list_marks(line: &str) -> &str {
    let content = line.trim_start_matches(LIST_MARKS);
    if content.is_empty() && line.len() >= SHORTEST_ORNAMENT {
        return "";
    }
    &line[..line.len() - content.len()]
}

fn common_prefix_length(left: &str, right: &str) -> usize {
    let pairs = left.bytes().zip(right.bytes());
    pairs.take_while(|(left, right)| left == right).count()
}

fn is_empty_heading(line: &str) -> bool {
    line.starts_with("==") && line.bytes().all(|byte| byte == b'=')
}

fn is_rule(line: &str) -> bool {
    line.starts_with(SHORTEST_RULE) && line.bytes().all(|byte| byte == b'-')
}

/// A leading space asks for fixed-width type. On a line with markup it is far more often a slip.
fn is_preformatted(line: &str) -> bool {
    const MARKUP: [&str; 8] = ["[[", "[http", "```", "{{", "{|", "''", "</", "<br"];
    line.starts_with(' ') && !MARKUP.iter().any(|markup| line.contains(markup))
}
