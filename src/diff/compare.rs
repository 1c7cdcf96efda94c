//! From two models to the list of changes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::change::{Change, Report};
use super::class;
use super::describe;
use super::finding::Finding;
use super::kind::Kind;
use super::models::{Models, Side};
use super::pairing::is_offered;
use super::reach::{self, Compared};
use crate::ecf::{self, Workspace};
use crate::model::{ClassId, Model};

/// The new version's files, which tell a class that is gone from one that was not read.
pub struct NewTree {
    root: PathBuf,
    /// The ECFs of the old version's libraries that are still there, but cannot be read.
    pub(super) broken_ecfs: BTreeSet<String>,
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

pub fn compare<'m>(old: &'m Model<'m>, new: &'m Model<'m>, new_tree: &NewTree) -> Report {
    let models = Models::new(old, new);
    let mut changes = changes_within_classes(&models);
    for class in old.classes().iter().filter(|&it| is_offered(old, it)) {
        changes.extend(departure(&models, class, new_tree));
    }
    let offered = new.classes().iter().filter(|&it| is_offered(new, it));
    for class in offered.clone().filter(|&it| is_arrival(&models, it)) {
        let finding = Finding::new(Kind::ClassAdded);
        changes.push(describe::of_class(new, class, Side::New, &finding));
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

fn changes_within_classes<'m>(models: &'m Models<'m>) -> Vec<Change> {
    let classes = models.new.classes().par_iter();
    let pairs = classes.filter_map(|class| models.offered_pair(class));
    let touched = pairs.filter(|pair| !models.is_untouched(pair.old, pair.new));
    let mut compared: Vec<Compared> = touched
        .map(|pair| Compared {
            pair,
            differences: class::compare(pair),
        })
        .collect();
    // A class has more ancestors than any of them has.
    compared.sort_by_key(|it| models.new.flat(it.pair.new).ancestors.len());
    let sources = reach::sources(&compared).into_par_iter();
    sources
        .map(|it| describe::of_pair(it.pair, it.finding, it.heirs))
        .collect()
}

/// The change for a class of the old version, if clients no longer have it under its name.
fn departure(models: &Models, class: ClassId, new_tree: &NewTree) -> Option<Change> {
    let Models { old, new, .. } = models;
    let name = old.name(class);
    let path = &old.source(class).name;
    let successor = models.pairing.new_of.get(&class).copied();
    let ecf = old.project(old.home(class)).ecf.as_ref();
    let has_broken_ecf = ecf.is_some_and(|it| new_tree.broken_ecfs.contains(it));
    let mut finding = match successor {
        Some(after) if !is_offered(new, after) && has_broken_ecf => Finding::new(Kind::ClassUnread),
        Some(after) if !is_offered(new, after) => Finding::new(Kind::ClassLeftLibrary),
        Some(after) if new.name(after) != name => {
            let finding = Finding::new(Kind::ClassRenamed);
            finding.was(name).now(new.name(after))
        }
        Some(_) => return None,
        None if !models.pairing.removed.contains(&class) => return None,
        None if new.class_at(path).is_none() && new_tree.root.join(path).is_file() => {
            Finding::new(Kind::ClassUnread)
        }
        None => Finding::new(Kind::ClassRemoved),
    };
    let syntax = old.syntax(class);
    finding.was_obsolete = syntax.obsolete.map(|it| syntax.string_value(it));
    let mut change = match successor {
        Some(after) => describe::of_class(new, after, Side::New, &finding),
        None => describe::of_class(old, class, Side::Old, &finding),
    };
    change.class = name.to_owned();
    change.heirs = lasting_heirs(models, class);
    Some(change)
}

/// How many descendants of a class of the old version are still offered.
fn lasting_heirs(models: &Models, class: ClassId) -> usize {
    let mut descendants = FxHashSet::default();
    let mut pending = vec![class];
    while let Some(parent) = pending.pop() {
        let heirs = models.old.heirs(parent).iter();
        pending.extend(heirs.filter(|&&heir| descendants.insert(heir)));
    }
    let successors = descendants
        .iter()
        .filter_map(|it| models.pairing.new_of.get(it));
    successors.filter(|&&it| is_offered(models.new, it)).count()
}

fn is_arrival(models: &Models, class: ClassId) -> bool {
    match models.pairing.old_of.get(&class) {
        Some(&before) => !is_offered(models.old, before),
        None => models.pairing.added.contains(&class),
    }
}
