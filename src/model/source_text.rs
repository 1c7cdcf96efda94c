//! The text of a class file, read and decoded but not yet parsed.

use std::path::Path;

use xxhash_rust::xxh3::xxh3_64;

use crate::ecf::LibrarySource;
use crate::support::diagnostic::Diagnostic;
use crate::support::text;

#[derive(Default)]
pub struct SourceText {
    /// `None` when the file could not be read.
    pub(super) text: Option<String>,
    pub hash: u64,
}

impl SourceText {
    /// `None` when the file could not be read.
    pub fn as_str(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// A library is not the author's to mend, so a file that cannot be read gets no warning.
    pub fn of_library(source: &LibrarySource) -> Self {
        source.read_text().map(Self::new).unwrap_or_default()
    }

    pub fn new(text: String) -> Self {
        Self {
            hash: xxh3_64(text.as_bytes()),
            text: Some(text),
        }
    }

    /// A file that cannot be read gets a warning, and later an empty page.
    pub fn read(path: &Path, warnings: &mut Vec<Diagnostic>) -> Self {
        let text = match text::read_shown(path, warnings) {
            Ok(text) => text,
            Err(error) => {
                warnings.push(error.into_warning());
                return Self::default();
            }
        };
        Self::new(text)
    }
}
