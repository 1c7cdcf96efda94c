//! Finds the guides in the configured folders, and the files that wiki pages attach by name.
//!
//! The paths that are found are from the root, with `/` between steps.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::output::holds_site;
use crate::support::diagnostic::Diagnostic;
use crate::support::{paths, text};

pub const GUIDE_EXTENSIONS: [&str; 3] = ["md", "markdown", "wiki"];
const ATTACHMENT_FOLDERS: [&str; 2] = ["_images", "_files"];
/// `a.png.data` describes the attachment `a.png`.
const DESCRIPTION_SUFFIX: &str = ".data";
/// Build output, and the parts of a Jekyll site that are not pages.
const SKIPPED_FOLDERS: [&str; 6] = [
    "EIFGENs",
    "node_modules",
    "_site",
    "_includes",
    "_layouts",
    "_drafts",
];

pub struct DiscoveredPages {
    pub books: Vec<Book>,
    pub attachments: Vec<GuideAttachment>,
}

/// A configured folder or file.
pub struct Book {
    pub path: String,
    /// The paths of its guides, except those that an earlier book holds too.
    pub guides: Vec<String>,
}

pub struct GuideAttachment {
    pub path: String,
    /// From the `title=` line of its description. Pages name an image by its title, which need not
    /// be the name of its file.
    pub title: Option<String>,
}

/// Searches each of the `configured` folders and files, but never the `output` folder.
pub fn find(
    root: &Path,
    configured: &[PathBuf],
    output: &Path,
    diagnostics: &mut Vec<Diagnostic>,
) -> DiscoveredPages {
    let mut finder = Finder {
        root,
        output,
        diagnostics,
    };
    let mut books = Vec::new();
    let mut earlier_guides = BTreeSet::new();
    for location in configured {
        if let Some(mut book) = finder.book_at(location) {
            book.guides.retain(|guide| !earlier_guides.contains(guide));
            earlier_guides.extend(book.guides.iter().cloned());
            books.push(book);
        }
    }
    let mut attachments = Vec::new();
    for folder in attachment_folders(root, &books) {
        attachments.extend(finder.attachments_in(&folder));
    }
    DiscoveredPages { books, attachments }
}

pub fn has_guide_extension(path: &Path) -> bool {
    paths::has_extension(path, &GUIDE_EXTENSIONS)
}

/// Whether there is any guide below `folder`.
pub fn holds_guides(folder: &Path, output: &Path) -> bool {
    let walk = WalkDir::new(folder).into_iter();
    let mut entries = walk
        .filter_entry(|entry| !is_skipped(entry, output))
        .flatten();
    entries.any(|entry| has_guide_extension(entry.path()))
}

/// The `_images` and `_files` folders that are beside a wiki page or in any folder above one, even
/// above its book.
fn attachment_folders(root: &Path, books: &[Book]) -> Vec<PathBuf> {
    let mut parents = BTreeSet::new();
    for guide in books.iter().flat_map(|book| &book.guides) {
        if paths::has_extension(guide, &["wiki"]) {
            parents.extend(Path::new(guide).ancestors().skip(1));
        }
    }
    let mut folders = Vec::new();
    for parent in parents {
        for name in ATTACHMENT_FOLDERS {
            let folder = root.join(parent).join(name);
            if folder.is_dir() {
                folders.push(folder);
            }
        }
    }
    folders
}

struct Finder<'a> {
    root: &'a Path,
    output: &'a Path,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Finder<'_> {
    /// The book at a configured location. Warns if it gives no guide.
    fn book_at(&mut self, location: &Path) -> Option<Book> {
        let real = match paths::real(location) {
            Ok(real) => real,
            Err(cause) => {
                self.warn_of_no_guides(location, &cause.to_string());
                return None;
            }
        };
        let Some(path) = paths::below(self.root, &real) else {
            self.warn_of_no_guides(location, "it is outside the root");
            return None;
        };
        let guides = self.files_in(&self.root.join(&path), has_guide_extension);
        if guides.is_empty() {
            self.warn_of_no_guides(location, "there is no `.md` or `.wiki` file");
        }
        Some(Book { path, guides })
    }

    fn warn_of_no_guides(&mut self, location: &Path, cause: &str) {
        let warning = Diagnostic::warning(format!("no guides are read from here: {cause}"));
        self.diagnostics.push(warning.in_file(location));
    }

    fn attachments_in(&mut self, folder: &Path) -> Vec<GuideAttachment> {
        let files = BTreeSet::from_iter(self.files_in(folder, |_| true));
        let mut attachments = Vec::new();
        for path in &files {
            if path.ends_with(DESCRIPTION_SUFFIX) {
                continue;
            }
            // Only a description that the walk found is read, since it is known to be in the root.
            let description = files.get(&format!("{path}{DESCRIPTION_SUFFIX}"));
            let title =
                description.and_then(|description| read_title(&self.root.join(description)));
            attachments.push(GuideAttachment {
                path: path.clone(),
                title,
            });
        }
        attachments
    }

    /// The wanted files at any depth below `folder`, in name order. A symlink to a folder is not
    /// followed.
    fn files_in(&mut self, folder: &Path, is_wanted: fn(&Path) -> bool) -> Vec<String> {
        let output = self.output;
        let walk = WalkDir::new(folder).sort_by_file_name().into_iter();
        let mut files = Vec::new();
        for entry in walk.filter_entry(|entry| !is_skipped(entry, output)) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    self.diagnostics.push(unreadable(&error, folder));
                    continue;
                }
            };
            let path = entry.path();
            if entry.file_type().is_dir() || !is_wanted(path) {
                continue;
            }
            if paths::stays_inside(self.root, path) {
                files.extend(paths::below(self.root, path));
            } else {
                let message = "skipped: this symlink leads to no file inside the root";
                self.diagnostics
                    .push(Diagnostic::warning(message).in_file(path));
            }
        }
        files
    }
}

fn is_skipped(entry: &DirEntry, output: &Path) -> bool {
    // The folder at which the walk starts was asked for, whatever its name.
    if entry.depth() == 0 {
        return false;
    }
    let name = entry.file_name().to_string_lossy();
    // A run with another `--output` may have left a site here, and a site has Markdown in it.
    let is_site =
        entry.path() == output || (entry.file_type().is_dir() && holds_site(entry.path()));
    name.starts_with('.') || SKIPPED_FOLDERS.contains(&name.as_ref()) || is_site
}

/// The warning for an error in the walk through `folder`.
fn unreadable(error: &walkdir::Error, folder: &Path) -> Diagnostic {
    let cause = match error.io_error() {
        Some(cause) => cause.to_string(),
        None => error.to_string(),
    };
    Diagnostic::io("read", error.path().unwrap_or(folder), cause).into_warning()
}

/// The value of the `title=` line in an attachment's description.
fn read_title(description: &Path) -> Option<String> {
    let text = text::read(description).ok()?;
    let title = text.lines().find_map(|line| line.strip_prefix("title="))?;
    Some(title.trim().to_owned())
}
