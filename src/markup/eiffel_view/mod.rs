//! Eiffel-View's markup, used in class notes, header comments and ECF descriptions.

mod block;
mod inline;
mod line;
#[cfg(test)]
mod tests;

use pulldown_cmark::CodeBlockKind;

pub use block::Dialect;

use super::events::{Events, as_code_block};
use crate::support::limits;

/// Reads `text`. One that is longer than the limit is shown as it is written.
pub fn parse(text: &str, dialect: Dialect) -> Events {
    if text.len() > limits::NOTE_BYTES {
        return as_code_block(text, CodeBlockKind::Indented);
    }
    block::parse(text, dialect)
}
