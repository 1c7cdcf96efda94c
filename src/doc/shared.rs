//! A part that many documents have in common, such as a feature that a thousand classes inherit.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::support::hashing;

/// It acts as the value itself, but is held in memory once and hashed once.
#[derive(Debug)]
pub struct Shared<T>(Arc<Fingerprinted<T>>);

#[derive(Debug, PartialEq, Eq)]
struct Fingerprinted<T> {
    /// It comes first, so that most unequal values are told apart by it.
    fingerprint: u64,
    value: T,
}

impl<T: Hash> Shared<T> {
    pub fn new(value: T) -> Self {
        let fingerprint = hashing::fingerprint(&value);
        Self(Arc::new(Fingerprinted { fingerprint, value }))
    }
}

impl<T> Shared<T> {
    /// Whether the two are one in memory, which is quicker to tell than whether they are equal.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Clone for Shared<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0.value
    }
}

impl<T> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.fingerprint.hash(state);
    }
}

impl<T: Eq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Eq> Eq for Shared<T> {}

impl<T: Serialize> Serialize for Shared<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.value.serialize(serializer)
    }
}

impl<'de, T: Deserialize<'de> + Hash> Deserialize<'de> for Shared<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(deserializer).map(Self::new)
    }
}
