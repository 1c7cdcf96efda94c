//! Where the files below the root are shown on the web. The root may be a sub-folder of its
//! checkout, and may hold other checkouts.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rayon::prelude::*;

use super::git;
use super::settings::Settings;
use crate::support::paths;

/// GitHub and GitLab read this as the repository's default branch.
pub const DEFAULT_BRANCH: &str = "HEAD";

const ESCAPED_IN_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'+');

/// It holds no path of this machine, so its hash is the same on every one.
#[derive(Debug, Default, Hash)]
pub struct Repository {
    own: Option<Hosted>,
    /// The root's path in its own checkout. It is empty at the top.
    folder: String,
    /// Submodules and other checkouts, by their path from the root. One whose address is not known
    /// has `None`, and its files get no link.
    nested: BTreeMap<String, Option<Hosted>>,
}

#[derive(Debug, Hash)]
struct Hosted {
    address: String,
    revision: String,
}

impl Hosted {
    fn file_url(&self, path: &str) -> String {
        let revision = utf8_percent_encode(&self.revision, ESCAPED_IN_PATH);
        let path = utf8_percent_encode(path, ESCAPED_IN_PATH);
        let is_on_gitlab = self.address.to_lowercase().contains("://gitlab.");
        let blob = if is_on_gitlab { "-/blob" } else { "blob" };
        format!("{}/{blob}/{revision}/{path}", self.address)
    }
}

impl Repository {
    /// `files` are paths from the root. A checkout that is no submodule is looked for only above
    /// them.
    pub fn find<'a>(settings: &Settings, files: impl Iterator<Item = &'a str>) -> Self {
        let Some(address) = &settings.site.github_url else {
            return Self::default();
        };
        let root = &settings.root;
        let top = git::top_level(root).unwrap_or(root);
        // A `github_url` that is not the checkout's own stands for the root.
        let is_own_address =
            git::web_address(top).is_some_and(|own| own.eq_ignore_ascii_case(address));
        let folder = paths::below(top, root).filter(|_| is_own_address);
        Self {
            own: Some(Hosted {
                address: address.clone(),
                revision: settings.site.github_branch.clone(),
            }),
            folder: folder.unwrap_or_default(),
            nested: nested_checkouts(root, top, files),
        }
    }

    /// The page of the file or folder at `path` from the root.
    pub fn file_url(&self, path: &str) -> Option<String> {
        if path.starts_with(paths::EXTERNAL_FOLDER) {
            return None;
        }
        let (hosted, path) = self.holder_of(path)?;
        Some(hosted.file_url(&path))
    }

    /// Where the host takes the relative `link` on its page of the file `from`. That page is two
    /// steps below the repository's, so `../../issues` in the top folder leads to the issues.
    pub fn follow(&self, from: &str, link: &str) -> Option<String> {
        let (hosted, from) = self.holder_of(from)?;
        let page = hosted.file_url(&from);
        let (scheme, after_scheme) = page.split_once("://")?;
        let (host, path) = after_scheme.split_once('/')?;
        let path = paths::follow(paths::folder(path), link)?;
        Some(format!("{scheme}://{host}/{path}"))
    }

    /// Whether `path` exists in the checkout of which `root` is a sub-folder.
    pub fn has_around_root(&self, root: &Path, path: &Path) -> bool {
        let depth = Path::new(&self.folder).components().count();
        let top = root.ancestors().nth(depth);
        top.is_some_and(|top| paths::stays_inside(top, path))
    }

    /// The path from the root of the file that `url` shows or serves, if that is in this
    /// repository.
    pub fn file_at<'u>(&self, url: &'u str) -> Option<&'u str> {
        let own = self.own.as_ref()?;
        let raw_address = own
            .address
            .replace("//github.com/", "//raw.githubusercontent.com/");
        let starts = [
            format!("{}/blob/", own.address),
            format!("{}/raw/", own.address),
            format!("{}/-/blob/", own.address),
            format!("{}/-/raw/", own.address),
            format!("{raw_address}/"),
        ];
        let from_branch = starts.iter().find_map(|start| url.strip_prefix(start))?;
        let from_branch = from_branch
            .strip_prefix("refs/heads/")
            .unwrap_or(from_branch);
        let (_branch, path) = from_branch.split(['?', '#']).next()?.split_once('/')?;
        if self.folder.is_empty() {
            return Some(path);
        }
        path.strip_prefix(&self.folder)?.strip_prefix('/')
    }

    /// The repository that holds `path`, and the path in it.
    fn holder_of(&self, path: &str) -> Option<(&Hosted, String)> {
        for (top, hosted) in self.nested.iter().rev() {
            if let Some(inside) = paths::below(Path::new(top), Path::new(path)) {
                return Some((hosted.as_ref()?, inside));
            }
        }
        let own = self.own.as_ref()?;
        if self.folder.is_empty() {
            return Some((own, path.to_owned()));
        }
        Some((own, format!("{}/{path}", self.folder)))
    }
}

fn nested_checkouts<'a>(
    root: &Path,
    top: &Path,
    files: impl Iterator<Item = &'a str>,
) -> BTreeMap<String, Option<Hosted>> {
    let mut folders = BTreeSet::new();
    for file in files {
        let mut folder = paths::folder(file);
        while !folder.is_empty() && folders.insert(folder) {
            folder = paths::folder(folder);
        }
    }
    let mut addresses = BTreeMap::new();
    // An archive of a repository has its submodules' files, but no `.git` in them.
    for submodule in git::submodules(top) {
        if let Some(path) = paths::below(root, &submodule.folder).filter(|it| !it.is_empty()) {
            addresses.insert(path, submodule.web_address);
        }
    }
    let is_checkout = |folder: &&str| root.join(folder).join(".git").exists();
    let checkouts: Vec<&str> = folders.into_par_iter().filter(is_checkout).collect();
    for folder in checkouts {
        let known = addresses.entry(folder.to_owned()).or_default();
        *known = git::web_address(&root.join(folder)).or(known.take());
    }

    let mut nested = BTreeMap::new();
    for (folder, address) in addresses {
        let revision = git::pinned_commit(&root.join(&folder)).unwrap_or(DEFAULT_BRANCH.to_owned());
        nested.insert(folder, address.map(|address| Hosted { address, revision }));
    }
    nested
}
