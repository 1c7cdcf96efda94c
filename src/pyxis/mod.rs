//! Pyxis, which is XML written with tab indentation, read into an element tree.

mod cursor;
mod line;
mod tree;

pub use cursor::NEGATED;

use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::element::Element;
use crate::support::syntax_error::SyntaxError;
use crate::support::text::{self, Locator};
use line::PyxisLine;
use tree::TreeBuilder;

/// Opens and closes a block of text that is taken as it stands.
const VERBATIM: &str = "\"\"\"";

/// Returns the root element, with names as written.
///
/// Each quoted line after the first repeats its element. An attribute or a child belongs to the
/// repeat that was opened last, so what stands above the first quoted line belongs to the first
/// alone.
pub fn parse(text: &str) -> Result<Element, Diagnostic> {
    let (root, warnings) = parse_leniently(text)?;
    match warnings.into_iter().next() {
        Some(warning) => Err(Diagnostic {
            severity: Severity::Error,
            ..warning
        }),
        None => Ok(root),
    }
}

/// Like [`parse`], but a lone word or string between semicolons is skipped with a warning.
/// Eiffel-View skips them too, so `.pecf` files in daily use have some.
pub fn parse_leniently(text: &str) -> Result<(Element, Vec<Diagnostic>), Diagnostic> {
    let mut lone_values = Vec::new();
    let root = read_tree(text, &mut lone_values).map_err(|error| error.located_in(text))?;

    let mut locator = Locator::new(text);
    let mut warnings = Vec::new();
    for offset in lone_values {
        let warning = Diagnostic::warning("this sets nothing: expected `name = value`");
        warnings.push(warning.at(locator.position(offset)));
    }
    Ok((root, warnings))
}

/// `lone_values` gets the offset of each item of a list that is not `name = value`.
fn read_tree(text: &str, lone_values: &mut Vec<usize>) -> Result<Element, SyntaxError> {
    let mut tree = TreeBuilder::default();
    let mut lines = raw_lines(text).into_iter();
    while let Some(line) = lines.next() {
        let content = line.text.trim();
        if content.is_empty() || content.starts_with('#') {
            continue;
        }
        let depth = line.depth()?;
        let offset = line.start + line.indent().len();

        if content == VERBATIM {
            let Some(closing) = lines.find(|later| later.text.trim() == VERBATIM) else {
                let message = format!("this `{VERBATIM}` is never closed");
                return Err(SyntaxError::new(offset, message));
            };
            let body = &text[line.end()..closing.start];
            let body_offset = closing.start - body.trim_start().len();
            tree.add_text(depth, text::dedent(body), body_offset)?;
            continue;
        }
        match PyxisLine::parse(content, offset, lone_values)? {
            PyxisLine::Element(name) => tree.open(depth, name, offset)?,
            PyxisLine::Text { text, offset } => tree.add_text(depth, text, offset)?,
            PyxisLine::Attributes(attributes) => tree.add_attributes(depth, attributes, offset)?,
        }
    }
    tree.into_root()
}

/// A line as it stands in the file, without its line feed.
struct RawLine<'a> {
    text: &'a str,
    /// The offset of its first byte.
    start: usize,
}

fn raw_lines(text: &str) -> Vec<RawLine<'_>> {
    let mut lines = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        lines.push(RawLine { text: line, start });
        start += line.len() + "\n".len();
    }
    lines
}

impl RawLine<'_> {
    fn end(&self) -> usize {
        self.start + self.text.len()
    }

    fn indent(&self) -> &str {
        let length = self.text.len() - self.text.trim_start().len();
        &self.text[..length]
    }

    /// The number of tabs that indent the line. One space among them is a harmless slip. More
    /// could stand for a level, and a guess might misread the file, so that is an error.
    fn depth(&self) -> Result<usize, SyntaxError> {
        let indent = self.indent();
        let tabs = indent.matches('\t').count();
        let spaces = indent.len() - tabs;
        let allowed_spaces = if tabs > 0 { 1 } else { 0 };
        if spaces > allowed_spaces {
            let message = "this line is indented with spaces, but Pyxis needs tabs";
            return Err(SyntaxError::new(self.start, message));
        }
        Ok(tabs)
    }
}

#[cfg(test)]
mod tests;
