//! Where each class goes in an export.

use rustc_hash::FxHashSet;

use crate::links::Url;
use crate::model::{ClassId, Model};
use crate::support::ids::IdVec;
use crate::support::paths;

pub struct Files {
    classes: IdVec<ClassId, Url>,
    /// The list of all classes.
    pub index: Url,
}

impl Files {
    pub fn new(model: &Model, suffix: &str) -> Self {
        let names = || model.classes().iter().map(|it| &model.source(it).name);
        let folders = names().flat_map(|name| paths::folders_above(name));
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
            classes: names()
                .map(|name| claim(paths::without_extension(name)))
                .collect(),
            index: claim("index"),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = (ClassId, &Url)> {
        self.classes.entries()
    }

    /// `None` for a class of a library, which is not exported.
    pub fn of(&self, class: ClassId) -> Option<&Url> {
        self.classes
            .ids()
            .contains(class)
            .then(|| &self.classes[class])
    }
}
