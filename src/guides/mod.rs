//! Folders of Markdown and wiki pages, read into guides whose links are resolved and whose ids are
//! unique.
//!
//! A *book* is one entry of the config's `guides` list: a folder, or a single file.

mod catalog;
mod discover;
mod files;
mod guide;
mod ids;
mod links;
mod names;
mod page;
mod resolver;
#[cfg(test)]
mod tests;
mod tree;

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::support::diagnostic::Diagnostic;
use crate::support::paths;
use catalog::Catalog;
use discover::Attachment;
use files::Files;
use page::Page;

pub use guide::{Guide, Guides, Node};

/// Reads every guide in `books`. `root` is canonical. Nothing is read from the `output` folder.
pub fn load(
    root: &Path,
    books: &[PathBuf],
    output: &Path,
    diagnostics: &mut Vec<Diagnostic>,
) -> Guides {
    let found = discover::find(root, books, output, diagnostics);
    let mut pages_in_order = Vec::new();
    let mut tree = Vec::new();
    for book in found.books {
        let pages = read_pages(root, book.guides, diagnostics);
        if !pages.is_empty() {
            tree.push(tree::arrange(root, &book.path, pages, &mut pages_in_order));
        }
    }
    let files = Files {
        root,
        output: Some(output),
    };
    let pages = resolve_links(pages_in_order, &found.attachments, &files, diagnostics);
    Guides { pages, tree }
}

/// Reads the root's `README.md`, in any letter case.
pub fn load_readme(root: &Path, diagnostics: &mut Vec<Diagnostic>) -> Option<Guide> {
    let name = find_readme(root)?;
    let pages = read_pages(root, vec![name], diagnostics);
    let files = Files { root, output: None };
    resolve_links(pages, &[], &files, diagnostics).pop()
}

/// The README's file name. If there are several, the first in name order is taken, so that the
/// order of the folder's entries does not matter.
fn find_readme(root: &Path) -> Option<String> {
    let is_readme = |name: &String| {
        name.eq_ignore_ascii_case("README.md") && paths::stays_inside(root, &root.join(name))
    };
    let entries = fs::read_dir(root).ok()?.flatten();
    let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
    names.filter(is_readme).min()
}

/// Reads pages in parallel. One that cannot be read is left out, with a warning.
fn read_pages(root: &Path, paths: Vec<String>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Page> {
    let results: Vec<_> = paths
        .into_par_iter()
        .map(|path| Page::read(root, path))
        .collect();
    let mut pages = Vec::new();
    for result in results {
        match result {
            Ok(page) => pages.push(page),
            Err(unreadable) => diagnostics.push(unreadable.into_warning()),
        }
    }
    pages
}

/// Resolves the links of all pages in parallel, and reports in the order of the pages.
fn resolve_links(
    mut pages: Vec<Page>,
    attachments: &[Attachment],
    files: &Files,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Guide> {
    let catalog = Catalog::new(&mut pages, attachments);
    let linked_pages: Vec<_> = pages
        .into_par_iter()
        .map(|page| links::resolve(page, &catalog, files))
        .collect();
    let mut guides = Vec::new();
    for page in linked_pages {
        guides.push(page.guide);
        diagnostics.extend(page.diagnostics);
    }
    guides
}
