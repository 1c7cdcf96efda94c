//! Splits Eiffel text into tokens. It accepts any text.

use super::token::{Keyword, Kind, Token};

pub fn tokenize(text: &str) -> Vec<Token> {
    let bytes = text.as_bytes();
    let mut tokens: Vec<Token> = Vec::with_capacity(bytes.len() / 7 + 1);
    let mut start = 0;
    while let Some(&byte) = bytes.get(start) {
        let next = || bytes.get(start + 1).copied();
        let (kind, end) = match byte {
            0..=b' ' => {
                start += 1;
                continue;
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' => word(text, start, tokens.last()),
            b'0'..=b'9' => (Kind::Number, number_end(bytes, start)),
            b'"' => string(bytes, start),
            b'\'' => character(text, start),
            b'-' if next() == Some(b'-') => (Kind::Comment, comment_end(bytes, start)),
            b':' if next() == Some(b'=') => (Kind::Operator, start + 2),
            b'.' if next() == Some(b'.') => (Kind::Operator, start + 2),
            0x80.. => match text[start..].chars().next().unwrap_or_default() {
                blank if blank.is_whitespace() || blank == '\u{FEFF}' => {
                    start += blank.len_utf8();
                    continue;
                }
                letter if letter.is_alphabetic() => word(text, start, tokens.last()),
                sign @ ('∀' | '∃' | '⟳') => (Kind::Quantifier, start + sign.len_utf8()),
                sign => (Kind::Operator, start + sign.len_utf8()),
            },
            _ => (Kind::Symbol(byte), start + 1),
        };
        tokens.push(Token {
            start: start as u32,
            end: end as u32,
            kind,
        });
        start = end;
    }
    tokens.push(Token {
        start: start as u32,
        end: start as u32,
        kind: Kind::EndOfText,
    });
    tokens
}

fn word(text: &str, start: usize, previous: Option<&Token>) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let mut end = start + count_while(bytes, start, is_word_byte);
    if bytes.get(end).is_some_and(|byte| !byte.is_ascii()) {
        end += text[end..]
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len() - end);
    }
    let kind = match Keyword::of(&bytes[start..end]) {
        Some(keyword)
            if keyword.is_recent() && is_used_as_name(keyword, previous, &bytes[end..]) =>
        {
            Kind::Identifier
        }
        Some(keyword) if is_class_name(keyword, previous, &bytes[start..end], &bytes[end..]) => {
            Kind::Identifier
        }
        Some(keyword) => Kind::Keyword(keyword),
        None => Kind::Identifier,
    };
    (kind, end)
}

fn is_used_as_name(keyword: Keyword, previous: Option<&Token>, rest: &[u8]) -> bool {
    previous.is_some_and(|token| token.kind == Kind::Symbol(b'.'))
        || match rest.trim_ascii_start() {
            [b',' | b'.' | b')' | b'=', ..] | [b':' | b'/' | b'?', b'=', ..] => true,
            [b':', ..] => keyword != Keyword::Agent,
            [b'(', ..] => matches!(
                keyword,
                Keyword::Assign | Keyword::Attribute | Keyword::Convert | Keyword::Note
            ),
            _ => false,
        }
}

/// Where keywords are case-sensitive, as in Liberty Eiffel, a class may be called `RESULT` or `SELECT`.
fn is_class_name(keyword: Keyword, previous: Option<&Token>, word: &[u8], rest: &[u8]) -> bool {
    use Keyword::*;
    matches!(keyword, Attribute | Other | Select | Separate | Variant)
        && word.iter().all(u8::is_ascii_uppercase)
        && match previous.map(|token| token.kind) {
            Some(Kind::Keyword(Class | Inherit)) => true,
            Some(Kind::Symbol(b':' | b'[' | b'{')) => {
                matches!(keyword, Attribute | Select | Variant)
                    || word == b"RESULT"
                    || keyword == Separate && !matches!(rest, [b' ', b'A'..=b'Z', ..])
            }
            _ => false,
        }
}

fn number_end(bytes: &[u8], start: usize) -> usize {
    let mut end = start + count_while(bytes, start, is_word_byte);
    // Neither `1..5` nor `1.out` has a fraction.
    let is_fraction =
        |after: Option<&u8>| after.is_none_or(|byte| *byte != b'.' && !byte.is_ascii_alphabetic());
    if bytes.get(end) == Some(&b'.') && is_fraction(bytes.get(end + 1)) {
        end += 1 + count_while(bytes, end + 1, is_word_byte);
        if let [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = bytes[end - 1..] {
            end += 1 + count_while(bytes, end + 1, is_word_byte);
        }
    }
    end
}

fn character(text: &str, start: usize) -> (Kind, usize) {
    let bytes = text.as_bytes();
    let content = match bytes[start + 1..] {
        [b'%', b'/', ..] => {
            3 + count_while(bytes, start + 3, |byte| is_word_byte(byte) || byte == b'+')
        }
        [b'%', _, b'\'', ..] => 2,
        _ => text[start + 1..]
            .chars()
            .next()
            .filter(|&c| c != '\n')
            .map_or(0, char::len_utf8),
    };
    match bytes.get(start + 1 + content) {
        Some(b'\'') => (Kind::Character, start + content + 2),
        _ => (Kind::Operator, start + 1),
    }
}

fn string(bytes: &[u8], start: usize) -> (Kind, usize) {
    let mut at = start + 1;
    while let Some(found) = memchr::memchr3(b'"', b'%', b'\n', &bytes[at..]) {
        at += found;
        match bytes[at] {
            b'"' => return (Kind::String, at + 1),
            b'\n' => return verbatim(bytes, start, at),
            _ => {
                let blanks = count_while(bytes, at + 1, |byte| byte.is_ascii_whitespace());
                let continues = bytes[at + 1..at + 1 + blanks].contains(&b'\n');
                at += match bytes.get(at + 1 + blanks) {
                    Some(b'%') if continues => blanks + 2,
                    Some(_) if blanks == 0 => 2,
                    _ => blanks.min(usize::from(!continues)) + 1,
                };
            }
        }
    }
    (Kind::BrokenString, bytes.len())
}

/// A string that is still open at `first_line_end` is verbatim if that line ends with `[` or `{`.
fn verbatim(bytes: &[u8], start: usize, first_line_end: usize) -> (Kind, usize) {
    let (closer, tag) = match bytes[start + 1..first_line_end]
        .trim_ascii_end()
        .split_last()
    {
        Some((b'[', tag)) => (b']', tag),
        Some((b'{', tag)) => (b'}', tag),
        _ => return (Kind::BrokenString, first_line_end),
    };
    for newline in memchr::memchr_iter(b'\n', &bytes[first_line_end..]) {
        let line = first_line_end + newline + 1;
        let first = line + count_while(bytes, line, |byte| matches!(byte, b' ' | b'\t'));
        let after_tag = bytes[first..]
            .strip_prefix(&[closer])
            .and_then(|rest| rest.strip_prefix(tag));
        if after_tag.is_some_and(|rest| rest.starts_with(b"\"")) {
            return (Kind::String, first + tag.len() + 2);
        }
    }
    (Kind::BrokenString, bytes.len())
}

fn comment_end(bytes: &[u8], start: usize) -> usize {
    let line_end =
        memchr::memchr(b'\n', &bytes[start..]).map_or(bytes.len(), |length| start + length);
    start + bytes[start..line_end].trim_ascii_end().len()
}

fn count_while(bytes: &[u8], start: usize, wanted: impl Fn(u8) -> bool) -> usize {
    bytes[start..]
        .iter()
        .position(|&byte| !wanted(byte))
        .unwrap_or(bytes.len() - start)
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
