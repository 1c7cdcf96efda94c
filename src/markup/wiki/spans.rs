//! Finds the bracketed parts of a page in one pass, so that later searches can step over them.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::backquote;
use crate::markup::document::{Fault, too_deep};
use crate::markup::html_tag::HtmlTag;
use crate::support::limits;

/// Elements whose content is not markup.
const VERBATIM: [&str; 8] = [
    "code",
    "e",
    "eiffel",
    "math",
    "nowiki",
    "pre",
    "source",
    "syntaxhighlight",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Comment,
    Verbatim,
    Link,
    Template,
    Table,
}

#[derive(Clone, Debug)]
pub struct Span {
    pub kind: Kind,
    /// What lies between the brackets.
    pub inside: Range<usize>,
    pub end: usize,
}

pub struct Spans<'a> {
    text: &'a str,
    by_start: FxHashMap<usize, Span>,
}

impl<'a> Spans<'a> {
    pub fn of(text: &'a str) -> Result<Self, Fault> {
        let mut scan = Scan {
            text,
            by_start: FxHashMap::default(),
            open: Vec::new(),
            never_closed: Vec::new(),
        };
        let mut at = 0;
        while let Some(skipped) = text[at..].find(['<', '`', '[', ']', '{', '}', '|', '\n']) {
            at = scan.step(at + skipped);
            if scan.open.len() > limits::NESTING {
                return Err(too_deep(at));
            }
        }
        // A table that is never closed runs to the end of the page.
        while scan.close(Kind::Table, text.len(), 0).is_some() {}
        Ok(Self {
            text,
            by_start: scan.by_start,
        })
    }

    pub fn at(&self, start: usize) -> Option<&Span> {
        self.by_start.get(&start)
    }

    /// The first of `needles` in `range` that is inside no span.
    pub fn find(&self, range: Range<usize>, needles: &[&str]) -> Option<Range<usize>> {
        let bytes = &self.text.as_bytes()[..range.end];
        let mut at = range.start;
        while at < range.end {
            if let Some(needle) = needles
                .iter()
                .find(|needle| bytes[at..].starts_with(needle.as_bytes()))
            {
                return Some(at..at + needle.len());
            }
            let span = matches!(bytes[at], b'<' | b'`' | b'[' | b'{')
                .then(|| self.at(at))
                .flatten();
            at = span.map_or(at + 1, |span| span.end);
        }
        None
    }

    pub fn split(&self, mut range: Range<usize>, separators: &[&str]) -> Vec<Range<usize>> {
        let mut parts = Vec::new();
        while let Some(separator) = self.find(range.clone(), separators) {
            parts.push(range.start..separator.start);
            range.start = separator.end;
        }
        parts.push(range);
        parts
    }
}

struct Scan<'a> {
    text: &'a str,
    by_start: FxHashMap<usize, Span>,
    open: Vec<(Kind, usize)>,
    /// Openers whose closer the rest of the page lacks. Searching again for each would be quadratic.
    never_closed: Vec<&'static str>,
}

impl Scan<'_> {
    /// Reads the bracket at `at`, and returns where to go on.
    fn step(&mut self, at: usize) -> usize {
        let starts_line = |also: &[char]| {
            self.text[..at]
                .trim_end_matches([' ', '\t'])
                .trim_end_matches(also)
                .bytes()
                .last()
                .is_none_or(|last| last == b'\n')
        };
        let next = match self.text.as_bytes()[at..] {
            [b'<', ..] => self.opaque(at),
            [b'`', ..] => Some(self.backquotes(at)),
            [b'[', b'[', next, ..] if next != b'[' => self.open(Kind::Link, at),
            [b'{', b'{', next, ..] if next.is_ascii_alphabetic() || next == b' ' => {
                self.open(Kind::Template, at)
            }
            [b'{', b'|', ..] if starts_line(&[':']) => self.open(Kind::Table, at),
            [b'|', b'}', next, ..] if next != b'}' && starts_line(&[]) => {
                self.close(Kind::Table, at, 2)
            }
            // An odd bracket closes something in the content, as in `[[Lists|LIST [G]]]`.
            [b']', b']', b']', next, ..]
                if next != b']' && self.has_single(Kind::Link, at, '[') =>
            {
                None
            }
            [b'}', b'}', b'}', next, ..]
                if next != b'}' && self.has_single(Kind::Template, at, '{') =>
            {
                None
            }
            [b']', b']', ..] => self.close(Kind::Link, at, 2),
            [b'}', b'}', ..] => self.close(Kind::Template, at, 2),
            [b'\n', ..] => {
                while self.open.pop_if(|(kind, _)| *kind == Kind::Link).is_some() {}
                None
            }
            _ => None,
        };
        next.unwrap_or(at + 1)
    }

    fn has_single(&self, kind: Kind, at: usize, bracket: char) -> bool {
        self.open.last().is_some_and(|&(open, start)| {
            open == kind && self.text[start + 2..at].contains(bracket)
        })
    }

    fn open(&mut self, kind: Kind, at: usize) -> Option<usize> {
        self.open.push((kind, at));
        Some(at + 2)
    }

    fn close(&mut self, kind: Kind, at: usize, length: usize) -> Option<usize> {
        let index = self.open.iter().rposition(|&(open, _)| open == kind)?;
        let (_, start) = self.open.drain(index..).next()?;
        self.by_start.insert(
            start,
            Span {
                kind,
                inside: start + 2..at,
                end: at + length,
            },
        );
        Some(at + length)
    }

    fn backquotes(&mut self, at: usize) -> usize {
        let Some((inside, end)) = backquote::code_at(&self.text[at..]) else {
            return self.text.len() - self.text[at..].trim_start_matches('`').len();
        };
        self.by_start.insert(
            at,
            Span {
                kind: Kind::Verbatim,
                inside: at + inside.start..at + inside.end,
                end: at + end,
            },
        );
        at + end
    }

    /// Reads a comment or a verbatim element.
    fn opaque(&mut self, at: usize) -> Option<usize> {
        let (kind, opener, tag) = if self.text[at..].starts_with("<!--") {
            (Kind::Comment, "<!--", None)
        } else {
            let tag = HtmlTag::parse(&self.text[at..]).filter(|tag| !tag.is_end)?;
            (
                Kind::Verbatim,
                VERBATIM.into_iter().find(|name| tag.is(name))?,
                Some(tag),
            )
        };
        let start = at + tag.map_or(opener.len(), |tag| tag.length);
        let closer = match tag {
            Some(tag) if tag.is_self_closing => Some((0, 0)),
            _ if self.never_closed.contains(&opener) => return None,
            Some(tag) => tag.find_end(&self.text[start..]),
            None => self.text[start..]
                .find("-->")
                .map(|length| (length, length + 3)),
        };
        let Some((length, end)) = closer else {
            self.never_closed.push(opener);
            return None;
        };
        self.by_start.insert(
            at,
            Span {
                kind,
                inside: start..start + length,
                end: start + end,
            },
        );
        Some(start + end)
    }
}
