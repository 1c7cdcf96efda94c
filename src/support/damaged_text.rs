//! Damaged copies of a sample text, for the readers' property tests.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

/// Seeded, so that a failure repeats on every machine. `PROPTEST_CASES` asks for a longer run.
pub fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(1985),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// `sample` with short runs overwritten by other runs of itself, which keeps the result close to the syntax.
pub fn of(sample: &'static str) -> impl Strategy<Value = String> {
    let stray = prop::option::weighted(
        0.3,
        prop::sample::select(&['é', '∀', '\u{a0}', '\0', '\n', '\t', ' '][..]),
    );
    let edit = (
        any::<Index>(),
        0..12_usize,
        any::<Index>(),
        0..12_usize,
        stray,
    );
    prop::collection::vec(edit, 1..12).prop_map(move |edits| {
        let mut text: Vec<char> = sample.chars().collect();
        for (at, removed, from, copied, stray) in edits {
            let at = at.index(text.len() + 1);
            let run = sample
                .chars()
                .skip(from.index(sample.len()))
                .take(copied)
                .chain(stray);
            text.splice(at..text.len().min(at + removed), run);
        }
        text.into_iter().collect()
    })
}
