//! Finds EiffelStudio's libraries: in an installation on the disk, or else among the built-in ones.

use std::path::{Path, PathBuf};

use super::wildcard;
use crate::builtin;
use crate::ecf::syntax::file;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::paths;

/// The variables that name an installation, in the order in which they are tried. The compiler
/// takes a library once however it is reached, so here both mean the same folders.
pub const VARIABLES: [&str; 2] = ["ISE_LIBRARY", "ISE_EIFFEL"];

pub const EIFFEL_BASE: &str = "library/base/base.ecf";

/// Where EiffelBase has kept `ANY`, today and before version 6.
const ANY_FILES: [&str; 2] = [
    "library/base/elks/kernel/any.e",
    "library/base/kernel/any.e",
];

pub struct Installation {
    /// The folders that the variables name.
    roots: Vec<PathBuf>,
    /// A folder of the repository that its ECFs seem to mean by `$ISE_LIBRARY`, though it holds no
    /// EiffelBase. Some authors keep their own library inside the installation.
    own_folder: Option<PathBuf>,
    uses_builtin: bool,
}

impl Installation {
    /// The installation in `roots`, of which there may be none, with the built-in libraries
    /// behind it.
    pub fn new(roots: Vec<PathBuf>) -> Self {
        Self {
            roots,
            own_folder: None,
            uses_builtin: true,
        }
    }

    /// The installation in `root` and nothing else.
    pub fn only(root: PathBuf) -> Self {
        Self {
            uses_builtin: false,
            ..Self::new(vec![root])
        }
    }

    pub fn is_on_disk(&self) -> bool {
        !self.roots.is_empty()
    }

    /// Takes in a folder of the repository under which most of the `$ISE_LIBRARY` paths exist.
    /// It is the installation only if it has EiffelBase's classes, since any repository may have
    /// a `library/base/base.ecf` of its own.
    pub fn take_guess(&mut self, folder: PathBuf) {
        if ANY_FILES.iter().any(|any| folder.join(any).is_file()) {
            self.roots.push(folder);
        } else {
            self.own_folder.get_or_insert(folder);
        }
    }

    /// Where the path that follows `$ISE_LIBRARY` leads. The result may not exist.
    pub fn locate(&self, written: &str) -> PathBuf {
        let written = written.trim_start_matches(['/', '\\']);
        let spellings = spellings(written);
        self.roots
            .iter()
            .find_map(|root| on_disk(root, &spellings))
            .or_else(|| self.builtin(&spellings))
            .or_else(|| on_disk(self.own_folder.as_deref()?, &spellings))
            .unwrap_or_else(|| self.missing(written))
    }

    /// The tree path that `iron:<package>:<project>` means.
    pub fn iron_project(&self, package: &str, project: &str) -> Option<String> {
        if !self.uses_builtin {
            return None;
        }
        builtin::iron_project(package, project)
    }

    /// The `/`-separated path of `file` below `$ISE_LIBRARY`, if it is one of EiffelStudio's.
    pub fn tree_path(&self, file: &Path) -> Option<String> {
        match builtin::tree_path(file) {
            Some(tree_path) => Some(tree_path.to_owned()),
            None => self.roots.iter().find_map(|root| paths::below(root, file)),
        }
    }

    /// A note if a variable is set, but to no installation. Nothing else would show that slip,
    /// because the built-in libraries step in.
    pub fn check(&self) -> Option<Diagnostic> {
        let root = self.roots.first()?;
        if self.roots.iter().any(|root| root.join("library").is_dir()) {
            return None;
        }
        let message = format!(
            "ISE_LIBRARY or ISE_EIFFEL names {}, which has no `library` folder, \
            so the built-in libraries are used",
            paths::with_slashes(root)
        );
        Some(Diagnostic::new(Severity::Note, message))
    }

    fn builtin(&self, spellings: &[String]) -> Option<PathBuf> {
        if !self.uses_builtin {
            return None;
        }
        spellings
            .iter()
            .find_map(|written| builtin::find(&paths::follow("", written)?))
    }

    /// The path to report as missing. With no installation it is a built-in one, of which nothing
    /// is reported.
    fn missing(&self, written: &str) -> PathBuf {
        match self.roots.first() {
            Some(root) => paths::join(root, written),
            None => builtin::path(written),
        }
    }
}

/// `written`, and for an ECF such as `base-safe.ecf` also `base.ecf`. EiffelStudio once shipped
/// such variants, and many projects still name them.
fn spellings(written: &str) -> Vec<String> {
    let mut spellings = vec![written.to_owned()];
    if paths::has_extension(written, &["ecf"]) {
        let plain = format!("{}.ecf", file::without_variant_suffixes(written));
        if plain != written {
            spellings.push(plain);
        }
    }
    spellings
}

/// The first of `spellings` that exists below `root`.
fn on_disk(root: &Path, spellings: &[String]) -> Option<PathBuf> {
    let mut candidates = spellings.iter().map(|it| wildcard::join(root, it));
    candidates.find(|path| path.exists())
}
