//! `*` in a location, where it stands for a version number.

use std::path::{Path, PathBuf};

use crate::support::paths;

/// Joins `written`, in any letter case, to `base`. If it has a `*`, the result is the last path
/// that matches, which is likely to be the newest version.
pub fn join(base: &Path, written: &str) -> PathBuf {
    let path = paths::find(base, written);
    if !written.contains('*') {
        return path;
    }
    last_match(&path).unwrap_or(path)
}

/// Only `*` is special in `pattern`.
fn last_match(pattern: &Path) -> Option<PathBuf> {
    let pattern = pattern.to_str()?;
    let plain_pieces = pattern.split('*').filter(|piece| !piece.is_empty());
    let escaped: Vec<_> = plain_pieces.map(glob::Pattern::escape).collect();
    let mut glob_pattern = escaped.join("*");
    if pattern.ends_with('*') {
        glob_pattern.push('*');
    }
    let in_any_case = glob::MatchOptions {
        case_sensitive: false,
        ..glob::MatchOptions::new()
    };
    glob::glob_with(&glob_pattern, in_any_case)
        .ok()?
        .flatten()
        .max()
}
