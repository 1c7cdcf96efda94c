//! Keeps each change at the class where it was made, and counts the heirs that it reaches.

use rustc_hash::{FxHashMap, FxHashSet};

use super::class::Differences;
use super::finding::Finding;
use super::kind::Kind;
use super::models::ClassPair;
use crate::eiffel::Key;
use crate::model::ClassId;

pub struct Compared<'m> {
    pub pair: ClassPair<'m>,
    pub differences: Differences,
}

/// A finding that no ancestor accounts for.
pub struct Source<'c> {
    pub pair: ClassPair<'c>,
    pub finding: &'c Finding,
    pub heirs: usize,
}

/// What makes two findings in a class and its heir one change.
#[derive(Hash, PartialEq, Eq)]
struct Identity {
    class: ClassId,
    feature: Option<Key>,
    family: Kind,
    part: u64,
}

impl Identity {
    fn of(class: ClassId, feature: Option<Key>, finding: &Finding) -> Option<Self> {
        Some(Self {
            class,
            feature,
            family: finding.kind.family()?,
            part: finding.part,
        })
    }
}

/// In `classes`, each class comes after its ancestors.
pub fn sources<'c>(classes: &'c [Compared<'c>]) -> Vec<Source<'c>> {
    let mut tracer = Tracer::new(classes);
    let descendants = lasting_descendants(classes);
    let mut sources = Vec::new();
    for class in classes {
        let pair = class.pair;
        let descendants = descendants.get(&pair.new).map_or(&[][..], Vec::as_slice);
        for finding in &class.differences.findings {
            if tracer.is_accounted_for(pair.new, finding) {
                continue;
            }
            let heirs = tracer.trace(pair, finding, descendants);
            if !has_moved_up(pair, finding, descendants) {
                sources.push(Source {
                    pair,
                    finding,
                    heirs,
                });
            }
        }
    }
    sources
}

/// For each class that differs, those that descend from it in both versions, in the given order.
fn lasting_descendants<'c>(
    classes: &'c [Compared<'c>],
) -> FxHashMap<ClassId, Vec<&'c Compared<'c>>> {
    let differing: FxHashMap<ClassId, ClassId> = (classes.iter())
        .filter(|class| !class.differences.findings.is_empty())
        .map(|class| (class.pair.new, class.pair.old))
        .collect();
    let mut descendants: FxHashMap<ClassId, Vec<&Compared>> = FxHashMap::default();
    for class in classes {
        let ClassPair { models, old, new } = class.pair;
        let mut seen = FxHashSet::from_iter([new]);
        for ancestor in models.new.flat(new).ancestors.iter() {
            if let Some(&before) = differing.get(&ancestor.class)
                && seen.insert(ancestor.class)
                && models.old.flat(old).has_ancestor(before)
            {
                descendants.entry(ancestor.class).or_default().push(class);
            }
        }
    }
    descendants
}

struct Tracer<'c> {
    findings: FxHashMap<Identity, &'c Finding>,
    accounted_for: FxHashSet<Identity>,
}

impl<'c> Tracer<'c> {
    fn new(classes: &'c [Compared<'c>]) -> Self {
        let mut findings = FxHashMap::default();
        for class in classes {
            for finding in &class.differences.findings {
                let identity = Identity::of(class.pair.new, finding.key(), finding);
                findings.extend(identity.map(|identity| (identity, finding)));
            }
        }
        Self {
            findings,
            accounted_for: FxHashSet::default(),
        }
    }

    fn is_accounted_for(&self, class: ClassId, finding: &Finding) -> bool {
        let identity = Identity::of(class, finding.key(), finding);
        identity.is_some_and(|identity| self.accounted_for.contains(&identity))
    }

    /// Accounts for the finding in each descendant that has it too, and returns their number.
    fn trace(&mut self, source: ClassPair, finding: &Finding, descendants: &[&Compared]) -> usize {
        let model = source.models.new;
        let mut reached = FxHashSet::from_iter([source.new]);
        for heir in descendants {
            let class = heir.pair.new;
            let key = finding.key().map(|key| name_in(heir.pair, source, key));
            let Some(identity) = Identity::of(class, key, finding) else {
                return 0;
            };
            let is_reached = match self.findings.get(&identity) {
                // What is worse in the heir than in its ancestor is reported for both.
                Some(own) if own.kind.verdict() < finding.kind.verdict() => false,
                Some(_) => {
                    self.accounted_for.insert(identity);
                    true
                }
                None => {
                    let is_passed_on =
                        key.is_some_and(|it| !heir.differences.examined.contains(&it));
                    let mut parents = model.known_parents(class);
                    is_passed_on && parents.any(|step| reached.contains(&step.parent))
                }
            };
            if is_reached {
                reached.insert(class);
            }
        }
        reached.len() - 1
    }
}

/// What `heir` calls the feature `key` of `ancestor`, in the old version if that has the feature.
fn name_in(heir: ClassPair, ancestor: ClassPair, key: Key) -> Key {
    let models = heir.models;
    let name = match models.old.member(ancestor.old, key) {
        Some(_) => models.old.name_in_descendant(heir.old, ancestor.old, key),
        None => models.new.name_in_descendant(heir.new, ancestor.new, key),
    };
    name.unwrap_or(key)
}

/// Whether a new feature is one that a descendant used to declare, and now inherits.
fn has_moved_up(class: ClassPair, finding: &Finding, descendants: &[&Compared]) -> bool {
    let (Kind::FeatureAdded, Some(key)) = (finding.kind, finding.key()) else {
        return false;
    };
    let models = class.models;
    let version = models.new.member(class.new, key).map(|it| it.version);
    descendants.iter().any(|heir| {
        let before = models.old.member(heir.pair.old, key);
        let after = models.new.member(heir.pair.new, key);
        before.is_some_and(|it| it.is_own() && it.is_exported())
            && after.map(|it| it.version) == version
    })
}
