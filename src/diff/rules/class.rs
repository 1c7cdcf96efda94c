//! Compares the flat interfaces of the two versions of one class.

use rustc_hash::FxHashSet;

use super::contracts::Contracts;
use super::feature::{FeaturePair, declaration_text};
use super::header::Creator;
use crate::diff::conformance::Parents;
use crate::diff::difference::Difference;
use crate::diff::kind::Kind;
use crate::diff::pairing::likeness::{self, Candidate, FeatureTraits};
use crate::diff::pairing::{ClassPair, Side};
use crate::doc::{FeatureDoc, Name, Role};
use crate::eiffel::{Key, KeyMap};

/// How one class differs, whether by its own text or by its ancestors'.
#[derive(Default)]
pub struct ClassDifferences {
    pub found: Vec<Difference>,
    /// The features that were compared in full. Any other is as the parents give it.
    pub examined: FxHashSet<Key>,
}

pub fn compare_class(pair: ClassPair) -> ClassDifferences {
    let mut comparison = Comparison::new(pair);
    comparison.compare_headers();
    comparison.compare_features();
    comparison.differences
}

struct Comparison<'d> {
    pair: ClassPair<'d>,
    /// The ancestors that the new version could not read, unless the old one could not either.
    newly_unknown: Vec<Name>,
    /// Whether the old version could not read an ancestor that the new one has read or dropped.
    was_unknown: bool,
    /// The names in `create` clauses that some class may use in both versions.
    lasting_creators: FxHashSet<Key>,
    differences: ClassDifferences,
}

impl<'d> Comparison<'d> {
    fn new(pair: ClassPair<'d>) -> Self {
        let creators = |side| -> FxHashSet<Key> {
            let creators = Creator::all_of(pair.doc(side)).into_iter();
            creators.map(|creator| creator.key).collect()
        };
        Self {
            pair,
            newly_unknown: pair.unknown_only_on(Side::New),
            was_unknown: !pair.unknown_only_on(Side::Old).is_empty(),
            lasting_creators: &creators(Side::Old) & &creators(Side::New),
            differences: ClassDifferences::default(),
        }
    }

    fn compare_headers(&mut self) {
        let pair = self.pair;
        let differences = &mut self.differences.found;
        differences.extend(pair.mark_differences());
        differences.extend(pair.generic_differences());
        differences.extend(pair.creator_differences());
        differences.extend(pair.conversion_differences());
        if self.newly_unknown.is_empty() {
            differences.extend(pair.ancestors_only_on(Side::Old));
        }
        if !self.was_unknown {
            differences.extend(pair.ancestors_only_on(Side::New));
        }
        // A parent that is merely new and unread hides nothing that was there before.
        if !self.newly_unknown.is_empty() && !pair.ancestors_only_on(Side::Old).is_empty() {
            for name in &self.newly_unknown {
                differences.push(Difference::new(Kind::AncestorUnknown).about(name).now(name));
            }
        }
    }

    fn compare_features(&mut self) {
        let pair = self.pair;
        let (old_class, new_class) = (pair.old, pair.new);
        let mut kept = Vec::new();
        let mut removed = Vec::new();
        for old in &old_class.features {
            match new_class.feature(old.key) {
                Some(new) => kept.push(self.feature_pair(old, new)),
                None => removed.push(old),
            }
        }
        let mut added: Vec<_> = new_class.features.iter().collect();
        added.retain(|new| old_class.feature(new.key).is_none());
        let one_sided = removed.iter().chain(&added).map(|it| it.key);
        self.differences.examined.extend(one_sided);
        removed.retain(|it| it.has_clients() || it.is_creator);

        let renamed = self.renames(&removed, &added);
        let new_names: KeyMap<Key> = (renamed.iter())
            .map(|it| (it.old.key, it.new.key))
            .collect();
        removed.retain(|old| !new_names.contains_key(&old.key));
        added.retain(|new| !renamed.iter().any(|it| it.new.key == new.key));
        renamed.into_iter().for_each(|it| self.note_rename(it));
        removed.into_iter().for_each(|it| self.note_removal(it));
        added.into_iter().for_each(|it| self.note_addition(it));

        let contracts = Contracts {
            pair,
            new_names: &new_names,
            is_blurred: self.was_unknown || !self.newly_unknown.is_empty(),
        };
        self.differences.found.extend(contracts.of_class());
        let parents = Parents::of(pair);
        for feature in kept {
            let differences = if parents.pass_on(feature.old, feature.new) {
                anchored_differences(feature)
            } else {
                self.differences.examined.insert(feature.new.key);
                self.feature_differences(feature, &contracts)
            };
            let named = differences.into_iter().map(|it| it.on(&feature.new.name));
            self.differences.found.extend(named);
        }
    }

    fn feature_pair(&self, old: &'d FeatureDoc, new: &'d FeatureDoc) -> FeaturePair<'d> {
        let class = self.pair;
        FeaturePair { class, old, new }
    }

    fn feature_differences(&self, feature: FeaturePair, contracts: &Contracts) -> Vec<Difference> {
        let FeaturePair { old, new, .. } = feature;
        let mut differences = Vec::from_iter(feature.export_difference());
        if !old.is_deferred && self.burdens_heirs(new) {
            let difference = Difference::new(Kind::DeferredFeatureAdded).was(declaration_text(old));
            differences.push(difference.now(format!("{} deferred", declaration_text(new))));
        }
        let is_called = old.has_clients() && new.has_clients();
        if is_called || self.lasting_creators.contains(&new.key) {
            differences.extend(feature.mark_differences());
            differences.extend(feature.signature_differences());
            differences.extend(contracts.of_feature(old, new));
        }
        differences
    }

    /// Heirs must implement a deferred feature even if it is hidden. A class that was effective
    /// is reported for becoming deferred.
    fn burdens_heirs(&self, new: &FeatureDoc) -> bool {
        new.is_deferred && self.pair.old.is_deferred && self.pair.new.is_deferred
    }

    fn renames(
        &self,
        removed: &[&'d FeatureDoc],
        added: &[&'d FeatureDoc],
    ) -> Vec<FeaturePair<'d>> {
        if removed.is_empty() {
            return Vec::new();
        }
        let versions = self.pair.versions;
        let additions: Vec<_> = (added.iter())
            .map(|&new| FeatureTraits::of(versions.new, self.pair.new.id, new))
            .collect();
        let mut candidates = Vec::new();
        for (old_position, &old) in removed.iter().enumerate() {
            let removal = FeatureTraits::of(versions.old, self.pair.old.id, old);
            for (new_position, &new) in added.iter().enumerate() {
                let has_same_use = old.has_clients() == new.has_clients()
                    && old.is_creator == new.is_creator
                    && old.details.is_query == new.details.is_query;
                if has_same_use
                    && let Some(score) = removal.score(&additions[new_position])
                    && self
                        .feature_pair(old, new)
                        .signature_differences()
                        .is_empty()
                {
                    candidates.push(Candidate {
                        removed: old_position,
                        added: new_position,
                        score,
                    });
                }
            }
        }
        let winners = likeness::clear_winners(&candidates).into_iter();
        winners
            .map(|it| self.feature_pair(removed[it.removed], added[it.added]))
            .collect()
    }

    fn note_rename(&mut self, FeaturePair { old, new, .. }: FeaturePair) {
        self.forget_creator(old);
        self.forget_creator(new);
        let difference = if self.lives_on_as_operator(old) {
            Difference::new(Kind::FeatureAdded).on(&new.name)
        } else {
            Difference {
                new_name: Some(new.key),
                ..removal(Kind::FeatureRenamed, old)
            }
        };
        let differences = &mut self.differences.found;
        differences.push(difference.now(declaration_text(new)));
    }

    fn note_removal(&mut self, old: &FeatureDoc) {
        let is_out_of_sight = !self.newly_unknown.is_empty();
        // A redeclaration that is dropped leaves the version of the unknown ancestor.
        let is_left_to_ancestor =
            self.is_partial(Side::New) && old.details.contract.has_unknown_precursor;
        if !old.has_clients() || is_left_to_ancestor || self.lives_on_as_operator(old) {
            return;
        }
        let kind = match (is_out_of_sight, old.is_inherited()) {
            (true, true) => return,
            (true, false) => Kind::FeatureNotFound,
            (false, _) => Kind::FeatureRemoved,
        };
        self.forget_creator(old);
        let ancestor = self.pair.if_only_on(Side::Old, old.version.class);
        let difference = removal(kind, old).through(ancestor);
        self.differences.found.push(difference);
    }

    fn note_addition(&mut self, new: &FeatureDoc) {
        let was_out_of_sight = self.was_unknown && new.is_inherited();
        if was_out_of_sight
            || (self.is_partial(Side::Old) && new.details.contract.has_unknown_precursor)
        {
            return;
        }
        let kind = if self.burdens_heirs(new) {
            Kind::DeferredFeatureAdded
        } else if new.has_clients() {
            Kind::FeatureAdded
        } else {
            return;
        };
        self.forget_creator(new);
        let ancestor = self.pair.if_only_on(Side::New, new.version.class);
        let difference = Difference::new(kind).on(&new.name).through(ancestor);
        let differences = &mut self.differences.found;
        differences.push(difference.now(declaration_text(new)));
    }

    fn is_partial(&self, side: Side) -> bool {
        !self.pair.doc(side).unknown_ancestors.is_empty()
    }

    /// Clients call `infix "+"` by its operator alone, which `plus alias "+"` still has.
    fn lives_on_as_operator(&self, old: &FeatureDoc) -> bool {
        let new_class = self.pair.new;
        let arguments = old.details.arguments.len();
        let is_kept = |operator: &String| {
            let holder = new_class.feature_for_operator(operator, arguments);
            holder.is_some_and(|it| it.has_clients())
        };
        old.name.ends_with('"') && old.operators().iter().any(is_kept)
    }

    /// A feature that comes or goes is not reported again as a creator.
    fn forget_creator(&mut self, feature: &FeatureDoc) {
        if feature.is_creator {
            let differences = &mut self.differences.found;
            differences.retain(|it| it.key() != Some(feature.key));
        }
    }
}

/// `put (v: like item)` changes in an heir that redeclares `item`, although it is only inherited.
fn anchored_differences(feature: FeaturePair) -> Vec<Difference> {
    let FeaturePair { old, new, .. } = feature;
    let is_called = old.has_clients() && new.has_clients();
    if is_called && (is_anchored(old) || is_anchored(new)) {
        feature.signature_differences()
    } else {
        Vec::new()
    }
}

/// Whether a type in its signature may be `like` a feature, which an heir may redeclare.
fn is_anchored(feature: &FeatureDoc) -> bool {
    let mut marks = feature.details.signature.marks();
    marks.any(|(_, role)| *role == Role::OwnFeature)
}

fn removal(kind: Kind, old: &FeatureDoc) -> Difference {
    let mut difference = Difference::new(kind).on(&old.name);
    difference.was_obsolete = old.details.obsolete.clone();
    difference.was(declaration_text(old))
}
