//! Finds the classes whose features a text links to, so that those of a library can be read first.

use crate::markup::class_link::{ClassLink, is_class_name};

/// The `X` of each `${X}.f`, `[$source X].f` and `{X}.f`.
pub fn classes_with_feature_links(text: &str) -> Vec<&str> {
    let mut names = Vec::new();
    let mut rest = text;
    while let Some((start, link)) = ClassLink::find(rest) {
        if link.feature.is_some() {
            names.push(link.name);
        }
        rest = &rest[start + link.length..];
    }
    for closing_brace in memchr::memmem::find_iter(text.as_bytes(), b"}.") {
        let before = &text[..closing_brace];
        let before_name = before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let name = &before[before_name.len()..];
        if before_name.ends_with('{') && is_class_name(name) {
            names.push(name);
        }
    }
    names.sort_unstable();
    names.dedup();
    names
}
