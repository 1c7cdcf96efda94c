//! Where each class goes in an export.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::describe::Documents;
use crate::doc::ClassRef;
use crate::links::Url;
use crate::support::paths;

pub struct Files {
    classes: FxHashMap<ClassRef, Url>,
    /// The list of all classes.
    pub index: Url,
}

impl Files {
    pub fn new(docs: &Documents, suffix: &str) -> Self {
        let path_of = |class| &docs.source(class).name;
        let folders = docs
            .classes()
            .flat_map(|it| paths::folders_above(path_of(it)));
        // In lower case, since some disks take paths that differ only in case for the same.
        let mut taken: FxHashSet<String> = folders.map(str::to_lowercase).collect();
        let mut claim = |stem: &str| {
            let mut path = format!("{stem}.{suffix}");
            let mut number = 1;
            while !taken.insert(path.to_lowercase()) {
                number += 1;
                path = format!("{stem}-{number}.{suffix}");
            }
            Url::new(path)
        };
        Self {
            classes: docs
                .classes()
                .map(|it| (it, claim(paths::without_extension(path_of(it)))))
                .collect(),
            index: claim("index"),
        }
    }

    /// `None` for a class of a library, which is not exported.
    pub fn of(&self, class: ClassRef) -> Option<&Url> {
        self.classes.get(&class)
    }
}
