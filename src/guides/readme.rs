//! Finds the prose that a repository has without a config: its READMEs, and its folders of guides.

use std::fs;
use std::path::{Path, PathBuf};

use super::discover;
use crate::output::manifest;
use crate::support::paths;

/// Best first. Those after `wiki` are shown as plain text.
const README_EXTENSIONS: [&str; 13] = [
    "md",
    "markdown",
    "mdown",
    "mkd",
    "wiki",
    "mediawiki",
    "txt",
    "",
    "text",
    "rst",
    "adoc",
    "textile",
    "org",
];
const GUIDE_FOLDERS: [&str; 2] = ["docs", "doc"];

/// The path from the root of the README in `folder`, in any letter case.
pub fn find_in(root: &Path, folder: &str) -> Option<String> {
    let mut candidates = Vec::new();
    for name in names_in(&root.join(folder)) {
        let (stem, extension) = name.split_once('.').unwrap_or((&name, ""));
        if stem.eq_ignore_ascii_case("readme")
            && let Some(rank) = README_EXTENSIONS
                .iter()
                .position(|it| extension.eq_ignore_ascii_case(it))
            && let Some(path) = paths::follow(folder, &name)
            && root.join(&path).is_file()
            && paths::stays_inside(root, &root.join(&path))
        {
            candidates.push((rank, path));
        }
    }
    candidates.into_iter().min().map(|(_rank, path)| path)
}

/// `docs` and `doc`, in any letter case, unless a site is built there.
pub fn guide_folders(root: &Path, output: &Path) -> Vec<PathBuf> {
    let names = names_in(root);
    let mut folders = Vec::new();
    for wanted in GUIDE_FOLDERS {
        let matching = names
            .iter()
            .filter(|name| name.eq_ignore_ascii_case(wanted));
        folders.extend(matching.map(|name| root.join(name)));
    }
    folders.retain(|folder| {
        let is_site = folder.starts_with(output) || folder.join(manifest::FILE_NAME).exists();
        !is_site && folder.is_dir() && discover::holds_guides(folder, output)
    });
    folders
}

/// Sorted, so that the order of a folder's entries does not matter.
fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries
        .filter_map(|it| it.file_name().into_string().ok())
        .collect();
    names.sort_unstable();
    names
}
