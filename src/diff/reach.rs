//! Keeps each change at the class where it was made, and counts the heirs that it reaches.

use rustc_hash::{FxHashMap, FxHashSet};

use super::difference::Difference;
use super::kind::Kind;
use super::pairing::ClassPair;
use super::rules::ClassDifferences;
use crate::doc::ClassRef;
use crate::eiffel::Key;

pub struct Compared<'d> {
    pub pair: ClassPair<'d>,
    pub differences: ClassDifferences,
}

/// A difference that no ancestor accounts for.
pub struct RootDifference<'c> {
    pub pair: ClassPair<'c>,
    pub difference: &'c Difference,
    pub heirs: usize,
}

/// What makes two differences in a class and its heir one change.
#[derive(Hash, PartialEq, Eq)]
struct Identity {
    class: ClassRef,
    feature: Option<Key>,
    family: Kind,
    part: u64,
}

impl Identity {
    fn of(class: ClassRef, feature: Option<Key>, difference: &Difference) -> Option<Self> {
        Some(Self {
            class,
            feature,
            family: difference.kind.family()?,
            part: difference.part,
        })
    }
}

/// In `classes`, each class comes after its ancestors.
pub fn root_differences<'c>(classes: &'c [Compared<'c>]) -> Vec<RootDifference<'c>> {
    let mut tracer = Tracer::new(classes);
    let descendants = lasting_descendants(classes);
    let mut roots = Vec::new();
    for class in classes {
        let pair = class.pair;
        let descendants = descendants.get(&pair.new.id).map_or(&[][..], Vec::as_slice);
        for difference in &class.differences.found {
            if tracer.is_accounted_for(pair.new.id, difference) {
                continue;
            }
            let heirs = tracer.trace(pair, difference, descendants);
            if !has_moved_up(pair, difference, descendants) {
                roots.push(RootDifference {
                    pair,
                    difference,
                    heirs,
                });
            }
        }
    }
    roots
}

/// For each class that differs, those that descend from it in both versions, in the given order.
fn lasting_descendants<'c>(
    classes: &'c [Compared<'c>],
) -> FxHashMap<ClassRef, Vec<&'c Compared<'c>>> {
    let differing: FxHashMap<ClassRef, ClassRef> = (classes.iter())
        .filter(|class| !class.differences.found.is_empty())
        .map(|class| (class.pair.new.id, class.pair.old.id))
        .collect();
    let mut descendants: FxHashMap<ClassRef, Vec<&Compared>> = FxHashMap::default();
    for class in classes {
        let ClassPair { old, new, .. } = class.pair;
        let mut seen = FxHashSet::from_iter([new.id]);
        for ancestor in &new.ancestors {
            if let Some(&before) = differing.get(&ancestor.class)
                && seen.insert(ancestor.class)
                && old.has_ancestor(before)
            {
                descendants.entry(ancestor.class).or_default().push(class);
            }
        }
    }
    descendants
}

struct Tracer<'c> {
    differences: FxHashMap<Identity, &'c Difference>,
    accounted_for: FxHashSet<Identity>,
}

impl<'c> Tracer<'c> {
    fn new(classes: &'c [Compared<'c>]) -> Self {
        let mut differences = FxHashMap::default();
        for class in classes {
            for difference in &class.differences.found {
                let identity = Identity::of(class.pair.new.id, difference.key(), difference);
                differences.extend(identity.map(|identity| (identity, difference)));
            }
        }
        Self {
            differences,
            accounted_for: FxHashSet::default(),
        }
    }

    fn is_accounted_for(&self, class: ClassRef, difference: &Difference) -> bool {
        let identity = Identity::of(class, difference.key(), difference);
        identity.is_some_and(|identity| self.accounted_for.contains(&identity))
    }

    /// Accounts for the difference in each descendant that has it too, and returns their number.
    fn trace(
        &mut self,
        source: ClassPair,
        difference: &Difference,
        descendants: &[&Compared],
    ) -> usize {
        let docs = source.versions.new;
        let mut reached = FxHashSet::from_iter([source.new.id]);
        for heir in descendants {
            let class = heir.pair.new.id;
            let key = difference.key().map(|key| heir.pair.name_for(source, key));
            let Some(identity) = Identity::of(class, key, difference) else {
                return 0;
            };
            let is_reached = match self.differences.get(&identity) {
                // What is worse in the heir than in its ancestor is reported for both.
                Some(own) if own.kind.verdict() < difference.kind.verdict() => false,
                Some(_) => {
                    self.accounted_for.insert(identity);
                    true
                }
                None => {
                    let is_passed_on =
                        key.is_some_and(|it| !heir.differences.examined.contains(&it));
                    let mut parents = docs.parent_classes(class);
                    is_passed_on && parents.any(|parent| reached.contains(&parent))
                }
            };
            if is_reached {
                reached.insert(class);
            }
        }
        reached.len() - 1
    }
}

/// Whether a new feature is one that a descendant used to declare, and now inherits.
fn has_moved_up(class: ClassPair, difference: &Difference, descendants: &[&Compared]) -> bool {
    let (Kind::FeatureAdded, Some(key)) = (difference.kind, difference.key()) else {
        return false;
    };
    let version = class.new.feature(key).map(|it| &it.version);
    descendants.iter().any(|heir| {
        let before = heir.pair.old.feature(key);
        let after = heir.pair.new.feature(key);
        before.is_some_and(|it| !it.is_inherited() && it.is_exported())
            && after.map(|it| &it.version) == version
    })
}
