//! Another version of a repository, which lies in another folder than its ECFs expect.

use std::path::{Path, PathBuf};

/// A variable such as `$GOBO` leads into the working tree. For a copy of another version, it must
/// lead to the same place in that copy.
#[derive(Clone, Debug)]
pub struct Relocation {
    pub original: PathBuf,
    pub copy: PathBuf,
    /// Whether the folders around the copy are the user's, so that `../other` may mean one of them.
    pub has_neighbours: bool,
}

impl Relocation {
    /// The copy's counterpart of a path in the original. Any other path stays as it is.
    pub fn to_copy(&self, path: &Path) -> PathBuf {
        // One folder may lie in the other, and then the inner one has the path.
        let is_in_copy = path.starts_with(&self.copy) && !self.original.starts_with(&self.copy);
        match path.strip_prefix(&self.original) {
            Ok(rest) if !is_in_copy => joined(&self.copy, rest),
            _ => path.to_owned(),
        }
    }

    /// Where a location leads that is written in `folder`. `locate` finds it from any folder. One
    /// that leaves the copy leads where it would from the original.
    pub fn locate(&self, folder: &Path, locate: impl Fn(&Path) -> PathBuf) -> PathBuf {
        let path = locate(folder);
        let is_found = path.starts_with(&self.copy) || (self.has_neighbours && path.exists());
        match folder.strip_prefix(&self.copy) {
            Ok(rest) if !is_found => self.to_copy(&locate(&joined(&self.original, rest))),
            _ => self.to_copy(&path),
        }
    }
}

/// Unlike `join`, this adds no final slash for an empty `rest`.
fn joined(folder: &Path, rest: &Path) -> PathBuf {
    folder.components().chain(rest.components()).collect()
}
