//! What a class takes from its parents.
//!
//! It only passes on most of its features, in both versions alike. Whatever has happened to such a
//! feature has happened in a parent, and is found there.

use crate::diff::pairing::{ClassPair, Side};
use crate::doc::FeatureDoc;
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
        let steps = |side| pair.model(side).known_parents(pair.id(side));
        let mut parents = Self {
            pair,
            steady: Vec::new(),
            other_old: Vec::new(),
            other_new: steps(Side::New).collect(),
        };
        for old in steps(Side::Old) {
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

    pub fn pass_on(&self, old: &FeatureDoc, new: &FeatureDoc) -> bool {
        if !old.is_inherited() || !new.is_inherited() || old.is_creator || new.is_creator {
            return false;
        }
        let key = new.key;
        let in_old = |step: &Inheritance| {
            let mut names = step.origins_of(key);
            names.find_map(|name| self.pair.model(Side::Old).member(step.parent, name))
        };
        let in_new = |step: &Inheritance| {
            let mut names = step.origins_of(key);
            names.find_map(|name| self.pair.model(Side::New).member(step.parent, name))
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
                    let is_adapted = is_adapted(&parent.old, old.key, before.key())
                        || is_adapted(&parent.new, key, after.key());
                    before.key() == after.key() && !is_adapted
                }
                _ => false,
            })
    }
}

impl ClassPair<'_> {
    /// Whether every class may still call a feature of the new version, because a parent lets it.
    pub fn is_open_by_inheritance(&self, feature: Key) -> bool {
        let model = self.model(Side::New);
        model.is_open_by_inheritance(self.id(Side::New), feature)
    }

    /// What the class calls the feature `key` of `ancestor`, in the old version if that has the
    /// feature.
    pub fn name_for(&self, ancestor: Self, key: Key) -> Key {
        let side = match ancestor.old.feature(key) {
            Some(_) => Side::Old,
            None => Side::New,
        };
        let name = self
            .model(side)
            .name_in_descendant(self.id(side), ancestor.id(side), key);
        name.unwrap_or(key)
    }
}

/// A parent counts only if its own changes are reported, or if it has none.
fn is_steady(pair: ClassPair, old: &Inheritance, new: &Inheritance) -> bool {
    let versions = pair.versions;
    let before = pair.class_ref(Side::Old, old.parent);
    let after = pair.class_ref(Side::New, new.parent);
    let is_covered =
        versions.offered_before(after) == Some(before) || versions.is_untouched(before, after);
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
