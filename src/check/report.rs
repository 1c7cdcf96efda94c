//! Eiffel-View's report of invalid class links, which it writes as Eiffel for the sake of highlighting.

use std::fmt::Write;

use crate::model::Model;
use crate::support::diagnostic::{Diagnostic, LinkFault};
use crate::support::paths;

/// By this a file is known to be a report, and safe to replace.
pub const SIGN: &str = "-- Invalid references:";

/// `findings` are sorted. The report is empty when all is well.
pub fn text(findings: &[Diagnostic], model: &Model, root: &std::path::Path) -> String {
    let mut report = String::new();
    for in_file in findings.chunk_by(|a, b| a.path == b.path) {
        let references = in_file
            .iter()
            .filter_map(|finding| match finding.link.as_ref()? {
                (LinkFault::UnknownClass, name) => Some(format!("\t${{{name}}}\n")),
                (LinkFault::UnknownFeature, name) => {
                    Some(format!("\t${{{}\n", name.replacen('.', "}.", 1)))
                }
                _ => None,
            });
        let references: String = references.collect();
        let Some(path) = in_file[0]
            .path
            .as_deref()
            .filter(|_| !references.is_empty())
        else {
            continue;
        };
        let source = paths::relative(root, path);
        let class = model
            .workspace
            .sources
            .binary_search_by_key(&&source, |it| &it.name)
            .map(|it| model.units[it].name.clone());
        let name = class
            .unwrap_or_else(|_| paths::without_extension(paths::file_name(&source)).to_uppercase());
        let _ = writeln!(
            report,
            "class {name}\n-- Source: {source}\n{SIGN}\n{references}"
        );
    }
    report
}
