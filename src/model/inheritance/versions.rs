//! One feature's identity through renames, redeclarations and joins: the declarations that it stems
//! from.

use rustc_hash::FxHashSet;

use super::flat::Member;
use super::lineage::Lineage;
use super::parents::Inheritance;
use crate::eiffel::{Key, Origin, Parent};
use crate::model::Model;
use crate::model::ids::{ClassId, FeatureId};

/// Few searches for a feature pass through more ancestors than this.
pub(in crate::model) const USUAL_ASCENT: usize = 24;

/// One declaration of a feature, in the class itself or in an ancestor.
pub struct Version<'m> {
    pub feature: FeatureId,
    pub lineage: Lineage<'m>,
    pub precursors: Precursors,
}

/// What comes before a version of a feature.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precursors {
    /// The feature starts here.
    None,
    /// There are earlier versions in known ancestors.
    Known,
    /// No known ancestor has one, but an unknown ancestor may.
    Possible,
    /// A `redefine` or `rename` clause says that there is one, and it is in no known ancestor.
    Unknown,
}

/// A search up through the parents.
struct VersionSearch<'m> {
    model: &'m Model<'m>,
    /// Each ancestor that has been searched, with the feature's name there.
    seen: FxHashSet<(ClassId, Key)>,
    /// The way to the ancestor that is being searched.
    lineage: Lineage<'m>,
    versions: Vec<Version<'m>>,
}

impl<'m> VersionSearch<'m> {
    fn visit(&mut self, class: ClassId, member: &Member) {
        let key = member.key();
        let is_introduced = member.origin == Origin::Introduced;
        let has_known_precursor = !is_introduced && self.visit_parents(class, member);
        if !member.is_own() {
            return;
        }
        let is_partial = self.model.flat(class).is_partial;
        let mut unknown_parents = self.model.unknown_parents(class);
        let names_feature = |clause: &Parent| {
            clause.redefines.contains(key) || clause.renames.iter().any(|it| it.new == key)
        };
        let redefines_unknown = is_partial && unknown_parents.any(|it| names_feature(it.clause));
        let precursors = if redefines_unknown || (!is_introduced && !has_known_precursor) {
            Precursors::Unknown
        } else if has_known_precursor {
            Precursors::Known
        } else if is_partial {
            Precursors::Possible
        } else {
            Precursors::None
        };
        self.versions.push(Version {
            feature: member.version,
            lineage: self.lineage.clone(),
            precursors,
        });
    }

    /// Returns whether any parent has the feature.
    fn visit_parents(&mut self, heir: ClassId, member: &Member) -> bool {
        let mut is_inherited = false;
        let model = self.model;
        model
            .in_parents(heir, member)
            .for_each(|(step, in_parent)| {
                is_inherited = true;
                let is_new = self.seen.insert((step.parent, in_parent.key()));
                if is_new {
                    self.lineage.push(step);
                    self.visit(step.parent, in_parent);
                    self.lineage.pop();
                }
            });
        is_inherited
    }
}

impl Model<'_> {
    /// What the parents of `heir` have of its feature `member`, each with the step up to it.
    /// The busiest searches use `for_each`, since a `for` loop is slow over a `flat_map`.
    pub fn in_parents(
        &self,
        heir: ClassId,
        member: &Member,
    ) -> impl Iterator<Item = (Inheritance<'_>, &Member)> {
        let (key, parents) = (member.key(), member.parents);
        let steps = self.known_parents(heir).enumerate();
        steps
            .filter(move |(position, _)| parents.may_hold(*position))
            .flat_map(move |(_, step)| {
                let parent = self.flat(step.parent);
                let names = step.origins_of(key);
                names.filter_map(move |name| Some((step, parent.find(name)?)))
            })
    }

    /// Every declaration of the feature that `class` calls `key`, each after those that it
    /// redeclares.
    pub fn versions(&self, class: ClassId, key: Key) -> Vec<Version<'_>> {
        let mut search = VersionSearch {
            model: self,
            seen: FxHashSet::default(),
            lineage: Lineage::default(),
            versions: Vec::new(),
        };
        if let Some(member) = self.member(class, key) {
            if member.origin != Origin::Introduced {
                search.seen.reserve(USUAL_ASCENT);
            }
            search.visit(class, member);
        }
        search.versions
    }

    /// The way from `class` up to the declaration that is in force for its feature `key`.
    pub fn lineage_in_force(&self, mut class: ClassId, key: Key) -> Lineage<'_> {
        let mut lineage = Lineage::default();
        let mut reached = self.member(class, key);
        while let Some(member) = reached.filter(|it| !it.is_own()) {
            let mut in_parents = self.in_parents(class, member);
            let source = in_parents.find(|(_, it)| it.version == member.version);
            let Some((step, in_parent)) = source else {
                break;
            };
            lineage.push(step);
            class = step.parent;
            reached = Some(in_parent);
        }
        lineage
    }
}
