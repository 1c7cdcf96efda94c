//! Which files of the repository may be published, by `exclude`, `.ignore` and git's rules.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;

use super::git;
use super::settings::Settings;
use crate::support::{paths, text};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Inclusion {
    Wanted,
    /// Git's rules ignore it, but git tracks it all the same.
    TrackedButIgnored,
    /// It is not tracked and git's rules ignore it, or a `.ignore` file does.
    Ignored,
    /// The config's `exclude` matches it.
    Excluded,
}

impl Inclusion {
    pub fn is_published(self) -> bool {
        matches!(self, Self::Wanted | Self::TrackedButIgnored)
    }
}

/// Reads each ignore file and each index once, when a path first needs it.
pub struct Selection<'a> {
    settings: &'a Settings,
    /// By the folder's path from the root.
    folders: FxHashMap<String, Arc<FolderRules>>,
    /// The tracked paths of each checkout, by its top folder.
    tracked: FxHashMap<PathBuf, Vec<String>>,
}

#[derive(Clone, Default)]
struct FolderRules {
    /// From `.gitignore` files and git's own list of exclusions, even outside a checkout.
    of_git: Rules,
    /// From `.ignore` files, which hold for tracked files too.
    of_tools: Rules,
}

#[derive(Clone, Default)]
struct Rules {
    /// Those of the root first.
    files: Vec<Arc<Gitignore>>,
    ignore_whole_folder: bool,
}

impl Rules {
    /// `None` if no rule names `path`. A deeper file overrules those above it.
    fn ignore(&self, path: &Path, is_folder: bool) -> Option<bool> {
        if self.ignore_whole_folder {
            return Some(true);
        }
        let mut matches = self
            .files
            .iter()
            .rev()
            .map(|file| file.matched(path, is_folder));
        matches.find(|it| !it.is_none()).map(|it| it.is_ignore())
    }

    /// Adds the patterns in `file`, which start at `folder`.
    fn add(&mut self, folder: &Path, file: &str) {
        let file = folder.join(file);
        if self.ignore_whole_folder || !file.is_file() {
            return;
        }
        let mut builder = GitignoreBuilder::new(folder);
        for line in text::read(&file).unwrap_or_default().lines() {
            // As in git, a line that is no pattern is passed over.
            let _ = builder.add_line(None, line);
        }
        self.files.extend(builder.build().map(Arc::new));
    }
}

impl<'a> Selection<'a> {
    pub fn new(settings: &'a Settings) -> Self {
        Self {
            settings,
            folders: FxHashMap::default(),
            tracked: FxHashMap::default(),
        }
    }

    /// `name` is the path of a file from the root.
    pub fn verdict(&mut self, name: &str) -> Inclusion {
        if self.settings.excludes(name) {
            return Inclusion::Excluded;
        }
        let rules = self.rules_in(paths::folder(name));
        let path = self.settings.root.join(name);
        match rules.of_tools.ignore(&path, false) {
            Some(true) => Inclusion::Ignored,
            Some(false) => Inclusion::Wanted,
            None if rules.of_git.ignore(&path, false) != Some(true) => Inclusion::Wanted,
            None if self.is_tracked(&path) => Inclusion::TrackedButIgnored,
            None => Inclusion::Ignored,
        }
    }

    /// Whether no rule names `name`, which may be a file or a folder.
    pub fn wants_file_or_folder(&mut self, name: &str) -> bool {
        let anything_inside = format!("{name}/any");
        self.verdict(name) == Inclusion::Wanted
            && self.verdict(&anything_inside) == Inclusion::Wanted
    }

    fn rules_in(&mut self, folder: &str) -> Arc<FolderRules> {
        if let Some(known) = self.folders.get(folder) {
            return Arc::clone(known);
        }
        let path = self.settings.root.join(folder);
        let mut rules = FolderRules::default();
        if folder.is_empty() {
            rules.of_git.add(&path, ".git/info/exclude");
        } else {
            rules = FolderRules::clone(&self.rules_in(paths::folder(folder)));
            let by_tools = rules.of_tools.ignore(&path, true);
            rules.of_tools.ignore_whole_folder = by_tools == Some(true);
            rules.of_git.ignore_whole_folder =
                by_tools.or(rules.of_git.ignore(&path, true)) == Some(true);
        }
        rules.of_git.add(&path, ".gitignore");
        rules.of_tools.add(&path, ".ignore");
        let rules = Arc::new(rules);
        self.folders.insert(folder.to_owned(), Arc::clone(&rules));
        rules
    }

    /// A clone that lies in an ignored folder is a download, so only the root's own checkout and
    /// its submodules count.
    fn is_tracked(&mut self, path: &Path) -> bool {
        let Some(top) = path.parent().and_then(git::top_level) else {
            return false;
        };
        let is_nested = top != self.settings.root && top.starts_with(&self.settings.root);
        if is_nested && !self.is_tracked(top) {
            return false;
        }
        let tracked = self
            .tracked
            .entry(top.to_owned())
            .or_insert_with(|| git::tracked_paths(top));
        paths::below(top, path).is_some_and(|name| tracked.binary_search(&name).is_ok())
    }
}
