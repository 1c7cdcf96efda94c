//! Finds a link of a note again in the file that the note was taken from.
//!
//! The note lost its indents and escapes on the way, so its offsets are not the file's. But the
//! words are the same: if a link starts with the third `LIST` of the note, it starts with the third
//! `LIST` in the file.

/// It must be asked for links in the order of the text.
pub struct LinkLocator<'a> {
    markup: &'a str,
    source: &'a str,
    /// Where the last link was found, in each of the two texts.
    markup_offset: usize,
    source_offset: usize,
}

impl<'a> LinkLocator<'a> {
    /// `start` is where `markup` begins in `source`.
    pub fn new(markup: &'a str, source: &'a str, start: usize) -> Self {
        Self {
            markup,
            source,
            markup_offset: 0,
            source_offset: start,
        }
    }

    /// `offset` is that of a link's name or URL in the markup. The result is that of its `${` or
    /// `[` in the source.
    pub fn offset_in_source(&mut self, offset: usize) -> usize {
        let word = first_word(&self.markup[offset..]);
        let times_passed = self.markup[self.markup_offset..offset]
            .matches(word)
            .count();
        let rest_of_source = self.source.get(self.source_offset..).unwrap_or_default();
        if let Some((distance, _)) = rest_of_source.match_indices(word).nth(times_passed) {
            self.markup_offset = offset;
            self.source_offset += distance;
        }
        opener_before(self.source, self.source_offset)
    }
}

/// The name or path that `text` starts with.
fn first_word(text: &str) -> &str {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_./-".contains(c));
    &text[..text.len() - rest.len()]
}

/// The offset of the `${`, `[$source` or `[` before the word at `word_offset`, or else that of the
/// word.
pub fn opener_before(source: &str, word_offset: usize) -> usize {
    let Some((before, word)) = source.split_at_checked(word_offset) else {
        return word_offset;
    };
    if let Some(earlier) = before.strip_suffix("${") {
        return earlier.len();
    }
    if let Some(earlier) = before.trim_end().strip_suffix("[$source") {
        return earlier.len();
    }
    match before.strip_suffix('[') {
        Some(earlier) if word.starts_with('.') => earlier.len(),
        _ => word_offset,
    }
}
