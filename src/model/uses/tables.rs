//! The callers, tests and redeclarations of every published class's features.

use rayon::prelude::*;

use super::callers::{self, CallSite};
use super::examples::{self, Example};
use super::redeclarations::{self, Listed, Redeclaration};
use super::tested_by::{self, Test};
use crate::eiffel::Key;
use crate::model::ids::ClassId;
use crate::model::inheritance::flat::Member;
use crate::model::{CLASSES_PER_BATCH, Model};
use crate::support::ids::IdVec;

/// They take a look at every routine's body, so only what needs them makes them. In each list, the
/// items of one feature are together and in the order of the keys.
pub struct UseTables<'m> {
    pub model: &'m Model<'m>,
    call_sites: IdVec<ClassId, Vec<CallSite>>,
    redeclarations: IdVec<ClassId, Vec<Listed>>,
    tests: IdVec<ClassId, Vec<Test>>,
}

impl<'m> UseTables<'m> {
    pub fn of(model: &'m Model<'m>) -> Self {
        let classes = model.classes().par_iter().with_max_len(CLASSES_PER_BATCH);
        let sites = classes
            .map(|it| callers::sites_in(model, it, model.calls(it)))
            .collect();
        let (call_sites, (redeclarations, tests)) = rayon::join(
            || callers::collect(sites),
            || (redeclarations::collect(model), tested_by::collect(model)),
        );
        Self {
            model,
            call_sites,
            redeclarations,
            tests,
        }
    }

    /// The features that may have any uses, each once and in order.
    pub fn used_features(&self, class: ClassId) -> Vec<Key> {
        let mut keys: Vec<Key> = self.call_sites[class].iter().map(|it| it.feature).collect();
        keys.extend(self.redeclarations[class].iter().map(|it| it.feature));
        keys.extend(self.tests[class].iter().filter_map(|it| it.feature));
        keys.dedup();
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    pub fn call_sites(&self, class: ClassId) -> &[CallSite] {
        &self.call_sites[class]
    }

    /// The routines that call one feature, with examples and tests first.
    pub fn callers_of(&self, class: ClassId, feature: Key) -> &[CallSite] {
        with_key(&self.call_sites[class], feature, |site| site.feature)
    }

    pub fn examples(&self, class: ClassId, feature: Key) -> Vec<Example<'_>> {
        examples::among(self.model, self.callers_of(class, feature))
    }

    /// The tests of one feature, or with `None` those of the class as a whole.
    pub fn tests_of(&self, class: ClassId, feature: Option<Key>) -> &[Test] {
        with_key(&self.tests[class], feature, |test| test.feature)
    }

    /// By name, the descendants that implement a deferred feature, or that redeclare an effective
    /// one.
    pub fn redeclarations(
        &self,
        class: ClassId,
        member: &Member,
    ) -> impl Iterator<Item = Redeclaration<'m>> {
        let listed = with_key(&self.redeclarations[class], member.key(), |it| it.feature);
        let found = listed.iter().filter_map(|it| it.redeclaration(self.model));
        found.filter(|it| !(member.is_deferred && it.member.is_deferred))
    }
}

/// The items of a sorted list that have the `wanted` key.
fn with_key<T, K: Ord>(items: &[T], wanted: K, key_of: impl Fn(&T) -> K) -> &[T] {
    let start = items.partition_point(|it| key_of(it) < wanted);
    let end = items.partition_point(|it| key_of(it) <= wanted);
    &items[start..end]
}
