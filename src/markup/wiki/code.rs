//! `<code>`, `<eiffel>`, `<e>`, `<pre>`, `<nowiki>` and backquotes.

use std::ops::Range;

use pulldown_cmark::Event;

use super::spans::Kind;
use super::{Flow, Reader};
use crate::markup::html_tag::HtmlTag;

const DEFAULT_LANGUAGE: &str = "eiffel";

impl Reader<'_> {
    /// Whether `line` starts with code that spans lines.
    pub(super) fn is_code_block(&self, line: Range<usize>) -> bool {
        self.spans.at(line.start).is_some_and(|span| {
            span.kind == Kind::Verbatim && self.slice(&span.inside).contains('\n')
        })
    }

    /// `whole` is the element with its tags.
    pub(super) fn verbatim(&mut self, whole: Range<usize>, inside: Range<usize>) {
        let Some(tag) = HtmlTag::parse(self.slice(&whole)) else {
            return self.backquoted(inside);
        };
        let content = self.slice(&inside);
        if tag.is("nowiki") {
            self.before_inline(whole.start);
            return self.builder.push(
                Event::Text(htmlize::unescape(content).into_owned().into()),
                inside.start,
            );
        }
        let is_alone = self.flow == Flow::Between && self.text[whole.end..].starts_with('\n');
        if self.flow != Flow::Phrase && (is_alone || tag.is("pre") || content.contains('\n')) {
            let default = if tag.is("pre") || tag.is("math") {
                ""
            } else {
                DEFAULT_LANGUAGE
            };
            return self.code_block(&tag.attribute("lang").unwrap_or(default.into()), inside);
        }
        // Blanks inside the tags still separate words.
        self.before_inline(whole.start);
        let code = self.trim(inside.clone());
        self.builder.text(
            if code.start > inside.start { " " } else { "" },
            inside.start,
        );
        self.builder.code(self.slice(&code), code.start);
        self.builder
            .text(if code.end < inside.end { " " } else { "" }, code.end);
    }

    fn backquoted(&mut self, inside: Range<usize>) {
        match self
            .slice(&inside)
            .split_once('\n')
            .filter(|_| self.flow != Flow::Phrase)
        {
            Some((label, _)) => {
                let language = if label.is_empty() {
                    DEFAULT_LANGUAGE
                } else {
                    label.trim()
                };
                self.code_block(language, inside.start + label.len()..inside.end);
            }
            None => {
                let code = self.trim(inside);
                self.before_inline(code.start);
                self.builder.code(self.slice(&code), code.start);
            }
        }
    }

    /// Drops blank lines at both ends, and the indent that all lines share.
    pub(super) fn code_block(&mut self, language: &str, range: Range<usize>) {
        self.before_block(range.start);
        let content = self.trim(range.clone());
        let start = self.text[range.start..content.start]
            .rfind('\n')
            .map_or(range.start, |end| range.start + end + 1);
        let lines = || self.text[start..content.end].split_inclusive('\n');
        let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
        let indent = lines()
            .filter(|line| *line != "\n")
            .map(indent_of)
            .min()
            .unwrap_or(0);
        let dedented = lines().scan(start, |next, line| {
            let (offset, cut) = (
                std::mem::replace(next, *next + line.len()),
                indent.min(indent_of(line)),
            );
            Some((&line[cut..], offset + cut))
        });
        self.builder
            .code_block(language, dedented.chain([("\n", content.end)]), range.start);
    }
}
