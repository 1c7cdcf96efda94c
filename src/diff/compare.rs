//! From two sets of documents to the list of changes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::difference::Difference;
use super::kind::Kind;
use super::pairing::{ClassPair, Side, Versions, is_offered};
use super::reach::{self, Compared};
use super::report::{Change, Report, telling};
use super::rules;
use crate::describe::Documents;
use crate::doc::ClassRef;
use crate::ecf::{self, Workspace};

/// The new version's files, which tell a class that is gone from one that was not read.
pub struct NewTree {
    root: PathBuf,
    /// The ECFs of the old version's libraries that are still there, but cannot be read.
    pub broken_ecfs: BTreeSet<String>,
}

impl NewTree {
    pub fn at(root: &Path, old: &Workspace) -> Self {
        let libraries = old.projects.iter().filter(|it| it.is_library());
        let ecfs: BTreeSet<&String> = libraries.filter_map(|it| it.ecf.as_ref()).collect();
        let broken = ecfs
            .into_par_iter()
            .filter(|it| ecf::is_broken(&root.join(it)));
        Self {
            root: root.to_owned(),
            broken_ecfs: broken.cloned().collect(),
        }
    }
}

pub fn compare(old: &Documents, new: &Documents, new_tree: &NewTree) -> Report {
    let versions = Versions::new(old, new);
    let mut changes = changes_within_classes(&versions);
    for class in old.classes().filter(|&it| is_offered(old, it)) {
        changes.extend(departure(&versions, class, new_tree));
    }
    let offered = new.classes().filter(|&it| is_offered(new, it));
    for class in offered.clone().filter(|&it| is_arrival(&versions, it)) {
        let difference = Difference::new(Kind::ClassAdded);
        changes.push(telling::of_class(new, class, Side::New, &difference));
    }
    changes.sort_by(|a, b| order(a).cmp(&order(b)));
    Report {
        changes,
        classes: offered.count(),
    }
}

/// Changes with one cause stay together.
fn order(change: &Change) -> impl Ord {
    let class = (&change.class, &change.path);
    (
        change.verdict,
        class,
        change.cause(),
        &change.feature,
        change.kind,
    )
}

fn changes_within_classes(versions: &Versions) -> Vec<Change> {
    let classes: Vec<ClassRef> = versions.new.classes().collect();
    let compare_if_touched = |class| {
        let before = versions.offered_before(class)?;
        if versions.is_untouched(before, class) {
            return None;
        }
        let (old, new) = (versions.old.of(before), versions.new.of(class));
        let pair = ClassPair { versions, old, new };
        let differences = rules::compare_class(pair);
        Some(Compared { pair, differences })
    };
    let mut compared: Vec<_> = classes
        .into_par_iter()
        .filter_map(compare_if_touched)
        .collect();
    // A class has more ancestors than any of them has.
    compared.sort_by_key(|it| it.pair.new.ancestors.len());
    let roots = reach::root_differences(&compared).into_par_iter();
    roots
        .map(|it| telling::of_pair(it.pair, it.difference, it.heirs))
        .collect()
}

/// The change for a class of the old version, if clients no longer have it under its name.
fn departure(versions: &Versions, class: ClassRef, new_tree: &NewTree) -> Option<Change> {
    let Versions { old, new, .. } = versions;
    let name = old.name(class);
    let path = &old.source(class).name;
    let successor = versions.partner(Side::Old, class);
    let ecf = old.project(old.home(class)).ecf.as_ref();
    let has_broken_ecf = ecf.is_some_and(|it| new_tree.broken_ecfs.contains(it));
    let is_read = || new.classes().any(|it| new.source(it).name == *path);
    let mut difference = match successor {
        Some(after) if !is_offered(new, after) && has_broken_ecf => {
            Difference::new(Kind::ClassUnread)
        }
        Some(after) if !is_offered(new, after) => Difference::new(Kind::ClassLeftLibrary),
        Some(after) if new.name(after) != name => {
            let difference = Difference::new(Kind::ClassRenamed);
            difference.was(name).now(new.name(after))
        }
        Some(_) => return None,
        None if !versions.pairing.removed.contains(&class) => return None,
        None if new_tree.root.join(path).is_file() && !is_read() => {
            Difference::new(Kind::ClassUnread)
        }
        None => Difference::new(Kind::ClassRemoved),
    };
    difference.was_obsolete = old.of(class).obsolete.clone();
    let mut change = match successor {
        Some(after) => telling::of_class(new, after, Side::New, &difference),
        None => telling::of_class(old, class, Side::Old, &difference),
    };
    change.class = name.to_owned();
    change.heirs = lasting_heirs(versions, class);
    Some(change)
}

/// How many descendants of a class of the old version are still offered.
fn lasting_heirs(versions: &Versions, class: ClassRef) -> usize {
    let mut descendants = FxHashSet::default();
    let mut pending = vec![class];
    while let Some(parent) = pending.pop() {
        let heirs = versions.old.heirs(parent);
        pending.extend(heirs.filter(|&heir| descendants.insert(heir)));
    }
    let successors = descendants
        .iter()
        .filter_map(|it| versions.pairing.new_of.get(it));
    successors
        .filter(|&&it| is_offered(versions.new, it))
        .count()
}

fn is_arrival(versions: &Versions, class: ClassRef) -> bool {
    match versions.pairing.old_of.get(&class) {
        Some(&before) => !is_offered(versions.old, before),
        None => versions.pairing.added.contains(&class),
    }
}
