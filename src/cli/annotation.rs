//! A diagnostic as an annotation for GitHub Actions.

use std::env;
use std::path::Path;

use super::printable::printable;
use crate::config::checkout_of;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::paths;

/// `file` from the top of the checkout, which is where GitHub looks for it. A checkout that was
/// made without git has no `.git`, and is known by the workspace's variable alone.
pub fn path_in_checkout(file: &Path, working_folder: &Path) -> Option<String> {
    let workspace = env::var_os("GITHUB_WORKSPACE").filter(|folder| !folder.is_empty());
    let tops = [
        checkout_of(working_folder),
        checkout_of(file),
        workspace.as_deref().map(Path::new),
    ];
    let path = tops
        .into_iter()
        .flatten()
        .find_map(|top| paths::below(top, file))?;
    if path.is_empty() { None } else { Some(path) }
}

/// A line such as `::warning file=a.e,line=3,col=1::message`. `path` is the diagnostic's file as
/// GitHub is to get it.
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
