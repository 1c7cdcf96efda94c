//! Finds the class files in a cluster's folder.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use crate::config::Settings;
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;

/// The folders of the compiler and of version control.
const NEVER_SOURCE: [&str; 7] = ["EIFGENs", "EIFGEN", ".git", ".svn", ".hg", ".bzr", "CVS"];

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct FoundFile {
    /// Its `/`-separated path below the folder that was listed.
    pub name: String,
    pub path: PathBuf,
}

/// Whether `folder` holds no source, because it is a tool's or is the site's `output` folder.
pub fn is_skipped(folder: &Path, output: Option<&Path>) -> bool {
    let name = folder.file_name().unwrap_or_default();
    let is_output = output.is_some_and(|output| output.as_os_str() == folder.as_os_str());
    is_output || NEVER_SOURCE.iter().any(|never| name == *never)
}

pub fn is_class_file(path: &Path) -> bool {
    // macOS leaves a `._x.e` beside each `x.e` on other file systems.
    let name = path.file_name().unwrap_or_default();
    let is_resource_fork = name.as_encoded_bytes().starts_with(b"._");
    paths::has_extension(path, &["e"]) && !is_resource_fork && !paths::is_editor_lock(path)
}

pub fn skipped_symlink(path: &Path) -> Diagnostic {
    Diagnostic::warning("skipped: this symlink is broken or leads outside the root").in_file(path)
}

/// The classes in a cluster's folder. Symlinks are followed as far as they stay inside the root
/// or, for a cluster outside it, inside the cluster.
pub fn classes_in(
    folder: &Path,
    is_recursive: bool,
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<FoundFile> {
    let boundary = if folder.starts_with(&settings.root) {
        &settings.root
    } else {
        folder
    };
    if !paths::stays_inside(boundary, folder) {
        warnings.push(skipped_symlink(folder));
        return Vec::new();
    }
    let mut filter = EntryFilter {
        boundary,
        output: settings.output().ok(),
        linked_folders: FxHashSet::default(),
        warnings: Vec::new(),
    };
    let walker = WalkDir::new(folder)
        .follow_links(true)
        .min_depth(1)
        .max_depth(if is_recursive { usize::MAX } else { 1 })
        .sort_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str()));

    let mut found = Vec::new();
    for entry in walker
        .into_iter()
        .filter_entry(|entry| filter.admits(entry))
    {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {}
            Ok(entry) => {
                if let Some(name) = paths::below(folder, entry.path()) {
                    found.push(FoundFile {
                        name,
                        path: entry.into_path(),
                    });
                }
            }
            Err(error) if error.path().is_some_and(paths::is_editor_lock) => {}
            Err(error) => warnings.push(cannot_list(&error, folder)),
        }
    }
    warnings.extend(filter.warnings);
    found
}

fn cannot_list(error: &walkdir::Error, folder: &Path) -> Diagnostic {
    let cause = match error.io_error() {
        Some(cause) => cause.to_string(),
        None => "a symlink loop".to_owned(),
    };
    Diagnostic::io("list", error.path().unwrap_or(folder), cause).into_warning()
}

/// Decides which files a walk lists, and which folders it enters.
struct EntryFilter<'a> {
    /// The folder that no symlink may lead out of.
    boundary: &'a Path,
    output: Option<&'a Path>,
    /// The real paths of the folders that symlinks have led to.
    linked_folders: FxHashSet<PathBuf>,
    warnings: Vec<Diagnostic>,
}

impl EntryFilter<'_> {
    fn admits(&mut self, entry: &DirEntry) -> bool {
        let is_wanted = if entry.file_type().is_dir() {
            !is_skipped(entry.path(), self.output)
        } else {
            is_class_file(entry.path())
        };
        if is_wanted && entry.path_is_symlink() {
            return self.admits_symlink(entry);
        }
        is_wanted
    }

    fn admits_symlink(&mut self, link: &DirEntry) -> bool {
        let real = paths::real(link.path()).ok();
        let Some(real) = real.filter(|real| real.starts_with(self.boundary)) else {
            self.warnings.push(skipped_symlink(link.path()));
            return false;
        };
        if !link.file_type().is_dir() {
            return true;
        }
        // Each folder is entered once, or links among folders could multiply the walk.
        self.linked_folders.insert(real)
    }
}
