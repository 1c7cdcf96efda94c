//! The classes that come with EiffelStudio, which a repository links to but does not hold.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::path::Path;
use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashSet;
use walkdir::WalkDir;

use crate::eiffel::{Key, KeyMap};
use crate::support::paths;

/// Written by `scripts/ise_classes.py`: a line for each folder, then the names of its classes.
const SHIPPED: &str = include_str!("ise_classes.txt");

/// Written by the same script: a line for each class that is often inherited from, with its parents
/// and the feature names that it adds.
const FEATURES: &str = include_str!("ise_features.txt");

pub struct IseClasses {
    table: String,
    /// Where each class's folder and name stand in the table.
    by_name: OnceLock<KeyMap<[Range<usize>; 2]>>,
}

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub struct IseClass<'a> {
    /// `library/<name>`, or the class's own folder under `contrib/`.
    folder: &'a str,
    name: &'a str,
}

impl IseClasses {
    /// An installation's classes come before the shipped ones.
    pub fn new(installation: Option<&Path>) -> Self {
        let mut table = String::new();
        for (root, top) in installation
            .into_iter()
            .flat_map(|root| [(root, "library"), (root, "contrib")])
        {
            let files = WalkDir::new(root.join(top))
                .sort_by_file_name()
                .into_iter()
                .flatten();
            for path in files.filter_map(|file| paths::below(root, file.path())) {
                let mut steps = path.match_indices('/').map(|(end, _)| &path[..end]);
                let folder = if top == "library" {
                    steps.nth(1)
                } else {
                    steps.next_back()
                };
                if let Some(folder) = folder.filter(|_| paths::has_extension(&path, &["e"])) {
                    let name = paths::without_extension(paths::file_name(&path)).to_uppercase();
                    table.extend([folder, "\t", &name, "\n"]);
                }
            }
        }
        Self {
            table: table + SHIPPED,
            by_name: OnceLock::new(),
        }
    }

    pub fn find(&self, name: Key) -> Option<IseClass<'_>> {
        let [folder, name] = self.index().get(&name)?.clone();
        Some(IseClass {
            folder: &self.table[folder],
            name: &self.table[name],
        })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.index()
            .values()
            .map(|[_, name]| &self.table[name.clone()])
    }

    fn index(&self) -> &KeyMap<[Range<usize>; 2]> {
        self.by_name.get_or_init(|| {
            let range = |part: &str| {
                let start = part.as_ptr().addr() - self.table.as_ptr().addr();
                start..start + part.len()
            };
            let mut by_name = KeyMap::default();
            for (folder, names) in self.table.lines().filter_map(|line| line.split_once('\t')) {
                for name in names.split(' ') {
                    by_name
                        .entry(Key::of(name))
                        .or_insert_with(|| [range(folder), range(name)]);
                }
            }
            by_name
        })
    }
}

impl Hash for IseClasses {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.table.hash(state);
    }
}

impl<'a> IseClass<'a> {
    /// The folder of its library, unless it is a contribution.
    pub fn library(self) -> Option<&'a str> {
        self.folder.strip_prefix("library/")
    }

    /// Whether the class has this feature, inherited or not. `None` when its features are not in
    /// the table.
    pub fn has_feature(self, feature: &str) -> Option<bool> {
        static CLASSES: LazyLock<KeyMap<(&str, &str)>> = LazyLock::new(|| {
            let rows = FEATURES.lines().filter_map(|line| line.split_once('\t'));
            rows.filter_map(|(name, rest)| Some((Key::of(name), rest.split_once('\t')?)))
                .collect()
        });
        let mut pending = vec![self.name, "ANY"];
        let mut seen = FxHashSet::default();
        while let Some(class) = pending.pop() {
            let (parents, features) = CLASSES.get(&Key::of(class))?;
            if features
                .split(' ')
                .any(|name| name.eq_ignore_ascii_case(feature))
            {
                return Some(true);
            }
            pending.extend(
                parents
                    .split_whitespace()
                    .filter(|parent| seen.insert(*parent)),
            );
        }
        Some(false)
    }

    /// `chart_pattern` takes the library and then the class for its two `%S`.
    pub fn url(self, chart_pattern: &str, contrib_prefix: &str) -> String {
        let file = self.name.to_lowercase();
        match self.library() {
            Some(library) => chart_pattern
                .replacen("%S", library, 1)
                .replacen("%S", &file, 1),
            None => format!(
                "{contrib_prefix}{}/{file}.e",
                self.folder.trim_start_matches("contrib")
            ),
        }
    }
}
