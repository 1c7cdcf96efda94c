//! The hashes that tell whether something has changed since the last run.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::FixedState;
use xxhash_rust::xxh3::Xxh3Default;

/// The hash of `value`. Some URLs hold it, so its algorithm never changes.
pub fn of(value: impl Hash) -> u64 {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// A hash that is quick for a value with many small fields. It is the same in every run of one
/// build of the program, so only the cache may keep it.
pub fn fingerprint(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}
