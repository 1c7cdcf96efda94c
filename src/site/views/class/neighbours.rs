//! The classes of the same folder, for a class's sidebar.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::describe::Documents;
use crate::doc::{ClassRef, RelatedClass};
use crate::support::paths;

/// Every class of a folder repeats the list, so without a bound the site would grow with the square
/// of their number, and a new class would change them all.
const MOST_NEIGHBOURS: usize = 24;

#[derive(Hash)]
pub struct Neighbours {
    /// By name, and with the class itself.
    pub listed: Vec<RelatedClass>,
    pub is_cut: bool,
}

/// The classes in each folder, by name and then by path.
pub struct Folders<'a>(FxHashMap<&'a str, Vec<(&'a str, &'a str, RelatedClass)>>);

impl<'a> Folders<'a> {
    pub fn of(docs: &'a Documents) -> Self {
        let mut folders: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for class in docs.classes() {
            let path = docs.source(class).name.as_str();
            let listed = (docs.name(class), path, docs.related_class(class));
            folders.entry(paths::folder(path)).or_default().push(listed);
        }
        for classes in folders.values_mut() {
            classes.sort_by_key(|&(name, _, _)| name);
        }
        Self(folders)
    }

    pub fn neighbours(&self, docs: &Documents, class: ClassRef) -> Neighbours {
        let own = (docs.name(class), docs.source(class).name.as_str());
        let all = &self.0[paths::folder(own.1)];
        let position = all.partition_point(|&(name, path, _)| (name, path) < own);
        let listed = &all[window_around(position, all.len(), MOST_NEIGHBOURS)];
        Neighbours {
            listed: listed.iter().map(|&(_, _, class)| class).collect(),
            is_cut: all.len() > MOST_NEIGHBOURS,
        }
    }
}

/// At most `most` of `count` positions, with `position` as near to their middle as it can be.
pub fn window_around(position: usize, count: usize, most: usize) -> Range<usize> {
    let last_start = count.saturating_sub(most);
    let start = position.saturating_sub(most / 2).min(last_start);
    start..count.min(start + most)
}
