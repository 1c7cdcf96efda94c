//! A feature's header comment, with what it takes from the versions before it.

use crate::model::{Model, Version};

/// The comment of the last of `versions`. `<Precursor>`, or no comment at all, stands for the one
/// before.
pub fn header_comment(model: &Model, versions: &[Version]) -> String {
    let mut comment = String::new();
    for version in versions {
        let written = model.declaration(version.feature).comment;
        let lines: Vec<&str> = model
            .syntax(version.feature.class)
            .comment_lines(written)
            .collect();
        if lines.iter().any(|line| !line.trim().is_empty()) {
            comment = fill_in(&lines, &comment);
        }
    }
    comment
}

/// Only the first `<Precursor>` is filled in, or a comment could double in length with each
/// version.
fn fill_in(lines: &[&str], inherited: &str) -> String {
    let mut unused = Some(inherited);
    let mut filled = Vec::with_capacity(lines.len());
    for line in lines {
        if is_precursor(line) {
            filled.push(unused.take().unwrap_or_default());
        } else {
            filled.push(line.strip_prefix(' ').unwrap_or(line));
        }
    }
    filled.join("\n")
}

fn is_precursor(line: &str) -> bool {
    line.trim()
        .trim_end_matches('.')
        .eq_ignore_ascii_case("<Precursor>")
}
