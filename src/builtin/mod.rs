//! The libraries that come with EiffelStudio, for a machine that does not have them.
//!
//! This is a tree of files inside the program, which stands in for the folder `$ISE_LIBRARY`. It
//! holds each library's ECF, reduced to its clusters, libraries and mappings, and the interface of
//! each class as Eiffel text. `README.md` in this folder gives its source and how it is made.
//!
//! A built-in file has a path that starts with the text `$ISE_LIBRARY`. Paths on the disk are
//! absolute, so the two kinds cannot be confused. A "tree path" is the part after that start, with
//! `/` between steps.

mod archive;
pub mod class_names;
pub mod iron;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

pub use archive::{File, SIGNATURE, pack};

use crate::support::diagnostic::Diagnostic;
use crate::support::text;
use archive::Archive;
use class_names::ClassName;

/// The first step of every built-in path.
pub const ROOT: &str = "$ISE_LIBRARY";

static TREE: LazyLock<Archive> =
    LazyLock::new(|| Archive::open(include_bytes!("libraries.bin")).unwrap_or_default());

/// The built-in path for a tree path, whether or not there is anything at it.
pub fn path(tree_path: &str) -> PathBuf {
    PathBuf::from(format!("{ROOT}/{tree_path}"))
}

/// The tree path of a built-in path. `None` for a path on the disk.
pub fn tree_path(path: &Path) -> Option<&str> {
    path.to_str()?.strip_prefix(ROOT)?.strip_prefix('/')
}

pub fn is_builtin(path: &Path) -> bool {
    tree_path(path).is_some()
}

/// The built-in path of the file or folder at `tree_path`, which may be in any letter case.
pub fn find(tree_path: &str) -> Option<PathBuf> {
    TREE.spelling(tree_path).map(path)
}

/// The tree paths of the files in a folder of the tree, at any depth.
pub fn files_below(folder: &str) -> impl Iterator<Item = &'static str> + use<> {
    TREE.files_below(folder)
}

/// The text of a file, which may be built in or on the disk.
pub fn read_from_tree_or_disk(
    path: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String, Diagnostic> {
    let Some(tree_path) = tree_path(path) else {
        return text::read_shown(path, warnings);
    };
    match TREE.text(tree_path) {
        Some(text) => Ok(text.to_owned()),
        None => Err(Diagnostic::io(
            "read",
            path,
            "it is not in the built-in libraries",
        )),
    }
}

/// The name of every class of EiffelStudio's libraries, each once, for links in prose.
pub fn class_names() -> impl Iterator<Item = ClassName<'static>> {
    class_names::parse(TREE.text(class_names::FILE).unwrap_or_default())
}

/// The tree path that `iron:<package>:<project>` means. `None` for an unknown package.
pub fn iron_project(package: &str, project: &str) -> Option<String> {
    iron::locate(TREE.text(iron::FILE)?, package, project)
}
