//! An index from names to paths that forgives the ways in which authors vary a name.

use rustc_hash::FxHashMap;

use crate::support::text::loose_key;

/// A name by which a link may ask for the file at `path`.
pub struct Named<'a> {
    pub name: &'a str,
    pub path: &'a str,
}

/// Several paths may share a name. Each list of paths is sorted.
#[derive(Default)]
pub struct PagesByName {
    by_name: FxHashMap<String, Vec<String>>,
    by_loose_key: FxHashMap<String, Vec<String>>,
}

impl PagesByName {
    pub fn new<'a>(entries: impl IntoIterator<Item = Named<'a>>) -> Self {
        let mut names = Self::default();
        for Named { name, path } in entries {
            let exact = names.by_name.entry(name.to_owned()).or_default();
            exact.push(path.to_owned());
            let loose = names.by_loose_key.entry(loose_key(name)).or_default();
            loose.push(path.to_owned());
        }
        for paths in names.by_name.values_mut() {
            paths.sort_unstable();
        }
        for paths in names.by_loose_key.values_mut() {
            paths.sort_unstable();
        }
        names
    }

    /// Of the paths that have this name, the nearest to the page at `from`. A loose match counts
    /// only if there is no exact one.
    pub fn find(&self, name: &str, from: &str) -> Option<&str> {
        let paths = match self.by_name.get(name) {
            Some(paths) => paths,
            None => self.by_loose_key.get(&loose_key(name))?,
        };
        // In a sorted list, the path that shares the most with `from` is on one side or the other
        // of the place where `from` would go.
        let place = paths.partition_point(|path| path.as_str() < from);
        let neighbours = paths[place.saturating_sub(1)..].iter().take(2);
        let nearest = neighbours.max_by_key(|path| count_shared_steps(path, from))?;
        Some(nearest)
    }

    pub fn has_exactly(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    /// Every name, in no particular order.
    pub fn all(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }
}

/// How many steps two paths have in common at their start.
fn count_shared_steps(left: &str, right: &str) -> usize {
    let pairs = left.split('/').zip(right.split('/'));
    pairs.take_while(|(left, right)| left == right).count()
}
