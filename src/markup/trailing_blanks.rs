//! Hides the blanks at the ends of lines from a reader, so that they never change a page.

use super::document::Document;
use crate::support::syntax_error::SyntaxError;

/// Runs `read` on `text` without its trailing blanks. The offsets in the result point into `text`.
pub fn trim_and_read(
    text: &str,
    read: fn(&str) -> Result<Document, SyntaxError>,
) -> Result<Document, SyntaxError> {
    let trimmed = Trimmed::new(text);
    let mut document = match read(&trimmed.text) {
        Ok(document) => document,
        Err(mut error) => {
            error.offset = trimmed.original_offset(error.offset);
            return Err(error);
        }
    };
    for (_, offset) in &mut document.events {
        *offset = trimmed.original_offset(*offset);
    }
    for warning in &mut document.warnings {
        warning.offset = trimmed.original_offset(warning.offset);
    }
    Ok(document)
}

/// A text without its trailing blanks, and the way back to the original.
struct Trimmed<'a> {
    original: &'a str,
    text: String,
    /// One for each line that lost blanks, in order.
    cuts: Vec<RemovedBlanks>,
}

struct RemovedBlanks {
    /// Where the next line starts in the trimmed text.
    next_line: usize,
    /// How many bytes this cut and all earlier ones removed.
    removed_so_far: usize,
}

impl<'a> Trimmed<'a> {
    fn new(original: &'a str) -> Self {
        let mut text = String::with_capacity(original.len() + 1);
        let mut cuts = Vec::new();
        let mut removed_so_far = 0;
        for line in original.lines() {
            let kept = line.trim_end_matches([' ', '\t']);
            text.push_str(kept);
            text.push('\n');
            if kept.len() < line.len() {
                removed_so_far += line.len() - kept.len();
                cuts.push(RemovedBlanks {
                    next_line: text.len(),
                    removed_so_far,
                });
            }
        }
        Self {
            original,
            text,
            cuts,
        }
    }

    /// The place in the original for an offset in the trimmed text.
    fn original_offset(&self, offset: usize) -> usize {
        let earlier_cuts = self.cuts.partition_point(|cut| cut.next_line <= offset);
        let last_cut = self.cuts[..earlier_cuts].last();
        let mut restored = offset + last_cut.map_or(0, |cut| cut.removed_so_far);
        // An offset can lie past the end, or inside a character if an entity was decoded before it.
        while !self.original.is_char_boundary(restored) {
            restored -= 1;
        }
        restored
    }
}
