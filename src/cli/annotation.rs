//! A diagnostic as an annotation for GitHub Actions.

use super::printable::printable;
use crate::support::diagnostic::{Diagnostic, Severity};

/// A line such as `::warning file=a.e,line=3,col=1::message`. `path` is the diagnostic's file as
/// the user would write it.
pub fn line(diagnostic: &Diagnostic, path: Option<&str>) -> String {
    let level = match diagnostic.severity {
        Severity::Note => "notice",
        Severity::Warning => "warning",
        Severity::Error => "error",
    };
    let place = match (path.map(escape_property), diagnostic.position) {
        (Some(file), Some(at)) => format!(" file={file},line={},col={}", at.line, at.column),
        (Some(file), None) => format!(" file={file}"),
        (None, _) => String::new(),
    };
    format!("::{level}{place}::{}", escape_message(&diagnostic.message))
}

fn escape_message(text: &str) -> String {
    let one_line = text
        .replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A");
    printable(&one_line)
}

/// A colon or a comma would end the value of a property.
fn escape_property(text: &str) -> String {
    escape_message(text).replace(':', "%3A").replace(',', "%2C")
}
