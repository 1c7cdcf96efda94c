//! The wiki format of eiffel.org: MediaWiki's syntax, with properties, call-outs and Eiffel code.
//!
//! Every part of the reader works on byte ranges of the page, so each event knows its offset.

mod backquote;
mod block;
mod code;
mod inline;
mod link;
mod spans;
mod table;
mod template;

use std::ops::Range;

use pulldown_cmark::Tag;

use super::builder::Builder;
use super::document::{Document, Fault};
use spans::Spans;

pub use link::{FILE_PREFIX, UUID_PREFIX};

pub fn parse(text: &str) -> Result<Document, Fault> {
    Document::ignoring_trailing_blanks(text, read)
}

fn read(text: &str) -> Result<Document, Fault> {
    let spans = Spans::of(text)?;
    let mut reader = Reader {
        text,
        spans: &spans,
        builder: Builder::default(),
        document: Document::default(),
        flow: Flow::Between,
    };
    reader.blocks(0..text.len(), Flow::Between);
    Ok(Document {
        events: reader.builder.finish(text.len())?,
        ..reader.document
    })
}

/// Where inline content would go next. A paragraph starts only when there is something to put in it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Flow {
    Between,
    Paragraph,
    /// At the start of a list item or a cell, whose first text needs no paragraph.
    Tight,
    /// In a heading or a label, which can hold no block.
    Phrase,
}

struct Reader<'a> {
    text: &'a str,
    spans: &'a Spans<'a>,
    builder: Builder,
    document: Document,
    flow: Flow,
}

impl<'a> Reader<'a> {
    fn slice(&self, range: &Range<usize>) -> &'a str {
        &self.text[range.clone()]
    }

    fn trim(&self, range: Range<usize>) -> Range<usize> {
        let start = range.end - self.slice(&range).trim_start().len();
        start..start + self.slice(&range).trim().len()
    }

    fn before_inline(&mut self, offset: usize) {
        if self.flow == Flow::Between {
            self.builder.start(Tag::Paragraph, offset);
            self.flow = Flow::Paragraph;
        }
    }

    fn before_block(&mut self, offset: usize) {
        if self.flow == Flow::Paragraph {
            self.builder.end(offset);
        }
        if self.flow != Flow::Phrase {
            self.flow = Flow::Between;
        }
    }

    /// Reads `range` as a phrase, and ends the container that the caller started for it.
    fn finish_phrase(&mut self, range: Range<usize>) {
        let outer = std::mem::replace(&mut self.flow, Flow::Phrase);
        self.inline(self.trim(range.clone()));
        self.builder.end(range.end);
        self.flow = outer;
    }
}

#[cfg(test)]
mod tests;
