//! Turns byte offsets in a text into lines and columns.

use crate::support::diagnostic::Position;

/// Goes on from the last offset that it was asked for, so rising offsets cost one pass over the
/// text in all.
pub struct Locator<'a> {
    text: &'a str,
    offset: usize,
    /// The position of `offset`.
    position: Position,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            offset: 0,
            position: Position { line: 1, column: 1 },
        }
    }

    /// An offset past the end of the text stands for its end.
    pub fn position(&mut self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        let mut passed = &self.text.as_bytes()[self.offset..offset];
        if let Some(last_newline) = memchr::memrchr(b'\n', passed) {
            self.position.line += memchr::memchr_iter(b'\n', passed).count() as u32;
            self.position.column = 1;
            passed = &passed[last_newline + 1..];
        }
        let characters = passed.iter().filter(|&&byte| starts_character(byte));
        self.position.column += characters.count() as u32;
        self.offset = offset;
        self.position
    }
}

/// In UTF-8, each byte of a character after its first has the form `10xxxxxx`.
fn starts_character(byte: u8) -> bool {
    !matches!(byte, 0b1000_0000..=0b1011_1111)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_offsets_may_go_back() {
        let mut locator = Locator::new("ab\né x");
        assert_eq!(locator.position(6), Position { line: 2, column: 3 });
        assert_eq!(locator.position(1), Position { line: 1, column: 2 });
    }
}
