//! What is known of a checkout, read from git's files without running git.

use std::path::{Path, PathBuf};

use super::{git_index, git_remote};
use crate::support::{paths, text};

/// The top folder of the checkout that holds `folder`.
pub fn top_level(folder: &Path) -> Option<&Path> {
    folder
        .ancestors()
        .find(|ancestor| ancestor.join(".git").exists())
}

/// The address of `origin`, or else of the first remote, when `root` is the top of a checkout.
pub fn web_address(root: &Path) -> Option<String> {
    let config = text::read(&shared_git_folder(root)?.join("config")).ok()?;
    let mut section = "";
    let mut first_address = None;
    for line in config.lines().map(str::trim) {
        if line.starts_with('[') {
            section = line;
        } else if section.starts_with("[remote")
            && let Some((key, url)) = line.split_once('=')
            && key.trim().eq_ignore_ascii_case("url")
            && let Some(address) = git_remote::web_page(url)
        {
            if section.contains("\"origin\"") {
                return Some(address);
            }
            first_address.get_or_insert(address);
        }
    }
    first_address
}

/// Like [`web_address`], for any folder of a checkout. A folder in which git tracks nothing, such
/// as a download, is no part of the repository around it.
pub fn web_address_around(folder: &Path) -> Option<String> {
    let top = top_level(folder)?;
    if top != folder {
        let prefix = format!("{}/", paths::below(top, folder)?);
        let tracked = tracked_paths(top);
        if !tracked.is_empty() && !tracked.iter().any(|path| path.starts_with(&prefix)) {
            return None;
        }
    }
    web_address(top)
}

/// The paths from `top`, sorted.
pub fn tracked_paths(top: &Path) -> Vec<String> {
    match own_git_folder(top) {
        Some(folder) => git_index::tracked_paths(&folder),
        None => Vec::new(),
    }
}

/// The commit that is checked out at `top`, if no branch is. That is how git leaves a submodule.
pub fn pinned_commit(top: &Path) -> Option<String> {
    let head = text::read(&own_git_folder(top)?.join("HEAD")).ok()?;
    let commit = head.trim();
    let is_hash = !commit.is_empty() && commit.bytes().all(|it| it.is_ascii_hexdigit());
    is_hash.then(|| commit.to_owned())
}

pub struct Submodule {
    pub folder: PathBuf,
    pub web_address: Option<String>,
}

/// Those that the `.gitmodules` in `top` lists.
pub fn submodules(top: &Path) -> Vec<Submodule> {
    let list = text::read(&top.join(".gitmodules")).unwrap_or_default();
    let mut submodules = Vec::new();
    for section in list.split("[submodule") {
        let value_of = |wanted: &str| {
            let mut pairs = section.lines().filter_map(|line| line.split_once('='));
            let (_, value) = pairs.find(|(key, _)| key.trim() == wanted)?;
            Some(value)
        };
        if let Some(path) = value_of("path") {
            submodules.push(Submodule {
                folder: paths::join(top, &git_remote::config_value(path)),
                web_address: value_of("url").and_then(git_remote::web_page),
            });
        }
    }
    submodules
}

/// The folder that holds the index and `HEAD` of the checkout at `top`.
fn own_git_folder(top: &Path) -> Option<PathBuf> {
    let dot_git = top.join(".git");
    if dot_git.is_dir() {
        return Some(dot_git);
    }
    // In a worktree or a submodule, `.git` is a file that points at the real folder.
    let pointer = text::read(&dot_git).ok()?;
    Some(top.join(pointer.strip_prefix("gitdir:")?.trim()))
}

/// The folder that holds git's config, which all worktrees share.
fn shared_git_folder(top: &Path) -> Option<PathBuf> {
    let own_folder = own_git_folder(top)?;
    match text::read(&own_folder.join("commondir")) {
        Ok(shared) => Some(own_folder.join(shared.trim())),
        Err(_) => Some(own_folder),
    }
}
