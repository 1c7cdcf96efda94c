//! The state that all parts of the wiki reader share.
//!
//! They work on byte ranges of the page, not on strings, so that each event knows its offset.

use std::ops::Range;

use pulldown_cmark::Tag;

use super::spans::Spans;
use crate::markup::builder::Builder;
use crate::markup::document::Document;
use crate::support::syntax_error::SyntaxError;

/// Where the next inline content would go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    /// No paragraph is open. One starts only when there is something to put in it.
    BetweenBlocks,
    Paragraph,
    /// At the start of a list item or a cell, whose first text needs no paragraph.
    ItemStart,
    /// In a heading or a label, which can hold no block.
    Phrase,
}

pub struct WikiReader<'a> {
    /// The whole page.
    pub text: &'a str,
    pub spans: &'a Spans<'a>,
    pub builder: Builder,
    /// The properties and warnings so far. The events are in `builder` until the end.
    pub document: Document,
    pub flow: Flow,
}

impl<'a> WikiReader<'a> {
    pub fn new(text: &'a str, spans: &'a Spans<'a>) -> Self {
        Self {
            text,
            spans,
            builder: Builder::default(),
            document: Document::default(),
            flow: Flow::BetweenBlocks,
        }
    }

    pub fn finish(mut self) -> Result<Document, SyntaxError> {
        self.document.events = self.builder.finish(self.text.len())?;
        Ok(self.document)
    }

    pub fn slice(&self, range: &Range<usize>) -> &'a str {
        &self.text[range.clone()]
    }

    /// `range` without the white space at its ends.
    pub fn trim(&self, range: Range<usize>) -> Range<usize> {
        let written = self.slice(&range);
        let start = range.end - written.trim_start().len();
        start..start + written.trim().len()
    }

    /// Starts a paragraph, if the inline content that comes next needs one.
    pub fn prepare_for_inline(&mut self, offset: usize) {
        if self.flow == Flow::BetweenBlocks {
            self.builder.start(Tag::Paragraph, offset);
            self.flow = Flow::Paragraph;
        }
    }

    /// Ends the open paragraph, if there is one.
    pub fn prepare_for_block(&mut self, offset: usize) {
        if self.flow == Flow::Paragraph {
            self.builder.end(offset);
        }
        if self.flow != Flow::Phrase {
            self.flow = Flow::BetweenBlocks;
        }
    }
}
