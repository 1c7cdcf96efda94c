//! What becomes of a feature in the descendants of its class.

use rustc_hash::FxHashSet;

use super::Model;
use super::flat::Member;
use super::ids::ClassId;
use super::inheritance::Inheritance;
use crate::eiffel::Key;
use crate::reads::{self, Question};
use crate::support::ids::Id;

/// A published descendant that has a version of its own of some feature.
#[derive(Clone, Copy)]
pub struct Redeclaration<'m> {
    pub class: ClassId,
    pub member: &'m Member,
}

impl Model<'_> {
    /// The name in `descendant` of what `ancestor` calls `key`. `None` if it is no descendant.
    pub fn name_in_descendant(
        &self,
        descendant: ClassId,
        ancestor: ClassId,
        key: Key,
    ) -> Option<Key> {
        if descendant == ancestor {
            return Some(key);
        }
        let mut ways = self
            .known_parents(descendant)
            .filter(|step| self.flat(step.parent).has_ancestor(ancestor));
        // Following only one way up keeps the time linear. A `select` clause says which counts.
        let first = ways.next()?;
        let has_select = |step: &Inheritance| step.clause.is_some_and(|it| !it.selects.is_empty());
        let first_name =
            first.name_in_heir(self.name_in_descendant(first.parent, ancestor, key)?);
        for step in ways.filter(has_select) {
            let selects = |name: Key| step.clause.is_some_and(|it| it.selects.contains(name));
            let name = step.name_in_heir(key);
            if selects(name) {
                return Some(name);
            }
        }
        Some(first_name)
    }

    /// The descendants that redeclare the feature `key` of `class`, or that implement it with a
    /// feature from another parent, by name.
    pub fn redeclarations(&self, class: ClassId, key: Key) -> Vec<Redeclaration<'_>> {
        if self.heirs(class).is_empty() && self.implicit_heirs(class).is_empty() {
            return Vec::new();
        }
        // Otherwise any edit of a class would render the pages of all its ancestors.
        let question = || Question::Redeclarations(key.bits());
        let search = || self.search_descendants(class, key);
        reads::answer_with(Some(class.index()), question, search)
    }

    fn search_descendants(&self, class: ClassId, key: Key) -> Vec<Redeclaration<'_>> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(self.member(class, key).map(|member| (class, member)));
        while let Some((parent, inherited)) = pending.pop() {
            for &heir in self.heirs(parent).iter().chain(self.implicit_heirs(parent)) {
                for step in self.known_parents(heir).filter(|it| it.parent == parent) {
                    let name = step.name_in_heir(inherited.key());
                    let Some(member) = self.member(heir, name) else {
                        continue;
                    };
                    let is_new = seen.insert((heir, name));
                    if !is_new {
                        continue;
                    }
                    if self.is_published(heir) && self.has_own_version(heir, member, inherited) {
                        found.push(Redeclaration {
                            class: heir,
                            member,
                        });
                    }
                    pending.push((heir, member));
                }
            }
        }
        found.sort_by_key(|it| (self.name(it.class), it.class, it.member.key()));
        found
    }

    fn has_own_version(&self, heir: ClassId, member: &Member, inherited: &Member) -> bool {
        let is_effected = inherited.is_deferred && !member.is_deferred;
        let version_class = self.flat(member.version.class);
        // A version from another descendant is listed with that one.
        member.is_own()
            || (is_effected
                && member.version.class != heir
                && !version_class.has_ancestor(inherited.version.class))
    }
}
