//! The files of a folder as one value, which can be compared with another.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use walkdir::WalkDir;

/// The bytes of each file below a folder, by `/`-separated path.
pub type Tree = BTreeMap<String, Vec<u8>>;

/// Reads the files below `folder`. A folder that does not exist has none.
pub fn tree(folder: &Path) -> Tree {
    let mut files = Tree::new();
    for entry in WalkDir::new(folder).into_iter().flatten() {
        if entry.file_type().is_file() {
            let relative = entry.path().strip_prefix(folder).unwrap();
            let name = relative.to_string_lossy().replace('\\', "/");
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

/// The paths that are in one tree only, or differ.
pub fn differences(a: &Tree, b: &Tree) -> Vec<String> {
    let paths: BTreeSet<&String> = a.keys().chain(b.keys()).collect();
    let differing = paths.into_iter().filter(|&path| a.get(path) != b.get(path));
    differing.cloned().collect()
}

/// `tree` without the tool's own state files.
pub fn without_state(mut tree: Tree) -> Tree {
    tree.retain(|path, _| !path.starts_with(".el_eiffel."));
    tree
}
