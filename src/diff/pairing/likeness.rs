//! Guesses which additions are the renames of which removals. In doubt it pairs nothing.

use std::hash::Hash;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::describe::Documents;
use crate::doc::{ClassRef, FeatureDoc, Wording};
use crate::eiffel::{Key, Origin};

/// The share of their features' names that two classes must have in common.
const LEAST_SHARED_FEATURES: f64 = 0.7;
/// Smaller classes share their features' names by chance.
const FEWEST_TELLING_FEATURES: usize = 3;
const LEAST_NAME_LIKENESS: f64 = 0.6;

/// A removal and an addition, by their positions, and how much speaks for their being one thing.
pub struct Candidate {
    pub removed: usize,
    pub added: usize,
    pub score: f64,
}

/// The candidates that beat every other for their removal and for their addition.
pub fn clear_winners(candidates: &[Candidate]) -> Vec<&Candidate> {
    let by_removal = sole_best(candidates, |it| it.removed);
    let by_addition = sole_best(candidates, |it| it.added);
    let positions = 0..candidates.len();
    positions
        .filter(|it| by_removal.contains(it) && by_addition.contains(it))
        .map(|position| &candidates[position])
        .collect()
}

/// For each group, the position of its best candidate, unless another is as good.
fn sole_best(candidates: &[Candidate], group: impl Fn(&Candidate) -> usize) -> FxHashSet<usize> {
    let mut best: FxHashMap<usize, (f64, Option<usize>)> = FxHashMap::default();
    for (position, candidate) in candidates.iter().enumerate() {
        let (score, holder) = best.entry(group(candidate)).or_insert((f64::MIN, None));
        if candidate.score > *score {
            *score = candidate.score;
            *holder = Some(position);
        } else if candidate.score == *score {
            *holder = None;
        }
    }
    best.into_values().filter_map(|(_, it)| it).collect()
}

/// From 0 for sets that have nothing in common, to 1 for equal ones.
pub fn overlap<T: Eq + Hash>(a: &FxHashSet<T>, b: &FxHashSet<T>) -> f64 {
    let shared = a.intersection(b).count();
    2.0 * shared as f64 / (a.len() + b.len()).max(1) as f64
}

/// What a class keeps when it is renamed.
struct ClassTraits<'d> {
    name: &'d str,
    features: FxHashSet<Key>,
    /// Those of `features` that no parent has. The heirs of one class all share the others.
    introduced: FxHashSet<Key>,
    /// Its code after the name, with the name left out wherever it comes again.
    code: Vec<Key>,
}

impl<'d> ClassTraits<'d> {
    fn of(docs: &'d Documents, class: ClassRef) -> Self {
        let doc = docs.of(class);
        let introduced = doc
            .own_features()
            .filter(|it| it.origin == Origin::Introduced);
        Self {
            name: &doc.name,
            features: doc.own_features().map(|it| it.key).collect(),
            introduced: introduced.map(|it| it.key).collect(),
            code: docs.class_words(class),
        }
    }

    fn score(&self, other: &Self) -> Option<f64> {
        let shared = overlap(&self.features, &other.features);
        if shared < LEAST_SHARED_FEATURES && self.features != other.features {
            return None;
        }
        let has_same_code = self.code == other.code && !self.code.is_empty();
        let name_likeness = strsim::sorensen_dice(self.name, other.name);
        let has_like_name = name_likeness >= LEAST_NAME_LIKENESS;
        let is_rename = match self.features.len() {
            0 => has_same_code && has_like_name,
            1..FEWEST_TELLING_FEATURES => has_same_code,
            _ if has_same_code => true,
            _ if self.introduced.len() < FEWEST_TELLING_FEATURES => {
                self.introduced == other.introduced
                    && has_like_name
                    && self.shares_most_words(other)
            }
            _ => {
                overlap(&self.introduced, &other.introduced) >= LEAST_SHARED_FEATURES
                    && (has_like_name || self.shares_most_words(other))
            }
        };
        let code_score = if has_same_code { 1.0 } else { 0.0 };
        (is_rename && self.name != other.name).then_some(shared + code_score + name_likeness)
    }

    fn shares_most_words(&self, other: &Self) -> bool {
        let words = |class: &Self| class.code.iter().copied().collect::<FxHashSet<Key>>();
        overlap(&words(self), &words(other)) >= LEAST_SHARED_FEATURES
    }
}

pub fn renamed_classes(
    old: &Documents,
    removed: &[ClassRef],
    new: &Documents,
    added: &[ClassRef],
) -> Vec<(ClassRef, ClassRef)> {
    let additions: Vec<_> = added.iter().map(|&it| ClassTraits::of(new, it)).collect();
    let candidates_for = |(position, &class): (usize, &ClassRef)| {
        let removal = ClassTraits::of(old, class);
        let scored = additions.iter().enumerate().filter_map(|(added, it)| {
            Some(Candidate {
                removed: position,
                added,
                score: removal.score(it)?,
            })
        });
        scored.collect::<Vec<_>>()
    };
    let removals = removed.par_iter().enumerate();
    let candidates: Vec<Candidate> = removals.flat_map_iter(candidates_for).collect();
    let winners = clear_winners(&candidates).into_iter();
    winners
        .map(|it| (removed[it.removed], added[it.added]))
        .collect()
}

/// What a feature keeps when it is renamed.
pub struct FeatureTraits<'d> {
    name: &'d str,
    /// The class and the name of its declaration, which a `rename` clause leaves as they are.
    declaration: (&'d str, Key),
    wording: Wording,
}

impl<'d> FeatureTraits<'d> {
    pub fn of(docs: &'d Documents, class: ClassRef, feature: &'d FeatureDoc) -> Self {
        let version = &feature.version;
        Self {
            name: &feature.name,
            declaration: (docs.name(version.class), Key::of(&version.name)),
            wording: docs.feature_wording(class, feature.key),
        }
    }

    /// `None` if too little speaks for a rename. The caller compares the signatures.
    pub fn score(&self, other: &Self) -> Option<f64> {
        let name_likeness = strsim::sorensen_dice(self.name, other.name);
        let Wording { comment, code } = &self.wording;
        let has_same_class = self.declaration.0 == other.declaration.0;
        let signs = [
            self.declaration == other.declaration,
            *comment == other.wording.comment && !comment.is_empty(),
            *code == other.wording.code && !code.is_empty(),
            has_same_class && name_likeness >= LEAST_NAME_LIKENESS,
        ];
        let count = signs.into_iter().filter(|&holds| holds).count();
        (count > 0).then_some(count as f64 + name_likeness)
    }
}
