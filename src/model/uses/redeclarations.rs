//! Which descendants have a version of their own of each feature.
//!
//! Few of a class's descendants redeclare any one feature. So each redeclaration is followed up to
//! the ancestors that have the feature, which is far less work than searching down from each of them.

use std::cmp::Ordering;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::regroup::regroup;
use crate::eiffel::{Key, Origin};
use crate::model::Model;
use crate::model::ids::ClassId;
use crate::model::inheritance::flat::Member;
use crate::model::inheritance::parents::Inheritance;
use crate::support::ids::IdVec;

/// A published descendant that has a version of its own of some feature.
#[derive(Clone, Copy)]
pub struct Redeclaration<'m> {
    pub class: ClassId,
    pub member: &'m Member,
}

/// A redeclaration in the list of one ancestor.
#[derive(Clone, Copy, Hash, PartialEq, Eq)]
pub struct Listed {
    /// The feature's name in that ancestor.
    pub feature: Key,
    descendant: ClassId,
    name_there: Key,
}

/// For each published class, the redeclarations of its features, with those of one feature together.
pub fn collect(model: &Model) -> IdVec<ClassId, Vec<Listed>> {
    let descendants = model.classes().par_iter();
    let by_descendant = descendants.map(|it| Ascent::from_class(model, it));
    let mut by_ancestor = regroup(by_descendant.collect());
    by_ancestor.par_iter_mut().for_each(|list| {
        list.sort_unstable_by_key(|it| it.feature);
        for of_feature in list.chunk_by_mut(|a, b| a.feature == b.feature) {
            of_feature.sort_by(|a, b| by_name(model, a, b));
        }
    });
    by_ancestor
}

/// By the descendant's name, and then by the feature's name there.
fn by_name(model: &Model, one: &Listed, other: &Listed) -> Ordering {
    let class = |it: &Listed| (model.name(it.descendant), it.descendant);
    let feature = |it| {
        Listed::redeclaration(it, model)
            .map(|found| model.name_text(found.member.name).to_lowercase())
    };
    let by_class = class(one).cmp(&class(other));
    by_class.then_with(|| feature(one).cmp(&feature(other)))
}

/// A search up from the redeclarations of one class.
struct Ascent<'m> {
    model: &'m Model<'m>,
    descendant: ClassId,
    /// The same as `found`, and also for the ancestors that are not published.
    seen: FxHashSet<(ClassId, Listed)>,
    /// Each with the ancestor that it is listed for.
    found: Vec<(ClassId, Listed)>,
}

impl<'m> Ascent<'m> {
    fn from_class(model: &'m Model<'m>, descendant: ClassId) -> Vec<(ClassId, Listed)> {
        let mut ascent = Self {
            model,
            descendant,
            seen: FxHashSet::default(),
            found: Vec::new(),
        };
        for member in &model.flat(descendant).members {
            if matches!(member.origin, Origin::Redefined | Origin::Effected) {
                ascent.visit_parents(descendant, member, member.key());
            }
        }
        for step in model.known_parents(descendant) {
            ascent.follow_joins(step);
        }
        ascent.found
    }

    /// Follows the parent's deferred features that the class implements with one from another parent.
    fn follow_joins(&mut self, step: Inheritance) {
        let model = self.model;
        let members = model.flat(step.parent).members.iter();
        for deferred in members.filter(|it| it.is_deferred) {
            let name = step.name_in_heir(deferred.key());
            let joined = model.member(step.heir, name);
            let is_joined = joined.is_some_and(|it| !it.is_own() && !it.is_deferred);
            if is_joined && !self.is_implemented_above(name, deferred.version.class) {
                self.visit(step.parent, deferred, name);
            }
        }
    }

    /// Whether the effective version comes from a parent that is a descendant of `declarer` too. It
    /// is then listed with the class that first had it.
    fn is_implemented_above(&self, name: Key, declarer: ClassId) -> bool {
        let model = self.model;
        model.known_parents(self.descendant).any(|step| {
            let parent = model.flat(step.parent);
            let mut versions = step.origins_of(name).filter_map(|key| parent.find(key));
            versions.any(|it| !it.is_deferred) && parent.has_ancestor(declarer)
        })
    }

    fn visit(&mut self, ancestor: ClassId, member: &Member, name_there: Key) {
        let listed = Listed {
            feature: member.key(),
            descendant: self.descendant,
            name_there,
        };
        let is_new = self.seen.insert((ancestor, listed));
        if !is_new {
            return;
        }
        if self.model.is_published(ancestor) {
            self.found.push((ancestor, listed));
        }
        self.visit_parents(ancestor, member, name_there);
    }

    fn visit_parents(&mut self, heir: ClassId, member: &Member, name_there: Key) {
        let in_parents = self.model.in_parents(heir, member);
        in_parents.for_each(|(step, in_parent)| self.visit(step.parent, in_parent, name_there));
    }
}

impl Listed {
    pub fn redeclaration<'m>(&self, model: &'m Model) -> Option<Redeclaration<'m>> {
        let member = model.member(self.descendant, self.name_there)?;
        Some(Redeclaration {
            class: self.descendant,
            member,
        })
    }
}
