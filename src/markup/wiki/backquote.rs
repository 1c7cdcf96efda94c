//! Code between backquotes: Markdown's spans and fences, and the `name' of Eiffel comments.

use std::ops::Range;

const FENCE: &str = "```";

pub struct QuotedCode {
    /// What lies between the marks.
    pub inside: Range<usize>,
    /// The end of the closing mark.
    pub end: usize,
}

/// How many backquotes `text` starts with.
pub fn count_leading(text: &str) -> usize {
    text.bytes().take_while(|&byte| byte == b'`').count()
}

/// The code that the backquotes at `start` open, if something closes it and it is not empty.
pub fn code_at(text: &str, start: usize) -> Option<QuotedCode> {
    let inside_start = start + count_leading(&text[start..]);
    let opener = &text[start..inside_start];
    let rest = &text[inside_start..];
    let length = match opener {
        "`" => length_after_one_backquote(rest)?,
        FENCE if find_backquote_on_line(rest).is_none() => rest.find(FENCE)?,
        "``" | FENCE => find_on_line(rest, opener)?,
        _ => return None,
    };
    if length == 0 {
        return None;
    }
    let inside_end = inside_start + length;
    // Every closing mark is as long as its opener.
    Some(QuotedCode {
        inside: inside_start..inside_end,
        end: inside_end + opener.len(),
    })
}

/// The length of the code that `rest` starts with. An apostrophe closes a lone name, and a second
/// backquote closes anything.
fn length_after_one_backquote(rest: &str) -> Option<usize> {
    let Some((before_apostrophe, after_apostrophe)) = up_to_next_backquote(rest).split_once('\'')
    else {
        return find_backquote_on_line(rest);
    };
    if is_name(before_apostrophe) && !after_apostrophe.starts_with(char::is_alphanumeric) {
        return Some(before_apostrophe.len());
    }
    let backquote = find_backquote_on_line(rest)?;
    // In "`a + b' and `c'", the second backquote opens code and closes none.
    if rest[backquote + 1..].starts_with(char::is_alphanumeric) {
        return None;
    }
    Some(backquote)
}

/// The start of `text`, up to the first backquote or the end of the line.
fn up_to_next_backquote(text: &str) -> &str {
    text.split(['`', '\n']).next().unwrap_or_default()
}

fn find_backquote_on_line(text: &str) -> Option<usize> {
    let length = up_to_next_backquote(text).len();
    text[length..].starts_with('`').then_some(length)
}

fn find_on_line(text: &str, mark: &str) -> Option<usize> {
    text.find(mark)
        .filter(|&offset| !text[..offset].contains('\n'))
}

/// Whether `text` is a name such as `count` or `{LIST}.count`.
fn is_name(text: &str) -> bool {
    let is_in_name = |character: char| character.is_alphanumeric() || "_.{}".contains(character);
    !text.is_empty() && text.chars().all(is_in_name)
}
