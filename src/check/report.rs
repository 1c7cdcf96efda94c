//! Eiffel-View's report of invalid class links, which it writes as Eiffel for the sake of
//! highlighting.

use std::fmt::Write;
use std::path::Path;

use crate::model::Model;
use crate::support::diagnostic::{Diagnostic, LinkFault};
use crate::support::paths;

/// By this line a file is known to be a report, and safe to replace.
pub const SIGN: &str = "-- Invalid references:";

/// `findings` must be sorted by file. The report is empty when all is well.
pub fn text(findings: &[Diagnostic], model: &Model, root: &Path) -> String {
    let mut report = String::new();
    for in_one_file in findings.chunk_by(|a, b| a.path == b.path) {
        let references: Vec<String> = in_one_file
            .iter()
            .filter(|it| it.is_broken_link())
            .filter_map(invalid_reference)
            .collect();
        let Some(path) = &in_one_file[0].path else {
            continue;
        };
        if references.is_empty() {
            continue;
        }
        let source = paths::relative(root, path);
        let name = match model.class_at(&source) {
            Some(class) => model.name(class).to_owned(),
            None => paths::without_extension(paths::file_name(&source)).to_uppercase(),
        };
        let _ = writeln!(report, "class {name}\n-- Source: {source}\n{SIGN}");
        for reference in references {
            let _ = writeln!(report, "\t{reference}");
        }
        report.push('\n');
    }
    report
}

/// `${CLASS}` or `${CLASS}.feature`, if that is what the finding is about.
fn invalid_reference(finding: &Diagnostic) -> Option<String> {
    match finding.link.as_ref()? {
        (LinkFault::UnknownClass, class) => Some(format!("${{{class}}}")),
        (LinkFault::UnknownFeature, subject) => {
            let (class, feature) = subject.split_once('.')?;
            Some(format!("${{{class}}}.{feature}"))
        }
        _ => None,
    }
}
