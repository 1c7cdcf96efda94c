//! Code spans, emphasis and links within a paragraph.

use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use crate::markup::autolink;
use crate::markup::class_link::{self, ClassLink, feature_after_dot, is_class_name, leading_word};
use crate::markup::events::{Events, as_code, as_text};
use crate::markup::target::Target;

/// How many bytes are searched for a closing mark. The bound keeps the time linear on a text that
/// is full of opening marks.
const SEARCH_LIMIT: usize = 1000;
/// Inside this many levels of emphasis and links, marks of emphasis are plain text.
const DEEPEST_EMPHASIS: usize = 3;
/// Square brackets hold a link only if their content starts with one of these.
const URL_STARTS: [&str; 6] = ["http://", "https://", "ftp://", "mailto:", "./", "../"];

/// Pushes the events of `text`, which starts at `offset`.
pub fn parse(text: &str, offset: usize, events: &mut Events) {
    let reader = InlineReader {
        text,
        offset,
        events,
        plain_start: 0,
        allows_links: true,
        depth: 0,
    };
    reader.run();
}

/// Each `read_` method tries one kind of markup at the place `start` in `text`. If the markup is
/// there, the method pushes it and returns its end. If not, it pushes nothing and returns `None`.
struct InlineReader<'a> {
    text: &'a str,
    /// Where `text` starts in the whole note.
    offset: usize,
    events: &'a mut Events,
    /// Where the plain text starts that has not been pushed yet.
    plain_start: usize,
    /// False in the label of a link, which cannot hold another.
    allows_links: bool,
    /// How many spans of emphasis and labels enclose `text`.
    depth: usize,
}

impl InlineReader<'_> {
    fn run(mut self) {
        let mut at = 0;
        while at < self.text.len() {
            match self.read_markup(at) {
                Some(end) => {
                    at = end;
                    self.plain_start = end;
                }
                None => at += 1,
            }
        }
        self.push_plain_text_before(self.text.len());
    }

    fn read_markup(&mut self, start: usize) -> Option<usize> {
        match self.text.as_bytes()[start] {
            b'\\' => self.read_escape(start),
            b'`' => self.read_code(start),
            b'\'' => self.read_emphasis(start, "''", Tag::Emphasis),
            b'*' => self.read_emphasis(start, "**", Tag::Strong),
            b'$' if self.allows_links => self.read_class_link(start),
            b'[' if self.allows_links => self
                .read_class_link(start)
                .or_else(|| self.read_hyperlink(start)),
            b'h' | b'w' if self.allows_links => self.read_address(start),
            b'{' if self.allows_links => self.read_mention(start),
            _ => None,
        }
    }

    /// Reads `\[`, `\]` or `\${`.
    fn read_escape(&mut self, start: usize) -> Option<usize> {
        let after_backslash = start + r"\".len();
        let rest = &self.text[after_backslash..];
        let escaped = ["[", "]", "${"]
            .into_iter()
            .find(|it| rest.starts_with(it))?;
        self.push_plain_text_before(start);
        self.push(as_text(escaped), start);
        Some(after_backslash + escaped.len())
    }

    /// Reads a bare web address.
    fn read_address(&mut self, start: usize) -> Option<usize> {
        let end = autolink::address_end(self.text, start)?;
        self.push_plain_text_before(start);
        autolink::push_address(&self.text[start..end], self.offset + start, self.events);
        Some(end)
    }

    /// Reads a code span, which opens with a backquote.
    fn read_code(&mut self, start: usize) -> Option<usize> {
        let code_start = start + "`".len();
        let code_end = code_start + code_length(self.bytes_to_search(code_start))?;
        let code = &self.text[code_start..code_end];
        self.push_plain_text_before(start);
        if self.allows_links {
            let offset = self.offset + code_start;
            class_link::expand(code, offset, as_unescaped_code, as_code, self.events);
        } else {
            self.push(as_unescaped_code(code), start);
        }
        Some(code_end + "'".len())
    }

    /// Reads the text between two of `mark`, as in `**bold**`.
    fn read_emphasis(&mut self, start: usize, mark: &str, tag: Tag<'static>) -> Option<usize> {
        let after_mark = self.text[start..].strip_prefix(mark)?;
        // Neither `2 ** 3` nor a row of stars opens emphasis.
        let opens =
            !after_mark.starts_with(|next: char| next.is_whitespace() || mark.contains(next));
        if !opens || self.depth >= DEEPEST_EMPHASIS {
            return None;
        }
        let content_start = start + mark.len();
        let length = memchr::memmem::find(self.bytes_to_search(content_start), mark.as_bytes())?;
        let content_end = content_start + length;
        let end_event = Event::End(tag.to_end());
        self.push_plain_text_before(start);
        self.push(Event::Start(tag), start);
        self.push_nested(content_start..content_end, self.allows_links);
        self.push(end_event, content_end);
        Some(content_end + mark.len())
    }

    /// Reads `${X}` or `[$source X]`.
    fn read_class_link(&mut self, start: usize) -> Option<usize> {
        let link = ClassLink::parse(&self.text[start..])?;
        self.push_plain_text_before(start);
        link.push_events(self.offset + start, as_code, self.events);
        Some(start + link.length)
    }

    /// Reads `[url]` or `[url label]`.
    fn read_hyperlink(&mut self, start: usize) -> Option<usize> {
        let url_start = start + "[".len();
        let rest = &self.text[url_start..];
        if !URL_STARTS.iter().any(|prefix| rest.starts_with(prefix)) {
            return None;
        }
        let inside = &rest[..find_unescaped_closing_bracket(self.bytes_to_search(url_start))?];
        let closing_bracket = url_start + inside.len();
        let url = inside.split(char::is_whitespace).next()?;
        let from_label = inside[url.len()..].trim_start();
        let label_start = closing_bracket - from_label.len();
        let label = label_start..label_start + from_label.trim_end().len();

        self.push_plain_text_before(start);
        self.push(Target::Url(url).start_link(), url_start);
        if label.is_empty() {
            self.push(as_text(url), url_start);
        } else {
            let allows_links = false;
            self.push_nested(label, allows_links);
        }
        self.push(Event::End(TagEnd::Link), closing_bracket);
        Some(closing_bracket + "]".len())
    }

    /// Reads `{X}` or `{X}.f`, as EiffelStudio writes them.
    fn read_mention(&mut self, start: usize) -> Option<usize> {
        let name_start = start + "{".len();
        let name = leading_word(&self.text[name_start..]);
        let after_brace = self.text[name_start + name.len()..].strip_prefix('}')?;
        // A `${X}` that was not read as a class link is a variable.
        if !is_class_name(name) || self.text[..start].ends_with('$') {
            return None;
        }
        let feature = feature_after_dot(after_brace);
        let mut end = self.text.len() - after_brace.len();
        if let Some(feature) = feature {
            end += ".".len() + feature.len();
        }
        self.push_plain_text_before(start);
        self.push(Target::Mention { name, feature }.start_link(), name_start);
        self.push(as_text(&self.text[start..end]), start);
        self.push(Event::End(TagEnd::Link), end);
        Some(end)
    }

    fn push(&mut self, event: Event<'static>, at: usize) {
        self.events.push((event, self.offset + at));
    }

    fn push_plain_text_before(&mut self, end: usize) {
        if self.plain_start < end {
            self.push(as_text(&self.text[self.plain_start..end]), self.plain_start);
        }
    }

    /// Pushes the content of emphasis or of a label, which has markup of its own.
    fn push_nested(&mut self, range: Range<usize>, allows_links: bool) {
        let reader = InlineReader {
            offset: self.offset + range.start,
            text: &self.text[range],
            events: self.events,
            plain_start: 0,
            allows_links,
            depth: self.depth + 1,
        };
        reader.run();
    }

    /// The bytes from `start` in which a closing mark is looked for.
    fn bytes_to_search(&self, start: usize) -> &[u8] {
        let end = self.text.len().min(start + SEARCH_LIMIT);
        &self.text.as_bytes()[start..end]
    }
}

/// The length of the code that follows an opening backquote. By tradition an apostrophe closes it,
/// but recent EiffelStudio code uses a second backquote.
fn code_length(rest: &[u8]) -> Option<usize> {
    let before_next_span = match memchr::memchr(b'`', rest) {
        Some(backquote) if is_closing_backquote(rest, backquote) => return Some(backquote),
        Some(backquote) => &rest[..backquote],
        None => rest,
    };
    memchr::memchr(b'\'', before_next_span).filter(|&length| length > 0)
}

/// Whether the backquote at `at` ends a word. One that starts a word opens the next code span.
fn is_closing_backquote(bytes: &[u8], at: usize) -> bool {
    let Some(previous) = bytes[..at].last() else {
        return false;
    };
    let follows_separator = b" \n\t(/".contains(previous);
    let precedes_word = bytes.get(at + 1).is_some_and(u8::is_ascii_alphanumeric);
    !follows_separator && !precedes_word
}

fn find_unescaped_closing_bracket(bytes: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b']', bytes).find(|&bracket| !bytes[..bracket].ends_with(b"\\"))
}

fn as_unescaped_code(code: &str) -> Event<'static> {
    Event::Code(code.replace(r"\[", "[").replace(r"\]", "]").into())
}
