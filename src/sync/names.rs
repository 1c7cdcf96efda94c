//! The names of the tool's own files on the server. All start with a dot, so web servers mostly
//! hide them.

use std::collections::BTreeMap;

use crate::output::manifest::{Digest, STATE_PREFIX};
use crate::support::paths;

pub const MANIFEST: &str = ".el_eiffel.server";
/// The next manifest, while it is uploaded.
pub const NEXT_MANIFEST: &str = ".el_eiffel.server.tmp";
/// A folder that holds a token of the sync that has the lock.
pub const LOCK: &str = ".el_eiffel.lock";
const KEPT_PREFIX: &str = ".el_eiffel.kept.";
const TEMPORARY_MARK: &str = ".tmp";

/// The path of `name` in `folder`, where the empty folder is the site's own.
pub fn join(folder: &str, name: &str) -> String {
    if folder.is_empty() {
        name.to_owned()
    } else {
        format!("{folder}/{name}")
    }
}

/// Where the file or folder `path` waits until it is whole. The name depends on the content, so
/// whatever an earlier run left under it was meant to be the same.
pub fn temporary(path: &str, content: Digest) -> String {
    let name_crc = crc32fast::hash(paths::file_name(path).as_bytes());
    let name = format!(
        "{STATE_PREFIX}{name_crc:08x}{:08x}{TEMPORARY_MARK}",
        content.crc
    );
    join(paths::folder(path), &name)
}

/// Where a file waits while the one at `temporary` takes its place.
pub fn displaced_by(temporary: &str) -> String {
    format!("{temporary}.old")
}

/// Where somebody else's file is kept. `count` starts at 1, and rises until the name is free.
pub fn kept(path: &str, count: u32) -> String {
    let name = paths::file_name(path);
    let hidden = match count {
        1 => format!("{KEPT_PREFIX}{name}"),
        _ => format!("{KEPT_PREFIX}{count}.{name}"),
    };
    join(paths::folder(path), &hidden)
}

/// Whether `name` is a temporary name, or one that a server made from it, as Pure-FTPd does by
/// adding `.1`.
pub fn is_temporary(name: &str) -> bool {
    name.starts_with(STATE_PREFIX)
        && !name.starts_with(KEPT_PREFIX)
        && name.contains(TEMPORARY_MARK)
}

/// Groups `items` by the depth of the folder that `folder_of` gives, outermost first, so that no
/// folder is handled at the same time as its parent.
pub fn by_depth<T>(
    items: impl IntoIterator<Item = T>,
    folder_of: impl Fn(&T) -> &str,
) -> Vec<Vec<T>> {
    let mut levels = BTreeMap::<usize, Vec<T>>::new();
    for item in items {
        let depth = folder_of(&item).split_terminator('/').count();
        levels.entry(depth).or_default().push(item);
    }
    levels.into_values().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_temporary_name_of_the_first_release_is_kept() {
        assert_eq!(
            temporary("a/new.html", Digest::of(b"page")),
            "a/.el_eiffel.28268547140ab620.tmp"
        );
    }

    #[test]
    fn a_kept_file_is_never_taken_for_a_temporary_one() {
        assert!(is_temporary(&displaced_by(&temporary(
            "a.html",
            Digest::of(b"page")
        ))));
        assert!(is_temporary(NEXT_MANIFEST));
        assert!(!is_temporary(&kept("notes.tmp", 1)));
        assert!(!is_temporary(MANIFEST));
    }
}
