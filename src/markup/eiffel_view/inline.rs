//! Code spans, emphasis and links within a paragraph.

use pulldown_cmark::{Event, Tag, TagEnd};

use crate::markup::class_link::{self, ClassLink, as_code, is_class_name, leading_word};
use crate::markup::{Events, Target};

/// How far a closing mark is looked for. The bound keeps a text full of opening marks linear.
const REACH: usize = 1000;

pub fn parse(text: &str, offset: usize, events: &mut Events) {
    Inline {
        text,
        offset,
        events,
        plain_start: 0,
        allows_links: true,
        depth: 0,
    }
    .run();
}

struct Inline<'a> {
    text: &'a str,
    offset: usize,
    events: &'a mut Events,
    /// Where the text that is still to be pushed starts.
    plain_start: usize,
    allows_links: bool,
    depth: usize,
}

impl Inline<'_> {
    fn run(mut self) {
        let mut at = 0;
        while let Some(&byte) = self.text.as_bytes().get(at) {
            let length = match byte {
                b'\\' => self.escaped_bracket(at),
                b'`' => self.code(at),
                b'\'' => self.emphasis(at, "''", Tag::Emphasis),
                b'*' => self.emphasis(at, "**", Tag::Strong),
                b'$' if self.allows_links => self.class_link(at),
                b'[' if self.allows_links => self.class_link(at).or_else(|| self.hyperlink(at)),
                b'{' if self.allows_links => self.mention(at),
                _ => None,
            };
            at += length.unwrap_or(1);
            if length.is_some() {
                self.plain_start = at;
            }
        }
        self.flush(self.text.len());
    }

    fn flush(&mut self, end: usize) {
        if self.plain_start < end {
            self.push(
                Event::Text(self.text[self.plain_start..end].to_owned().into()),
                self.plain_start,
            );
        }
    }

    fn push(&mut self, event: Event<'static>, at: usize) {
        self.events.push((event, self.offset + at));
    }

    fn nested(&mut self, start: usize, length: usize, allows_links: bool) {
        let (text, offset) = (&self.text[start..start + length], self.offset + start);
        Inline {
            text,
            offset,
            events: self.events,
            plain_start: 0,
            allows_links,
            depth: self.depth + 1,
        }
        .run();
    }

    fn ahead(&self, start: usize) -> &[u8] {
        &self.text.as_bytes()[start..self.text.len().min(start + REACH)]
    }

    fn escaped_bracket(&mut self, at: usize) -> Option<usize> {
        let bracket = self
            .text
            .get(at + 1..at + 2)
            .filter(|next| matches!(*next, "[" | "]"))?;
        self.flush(at);
        self.push(Event::Text(bracket.to_owned().into()), at);
        Some(2)
    }

    /// Eiffel closes a code span with an apostrophe; recent EiffelStudio code, with a second backquote.
    fn code(&mut self, at: usize) -> Option<usize> {
        let ahead = self.ahead(at + 1);
        let backquote = memchr::memchr(b'`', ahead);
        let closes = |&end: &usize| {
            end > 0
                && !b" \n\t(/".contains(&ahead[end - 1])
                && !ahead.get(end + 1).is_some_and(u8::is_ascii_alphanumeric)
        };
        let apostrophe = || memchr::memchr(b'\'', &ahead[..backquote.unwrap_or(ahead.len())]);
        let length = backquote
            .filter(closes)
            .or_else(apostrophe)
            .filter(|&length| length > 0)?;
        self.flush(at);
        let code = &self.text[at + 1..at + 1 + length];
        let unescaped = |code: String| as_code(code.replace("\\[", "[").replace("\\]", "]"));
        match self.allows_links {
            true => class_link::expand(code, self.offset + at + 1, unescaped, as_code, self.events),
            false => self.push(unescaped(code.to_owned()), at),
        }
        Some(length + 2)
    }

    fn emphasis(&mut self, at: usize, mark: &str, tag: Tag<'static>) -> Option<usize> {
        let inside = self.text[at..]
            .strip_prefix(mark)
            .filter(|_| self.depth < 3)?;
        let length = memchr::memmem::find(self.ahead(at + 2), mark.as_bytes())?;
        if length == 0 || inside.starts_with(char::is_whitespace) || inside.starts_with(&mark[..1])
        {
            return None;
        }
        self.flush(at);
        let end = tag.to_end();
        self.push(Event::Start(tag), at);
        self.nested(at + 2, length, self.allows_links);
        self.push(Event::End(end), at + 2 + length);
        Some(length + 4)
    }

    fn class_link(&mut self, at: usize) -> Option<usize> {
        let link = ClassLink::parse(&self.text[at..])?;
        self.flush(at);
        link.push_events(self.offset + at, as_code, self.events);
        Some(link.length)
    }

    fn hyperlink(&mut self, at: usize) -> Option<usize> {
        let inside = &self.text[at + 1..];
        ["http://", "https://", "ftp://", "mailto:", "./", "../"]
            .iter()
            .find(|start| inside.starts_with(**start))?;
        let ahead = self.ahead(at + 1);
        let length = memchr::memchr_iter(b']', ahead).find(|&end| ahead[end - 1] != b'\\')?;
        let url = inside[..length].split(char::is_whitespace).next()?;
        let label = inside[url.len()..length].trim_start();
        self.flush(at);
        self.push(Target::Url(url).start_link(), at + 1);
        match label.trim_end().len() {
            0 => self.push(Event::Text(url.to_owned().into()), at + 1),
            label_length => self.nested(at + 1 + length - label.len(), label_length, false),
        }
        self.push(Event::End(TagEnd::Link), at + 1 + length);
        Some(length + 2)
    }

    /// `{X}` and `{X}.f`, as EiffelStudio writes them.
    fn mention(&mut self, at: usize) -> Option<usize> {
        let name = leading_word(&self.text[at + 1..]);
        let after = self.text[at + 1 + name.len()..].strip_prefix('}')?;
        if !is_class_name(name) || self.text[..at].ends_with('$') {
            return None;
        }
        let feature = after
            .strip_prefix('.')
            .map(leading_word)
            .filter(|word| word.starts_with(char::is_alphabetic));
        let length = name.len() + 2 + feature.map_or(0, |feature| feature.len() + 1);
        self.flush(at);
        self.push(Target::Mention { name, feature }.start_link(), at + 1);
        self.push(
            Event::Text(self.text[at..at + length].to_owned().into()),
            at,
        );
        self.push(Event::End(TagEnd::Link), at + length);
        Some(length)
    }
}
