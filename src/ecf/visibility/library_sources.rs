//! Gives an index to each class file of a scope, and lists those that have no page.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtin::{self, class_names};
use crate::config::LibrarySite;
use crate::ecf::locations::installation::Installation;
use crate::ecf::workspace::{LibrarySource, Source};
use crate::support::paths;

/// What must be escaped in the path of a URL.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

pub struct SourceIndex<'a> {
    published: &'a [Source],
    /// Those of them that are named after `ANY`.
    published_any: FxHashSet<usize>,
    library_sources: Vec<LibrarySource>,
    by_path: FxHashMap<OsString, usize>,
    installation: &'a Installation,
    sites: &'a [LibrarySite],
}

impl<'a> SourceIndex<'a> {
    pub fn new(
        published: &'a [Source],
        installation: &'a Installation,
        sites: &'a [LibrarySite],
    ) -> Self {
        let mut by_path = FxHashMap::default();
        by_path.reserve(published.len() * 2);
        let mut published_any = FxHashSet::default();
        for (index, source) in published.iter().enumerate() {
            if paths::file_name(&source.name).eq_ignore_ascii_case("any.e") {
                published_any.insert(index);
            }
            by_path.entry(source.path.clone().into()).or_insert(index);
        }
        Self {
            published,
            published_any,
            library_sources: Vec::new(),
            by_path,
            installation,
            sites,
        }
    }

    /// The index of the class file at `path`, which becomes a library source if it is new.
    pub fn index_of(&mut self, path: PathBuf) -> usize {
        if let Some(&known) = self.by_path.get(path.as_os_str()) {
            return known;
        }
        let index = self.published.len() + self.library_sources.len();
        self.by_path.insert(path.clone().into(), index);
        self.library_sources.push(self.library_source(path));
        index
    }

    /// Whether the class file with this index is named after `ANY`.
    pub fn is_any(&self, index: usize) -> bool {
        match self.published.get(index) {
            Some(_) => self.published_any.contains(&index),
            None => self.library_sources[index - self.published.len()].name == "ANY",
        }
    }

    pub fn into_library_sources(self) -> Vec<LibrarySource> {
        self.library_sources
    }

    fn library_source(&self, path: PathBuf) -> LibrarySource {
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let tree_path = self.installation.tree_path(&path).unwrap_or_default();
        LibrarySource {
            name: class_names::name_of_file(&file_name),
            is_builtin: builtin::is_builtin(&path),
            ise_path: class_names::ise_path(&tree_path).map(str::to_owned),
            site_url: self.site_url(&path),
            path,
        }
    }

    /// The class's source page on the site whose root lies nearest above it.
    fn site_url(&self, class_file: &Path) -> Option<String> {
        let holders = self
            .sites
            .iter()
            .filter(|site| class_file.starts_with(&site.root));
        let site = holders.max_by_key(|site| site.root.as_os_str().len())?;
        let below_root = paths::below(&site.root, class_file)?;
        let page = utf8_percent_encode(paths::without_extension(&below_root), ESCAPED);
        Some(format!("{}/{page}.html", site.url))
    }
}
