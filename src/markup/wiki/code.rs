//! `<code>`, `<eiffel>`, `<e>`, `<pre>`, `<nowiki>` and backquotes.

use std::borrow::Cow;
use std::ops::Range;

use super::reader::{Flow, WikiReader};
use super::spans::{SpanKind, WikiSpan};
use crate::markup::builder::BlockLine;
use crate::markup::events::as_text;
use crate::markup::html_tag::HtmlTag;

const DEFAULT_LANGUAGE: &str = "eiffel";

impl WikiReader<'_> {
    /// Whether `line` starts with code that spans several lines of the page.
    pub(super) fn starts_with_code_block(&self, line: Range<usize>) -> bool {
        let Some(span) = self.spans.starting_at(self.trim(line).start) else {
            return false;
        };
        span.kind == SpanKind::Verbatim && self.slice(&span.inside).contains('\n')
    }

    /// Reads a span whose content is not markup.
    pub(super) fn read_verbatim(&mut self, span: &WikiSpan) {
        let inside = span.inside.clone();
        let Some(tag) = HtmlTag::parse(self.slice(&span.whole)) else {
            self.read_backquoted(inside);
            return;
        };
        if tag.is("nowiki") {
            let text = htmlize::unescape(self.slice(&inside));
            self.prepare_for_inline(span.whole.start);
            self.builder.push(as_text(&text), inside.start);
        } else if self.is_block(&tag, span) {
            self.read_code_block(&language_of(&tag), inside);
        } else {
            self.read_inline_code(span);
        }
    }

    /// Whether the code element that starts with `tag` is a block, and not part of a sentence.
    fn is_block(&self, tag: &HtmlTag, element: &WikiSpan) -> bool {
        if self.flow == Flow::Phrase {
            return false;
        }
        let stands_alone =
            self.flow == Flow::BetweenBlocks && self.text[element.whole.end..].starts_with('\n');
        let spans_lines = self.slice(&element.inside).contains('\n');
        tag.is("pre") || stands_alone || spans_lines
    }

    /// Blanks just inside the tags are not code, but they still separate words.
    fn read_inline_code(&mut self, element: &WikiSpan) {
        let inside = &element.inside;
        let code = self.trim(inside.clone());
        self.prepare_for_inline(element.whole.start);
        if code.start > inside.start {
            self.builder.text(" ", inside.start);
        }
        self.builder.code(self.slice(&code), code.start);
        if code.end < inside.end {
            self.builder.text(" ", code.end);
        }
    }

    /// Backquoted code of several lines is a block, whose first line names its language.
    fn read_backquoted(&mut self, inside: Range<usize>) {
        if self.flow != Flow::Phrase
            && let Some((label, _)) = self.slice(&inside).split_once('\n')
        {
            let language = if label.is_empty() {
                DEFAULT_LANGUAGE
            } else {
                label.trim()
            };
            self.read_code_block(language, inside.start + label.len()..inside.end);
        } else {
            let code = self.trim(inside);
            self.prepare_for_inline(code.start);
            self.builder.code(self.slice(&code), code.start);
        }
    }

    /// Reads `range` as a code block, without the blank lines at its ends and the indent that all
    /// its lines share.
    pub(super) fn read_code_block(&mut self, language: &str, range: Range<usize>) {
        let code = self.without_outer_blank_lines(range.clone());
        let mut lines = dedented_lines(self.slice(&code), code.start);
        lines.push(BlockLine {
            text: "\n".into(),
            offset: code.end,
        });
        self.prepare_for_block(range.start);
        self.builder.code_block(language, &lines, range.start);
    }

    /// Like `trim`, but it keeps the indent of the first line.
    fn without_outer_blank_lines(&self, range: Range<usize>) -> Range<usize> {
        let content = self.trim(range.clone());
        match self.text[range.start..content.start].rfind('\n') {
            Some(line_break) => range.start + line_break + 1..content.end,
            None => range.start..content.end,
        }
    }
}

/// The language of a code element, which is empty for plain text.
fn language_of<'a>(tag: &HtmlTag<'a>) -> Cow<'a, str> {
    match tag.attribute("lang") {
        Some(language) => language,
        None if tag.is_one_of(&["pre", "math"]) => "".into(),
        None => DEFAULT_LANGUAGE.into(),
    }
}

/// The lines of `code`, which starts at `offset`, without the indent that they all share.
fn dedented_lines(code: &str, offset: usize) -> Vec<BlockLine<'_>> {
    let filled_lines = code.split_inclusive('\n').filter(|line| *line != "\n");
    let shared_indent = filled_lines.map(indent_of).min().unwrap_or(0);
    let mut lines = Vec::new();
    let mut line_start = offset;
    for line in code.split_inclusive('\n') {
        let removed = shared_indent.min(indent_of(line));
        lines.push(BlockLine {
            text: line[removed..].into(),
            offset: line_start + removed,
        });
        line_start += line.len();
    }
    lines
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}
