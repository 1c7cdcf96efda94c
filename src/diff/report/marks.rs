//! Which classes and features of the new version are new, and which have changed.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::change::{Change, Report};
use crate::diff::kind::Kind;
use crate::doc::ClassRef;
use crate::eiffel::Key;

/// Where both apply, the later one wins.
#[derive(Clone, Copy, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Changed,
    New,
}

impl Mark {
    pub fn word(self) -> &'static str {
        match self {
            Self::Changed => "changed",
            Self::New => "new",
        }
    }
}

/// The marks of one class that has any.
#[derive(Hash)]
pub struct ClassMarks {
    pub class: Mark,
    pub features: BTreeMap<Key, Mark>,
}

pub type Marks = FxHashMap<ClassRef, ClassMarks>;

impl Report {
    pub fn marks(&self) -> Marks {
        let mut marks = Marks::default();
        for change in &self.changes {
            let Some(class) = change.class_id else {
                continue;
            };
            let of_class = marks.entry(class).or_insert(ClassMarks {
                class: Mark::Changed,
                features: BTreeMap::new(),
            });
            let mark = match change.feature_key {
                Some(key) => of_class.features.entry(key).or_insert(Mark::Changed),
                None => &mut of_class.class,
            };
            *mark = mark_of(change).max(*mark);
        }
        marks
    }
}

fn mark_of(change: &Change) -> Mark {
    use Kind::*;
    match change.kind {
        ClassAdded | ClassRenamed | FeatureAdded | FeatureRenamed => Mark::New,
        CreatorAdded | DeferredFeatureAdded if change.old.is_none() => Mark::New,
        _ => Mark::Changed,
    }
}
