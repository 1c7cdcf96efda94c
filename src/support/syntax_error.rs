//! What a reader found wrong in a text, before the file that it came from is known.

use super::diagnostic::Diagnostic;
use super::text::Locator;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// In bytes from the start of the text.
    pub offset: usize,
    pub message: String,
}

impl SyntaxError {
    pub fn new(offset: usize, message: impl Into<String>) -> Self {
        Self {
            offset,
            message: message.into(),
        }
    }

    /// This error at its line and column in `text`.
    pub fn located_in(self, text: &str) -> Diagnostic {
        let position = Locator::new(text).position(self.offset);
        Diagnostic::error(self.message)
            .at(position)
            .naming_no_break_space(text)
    }
}
