//! Sorts the lines of a text into blank lines, code, list items and prose.

/// In code, this many spaces stand for the tab that indents it.
pub const SPACES_FOR_TAB: &str = "    ";
/// A longer number before a full stop is more likely to be a year that ends a sentence.
const MOST_DIGITS_IN_MARKER: usize = 3;

pub struct Line {
    pub kind: LineKind,
    pub start: usize,
    /// The offset of the line break, or the end of the text.
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineKind {
    Blank,
    Code,
    Item(Marker),
    Prose,
}

/// The `* `, `- ` or `1. ` that starts a list item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Marker {
    /// `None` for a bullet.
    pub number: Option<u64>,
    /// In bytes, with the space.
    pub length: usize,
}

/// The lines of `text`, each with its kind.
pub fn classify(text: &str) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut start = 0;
    let mut previous = LineKind::Blank;
    for written in text.split('\n') {
        let kind = kind_of(written, previous);
        let end = start + written.len();
        lines.push(Line { kind, start, end });
        previous = kind;
        start = end + "\n".len();
    }
    lines
}

fn kind_of(line: &str, previous: LineKind) -> LineKind {
    // Under a line of text, leading spaces only align the two lines.
    let spaces_mean_code = matches!(previous, LineKind::Blank | LineKind::Code);
    if line.trim().is_empty() {
        LineKind::Blank
    } else if line.starts_with('\t') || (spaces_mean_code && line.starts_with(SPACES_FOR_TAB)) {
        LineKind::Code
    } else if let Some(marker) = marker_of(line) {
        LineKind::Item(marker)
    } else {
        LineKind::Prose
    }
}

fn marker_of(line: &str) -> Option<Marker> {
    if line.starts_with("* ") || line.starts_with("- ") {
        return Some(Marker {
            number: None,
            length: "* ".len(),
        });
    }
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    if digits > MOST_DIGITS_IN_MARKER || !line[digits..].starts_with(". ") {
        return None;
    }
    let number = line[..digits].parse().ok()?;
    Some(Marker {
        number: Some(number),
        length: digits + ". ".len(),
    })
}
