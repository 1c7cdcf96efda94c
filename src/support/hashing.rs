//! The hash that tells whether inputs have changed since the last run.

use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::Xxh3Default;

/// The hash of `value`. It is the same in every run of one build of the program.
pub fn of(value: impl Hash) -> u64 {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.finish()
}
