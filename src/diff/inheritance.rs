//! Tells which features a class only passes on from its parents, in both versions alike.
//!
//! Most features of a flat class are such. Whatever has happened to one has happened in a parent,
//! and is found there.

use super::feature::FeaturePair;
use super::models::ClassPair;
use crate::eiffel::Key;
use crate::model::Inheritance;

/// A parent that the class has in both versions, with the same generics.
struct SteadyParent<'m> {
    old: Inheritance<'m>,
    new: Inheritance<'m>,
}

pub struct Parents<'m> {
    pair: ClassPair<'m>,
    steady: Vec<SteadyParent<'m>>,
    other_old: Vec<Inheritance<'m>>,
    other_new: Vec<Inheritance<'m>>,
}

impl<'m> Parents<'m> {
    pub fn of(pair: ClassPair<'m>) -> Self {
        let models = pair.models;
        let mut parents = Self {
            pair,
            steady: Vec::new(),
            other_old: Vec::new(),
            other_new: models.new.known_parents(pair.new).collect(),
        };
        for old in models.old.known_parents(pair.old) {
            let mut candidates = parents.other_new.iter();
            match candidates.position(|new| is_steady(pair, &old, new)) {
                Some(position) => {
                    let new = parents.other_new.remove(position);
                    parents.steady.push(SteadyParent { old, new });
                }
                None => parents.other_old.push(old),
            }
        }
        parents
    }

    pub fn pass_on(&self, feature: FeaturePair) -> bool {
        let models = self.pair.models;
        let FeaturePair { old, new, .. } = feature;
        if !old.is_inherited() || !new.is_inherited() || old.is_creator() || new.is_creator() {
            return false;
        }
        let key = new.key();
        let in_old = |step: &Inheritance| {
            let mut names = step.origins_of(key);
            names.find_map(|name| models.old.member(step.parent, name))
        };
        let in_new = |step: &Inheritance| {
            let mut names = step.origins_of(key);
            names.find_map(|name| models.new.member(step.parent, name))
        };
        if self.other_old.iter().any(|step| in_old(step).is_some())
            || self.other_new.iter().any(|step| in_new(step).is_some())
        {
            return false;
        }
        self.steady
            .iter()
            .all(|parent| match (in_old(&parent.old), in_new(&parent.new)) {
                (None, None) => true,
                (Some(before), Some(after)) => {
                    let is_adapted = is_adapted(&parent.old, old.key(), before.key())
                        || is_adapted(&parent.new, key, after.key());
                    before.key() == after.key() && !is_adapted
                }
                _ => false,
            })
    }
}

/// A parent counts only if its own changes are reported, or if it has none.
fn is_steady(pair: ClassPair, old: &Inheritance, new: &Inheritance) -> bool {
    let models = pair.models;
    let offered = models.offered_pair(new.parent);
    let is_covered = offered.is_some_and(|parent| parent.old == old.parent)
        || models.is_untouched(old.parent, new.parent);
    let mut actuals = old.actuals.iter().zip(new.actuals);
    is_covered
        && old.actuals.len() == new.actuals.len()
        && actuals.all(|(old, new)| pair.shift(old, new).is_none())
}

/// Whether the heir renames, exports or undefines the feature.
fn is_adapted(step: &Inheritance, name: Key, name_in_parent: Key) -> bool {
    step.clause.is_some_and(|clause| {
        name != name_in_parent
            || !clause.exports.of(name).is_empty()
            || clause.undefines.contains(name)
    })
}
