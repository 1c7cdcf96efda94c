//! Compares the flat interfaces of the two versions of one class.

use rustc_hash::FxHashSet;

use super::contracts::Contracts;
use super::feature::{FeaturePair, declaration_text};
use super::finding::Finding;
use super::inheritance::Parents;
use super::kind::Kind;
use super::likeness::{self, Candidate, FeatureTraits};
use super::models::{ClassPair, Side};
use crate::describe::FeatureReader;
use crate::eiffel::{Key, KeyMap};

/// How one class differs, whether by its own text or by its ancestors'.
#[derive(Default)]
pub struct Differences {
    pub findings: Vec<Finding>,
    /// The features that were compared in full. Any other is as the parents give it.
    pub examined: FxHashSet<Key>,
}

pub fn compare(pair: ClassPair) -> Differences {
    let mut comparison = Comparison::new(pair);
    comparison.compare_headers();
    comparison.compare_features();
    comparison.differences
}

struct Comparison<'m> {
    pair: ClassPair<'m>,
    /// The ancestors that the new version could not read, unless the old one could not either.
    newly_unknown: Vec<String>,
    /// Whether the old version could not read an ancestor that the new one has read or dropped.
    was_unknown: bool,
    /// The names in `create` clauses that some class may use in both versions.
    lasting_creators: FxHashSet<Key>,
    differences: Differences,
}

impl<'m> Comparison<'m> {
    fn new(pair: ClassPair<'m>) -> Self {
        let creators = |side| -> FxHashSet<Key> {
            let creators = pair.doc(side).usable_creators().into_iter();
            creators.map(|creator| Key::of(creator.name)).collect()
        };
        Self {
            pair,
            newly_unknown: pair.unknown_only_on(Side::New),
            was_unknown: !pair.unknown_only_on(Side::Old).is_empty(),
            lasting_creators: &creators(Side::Old) & &creators(Side::New),
            differences: Differences::default(),
        }
    }

    fn compare_headers(&mut self) {
        let pair = self.pair;
        let findings = &mut self.differences.findings;
        findings.extend(pair.mark_findings());
        findings.extend(pair.generic_findings());
        findings.extend(pair.creator_findings());
        findings.extend(pair.conversion_findings());
        if self.newly_unknown.is_empty() {
            findings.extend(pair.ancestors_only_on(Side::Old));
        }
        if !self.was_unknown {
            findings.extend(pair.ancestors_only_on(Side::New));
        }
        // A parent that is merely new and unread hides nothing that was there before.
        if !self.newly_unknown.is_empty() && !pair.ancestors_only_on(Side::Old).is_empty() {
            for name in &self.newly_unknown {
                findings.push(Finding::new(Kind::AncestorUnknown).about(name).now(name));
            }
        }
    }

    fn compare_features(&mut self) {
        let pair = self.pair;
        let (old_class, new_class) = (pair.doc(Side::Old), pair.doc(Side::New));
        let mut kept = Vec::new();
        let mut removed = Vec::new();
        for old in old_class.all_features() {
            match new_class.feature(old.key()) {
                Some(new) => kept.push(self.feature_pair(old, new)),
                None => removed.push(old),
            }
        }
        let mut added: Vec<_> = new_class.all_features().collect();
        added.retain(|new| old_class.feature(new.key()).is_none());
        let one_sided = removed.iter().chain(&added).map(FeatureReader::key);
        self.differences.examined.extend(one_sided);
        removed.retain(|it| it.has_clients() || it.is_creator());

        let renamed = self.renames(&removed, &added);
        let new_names: KeyMap<Key> = (renamed.iter())
            .map(|it| (it.old.key(), it.new.key()))
            .collect();
        removed.retain(|old| !new_names.contains_key(&old.key()));
        added.retain(|new| !renamed.iter().any(|it| it.new.key() == new.key()));
        renamed.into_iter().for_each(|it| self.note_rename(it));
        removed.into_iter().for_each(|it| self.note_removal(it));
        added.into_iter().for_each(|it| self.note_addition(it));

        let contracts = Contracts {
            pair,
            new_names: &new_names,
            is_blurred: self.was_unknown || !self.newly_unknown.is_empty(),
        };
        self.differences.findings.extend(contracts.of_class());
        let parents = Parents::of(pair);
        for feature in kept {
            let findings = if parents.pass_on(feature) {
                anchored_findings(feature)
            } else {
                self.differences.examined.insert(feature.new.key());
                self.feature_findings(feature, &contracts)
            };
            let named = findings.into_iter().map(|it| it.on(feature.new.name()));
            self.differences.findings.extend(named);
        }
    }

    fn feature_pair(&self, old: FeatureReader<'m>, new: FeatureReader<'m>) -> FeaturePair<'m> {
        let class = self.pair;
        FeaturePair { class, old, new }
    }

    fn feature_findings(&self, feature: FeaturePair, contracts: &Contracts) -> Vec<Finding> {
        let FeaturePair { old, new, .. } = feature;
        let mut findings = Vec::from_iter(feature.export_finding());
        if !old.is_deferred() && self.burdens_heirs(new) {
            let finding = Finding::new(Kind::DeferredFeatureAdded).was(declaration_text(old));
            findings.push(finding.now(format!("{} deferred", declaration_text(new))));
        }
        let is_called = old.has_clients() && new.has_clients();
        if is_called || self.lasting_creators.contains(&new.key()) {
            findings.extend(feature.mark_findings());
            findings.extend(feature.signature_findings());
            findings.extend(contracts.of_feature(old, new));
        }
        findings
    }

    /// Heirs must implement a deferred feature even if it is hidden. A class that was effective
    /// is reported for becoming deferred.
    fn burdens_heirs(&self, new: FeatureReader) -> bool {
        let was_deferred = self.pair.models.old.syntax(self.pair.old).is_deferred;
        let is_deferred = self.pair.models.new.syntax(self.pair.new).is_deferred;
        new.is_deferred() && was_deferred && is_deferred
    }

    fn renames(
        &self,
        removed: &[FeatureReader<'m>],
        added: &[FeatureReader<'m>],
    ) -> Vec<FeaturePair<'m>> {
        if removed.is_empty() {
            return Vec::new();
        }
        let models = self.pair.models;
        let additions: Vec<_> = (added.iter())
            .map(|&new| FeatureTraits::of(models.new, new))
            .collect();
        let mut candidates = Vec::new();
        for (old_position, &old) in removed.iter().enumerate() {
            let removal = FeatureTraits::of(models.old, old);
            for (new_position, &new) in added.iter().enumerate() {
                let has_same_use = old.has_clients() == new.has_clients()
                    && old.is_creator() == new.is_creator()
                    && old.is_query() == new.is_query();
                if has_same_use
                    && let Some(score) = removal.score(&additions[new_position])
                    && self.feature_pair(old, new).signature_findings().is_empty()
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
        let finding = if self.lives_on_as_operator(old) {
            Finding::new(Kind::FeatureAdded).on(new.name())
        } else {
            removal(Kind::FeatureRenamed, old)
        };
        let findings = &mut self.differences.findings;
        findings.push(finding.now(declaration_text(new)));
    }

    fn note_removal(&mut self, old: FeatureReader) {
        let is_out_of_sight = !self.newly_unknown.is_empty();
        // A redeclaration that is dropped leaves the version of the unknown ancestor.
        let is_left_to_ancestor = self.is_partial(Side::New) && old.details().has_unknown_precursor;
        if !old.has_clients() || is_left_to_ancestor || self.lives_on_as_operator(old) {
            return;
        }
        let kind = match (is_out_of_sight, old.is_inherited()) {
            (true, true) => return,
            (true, false) => Kind::FeatureNotFound,
            (false, _) => Kind::FeatureRemoved,
        };
        self.forget_creator(old);
        let ancestor = self.pair.if_only_on(Side::Old, old.version().class);
        let finding = removal(kind, old).through(ancestor);
        self.differences.findings.push(finding);
    }

    fn note_addition(&mut self, new: FeatureReader) {
        let was_out_of_sight = self.was_unknown && new.is_inherited();
        if was_out_of_sight || (self.is_partial(Side::Old) && new.details().has_unknown_precursor) {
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
        let ancestor = self.pair.if_only_on(Side::New, new.version().class);
        let finding = Finding::new(kind).on(new.name()).through(ancestor);
        let findings = &mut self.differences.findings;
        findings.push(finding.now(declaration_text(new)));
    }

    fn is_partial(&self, side: Side) -> bool {
        let model = self.pair.models.model(side);
        model.flat(self.pair.class(side)).is_partial
    }

    /// Clients call `infix "+"` by its operator alone, which `plus alias "+"` still has.
    fn lives_on_as_operator(&self, old: FeatureReader) -> bool {
        let new_class = self.pair.doc(Side::New);
        let arguments = old.argument_names().len();
        let is_kept = |operator: &String| {
            let holder = new_class.feature_for_operator(operator, arguments);
            holder.is_some_and(|it| it.has_clients())
        };
        old.name().ends_with('"') && old.operators().iter().any(is_kept)
    }

    /// A feature that comes or goes is not reported again as a creator.
    fn forget_creator(&mut self, feature: FeatureReader) {
        if feature.is_creator() {
            let findings = &mut self.differences.findings;
            findings.retain(|it| it.key() != Some(feature.key()));
        }
    }
}

/// `put (v: like item)` changes in an heir that redeclares `item`, although it is only inherited.
fn anchored_findings(feature: FeaturePair) -> Vec<Finding> {
    let FeaturePair { old, new, .. } = feature;
    let is_called = old.has_clients() && new.has_clients();
    if is_called && (old.has_anchored_signature() || new.has_anchored_signature()) {
        feature.signature_findings()
    } else {
        Vec::new()
    }
}

fn removal(kind: Kind, old: FeatureReader) -> Finding {
    let mut finding = Finding::new(kind).on(old.name());
    finding.was_obsolete = old.obsolete_message();
    finding.was(declaration_text(old))
}
