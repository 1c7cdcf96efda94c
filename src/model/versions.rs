//! One feature's identity through renames, redeclarations and joins: the declarations that it stems
//! from.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Model;
use super::flat::{MOST_DERIVATIONS, Origin};
use super::ids::{ClassId, FeatureId};
use super::lineage::Lineage;
use super::types::Type;
use crate::eiffel::{Key, Parent};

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

/// A class, or one of its ancestors, with the way to it.
pub struct Forebear<'m> {
    pub class: ClassId,
    pub lineage: Lineage<'m>,
    /// Its generic parameters, in the descendant's terms.
    pub actuals: Vec<Type>,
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
    fn visit(&mut self, class: ClassId, key: Key) {
        let Some(member) = self.model.member(class, key) else {
            return;
        };
        let is_introduced = member.origin == Origin::Introduced;
        let has_known_precursor = !is_introduced && self.visit_parents(class, key);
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
    fn visit_parents(&mut self, heir: ClassId, key: Key) -> bool {
        let model = self.model;
        let mut is_inherited = false;
        for step in model.known_parents(heir) {
            for name_in_parent in step.origins_of(key) {
                if model.member(step.parent, name_in_parent).is_none() {
                    continue;
                }
                is_inherited = true;
                let is_new = self.seen.insert((step.parent, name_in_parent));
                if is_new {
                    self.lineage.push(step);
                    self.visit(step.parent, name_in_parent);
                    self.lineage.pop();
                }
            }
        }
        is_inherited
    }
}

impl Model<'_> {
    /// Every declaration of the feature that `class` calls `key`, each after those that it
    /// redeclares.
    pub fn versions(&self, class: ClassId, key: Key) -> Vec<Version<'_>> {
        let mut search = VersionSearch {
            model: self,
            seen: FxHashSet::default(),
            lineage: Lineage::default(),
            versions: Vec::new(),
        };
        search.visit(class, key);
        search.versions
    }

    /// The way from `class` up to the declaration that is in force for its feature `key`.
    pub fn lineage_in_force(&self, mut class: ClassId, mut key: Key) -> Lineage<'_> {
        let mut lineage = Lineage::default();
        while let Some(member) = self.member(class, key).filter(|it| !it.is_own()) {
            let source = self.known_parents(class).find_map(|step| {
                let is_source = |name: &Key| {
                    let in_parent = self.member(step.parent, *name);
                    in_parent.is_some_and(|it| it.version == member.version)
                };
                Some((step, step.origins_of(key).find(is_source)?))
            });
            let Some((step, name_in_parent)) = source else {
                break;
            };
            lineage.push(step);
            class = step.parent;
            key = name_in_parent;
        }
        lineage
    }

    /// The class and its ancestors, the nearest first. An ancestor comes again for each further way
    /// to it that gives it other generics.
    pub fn forebears(&self, class: ClassId) -> Vec<Forebear<'_>> {
        let mut reached = vec![Forebear {
            class,
            lineage: Lineage::default(),
            actuals: Type::formals(self.syntax(class).generics.len()),
        }];
        let mut positions: FxHashMap<ClassId, Vec<usize>> = FxHashMap::default();
        let mut next = 0;
        while next < reached.len() {
            for step in self.known_parents(reached[next].class) {
                let actuals = Type::substitute_all(step.actuals, &reached[next].actuals);
                let derivations = positions.entry(step.parent).or_default();
                let is_new = derivations.iter().all(|&it| reached[it].actuals != actuals);
                if is_new && derivations.len() < MOST_DERIVATIONS {
                    derivations.push(reached.len());
                    reached.push(Forebear {
                        class: step.parent,
                        lineage: reached[next].lineage.extended(step),
                        actuals,
                    });
                }
            }
            next += 1;
        }
        reached
    }
}
