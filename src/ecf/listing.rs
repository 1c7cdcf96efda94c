//! Finds class files and ECFs on the disk.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use rustc_hash::FxHashSet;
use walkdir::{DirEntry, WalkDir};

use crate::config::Settings;
use crate::output::manifest;
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;

/// A file, and its `/`-separated path below the folder that was listed.
pub type Found = (String, PathBuf);

/// The files of a whole repository, less those that are ignored. Each list is sorted.
#[derive(Default)]
pub struct Inventory {
    pub classes: Vec<Found>,
    pub ecfs: Vec<Found>,
}

fn is_skipped(folder: &Path, output: Option<&Path>) -> bool {
    const NEVER_SOURCE: [&str; 7] = ["EIFGENs", "EIFGEN", ".git", ".svn", ".hg", ".bzr", "CVS"];
    let name = folder.file_name().unwrap_or_default();
    NEVER_SOURCE.iter().any(|never| name == *never)
        || output.is_some_and(|it| it.as_os_str() == folder.as_os_str())
}

/// `._x.e` is the resource fork that macOS leaves on other file systems.
fn is_class_file(path: &Path) -> bool {
    paths::has_extension(path, &["e"])
        && !path
            .file_name()
            .is_some_and(|it| it.as_encoded_bytes().starts_with(b"._"))
}

fn leaves_root(path: &Path) -> Diagnostic {
    Diagnostic::warning("skipped: this symlink is broken or leads outside the root").in_file(path)
}

impl Inventory {
    /// Links to folders are not followed: what they lead to is either met anyway, or outside the root.
    pub fn take(settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Self {
        let (root, output) = (&settings.root, settings.output.clone().ok());
        let (sender, found) = mpsc::channel();
        ignore::WalkBuilder::new(root)
            .standard_filters(false)
            .git_ignore(true)
            .git_exclude(true)
            .ignore(true)
            .require_git(false)
            .threads(rayon::current_num_threads())
            .filter_entry(move |entry| !is_skipped(entry.path(), output.as_deref()))
            .build_parallel()
            .run(|| {
                Box::new(|entry| {
                    let result = match entry {
                        Err(cause) => {
                            Some(Err(Diagnostic::warning(format!("cannot list: {cause}"))))
                        }
                        Ok(entry) if entry.file_type().is_some_and(|kind| kind.is_dir()) => None,
                        Ok(entry) if !is_class_file(entry.path()) && !is_ecf(entry.path()) => None,
                        Ok(link)
                            if link.path_is_symlink()
                                && !paths::stays_inside(root, link.path()) =>
                        {
                            Some(Err(leaves_root(link.path())))
                        }
                        Ok(entry) => paths::below(root, entry.path())
                            .map(|name| Ok((name, entry.into_path()))),
                    };
                    result
                        .into_iter()
                        .for_each(|result| drop(sender.send(result)));
                    ignore::WalkState::Continue
                })
            });
        let mut inventory = Self::default();
        for result in found.try_iter() {
            match result {
                Ok(file) if is_ecf(&file.1) => inventory.ecfs.push(file),
                Ok(file) => inventory.classes.push(file),
                Err(warning) => warnings.push(warning),
            }
        }
        warnings.extend(settings.output().ok().and_then(classes_in_new_output));
        inventory.classes.sort_unstable();
        inventory.ecfs.sort_unstable();
        inventory
    }

    /// The classes in `folder`, which is given from the root.
    pub fn classes_in(&self, folder: &str, is_recursive: bool) -> Vec<Found> {
        let prefix = if folder.is_empty() {
            String::new()
        } else {
            format!("{folder}/")
        };
        let first = self.classes.partition_point(|(name, _)| *name < prefix);
        let inside = self.classes[first..]
            .iter()
            .map_while(|(name, path)| Some((name.strip_prefix(&prefix)?, path)));
        let wanted = inside.filter(|(name, _)| is_recursive || !name.contains('/'));
        wanted
            .map(|(name, path)| (name.to_owned(), path.clone()))
            .collect()
    }
}

/// A folder that happens to be called `site` may be source. Once it holds a site, its owner has chosen.
fn classes_in_new_output(output: &Path) -> Option<Diagnostic> {
    let mut files = WalkDir::new(output).into_iter().flatten();
    let holds_classes =
        !output.join(manifest::FILE_NAME).exists() && files.any(|file| is_class_file(file.path()));
    let message =
        "the classes in the output folder are not published; choose another with --output";
    holds_classes.then(|| Diagnostic::warning(message).in_file(output))
}

fn is_ecf(path: &Path) -> bool {
    paths::has_extension(path, &["ecf", "pecf"])
}

/// The classes in a cluster's folder. Symlinks are followed as far as they stay inside the root or, for a cluster
/// outside it, inside the cluster.
pub fn walk(
    folder: &Path,
    is_recursive: bool,
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Found> {
    let boundary = if folder.starts_with(&settings.root) {
        &settings.root
    } else {
        folder
    };
    if !paths::stays_inside(boundary, folder) {
        warnings.push(leaves_root(folder));
        return Vec::new();
    }
    let mut linked_folders = FxHashSet::default();
    let mut escapes = Vec::new();
    let is_wanted = |entry: &DirEntry| {
        let is_folder = entry.file_type().is_dir();
        if if is_folder {
            is_skipped(entry.path(), settings.output().ok())
        } else {
            !is_class_file(entry.path())
        } {
            return false;
        }
        match entry.path_is_symlink().then(|| entry.path().canonicalize()) {
            None => true,
            // Each folder once, or links among folders could multiply the walk.
            Some(Ok(real)) if real.starts_with(boundary) => {
                !is_folder || linked_folders.insert(real)
            }
            Some(_) => {
                escapes.push(leaves_root(entry.path()));
                false
            }
        }
    };
    let walker = WalkDir::new(folder)
        .follow_links(true)
        .min_depth(1)
        .max_depth(if is_recursive { usize::MAX } else { 1 });
    let by_path = |a: &DirEntry, b: &DirEntry| a.path().as_os_str().cmp(b.path().as_os_str());
    let mut found = Vec::new();
    for entry in walker.sort_by(by_path).into_iter().filter_entry(is_wanted) {
        match entry {
            Ok(entry) if entry.file_type().is_dir() => {}
            Ok(entry) => found
                .extend(paths::below(folder, entry.path()).map(|name| (name, entry.into_path()))),
            Err(error) => {
                let cause = error
                    .io_error()
                    .map_or("a symlink loop".to_owned(), ToString::to_string);
                warnings.push(
                    Diagnostic::io("list", error.path().unwrap_or(folder), cause).into_warning(),
                );
            }
        }
    }
    warnings.append(&mut escapes);
    found
}
