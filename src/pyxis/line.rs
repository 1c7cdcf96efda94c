//! One line of Pyxis, without its indent.

use super::cursor::{Cursor, unescape};
use crate::support::element::Attribute;
use crate::support::syntax_error::SyntaxError;

pub enum PyxisLine<'a> {
    /// `name:`
    Element(&'a str),
    /// A quoted string or a bare number. `offset` is that of the text itself, after any quote.
    Text { text: String, offset: usize },
    /// `a = b; c = "d"`
    Attributes(Vec<Attribute>),
}

impl<'a> PyxisLine<'a> {
    /// `content` is trimmed and starts at `offset`. `lone_values` gets the offset of each item of
    /// a list that is not `name = value`.
    pub fn parse(
        content: &'a str,
        offset: usize,
        lone_values: &mut Vec<usize>,
    ) -> Result<Self, SyntaxError> {
        let start = Cursor::new(content, offset);
        if let Some(quote) = start.opening_quote() {
            let text = quoted_text(start, quote)?;
            return Ok(Self::Text {
                text,
                offset: offset + quote.len_utf8(),
            });
        }
        if is_number(content) {
            return Ok(Self::Text {
                text: content.to_owned(),
                offset,
            });
        }

        let mut cursor = start;
        let name = cursor.name()?;
        if cursor.take(":") {
            cursor.expect_end(&format!(
                "the content of `{name}:` goes on the next line, one tab deeper"
            ))?;
            return Ok(Self::Element(name));
        }
        attributes(start, lone_values).map(Self::Attributes)
    }
}

/// Rust also reads `inf` and `nan` as numbers, which the last digit rules out.
fn is_number(content: &str) -> bool {
    content.parse::<f64>().is_ok() && content.ends_with(|last: char| last.is_ascii_digit())
}

/// The text of a line that starts with `quote`.
fn quoted_text(mut cursor: Cursor, quote: char) -> Result<String, SyntaxError> {
    // A quote at the end of the line closes the text, so quotes inside it need no escape.
    let after_opening = &cursor.rest()[quote.len_utf8()..];
    if let Some(inside) = after_opening.strip_suffix(quote) {
        return Ok(unescape(inside, quote));
    }
    let text = cursor.value()?;
    cursor.expect_end("expected the end of the line after the closing quote")?;
    Ok(text)
}

/// Reads `name = value` pairs, separated by semicolons, to the end of the line.
fn attributes(
    mut cursor: Cursor,
    lone_values: &mut Vec<usize>,
) -> Result<Vec<Attribute>, SyntaxError> {
    let is_list = cursor.rest().contains(';');
    let mut attributes = Vec::new();
    loop {
        match cursor.after_lone_value() {
            Some(after) if is_list => {
                lone_values.push(cursor.offset());
                cursor = after;
            }
            _ => attributes.push(cursor.attribute()?),
        }
        let has_separator = cursor.take(";");
        if !has_separator || cursor.is_at_end() {
            break;
        }
    }
    cursor.expect_end("expected `;` or the end of the line; a value with spaces needs quotes")?;
    Ok(attributes)
}
