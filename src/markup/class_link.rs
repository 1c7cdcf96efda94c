//! Class links, which every markup shares: `${X}`, `${X* [G -> Y]}`, `${X}.f` and the older
//! `[$source X]`.

use pulldown_cmark::{Event, LinkType, Tag, TagEnd};

use super::events::{Events, MakeEvent};
use super::target::Target;

/// How many bytes after the name are searched for the closing bracket. The bound keeps the time
/// linear on a text that is full of unclosed `${`.
const LONGEST_TAIL: usize = 400;

const OPENER: &str = "${";
const OLD_OPENER: &str = "[$source";

#[derive(Debug, PartialEq, Eq)]
pub struct ClassLink<'a> {
    pub name: &'a str,
    /// What follows the name in the brackets: the deferred mark and the generic parameters.
    pub tail: &'a str,
    pub feature: Option<&'a str>,
    /// Where the name starts within the link.
    pub name_offset: usize,
    /// The length of the whole link as written.
    pub length: usize,
}

impl<'a> ClassLink<'a> {
    /// The link that `text` starts with, if it starts with one.
    pub fn parse(text: &'a str) -> Option<Self> {
        let (from_name, closer) = match text.strip_prefix(OPENER) {
            Some(from_name) => (from_name, b'}'),
            None => (strip_old_opener(text)?, b']'),
        };
        let name = leading_word(from_name);
        let after_name = &from_name[name.len()..];
        let tail_length = find_closer(after_name, closer)?;
        let tail = &after_name[..tail_length];
        let after_closer = &after_name[tail_length + 1..];
        if !is_class_name(name) || !is_valid_tail(tail) || continues_a_path(after_closer) {
            return None;
        }
        let feature = feature_after_dot(after_closer);
        let mut length = text.len() - after_closer.len();
        if let Some(feature) = feature {
            length += ".".len() + feature.len();
        }
        Some(Self {
            name,
            tail: tail.trim_end(),
            feature,
            name_offset: text.len() - from_name.len(),
            length,
        })
    }

    /// The offset of the first link in `text`, and that link.
    pub fn find(text: &'a str) -> Option<(usize, Self)> {
        for dollar in memchr::memchr_iter(b'$', text.as_bytes()) {
            let is_old_form =
                text[..dollar].ends_with('[') && text[dollar..].starts_with("$source");
            let start = if is_old_form { dollar - 1 } else { dollar };
            if let Some(link) = Self::parse(&text[start..]) {
                return Some((start, link));
            }
        }
        None
    }

    /// Pushes this link, which starts at `offset`. `make_event` makes the events for its text,
    /// which is code in prose, and plain text in a code block.
    pub fn push_events(&self, offset: usize, make_event: MakeEvent, events: &mut Events) {
        let Self {
            name,
            tail,
            feature,
            ..
        } = *self;
        let target = Target::Class { name, feature };
        let name_offset = offset + self.name_offset;
        let label = match feature {
            Some(feature) => format!("{name}{tail}.{feature}"),
            None => name.to_owned(),
        };
        let start = Tag::Link {
            link_type: LinkType::Inline,
            dest_url: target.destination(),
            title: "".into(),
            id: self.text_if_unknown().into(),
        };
        events.push((Event::Start(start), name_offset));
        events.push((make_event(&label), name_offset));
        events.push((Event::End(TagEnd::Link), name_offset));
        if feature.is_none() {
            push_tail(tail, name_offset + name.len(), make_event, events);
        }
    }

    /// A `${NAME}` that is no class may be a variable, so the `id` of its link keeps it as written.
    /// That is empty for the forms that only a class has.
    fn text_if_unknown(&self) -> String {
        if self.name_offset != OPENER.len() || !self.tail.is_empty() {
            return String::new();
        }
        match self.feature {
            Some(feature) => format!("${{{}}}.{feature}", self.name),
            None => format!("${{{}}}", self.name),
        }
    }
}

/// Pushes `text`, which starts at `offset`, with its class links made into links. `plain` makes the
/// event for the text between links, and `linked` for the text of a link. `\${X}` is no link, and
/// loses its backslash.
pub fn expand(text: &str, offset: usize, plain: MakeEvent, linked: MakeEvent, events: &mut Events) {
    let mut done = 0;
    while let Some((distance, link)) = ClassLink::find(&text[done..]) {
        let start = done + distance;
        let end = start + link.length;
        if let Some(before) = text[done..start].strip_suffix('\\')
            && text[start..].starts_with(OPENER)
        {
            push_unless_empty(
                &[before, &text[start..end]].concat(),
                offset + done,
                plain,
                events,
            );
        } else {
            push_unless_empty(&text[done..start], offset + done, plain, events);
            link.push_events(offset + start, linked, events);
        }
        done = end;
    }
    push_unless_empty(&text[done..], offset + done, plain, events);
}

/// Whether `word` is written as a class name is, like `HASH_TABLE` or `STRING_32`.
pub fn is_class_name(word: &str) -> bool {
    let is_allowed = |byte: u8| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_';
    word.starts_with(|first: char| first.is_ascii_uppercase()) && word.bytes().all(is_allowed)
}

/// The ASCII letters, digits and underscores that `text` starts with.
pub fn leading_word(text: &str) -> &str {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let length = text.bytes().take_while(is_in_word).count();
    &text[..length]
}

/// The name in the `.feature` that `text` starts with.
pub fn feature_after_dot(text: &str) -> Option<&str> {
    let word = leading_word(text.strip_prefix('.')?);
    word.starts_with(char::is_alphabetic).then_some(word)
}

/// What follows `[$source` and the blanks after it.
fn strip_old_opener(text: &str) -> Option<&str> {
    let rest = text
        .strip_prefix(OLD_OPENER)?
        .strip_prefix([' ', '\n', '\t'])?;
    Some(rest.trim_start())
}

/// The offset of the first `closer` that is not inside square brackets.
fn find_closer(text: &str, closer: u8) -> Option<usize> {
    let mut depth = 0_usize;
    for (offset, byte) in text.bytes().take(LONGEST_TAIL).enumerate() {
        if depth == 0 && byte == closer {
            return Some(offset);
        }
        match byte {
            b'[' => depth += 1,
            b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    None
}

/// Only a deferred mark and generic parameters may follow the name.
fn is_valid_tail(tail: &str) -> bool {
    let parameters = tail.trim_start_matches('*').trim_start();
    parameters.is_empty() || parameters.starts_with('[')
}

/// Tells a variable in a path, as in `${HOME}/bin`, from a class link before a slash, as in
/// `${LIST}/${SET}`, or before an escaped bracket.
fn continues_a_path(after_link: &str) -> bool {
    match after_link.strip_prefix(['/', '\\']) {
        Some(after_slash) => !after_slash.starts_with(['$', '[', ']', ' ']),
        None => false,
    }
}

/// Pushes the tail of a link, with a link on each class name in it. A single letter is taken for a
/// formal parameter, and gets none.
fn push_tail(tail: &str, offset: usize, make_event: MakeEvent, events: &mut Events) {
    let mut done = 0;
    let mut at = 0;
    while let Some(character) = tail[at..].chars().next() {
        let word = leading_word(&tail[at..]);
        if word.is_empty() {
            at += character.len_utf8();
            continue;
        }
        if word.len() > 1 && is_class_name(word) {
            push_unless_empty(&tail[done..at], offset + done, make_event, events);
            Target::Parameter(word).push_link(make_event(word), offset + at, events);
            done = at + word.len();
        }
        at += word.len();
    }
    push_unless_empty(&tail[done..], offset + done, make_event, events);
}

fn push_unless_empty(text: &str, offset: usize, make_event: MakeEvent, events: &mut Events) {
    if !text.is_empty() {
        events.push((make_event(text), offset));
    }
}
