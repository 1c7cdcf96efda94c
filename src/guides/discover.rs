//! Finds the guides in the configured folders, and the files that wiki pages attach by name.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::support::diagnostic::Diagnostic;
use crate::support::{paths, text};

pub const EXTENSIONS: [&str; 3] = ["md", "markdown", "wiki"];
const ATTACHMENT_FOLDERS: [&str; 2] = ["_images", "_files"];
/// Build output, and the parts of a Jekyll site that are not pages.
const SKIPPED_FOLDERS: [&str; 6] = [
    "EIFGENs",
    "node_modules",
    "_site",
    "_includes",
    "_layouts",
    "_drafts",
];

/// All paths are from the root.
#[derive(Default)]
pub struct Found {
    /// The configured folders and files.
    pub books: Vec<String>,
    /// Each with the index of the first book that holds it.
    pub guides: Vec<(usize, String)>,
    pub attachments: Vec<Attachment>,
}

pub struct Attachment {
    pub path: String,
    /// From the `title=` line of `<path>.data`. Pages name an image by its title, which need not be its file's name.
    pub title: Option<String>,
}

pub fn walk(
    root: &Path,
    folders: &[PathBuf],
    skip: &Path,
    diagnostics: &mut Vec<Diagnostic>,
) -> Found {
    let mut found = Found::default();
    let (mut seen, mut attachment_folders) = (BTreeSet::new(), BTreeSet::new());
    for configured in folders {
        let warning = |cause: &str| {
            Diagnostic::warning(format!("no guides are read from here: {cause}"))
                .in_file(configured)
        };
        let book = match configured
            .canonicalize()
            .map(|real| paths::below(root, &real))
        {
            Ok(Some(book)) => book,
            Ok(None) => {
                diagnostics.push(warning("it is outside the root"));
                continue;
            }
            Err(cause) => {
                diagnostics.push(warning(&cause.to_string()));
                continue;
            }
        };
        let mut guides = files_in(root, &root.join(&book), skip, is_guide, diagnostics);
        if guides.is_empty() {
            diagnostics.push(warning("there is no `.md` or `.wiki` file"));
        }
        guides.retain(|path| seen.insert(path.clone()));
        // A page finds its images beside it or in a folder above, which may be above the book too.
        let wiki_pages = guides
            .iter()
            .filter(|path| paths::has_extension(path, &["wiki"]));
        attachment_folders.extend(
            wiki_pages
                .flat_map(|page| Path::new(page).ancestors().skip(1))
                .map(Path::to_owned),
        );
        found
            .guides
            .extend(guides.into_iter().map(|path| (found.books.len(), path)));
        found.books.push(book);
    }
    let folders = attachment_folders
        .iter()
        .flat_map(|parent| ATTACHMENT_FOLDERS.map(|name| root.join(parent).join(name)));
    for folder in folders.filter(|folder| folder.is_dir()) {
        found.attachments.extend(attachments(
            root,
            files_in(root, &folder, skip, |_| true, diagnostics),
        ));
    }
    found
}

fn attachments(root: &Path, files: Vec<String>) -> impl Iterator<Item = Attachment> {
    let (data, files): (BTreeSet<_>, BTreeSet<_>) =
        files.into_iter().partition(|path| path.ends_with(".data"));
    files.into_iter().map(move |path| {
        let data = data
            .get(&format!("{path}.data"))
            .and_then(|data| text::read(&root.join(data)).ok())
            .unwrap_or_default();
        let title = data
            .lines()
            .find_map(|line| line.strip_prefix("title="))
            .map(|title| title.trim().to_owned());
        Attachment { path, title }
    })
}

pub fn is_guide(path: &Path) -> bool {
    paths::has_extension(path, &EXTENSIONS)
}

/// In name order. A symlink to a folder is not followed.
fn files_in(
    root: &Path,
    folder: &Path,
    skip: &Path,
    wanted: fn(&Path) -> bool,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<String> {
    let is_skipped = |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        name.starts_with('.') || SKIPPED_FOLDERS.contains(&name.as_ref()) || entry.path() == skip
    };
    let mut files = Vec::new();
    for entry in WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| entry.depth() == 0 || !is_skipped(entry))
    {
        match entry {
            Ok(entry) if entry.file_type().is_dir() || !wanted(entry.path()) => {}
            Ok(entry) if paths::stays_inside(root, entry.path()) => {
                files.extend(paths::below(root, entry.path()))
            }
            Ok(entry) => diagnostics.push(
                Diagnostic::warning("skipped: this symlink leads to no file inside the root")
                    .in_file(entry.path()),
            ),
            Err(error) => {
                let cause = error
                    .io_error()
                    .map_or_else(|| error.to_string(), ToString::to_string);
                diagnostics.push(
                    Diagnostic::io("read", error.path().unwrap_or(folder), cause).into_warning(),
                );
            }
        }
    }
    files
}
