//! Class links, which every markup shares: `${X}`, `${X* [G -> Y]}`, `${X}.f` and the older `[$source X]`.

use pulldown_cmark::{Event, TagEnd};

use super::{Events, Target};

/// Longest link that is looked for. The bound keeps a text full of unclosed `${` linear.
const LONGEST: usize = 400;

#[derive(Debug, PartialEq, Eq)]
pub struct ClassLink<'a> {
    pub name: &'a str,
    /// What follows the name: the deferred mark and generic parameters.
    pub tail: &'a str,
    pub feature: Option<&'a str>,
    /// Offset of the name, and length of the whole link as written.
    pub name_offset: usize,
    pub length: usize,
}

impl<'a> ClassLink<'a> {
    /// The link that `text` starts with, if it starts with one.
    pub fn parse(text: &'a str) -> Option<Self> {
        let (inside, closer) = match text.strip_prefix("${") {
            Some(inside) => (inside, b'}'),
            None => (
                text.strip_prefix("[$source")?
                    .strip_prefix([' ', '\n', '\t'])?
                    .trim_start(),
                b']',
            ),
        };
        let name = leading_word(inside);
        let tail = &inside[name.len()..];
        let tail = &tail[..closing_offset(tail, closer)?];
        let parameters = tail.trim_start_matches('*').trim_start();
        let after = &inside[name.len() + tail.len() + 1..];
        // `${HOME}/bin` is a variable in a path.
        let is_variable =
            after.starts_with(['/', '\\']) && !after[1..].starts_with(['$', '[', ']', ' ']);
        if !is_class_name(name)
            || is_variable
            || !(parameters.is_empty() || parameters.starts_with('['))
        {
            return None;
        }
        let feature = after
            .strip_prefix('.')
            .map(leading_word)
            .filter(|word| word.starts_with(char::is_alphabetic));
        let length = text.len() - after.len() + feature.map_or(0, |feature| feature.len() + 1);
        Some(Self {
            name,
            tail: tail.trim_end(),
            feature,
            name_offset: text.len() - inside.len(),
            length,
        })
    }

    /// The first link in `text`, and its offset.
    pub fn find(text: &'a str) -> Option<(usize, Self)> {
        memchr::memchr_iter(b'$', text.as_bytes()).find_map(|dollar| {
            let start = if text[..dollar].ends_with('[') && text[dollar..].starts_with("$s") {
                dollar - 1
            } else {
                dollar
            };
            Some((start, Self::parse(&text[start..])?))
        })
    }

    /// `piece` makes the event for a run of the link's text: code in prose, plain text in a code block.
    pub fn push_events(
        &self,
        offset: usize,
        piece: fn(String) -> Event<'static>,
        events: &mut Events,
    ) {
        let mut push = |target: Option<Target>, text: &str, offset: usize| {
            events.extend(target.map(|target| (target.start_link(), offset)));
            events.extend((!text.is_empty()).then(|| (piece(text.to_owned()), offset)));
            events.extend(target.map(|_| (Event::End(TagEnd::Link), offset)));
        };
        let class = Some(Target::Class {
            name: self.name,
            feature: self.feature,
        });
        let mut offset = offset + self.name_offset;
        if let Some(feature) = self.feature {
            return push(
                class,
                &format!("{}{}.{feature}", self.name, self.tail),
                offset,
            );
        }
        push(class, self.name, offset);
        offset += self.name.len();
        let mut plain = 0;
        let mut at = 0;
        while let Some(next) = self.tail[at..].chars().next() {
            let word = leading_word(&self.tail[at..]);
            if word.len() > 1 && is_class_name(word) {
                push(None, &self.tail[plain..at], offset + plain);
                push(Some(Target::Parameter(word)), word, offset + at);
                plain = at + word.len();
            }
            at += word.len().max(next.len_utf8());
        }
        push(None, &self.tail[plain..], offset + plain);
    }
}

/// Pushes `text`, which starts at `offset`, with its class links expanded. `plain` makes the event for the text
/// between links, and `linked` for the text of a link.
pub fn expand(
    mut text: &str,
    mut offset: usize,
    plain: fn(String) -> Event<'static>,
    linked: fn(String) -> Event<'static>,
    events: &mut Events,
) {
    while let Some((start, link)) = ClassLink::find(text) {
        events.extend((start > 0).then(|| (plain(text[..start].to_owned()), offset)));
        link.push_events(offset + start, linked, events);
        offset += start + link.length;
        text = &text[start + link.length..];
    }
    events.extend((!text.is_empty()).then(|| (plain(text.to_owned()), offset)));
}

pub fn as_text(text: String) -> Event<'static> {
    Event::Text(text.into())
}

pub fn as_code(text: String) -> Event<'static> {
    Event::Code(text.into())
}

pub fn is_class_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_uppercase())
        && word
            .bytes()
            .all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_')
}

pub fn leading_word(text: &str) -> &str {
    &text[..text
        .bytes()
        .take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
        .count()]
}

fn closing_offset(text: &str, closer: u8) -> Option<usize> {
    let mut depth = 0_usize;
    text.bytes().take(LONGEST).position(|byte| {
        let closes = depth == 0 && byte == closer;
        match byte {
            b'[' => depth += 1,
            b']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        closes
    })
}
