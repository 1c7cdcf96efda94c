//! Splits Eiffel text into tokens. It accepts any text.

use super::keyword::Keyword;
use super::token::{Token, TokenKind};

/// A little under the average in real classes, so that the list of tokens seldom has to grow.
const BYTES_PER_TOKEN: usize = 7;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// The last token is always [`TokenKind::EndOfText`].
pub fn tokenize(text: &str) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::with_capacity(text.len() / BYTES_PER_TOKEN + 1);
    let mut start = skip_blanks(text, 0);
    while start < text.len() {
        let previous = tokens.last().map(|token| token.kind);
        let token = token_at(text, start, previous);
        tokens.push(token);
        start = skip_blanks(text, token.end());
    }
    tokens.push(Token::new(TokenKind::EndOfText, start..start));
    tokens
}

/// The name after the first `class`, without reading further. `None` if no name follows it.
pub fn class_name(text: &str) -> Option<&str> {
    let mut previous = None;
    let mut start = skip_blanks(text, 0);
    while start < text.len() {
        let token = token_at(text, start, previous);
        if previous == Some(TokenKind::Keyword(Keyword::Class)) {
            return token.kind.is_name().then(|| &text[token.range()]);
        }
        previous = Some(token.kind);
        start = skip_blanks(text, token.end());
    }
    None
}

/// The offset of the first character from `start` on that is not a blank or a control character.
#[inline(always)]
fn skip_blanks(text: &str, mut start: usize) -> usize {
    let bytes = text.as_bytes();
    loop {
        start = skip_while(bytes, start, |byte| byte <= b' ');
        if bytes.get(start).is_none_or(u8::is_ascii) {
            return start;
        }
        let character = character_at(text, start);
        if !character.is_whitespace() && character != BYTE_ORDER_MARK {
            return start;
        }
        start += character.len_utf8();
    }
}

#[inline(always)]
fn token_at(text: &str, start: usize, previous: Option<TokenKind>) -> Token {
    let bytes = text.as_bytes();
    match bytes[start..] {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => word(text, start, previous),
        [b'0'..=b'9', ..] => Token::new(TokenKind::Number, start..number_end(bytes, start)),
        [b'.', b'0'..=b'9', ..] => Token::new(TokenKind::Number, start..number_end(bytes, start)),
        [b'"', ..] => string(bytes, start),
        [b'\'', ..] => character_constant(text, start),
        [b'-', b'-', ..] => Token::new(TokenKind::Comment, start..comment_end(bytes, start)),
        [b':', b'=', ..] | [b'.', b'.', ..] => Token::new(TokenKind::Operator, start..start + 2),
        [symbol, ..] if symbol.is_ascii() => {
            Token::new(TokenKind::Symbol(symbol), start..start + 1)
        }
        _ => match character_at(text, start) {
            letter if letter.is_alphabetic() => word(text, start, previous),
            sign @ ('∀' | '∃' | '⟳') => {
                Token::new(TokenKind::Quantifier, start..start + sign.len_utf8())
            }
            sign => Token::new(TokenKind::Operator, start..start + sign.len_utf8()),
        },
    }
}

/// A keyword or a name.
#[inline(always)]
fn word(text: &str, start: usize, previous: Option<TokenKind>) -> Token {
    let bytes = text.as_bytes();
    let mut end = skip_while(bytes, start, is_word_byte);
    if bytes.get(end).is_some_and(|byte| !byte.is_ascii()) {
        let rest = text[end..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        end = text.len() - rest.len();
    }
    let word = &bytes[start..end];
    let rest = &bytes[end..];
    let kind = match Keyword::at_start(&bytes[start..], word.len()) {
        Some(keyword) if is_used_as_feature_name(keyword, previous, rest) => TokenKind::Identifier,
        Some(keyword) if is_used_as_class_name(keyword, word, previous, rest) => {
            TokenKind::Identifier
        }
        Some(keyword) => TokenKind::Keyword(keyword),
        None => TokenKind::Identifier,
    };
    Token::new(kind, start..end)
}

/// Older classes use some of today's keywords as names, as in `x.note` or `attribute := 1`.
fn is_used_as_feature_name(keyword: Keyword, previous: Option<TokenKind>, rest: &[u8]) -> bool {
    use Keyword::*;
    if !keyword.is_recent() {
        return false;
    }
    if previous == Some(TokenKind::Symbol(b'.')) {
        return true;
    }
    // The other recent keywords may start an expression.
    let opens_no_expression = matches!(keyword, Assign | Attribute | Convert | Note);
    if opens_no_expression && previous.is_some_and(needs_an_operand) {
        return true;
    }
    match rest.trim_ascii_start() {
        [b',' | b'.' | b')' | b'=', ..] | [b':' | b'/' | b'?', b'=', ..] => true,
        [b':', ..] => keyword != Agent,
        [b'(' | b'+' | b'*' | b'~' | b'>', ..] => opens_no_expression,
        _ => false,
    }
}

/// `>` is not among these, since it also ends a manifest array.
fn needs_an_operand(token: TokenKind) -> bool {
    use Keyword::*;
    matches!(
        token,
        TokenKind::Symbol(
            b'=' | b'~' | b'<' | b'+' | b'-' | b'*' | b'/' | b'\\' | b'^' | b'@' | b'$'
        ) | TokenKind::Operator
            | TokenKind::Keyword(
                And | Elseif | If | Implies | Inspect | Not | Old | Or | Until | Xor
            )
    )
}

/// Where keywords are case-sensitive, as in Liberty Eiffel, a class may be called `RESULT` or
/// `SELECT`.
fn is_used_as_class_name(
    keyword: Keyword,
    word: &[u8],
    previous: Option<TokenKind>,
    rest: &[u8],
) -> bool {
    use Keyword::*;
    let may_name_a_class =
        keyword.is_inner() || matches!(keyword, Attribute | Select | Separate | Variant);
    if !may_name_a_class || !word.iter().all(u8::is_ascii_uppercase) {
        return false;
    }
    match previous {
        Some(TokenKind::Keyword(Class | Inherit)) => true,
        // A type may stand here, but so may a value such as `TRUE`, or the mark in `SEPARATE X`.
        Some(TokenKind::Symbol(b':' | b'[' | b'{')) => match keyword {
            Attribute | Result | Select | Variant => true,
            Separate => !matches!(rest, [b' ', b'A'..=b'Z', ..]),
            _ => false,
        },
        _ => false,
    }
}

fn number_end(bytes: &[u8], start: usize) -> usize {
    let integer_end = skip_while(bytes, start, is_word_byte);
    let has_fraction = match bytes[integer_end..] {
        [b'.', b'e' | b'E', b'0'..=b'9', ..]
        | [b'.', b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => true,
        // `1..5` is an interval, and `1.out` is a call.
        [b'.', b'.' | b'a'..=b'z' | b'A'..=b'Z', ..] => false,
        [b'.', ..] => true,
        _ => false,
    };
    if !has_fraction {
        return integer_end;
    }
    let fraction_end = skip_while(bytes, integer_end + 1, is_word_byte);
    match bytes[fraction_end - 1..] {
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => {
            skip_while(bytes, fraction_end + 1, is_word_byte)
        }
        _ => fraction_end,
    }
}

/// `'a'`, `'%N'` or `'%/233/'`. A quote that opens none of these is a token by itself.
fn character_constant(text: &str, start: usize) -> Token {
    let bytes = text.as_bytes();
    let inside = start + 1;
    let closing_quote = match bytes[inside..] {
        [b'%', b'/', ..] => {
            let closing_slash =
                skip_while(bytes, inside + 2, |byte| is_word_byte(byte) || byte == b'+');
            closing_slash + 1
        }
        [b'%', _, b'\'', ..] => inside + 2,
        [] | [b'\n', ..] => inside,
        _ => inside + character_at(text, inside).len_utf8(),
    };
    match bytes.get(closing_quote) {
        Some(b'\'') => Token::new(TokenKind::Character, start..closing_quote + 1),
        _ => Token::new(TokenKind::Operator, start..inside),
    }
}

fn string(bytes: &[u8], start: usize) -> Token {
    let mut at = start + 1;
    while let Some(distance) = memchr::memchr3(b'"', b'%', b'\n', &bytes[at..]) {
        at += distance;
        match bytes[at] {
            b'"' => return Token::new(TokenKind::String, start..at + 1),
            b'\n' => return verbatim_string(bytes, start, at),
            _ => at = escape_end(bytes, at),
        }
    }
    Token::new(TokenKind::BrokenString, start..bytes.len())
}

/// Where a string goes on after the `%` at `percent`.
fn escape_end(bytes: &[u8], percent: usize) -> usize {
    let after_percent = percent + 1;
    let after_blanks = skip_while(bytes, after_percent, |byte| byte.is_ascii_whitespace());
    let ends_line = bytes[after_percent..after_blanks].contains(&b'\n');
    if !ends_line {
        return (after_percent + 1).min(bytes.len());
    }
    // A string continues on the next line if that starts with `%` too.
    match bytes.get(after_blanks) {
        Some(b'%') => after_blanks + 1,
        _ => after_percent,
    }
}

/// A string that is still open at `first_line_end` is verbatim if it opens with `"[`, `"{` or
/// `"TAG[`.
fn verbatim_string(bytes: &[u8], start: usize, first_line_end: usize) -> Token {
    let opener = bytes[start + 1..first_line_end].trim_ascii_end();
    let closer = match opener.split_last() {
        Some((b'[', tag)) => [b"]", tag, b"\""].concat(),
        Some((b'{', tag)) => [b"}", tag, b"\""].concat(),
        _ => return Token::new(TokenKind::BrokenString, start..first_line_end),
    };
    for distance in memchr::memchr_iter(b'\n', &bytes[first_line_end..]) {
        let line_start = first_line_end + distance + 1;
        let after_indent = skip_while(bytes, line_start, |byte| matches!(byte, b' ' | b'\t'));
        if bytes[after_indent..].starts_with(&closer) {
            return Token::new(TokenKind::String, start..after_indent + closer.len());
        }
    }
    Token::new(TokenKind::BrokenString, start..bytes.len())
}

/// Blanks at the end of the line are not part of the comment.
fn comment_end(bytes: &[u8], start: usize) -> usize {
    let rest = &bytes[start..];
    let line_length = memchr::memchr(b'\n', rest).unwrap_or(rest.len());
    start + rest[..line_length].trim_ascii_end().len()
}

/// The offset of the first byte from `start` on that is not wanted.
fn skip_while(bytes: &[u8], start: usize, is_wanted: impl Fn(u8) -> bool) -> usize {
    match bytes[start..].iter().position(|&byte| !is_wanted(byte)) {
        Some(length) => start + length,
        None => bytes.len(),
    }
}

fn character_at(text: &str, offset: usize) -> char {
    text[offset..].chars().next().unwrap_or_default()
}

fn is_word_byte(byte: u8) -> bool {
    // A table, since this is asked of most bytes of every class.
    static IS_WORD_BYTE: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0_u8;
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    IS_WORD_BYTE[usize::from(byte)]
}
