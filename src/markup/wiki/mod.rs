//! The wiki format of eiffel.org: MediaWiki's syntax, with properties, call-outs and Eiffel code.
//!
//! A page is read in two passes. `spans` finds what is in brackets. Then a `WikiReader` walks the page
//! and builds its events; each of the other files gives it the methods for one part of the syntax.

mod backquote;
mod block;
mod code;
mod destination;
mod image;
mod inline;
mod link;
mod reader;
mod spans;
mod table;
mod template;
#[cfg(test)]
mod tests;

use super::document::Document;
use super::trailing_blanks;
use crate::support::syntax_error::SyntaxError;
use reader::{Flow, WikiReader};
use spans::Spans;

pub use destination::{FILE_PREFIX, UUID_PREFIX};

/// Reads a wiki page. It fails only if the page is nested too deeply.
pub fn parse(text: &str) -> Result<Document, SyntaxError> {
    trailing_blanks::trim_and_read(text, read)
}

fn read(text: &str) -> Result<Document, SyntaxError> {
    let spans = Spans::of(text)?;
    let mut reader = WikiReader::new(text, &spans);
    reader.read_blocks(0..text.len(), Flow::BetweenBlocks);
    reader.finish()
}
