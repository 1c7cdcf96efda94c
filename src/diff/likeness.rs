//! Guesses which additions are the renames of which removals. In doubt it pairs nothing.

use std::hash::Hash;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::describe::FeatureReader;
use crate::eiffel::{Key, Origin, Span};
use crate::model::{ClassId, Model};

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
struct ClassTraits<'m> {
    name: &'m str,
    features: FxHashSet<Key>,
    /// Those of `features` that no parent has. The heirs of one class all share the others.
    introduced: FxHashSet<Key>,
    /// Its code after the name, with the name left out wherever it comes again.
    code: Vec<Key>,
}

impl<'m> ClassTraits<'m> {
    fn of(model: &'m Model, class: ClassId) -> Self {
        let syntax = model.syntax(class);
        let name = model.name(class);
        let names = syntax.declared_names();
        let parents = syntax.parents.iter().map(|it| syntax.key(it.name));
        let own_key = Key::of(name);
        let bodies = syntax.features.iter().flat_map(|feature| {
            let spans = [feature.signature, feature.comment, feature.instructions];
            spans.into_iter().flat_map(Span::iter)
        });
        let words = bodies.map(|token| syntax.key(token));
        let features: FxHashSet<Key> = names.map(|it| syntax.names[it].key).collect();
        let is_introduced = |key: &Key| {
            let member = model.member(class, *key);
            member.is_some_and(|it| it.origin == Origin::Introduced)
        };
        Self {
            name,
            introduced: features.iter().copied().filter(is_introduced).collect(),
            features,
            code: parents.chain(words.filter(|&it| it != own_key)).collect(),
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
    old: &Model,
    removed: &[ClassId],
    new: &Model,
    added: &[ClassId],
) -> Vec<(ClassId, ClassId)> {
    let additions: Vec<_> = added.iter().map(|&it| ClassTraits::of(new, it)).collect();
    let candidates_for = |(position, &class): (usize, &ClassId)| {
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
pub struct FeatureTraits<'m> {
    name: &'m str,
    /// The class and the name of its declaration, which a `rename` clause leaves as they are.
    declaration: (&'m str, Key),
    comment: Vec<Key>,
    /// Its assertions and instructions.
    code: Vec<Key>,
}

impl<'m> FeatureTraits<'m> {
    pub fn of(model: &'m Model, feature: FeatureReader<'m>) -> Self {
        let version = feature.version();
        let syntax = model.syntax(version.class);
        let declaration = model.declaration(version);
        let declared_key = model.declared_name(version).key;
        let assertions = declaration.precondition.iter();
        let assertions = assertions.chain(&declaration.postcondition);
        let spans = assertions.map(|it| it.span);
        let spans = spans.chain([declaration.instructions]);
        let words = spans.flat_map(|span| syntax.code_tokens(span));
        let words = words.map(|token| syntax.key(token));
        let comment = syntax.comment_lines(declaration.comment);
        // Any redeclaration may say this.
        let comment = comment.filter(|line| !line.trim().eq_ignore_ascii_case("<Precursor>"));
        Self {
            name: feature.name(),
            declaration: (model.name(version.class), declared_key),
            comment: comment.map(Key::of).collect(),
            code: words.filter(|&it| it != declared_key).collect(),
        }
    }

    /// `None` if too little speaks for a rename. The caller compares the signatures.
    pub fn score(&self, other: &Self) -> Option<f64> {
        let name_likeness = strsim::sorensen_dice(self.name, other.name);
        let has_same_comment = self.comment == other.comment;
        let has_same_code = self.code == other.code;
        let has_same_class = self.declaration.0 == other.declaration.0;
        let signs = [
            self.declaration == other.declaration,
            has_same_comment && !self.comment.is_empty(),
            has_same_code && !self.code.is_empty(),
            has_same_class && name_likeness >= LEAST_NAME_LIKENESS,
        ];
        let count = signs.into_iter().filter(|&holds| holds).count();
        (count > 0).then_some(count as f64 + name_likeness)
    }
}
