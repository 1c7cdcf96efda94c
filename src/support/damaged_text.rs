//! Damaged copies of a sample text, for the readers' property tests.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

/// Characters that readers tend to trip over: wide ones, blanks and NUL.
const STRAYS: &[char] = &['é', '∀', '\u{a0}', '\0', '\n', '\t', ' '];
/// The share of edits that add one of [`STRAYS`].
const STRAY_SHARE: f64 = 0.3;
/// The most characters that one edit removes, and the most that it copies.
const LONGEST_RUN: usize = 11;
const MOST_EDITS: usize = 11;

/// Overwrites one short run of a text with a run from the sample.
#[derive(Debug)]
struct Edit {
    place: Index,
    removed_length: usize,
    copied_from: Index,
    copied_length: usize,
    stray: Option<char>,
}

impl Edit {
    fn apply(&self, text: &mut Vec<char>, sample: &str) {
        let start = self.place.index(text.len() + 1);
        let end = text.len().min(start + self.removed_length);
        let copy_start = self.copied_from.index(sample.len());
        let copied = sample.chars().skip(copy_start).take(self.copied_length);
        text.splice(start..end, copied.chain(self.stray));
    }
}

prop_compose! {
    fn any_edit()(
        place in any::<Index>(),
        removed_length in 0..=LONGEST_RUN,
        copied_from in any::<Index>(),
        copied_length in 0..=LONGEST_RUN,
        stray in prop::option::weighted(STRAY_SHARE, prop::sample::select(STRAYS)),
    ) -> Edit {
        Edit { place, removed_length, copied_from, copied_length, stray }
    }
}

/// Seeded, so that a failure repeats on every machine. `PROPTEST_CASES` asks for a longer run.
pub fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1985),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// `sample` with short runs overwritten by other runs of itself, which keeps the result close to
/// the syntax.
pub fn of(sample: &'static str) -> impl Strategy<Value = String> {
    with_edits(sample, MOST_EDITS)
}

/// Like [`of`], with damage in no more than `most_edits` places.
pub fn with_edits(sample: &'static str, most_edits: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(any_edit(), 1..=most_edits).prop_map(move |edits| {
        let mut text: Vec<char> = sample.chars().collect();
        for edit in edits {
            edit.apply(&mut text, sample);
        }
        text.into_iter().collect()
    })
}
