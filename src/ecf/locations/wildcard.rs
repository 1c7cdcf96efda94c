//! `*` in a location, where it stands for a version number.

use std::path::{Path, PathBuf};

use crate::support::paths;

/// Joins `written` to `base`. If it has a `*`, the result is the last path that matches, which is
/// likely to be the newest version.
pub fn join(base: &Path, written: &str) -> PathBuf {
    let path = paths::join(base, written);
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
    glob::glob(&glob_pattern).ok()?.flatten().max()
}
