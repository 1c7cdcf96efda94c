//! The value of a manifest string.

use crate::support::text;

/// `literal` is a whole string token. A verbatim string loses the indent that its lines share.
pub fn value(literal: &str) -> String {
    let without_quotes = literal
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    let inside = without_quotes.unwrap_or(literal);
    if memchr::memchr2(b'\n', b'%', inside.as_bytes()).is_none() {
        return inside.to_owned();
    }
    match inside.split_once('\n') {
        Some((opener, rest)) if opener.trim_end().ends_with(['[', '{']) => {
            let (lines, _closer) = rest.rsplit_once('\n').unwrap_or_default();
            text::dedent(lines)
        }
        _ => unescape(inside),
    }
}

/// Replaces each `%` escape. A `%` that starts none stays as it is.
fn unescape(mut rest: &str) -> String {
    let mut value = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('%') {
        value.push_str(plain);
        if let Some(next_line) = after_line_continuation(escape) {
            rest = next_line;
        } else if let Some((character, after)) = escaped_character(escape) {
            value.push(character);
            rest = after;
        } else {
            value.push('%');
            rest = escape;
        }
    }
    value + rest
}

/// A `%` at the end of a line and another at the start of the next join the two lines.
fn after_line_continuation(escape: &str) -> Option<&str> {
    let after_blanks = escape.trim_start();
    let blanks = &escape[..escape.len() - after_blanks.len()];
    if blanks.contains('\n') {
        after_blanks.strip_prefix('%')
    } else {
        None
    }
}

/// The character that the text after a `%` stands for, and the text that is left.
fn escaped_character(escape: &str) -> Option<(char, &str)> {
    let mut characters = escape.chars();
    let character = match characters.next()? {
        '/' => return character_by_code(characters.as_str()),
        'A' => '@',
        'C' => '^',
        'D' => '$',
        'H' => '\\',
        'L' => '~',
        'N' | 'R' => '\n',
        'Q' => '`',
        'S' => '#',
        'T' => '\t',
        'V' => '|',
        '(' => '[',
        ')' => ']',
        '<' => '{',
        '>' => '}',
        itself @ ('%' | '\'' | '"') => itself,
        _ => return None,
    };
    Some((character, characters.as_str()))
}

/// Reads the `233/` of `%/233/`, or the `0xE9/` of `%/0xE9/`.
fn character_by_code(text: &str) -> Option<(char, &str)> {
    let length = text.bytes().take_while(u8::is_ascii_alphanumeric).count();
    let (digits, rest) = text.split_at(length);
    let code = match digits.strip_prefix("0x") {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16).ok()?,
        None => digits.parse().ok()?,
    };
    Some((char::from_u32(code)?, rest.strip_prefix('/')?))
}
