//! Folders of Markdown and wiki pages, read into guides whose links are resolved and whose ids are unique.

mod catalog;
mod discover;
mod files;
mod ids;
mod links;
mod page;
mod tree;

use std::fs;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use crate::markup::Events;
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;
use catalog::Catalog;
use discover::Attachment;
use files::Files;
use page::Page;

#[derive(Debug, Default)]
pub struct Guides {
    /// In reading order.
    pub pages: Vec<Guide>,
    /// One node for each configured folder that holds a guide.
    pub tree: Vec<Node>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Node {
    pub title: String,
    /// Index into `Guides::pages`. A folder has one when it has a page of its own.
    pub page: Option<usize>,
    pub children: Vec<Node>,
}

#[derive(Debug)]
pub struct Guide {
    /// From the root, with `/` between steps.
    pub path: String,
    pub title: String,
    /// The source, which the events' offsets point into.
    pub text: String,
    /// Without the title heading. Every link's and image's destination is a `markup::Target`.
    pub events: Events,
    /// The id of the title heading, which links may name.
    pub title_anchor: Option<String>,
    pub headings: Vec<Heading>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Heading {
    /// From 2, and never more than one below the heading before it.
    pub level: u8,
    pub text: String,
    pub anchor: String,
}

/// Reads every guide in `folders`, each of which may also be a single file. `root` is canonical, and `skip` is the
/// output folder.
pub fn load(
    root: &Path,
    folders: &[PathBuf],
    skip: &Path,
    diagnostics: &mut Vec<Diagnostic>,
) -> Guides {
    let found = discover::walk(root, folders, skip, diagnostics);
    let read: Vec<_> = found
        .guides
        .into_par_iter()
        .map(|(book, path)| (book, Page::read(root, path)))
        .collect();
    let mut books: Vec<_> = found
        .books
        .into_iter()
        .map(|folder| (folder, Vec::new()))
        .collect();
    for (book, page) in read {
        match page {
            Ok(page) => books[book].1.push(page),
            Err(unreadable) => diagnostics.push(unreadable.into_warning()),
        }
    }
    let (pages, tree) = tree::arrange(root, books);
    Guides {
        pages: resolve(
            pages,
            &found.attachments,
            &Files {
                root,
                skip: Some(skip),
            },
            diagnostics,
        ),
        tree,
    }
}

/// Reads the root's `README.md`, in any letter case.
pub fn load_readme(root: &Path, diagnostics: &mut Vec<Diagnostic>) -> Option<Guide> {
    let names = fs::read_dir(root)
        .ok()?
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let name = names
        .filter(|name| {
            name.eq_ignore_ascii_case("README.md") && paths::stays_inside(root, &root.join(name))
        })
        .min()?;
    let page = Page::read(root, name)
        .map_err(|unreadable| diagnostics.push(unreadable.into_warning()))
        .ok()?;
    resolve(vec![page], &[], &Files { root, skip: None }, diagnostics).pop()
}

fn resolve(
    mut pages: Vec<Page>,
    attachments: &[Attachment],
    files: &Files,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Guide> {
    let catalog = Catalog::new(&mut pages, attachments);
    let resolved: Vec<_> = pages
        .into_par_iter()
        .map(|page| links::resolve(page, &catalog, files))
        .collect();
    let (guides, findings): (Vec<_>, Vec<_>) = resolved.into_iter().unzip();
    diagnostics.extend(findings.into_iter().flatten());
    guides
}

#[cfg(test)]
mod tests;
