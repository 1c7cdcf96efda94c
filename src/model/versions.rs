//! One feature's identity through renames, redeclarations and joins: the declarations that it stems
//! from.

use rustc_hash::FxHashSet;

use super::Model;
use super::flat::Origin;
use super::ids::{ClassId, FeatureId};
use super::lineage::Lineage;
use crate::eiffel::Key;

/// One declaration of a feature, in the class itself or in an ancestor.
pub struct Version<'m> {
    pub feature: FeatureId,
    pub lineage: Lineage<'m>,
    /// Whether no known ancestor has an earlier one.
    pub is_first: bool,
}

/// A class, or one of its ancestors, with the way to it.
pub struct Forebear<'m> {
    pub class: ClassId,
    pub lineage: Lineage<'m>,
}

/// A search up through the parents.
struct VersionSearch<'m> {
    model: &'m Model<'m>,
    /// Each ancestor that has been searched, with the feature's name there.
    seen: FxHashSet<(ClassId, Key)>,
    versions: Vec<Version<'m>>,
}

impl<'m> VersionSearch<'m> {
    fn visit(&mut self, class: ClassId, key: Key, lineage: Lineage<'m>) {
        let Some(member) = self.model.member(class, key) else {
            return;
        };
        let is_first = member.origin == Origin::Introduced;
        if !is_first {
            self.visit_parents(class, key, &lineage);
        }
        if member.is_own() {
            self.versions.push(Version {
                feature: member.version,
                lineage,
                is_first,
            });
        }
    }

    fn visit_parents(&mut self, heir: ClassId, key: Key, lineage: &Lineage<'m>) {
        let model = self.model;
        for step in model.known_parents(heir) {
            for name_in_parent in step.origins_of(key) {
                let parent_has_it = model.member(step.parent, name_in_parent).is_some();
                if parent_has_it && self.seen.insert((step.parent, name_in_parent)) {
                    self.visit(step.parent, name_in_parent, lineage.extended(step));
                }
            }
        }
    }
}

impl Model<'_> {
    /// Every declaration of the feature that `class` calls `key`, each after those that it
    /// redeclares.
    pub fn versions(&self, class: ClassId, key: Key) -> Vec<Version<'_>> {
        let mut search = VersionSearch {
            model: self,
            seen: FxHashSet::default(),
            versions: Vec::new(),
        };
        search.visit(class, key, Lineage::default());
        search.versions
    }

    /// The class and each of its ancestors once, the nearest first.
    pub fn forebears(&self, class: ClassId) -> Vec<Forebear<'_>> {
        let mut reached = vec![Forebear {
            class,
            lineage: Lineage::default(),
        }];
        let mut seen = FxHashSet::default();
        let mut next = 0;
        while next < reached.len() {
            for step in self.known_parents(reached[next].class) {
                if seen.insert(step.parent) {
                    let lineage = reached[next].lineage.extended(step);
                    reached.push(Forebear {
                        class: step.parent,
                        lineage,
                    });
                }
            }
            next += 1;
        }
        reached
    }
}
