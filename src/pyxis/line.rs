//! One line of Pyxis, without its indent.

use super::{Fault, NEGATED};
use crate::support::element::Attribute;

/// Every repeat of an element copies its name, so an unbounded name would cost quadratic memory.
const LONGEST_NAME: usize = 256;

pub enum Line<'a> {
    Element(&'a str),
    /// The text, and its offset.
    Text(String, usize),
    Attributes(Vec<Attribute>),
}

impl<'a> Line<'a> {
    /// `content` is trimmed and starts at `offset`. `strays` gets the offset of each item of a list that is no pair.
    pub fn parse(content: &'a str, offset: usize, strays: &mut Vec<usize>) -> Result<Self, Fault> {
        let mut cursor = Cursor {
            rest: content,
            end: offset + content.len(),
        };
        if let Some(quote) = cursor.quote() {
            // The last quote closes the text, so quotes inside it need no escape.
            return match content[1..].strip_suffix(quote) {
                Some(inside) => Ok(Self::Text(unescape(inside, quote), offset + 1)),
                None => {
                    let text = cursor.value()?;
                    cursor.expect_end("expected the end of the line after the closing quote")?;
                    Ok(Self::Text(text, offset + 1))
                }
            };
        }
        if content.parse::<f64>().is_ok() && content.ends_with(|last: char| last.is_ascii_digit()) {
            return Ok(Self::Text(content.to_owned(), offset));
        }
        let mut element = cursor;
        let name = element.name()?;
        if element.take(":") {
            element.expect_end(&format!(
                "the content of `{name}:` goes on the next line, one tab deeper"
            ))?;
            return Ok(Self::Element(name));
        }
        let mut attributes = Vec::new();
        let is_list = content.contains(';');
        loop {
            let start = cursor.offset();
            if is_list && cursor.skip_lone_value() {
                strays.push(start);
            } else {
                attributes.push(cursor.attribute()?);
            }
            if !cursor.take(";") || cursor.is_at_end() {
                break;
            }
        }
        cursor
            .expect_end("expected `;` or the end of the line; a value with spaces needs quotes")?;
        Ok(Self::Attributes(attributes))
    }
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    rest: &'a str,
    end: usize,
}

impl<'a> Cursor<'a> {
    fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    fn fault(&self, message: impl Into<String>) -> Fault {
        (self.offset(), message.into())
    }

    /// Takes `length` bytes, and the blanks after them.
    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn take(&mut self, symbol: &str) -> bool {
        self.rest.starts_with(symbol) && !self.advance(symbol.len()).is_empty()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        self.advance(
            self.rest
                .find(|next| !wanted(next))
                .unwrap_or(self.rest.len()),
        )
    }

    fn quote(&self) -> Option<char> {
        self.rest
            .chars()
            .next()
            .filter(|first| matches!(first, '"' | '\''))
    }

    fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    fn expect_end(&self, message: &str) -> Result<(), Fault> {
        if self.is_at_end() {
            Ok(())
        } else {
            Err(self.fault(message))
        }
    }

    fn name(&mut self) -> Result<&'a str, Fault> {
        let start = *self;
        let name =
            self.take_while(|next| next.is_alphanumeric() || matches!(next, '_' | '-' | '.'));
        if !name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return Err(start.fault("expected `name:`, `name = value` or quoted text"));
        }
        if name.len() > LONGEST_NAME {
            return Err(start.fault(format!(
                "this name is longer than the limit of {LONGEST_NAME} bytes"
            )));
        }
        Ok(name)
    }

    fn skip_lone_value(&mut self) -> bool {
        let mut after = *self;
        let is_read = if self.quote().is_some() {
            after.value().is_ok()
        } else {
            after.name().is_ok()
        };
        let is_lone = is_read && (after.is_at_end() || after.rest.starts_with(';'));
        if is_lone {
            *self = after;
        }
        is_lone
    }

    fn attribute(&mut self) -> Result<Attribute, Fault> {
        let offset = self.offset();
        let mut name = self.name()?.to_owned();
        if self.take("/=") {
            name.push(NEGATED);
        } else if !self.take("=") {
            return Err(self.fault(format!(
                "expected `=` or `:` after `{name}`; text needs quotes"
            )));
        }
        Ok(Attribute {
            name,
            value: self.value()?,
            offset,
        })
    }

    fn value(&mut self) -> Result<String, Fault> {
        let Some(quote) = self.quote() else {
            let word = self.take_while(|next| next != ';' && !next.is_whitespace());
            return if word.is_empty() {
                Err(self.fault("expected a value after `=`"))
            } else {
                Ok(word.to_owned())
            };
        };
        let mut escaped = false;
        let length = self.rest[1..].find(|next| {
            let closes = next == quote && !escaped;
            escaped = next == '\\' && !escaped;
            closes
        });
        let length = length.ok_or_else(|| {
            self.fault("this quote is never closed; a final `\\` is written `\\\\`")
        })?;
        Ok(unescape(&self.advance(length + 2)[1..=length], quote))
    }
}

/// An unknown escape stays as written, which is how file rules spell `\.`.
fn unescape(text: &str, quote: char) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        // Not `\t` or `\n`: the strings of configs and ECFs are paths, such as `library\text`.
        let escaped =
            characters.next_if(|&next| character == '\\' && (next == quote || next == '\\'));
        plain.push(escaped.unwrap_or(character));
    }
    plain
}
