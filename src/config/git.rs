//! What is known of a checkout, read from git's files without running git.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::git_config::GitConfig;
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
    remote_urls(root)
        .iter()
        .find_map(|url| git_remote::web_page(url))
}

/// The host of the first remote of the checkout around `folder`, if no remote has a known one.
pub fn unknown_host_around(folder: &Path) -> Option<String> {
    let urls = remote_urls(top_level(folder)?);
    if urls.iter().any(|url| git_remote::web_page(url).is_some()) {
        return None;
    }
    urls.iter()
        .find_map(|url| git_remote::host(url))
        .map(str::to_owned)
}

/// Those of `origin` first. Each is given as git would use it, and then as it is written, since an
/// `insteadOf` may lead from a known host to a mirror.
fn remote_urls(top: &Path) -> Vec<String> {
    let Some(folder) = shared_git_folder(top) else {
        return Vec::new();
    };
    let config = GitConfig::with_global(&folder.join("config"));
    let mut remotes = Vec::from_iter(config.values("remote", "url"));
    remotes.sort_by_key(|&(name, _)| name != "origin");
    let mut urls = Vec::new();
    for (_, written) in remotes {
        urls.extend(config.rewritten(written));
        urls.push(written.to_owned());
    }
    urls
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
    let list = GitConfig::of_file(&top.join(".gitmodules"));
    let urls = BTreeMap::from_iter(list.values("submodule", "url"));
    list.values("submodule", "path")
        .map(|(name, path)| Submodule {
            folder: paths::join(top, path),
            web_address: urls.get(name).and_then(|url| git_remote::web_page(url)),
        })
        .collect()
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
