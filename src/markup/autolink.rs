//! The links that prose holds without link syntax: bare web addresses and class links.

use std::ops::Range;

use super::class_link;
use super::events::{Events, as_code, as_text};
use super::target::Target;

const STARTS: [&str; 3] = ["http://", "https://", "www."];
/// The bound keeps the time linear on a text that is full of unclosed parentheses.
const LONGEST_ADDRESS: usize = 4096;

/// Pushes `text`, which starts at `offset`, with its addresses and class links made into links.
pub fn expand(text: &str, offset: usize, events: &mut Events) {
    let mut done = 0;
    while let Some(address) = find_address(text, done) {
        class_link::expand(
            &text[done..address.start],
            offset + done,
            as_text,
            as_code,
            events,
        );
        push_address(&text[address.clone()], offset + address.start, events);
        done = address.end;
    }
    class_link::expand(&text[done..], offset + done, as_text, as_code, events);
}

/// Pushes a text that has no other markup. Nothing in it is ever reported, so it needs no offsets.
pub fn expand_addresses(text: &str, events: &mut Events) {
    let mut done = 0;
    while let Some(address) = find_address(text, done) {
        events.push((as_text(&text[done..address.start]), 0));
        push_address(&text[address.clone()], 0, events);
        done = address.end;
    }
    events.push((as_text(&text[done..]), 0));
}

pub fn push_address(address: &str, offset: usize, events: &mut Events) {
    let scheme = if address.starts_with("www.") {
        "http://"
    } else {
        ""
    };
    Target::Url(&format!("{scheme}{address}")).push_link(as_text(address), offset, events);
}

/// The first address in `text` from the offset `from` on.
pub fn find_address(text: &str, from: usize) -> Option<Range<usize>> {
    let candidates = memchr::memchr2_iter(b'h', b'w', &text.as_bytes()[from..]);
    candidates
        .map(|distance| from + distance)
        .find_map(|start| Some(start..address_end(text, start)?))
}

/// The end of the address that starts at `start`, if one does. It holds parentheses only in pairs,
/// and punctuation at its end belongs to the sentence.
pub fn address_end(text: &str, start: usize) -> Option<usize> {
    let opener = STARTS
        .iter()
        .find(|opener| text[start..].starts_with(*opener))?;
    let is_www = *opener == "www.";
    let joins_on =
        |last: char| last.is_alphanumeric() || last == '_' || (is_www && "./@-".contains(last));
    let host_start = start + opener.len();
    if text[..start].ends_with(joins_on) || !text[host_start..].starts_with(char::is_alphanumeric) {
        return None;
    }
    let mut end = host_start;
    let mut open_parentheses = 0;
    for (distance, character) in text[host_start..].char_indices().take(LONGEST_ADDRESS) {
        match character {
            '<' | '>' | '"' | '[' | ']' | '`' | '{' | '}' => break,
            _ if character.is_whitespace() => break,
            ')' if open_parentheses == 0 => break,
            ')' => open_parentheses -= 1,
            '(' => open_parentheses += 1,
            _ => {}
        }
        if open_parentheses == 0 && (character.is_alphanumeric() || "_/=#-)".contains(character)) {
            end = host_start + distance + character.len_utf8();
        }
    }
    Some(end)
}
