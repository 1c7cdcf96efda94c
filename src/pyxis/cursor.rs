//! Reads the names, values and symbols of one line of Pyxis, such as `name = "base"; level = 2`.

use crate::support::element::Attribute;
use crate::support::syntax_error::SyntaxError;

/// Ends the name of an attribute that was written with `/=`, so `a /= b` is stored under `a/`.
pub const NEGATED: char = '/';

/// Every repeat of an element copies its name, so an unbounded name would cost quadratic memory.
const LONGEST_NAME: usize = 256;

/// A place in a line. Copy it to look ahead.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    /// What is still to be read. It never starts with a blank.
    rest: &'a str,
    /// The offset in the file of the end of the line.
    end: usize,
}

impl<'a> Cursor<'a> {
    /// `content` is trimmed and starts at `offset` in the file.
    pub fn new(content: &'a str, offset: usize) -> Self {
        Self {
            rest: content,
            end: offset + content.len(),
        }
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn offset(&self) -> usize {
        self.end - self.rest.len()
    }

    /// Whether nothing but a comment is left.
    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    pub fn expect_end(&self, message: &str) -> Result<(), SyntaxError> {
        if self.is_at_end() {
            Ok(())
        } else {
            Err(self.error(message))
        }
    }

    /// The next character, if it opens a string.
    pub fn opening_quote(&self) -> Option<char> {
        self.rest
            .chars()
            .next()
            .filter(|first| matches!(first, '"' | '\''))
    }

    /// Takes `symbol` if it comes next, and says whether it did.
    pub fn take(&mut self, symbol: &str) -> bool {
        let is_next = self.rest.starts_with(symbol);
        if is_next {
            self.advance(symbol.len());
        }
        is_next
    }

    /// Takes the name of an element or an attribute.
    pub fn name(&mut self) -> Result<&'a str, SyntaxError> {
        let start = *self;
        let name =
            self.take_while(|next| next.is_alphanumeric() || matches!(next, '_' | '-' | '.'));
        if !name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return Err(start.error("expected `name:`, `name = value` or quoted text"));
        }
        if name.len() > LONGEST_NAME {
            let message = format!("this name is longer than the limit of {LONGEST_NAME} bytes");
            return Err(start.error(message));
        }
        Ok(name)
    }

    /// Takes `name = value` or `name /= value`.
    pub fn attribute(&mut self) -> Result<Attribute, SyntaxError> {
        let offset = self.offset();
        let mut name = self.name()?.to_owned();
        if self.take("/=") {
            name.push(NEGATED);
        } else if !self.take("=") {
            let message = format!("expected `=` or `:` after `{name}`; text needs quotes");
            return Err(self.error(message));
        }
        let value = self.value()?;
        Ok(Attribute {
            name,
            value,
            offset,
        })
    }

    /// Takes a quoted string or a bare word.
    pub fn value(&mut self) -> Result<String, SyntaxError> {
        if let Some(quote) = self.opening_quote() {
            return self.string(quote);
        }
        let word = self.take_while(|next| next != ';' && !next.is_whitespace());
        if word.is_empty() {
            return Err(self.error("expected a value after `=`"));
        }
        Ok(word.to_owned())
    }

    /// If the next item of the list is a word or a string with no `=`, the place after it.
    pub fn after_lone_value(&self) -> Option<Self> {
        let mut after = *self;
        if self.opening_quote().is_some() {
            after.value().ok()?;
        } else {
            after.name().ok()?;
        }
        let item_ends = after.is_at_end() || after.rest.starts_with(';');
        item_ends.then_some(after)
    }

    /// Takes a string that starts with `quote`.
    fn string(&mut self, quote: char) -> Result<String, SyntaxError> {
        let after_opening = &self.rest[quote.len_utf8()..];
        let Some(length) = closing_quote(after_opening, quote) else {
            return Err(self.error("this quote is never closed; a final `\\` is written `\\\\`"));
        };
        self.advance(length + 2 * quote.len_utf8());
        Ok(unescape(&after_opening[..length], quote))
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let length = self
            .rest
            .find(|next| !is_wanted(next))
            .unwrap_or(self.rest.len());
        self.advance(length)
    }

    /// Takes `length` bytes, and skips the blanks after them.
    fn advance(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest.trim_start();
        taken
    }

    fn error(&self, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.offset(), message)
    }
}

/// The offset of the first `quote` in `text` that is not escaped.
fn closing_quote(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices();
    while let Some((offset, character)) = characters.next() {
        if character == quote {
            return Some(offset);
        }
        if character == '\\' {
            characters.next();
        }
    }
    None
}

/// Only the quote and the backslash have escapes. Any other backslash stays as written, because
/// the strings of configs and ECFs are paths such as `library\text` and patterns such as `\.`.
pub fn unescape(text: &str, quote: char) -> String {
    let mut plain = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        if character == '\\' {
            let escaped = characters.next_if(|&next| next == quote || next == '\\');
            plain.push(escaped.unwrap_or('\\'));
        } else {
            plain.push(character);
        }
    }
    plain
}
