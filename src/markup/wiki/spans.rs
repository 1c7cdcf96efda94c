//! Finds the bracketed parts of a page in one pass, so that later searches can step over them.
//!
//! The `|` in `{{note|see [[Lists|the lists]]}}` that separates the template's arguments is the one
//! that is outside the link, and only a search that knows where the link is can tell.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::backquote;
use crate::markup::document::too_deep;
use crate::markup::html_tag::HtmlTag;
use crate::support::limits;
use crate::support::syntax_error::SyntaxError;

/// Elements whose content is not markup.
const VERBATIM_ELEMENTS: [&str; 8] = [
    "code",
    "e",
    "eiffel",
    "math",
    "nowiki",
    "pre",
    "source",
    "syntaxhighlight",
];
/// The characters at which a span can start or end.
const SIGNIFICANT: [char; 8] = ['<', '`', '[', ']', '{', '}', '|', '\n'];
/// The length of `[[`, `{{` and `{|`, and of their closers.
const BRACKET_LENGTH: usize = 2;
const COMMENT_OPENER: &str = "<!--";
const COMMENT_CLOSER: &str = "-->";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpanKind {
    /// `<!-- … -->`
    Comment,
    /// An element such as `<code>` or `<nowiki>`, or code between backquotes.
    Verbatim,
    /// `[[…]]`
    Link,
    /// `{{…}}`
    Template,
    /// `{| … |}`
    Table,
}

#[derive(Clone, Debug)]
pub struct WikiSpan {
    pub kind: SpanKind,
    /// The span with its brackets.
    pub whole: Range<usize>,
    /// What lies between the brackets.
    pub inside: Range<usize>,
}

/// The two sides of a separator.
pub struct Split {
    pub before: Range<usize>,
    pub after: Range<usize>,
}

/// All the spans of a page.
pub struct Spans<'a> {
    text: &'a str,
    by_start: FxHashMap<usize, WikiSpan>,
}

impl<'a> Spans<'a> {
    /// Scans a page. It fails if the brackets are nested too deeply.
    pub fn of(text: &'a str) -> Result<Self, SyntaxError> {
        let mut scanner = Scanner {
            text,
            by_start: FxHashMap::default(),
            open: Vec::new(),
            never_closed: Vec::new(),
        };
        let mut at = 0;
        while let Some(distance) = text[at..].find(SIGNIFICANT) {
            at = scanner.step(at + distance);
            if scanner.open.len() > limits::NESTING {
                return Err(too_deep(at));
            }
        }
        scanner.close_remaining_tables();
        Ok(Self {
            text,
            by_start: scanner.by_start,
        })
    }

    pub fn starting_at(&self, start: usize) -> Option<&WikiSpan> {
        self.by_start.get(&start)
    }

    /// The first of `needles` in `range` that is inside no span.
    pub fn find(&self, range: Range<usize>, needles: &[&str]) -> Option<Range<usize>> {
        let mut at = range.start;
        while at < range.end {
            let rest = &self.text.as_bytes()[at..range.end];
            for needle in needles {
                if rest.starts_with(needle.as_bytes()) {
                    return Some(at..at + needle.len());
                }
            }
            let may_start_span = matches!(rest[0], b'<' | b'`' | b'[' | b'{');
            if may_start_span && let Some(span) = self.starting_at(at) {
                at = span.whole.end;
            } else {
                at += 1;
            }
        }
        None
    }

    /// The parts of `range` between those `separators` that are inside no span.
    pub fn split(&self, range: Range<usize>, separators: &[&str]) -> Vec<Range<usize>> {
        let mut parts = Vec::new();
        let mut start = range.start;
        while let Some(separator) = self.find(start..range.end, separators) {
            parts.push(start..separator.start);
            start = separator.end;
        }
        parts.push(start..range.end);
        parts
    }

    /// Cuts `range` at the first `|` that is inside no span. If there is none, `after` is empty.
    pub fn split_at_bar(&self, range: Range<usize>) -> Split {
        let bar = self
            .find(range.clone(), &["|"])
            .unwrap_or(range.end..range.end);
        Split {
            before: range.start..bar.start,
            after: bar.end..range.end,
        }
    }
}

/// The methods that return an `Option<usize>` give the offset after what they read, or `None` if
/// the text there opens or closes nothing.
struct Scanner<'a> {
    text: &'a str,
    by_start: FxHashMap<usize, WikiSpan>,
    /// The brackets that await their closers, outermost first.
    open: Vec<OpenBracket>,
    /// The openers whose closer the rest of the page lacks. To search again at each repeat of one
    /// would take quadratic time.
    never_closed: Vec<&'static str>,
}

#[derive(Clone, Copy)]
struct OpenBracket {
    kind: SpanKind,
    start: usize,
}

impl Scanner<'_> {
    /// Reads what starts at `at`, and returns where to go on.
    fn step(&mut self, at: usize) -> usize {
        let end = match self.text.as_bytes()[at..] {
            [b'<', b'!', b'-', b'-', ..] => self.read_comment(at),
            [b'<', ..] => self.read_verbatim_element(at),
            [b'`', ..] => Some(self.read_backquotes(at)),
            [b'[', b'[', next, ..] if next != b'[' => Some(self.open(SpanKind::Link, at)),
            [b'{', b'{', next, ..] if next.is_ascii_alphabetic() || next == b' ' => {
                Some(self.open(SpanKind::Template, at))
            }
            [b'{', b'|', ..] if self.may_open_table(at) => Some(self.open(SpanKind::Table, at)),
            [b'|', b'}', next, ..] if next != b'}' && self.may_close_table(at) => {
                self.close(SpanKind::Table, at)
            }
            // The first of three closes something in the content, as in `[[Lists|LIST [G]]]`.
            [b']', b']', b']', next, ..]
                if next != b']' && self.innermost_holds(SpanKind::Link, '[', at) =>
            {
                None
            }
            [b'}', b'}', b'}', next, ..]
                if next != b'}' && self.innermost_holds(SpanKind::Template, '{', at) =>
            {
                None
            }
            [b']', b']', ..] => self.close(SpanKind::Link, at),
            [b'}', b'}', ..] => self.close(SpanKind::Template, at),
            [b'\n', ..] => {
                self.forget_open_links();
                None
            }
            _ => None,
        };
        end.unwrap_or(at + 1)
    }

    /// A table starts a line, but the colons that indent it may come first.
    fn may_open_table(&self, at: usize) -> bool {
        let before = self.text[..at].trim_end_matches([' ', '\t']);
        ends_at_line_start(before.trim_end_matches(':'))
    }

    fn may_close_table(&self, at: usize) -> bool {
        ends_at_line_start(self.text[..at].trim_end_matches([' ', '\t']))
    }

    /// Whether the innermost open span is of this kind, and has `bracket` in it before `at`.
    fn innermost_holds(&self, kind: SpanKind, bracket: char, at: usize) -> bool {
        let Some(innermost) = self.open.last() else {
            return false;
        };
        innermost.kind == kind && self.text[innermost.start + BRACKET_LENGTH..at].contains(bracket)
    }

    /// Notes the opener at `start`, and returns its end.
    fn open(&mut self, kind: SpanKind, start: usize) -> usize {
        self.open.push(OpenBracket { kind, start });
        start + BRACKET_LENGTH
    }

    /// Closes the innermost open span of this kind. What is still open inside it is plain text.
    fn close(&mut self, kind: SpanKind, at: usize) -> Option<usize> {
        let index = self.open.iter().rposition(|open| open.kind == kind)?;
        let start = self.open[index].start;
        self.open.truncate(index);
        let end = at + BRACKET_LENGTH;
        self.record(kind, start..end, start + BRACKET_LENGTH..at);
        Some(end)
    }

    /// A link cannot go on past the end of its line.
    fn forget_open_links(&mut self) {
        while self
            .open
            .last()
            .is_some_and(|open| open.kind == SpanKind::Link)
        {
            self.open.pop();
        }
    }

    /// A table that is never closed runs to the end of the page.
    fn close_remaining_tables(&mut self) {
        let end = self.text.len();
        while let Some(OpenBracket { kind, start }) = self.open.pop() {
            if kind == SpanKind::Table {
                self.record(kind, start..end, start + BRACKET_LENGTH..end);
            }
        }
    }

    /// Reads the code that starts here or, if there is none, steps over the backquotes.
    fn read_backquotes(&mut self, start: usize) -> usize {
        let Some(code) = backquote::code_at(self.text, start) else {
            return start + backquote::count_leading(&self.text[start..]);
        };
        self.record(SpanKind::Verbatim, start..code.end, code.inside);
        code.end
    }

    fn read_comment(&mut self, start: usize) -> Option<usize> {
        if self.never_closed.contains(&COMMENT_OPENER) {
            return None;
        }
        let inside_start = start + COMMENT_OPENER.len();
        let Some(length) = self.text[inside_start..].find(COMMENT_CLOSER) else {
            self.never_closed.push(COMMENT_OPENER);
            return None;
        };
        let inside = inside_start..inside_start + length;
        let end = inside.end + COMMENT_CLOSER.len();
        self.record(SpanKind::Comment, start..end, inside);
        Some(end)
    }

    fn read_verbatim_element(&mut self, start: usize) -> Option<usize> {
        let tag = HtmlTag::parse(&self.text[start..]).filter(|tag| !tag.is_end)?;
        let name = VERBATIM_ELEMENTS.into_iter().find(|name| tag.is(name))?;
        let inside_start = start + tag.length;
        if tag.is_self_closing {
            self.record(
                SpanKind::Verbatim,
                start..inside_start,
                inside_start..inside_start,
            );
            return Some(inside_start);
        }
        if self.never_closed.contains(&name) {
            return None;
        }
        let Some(end_tag) = tag.find_end_tag(&self.text[inside_start..]) else {
            self.never_closed.push(name);
            return None;
        };
        let inside = inside_start..inside_start + end_tag.start;
        let end = inside_start + end_tag.end;
        self.record(SpanKind::Verbatim, start..end, inside);
        Some(end)
    }

    fn record(&mut self, kind: SpanKind, whole: Range<usize>, inside: Range<usize>) {
        self.by_start.insert(
            whole.start,
            WikiSpan {
                kind,
                whole,
                inside,
            },
        );
    }
}

fn ends_at_line_start(text: &str) -> bool {
    text.is_empty() || text.ends_with('\n')
}
