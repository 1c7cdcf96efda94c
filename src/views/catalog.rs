//! Finds a filter: one of those that are built in, or a file.

use std::path::Path;

use super::filter::Filter;
use crate::support::diagnostic::{Diagnostic, did_you_mean};
use crate::support::{paths, text};

const BUILT_IN: [(&str, &str); 4] = [
    ("html", include_str!("filters/html.fil")),
    ("latex", include_str!("filters/latex.fil")),
    ("markdown", include_str!("filters/markdown.fil")),
    ("text", include_str!("filters/text.fil")),
];

/// EFF has no way to write the escape character, so this is no file.
const TERMINAL: &str = "\
keyword |\x1b[1;34m*\x1b[0m
reserved_word |\x1b[34m*\x1b[0m
class_name, generic |\x1b[36m*\x1b[0m
comment |\x1b[32m*\x1b[0m
string, character, number |\x1b[33m*\x1b[0m
assertion_tag, indexing_tag |\x1b[35m*\x1b[0m
";

/// A built-in filter's name comes before a file of that name. With no name, it is plain text.
pub fn load_filter(
    name: Option<&Path>,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Filter, Diagnostic> {
    let name = name.unwrap_or(Path::new("text"));
    let written = name.to_string_lossy();
    let mut built_in = BUILT_IN.iter();
    if let Some((_, text)) = built_in.find(|(it, _)| it.eq_ignore_ascii_case(&written)) {
        return Filter::parse(text, name, warnings);
    }
    let is_bare_name = !written.contains(['.', '/', '\\']);
    if is_bare_name && !name.exists() {
        let names = BUILT_IN.map(|(name, _)| name);
        return Err(Diagnostic::error(format!(
            "`{written}` is neither a file nor a built-in filter ({}){}",
            names.join(", "),
            did_you_mean(&written, names)
        )));
    }
    let path = paths::absolute(name)?;
    Filter::parse(&text::read_prose(&path, warnings)?, &path, warnings)
}

/// Colours for a terminal.
pub fn terminal_filter() -> Result<Filter, Diagnostic> {
    Filter::parse(TERMINAL, Path::new("terminal"), &mut Vec::new())
}
