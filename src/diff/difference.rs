//! One difference between the two versions of one class, before it is known where it was made.

use std::hash::Hash;

use super::kind::Kind;
use crate::eiffel::Key;
use crate::support::hashing;

pub struct Difference {
    pub kind: Kind,
    /// Its old name, unless it is new.
    pub feature: Option<String>,
    /// Its name in the new version, if that is another.
    pub new_name: Option<Key>,
    /// Tells apart the differences of one kind on one feature, and is the same in heirs: an
    /// argument's position, or where a clause is written.
    pub part: u64,
    pub old: Option<String>,
    pub new: Option<String>,
    /// The ancestor that it came or went with.
    pub through: Option<String>,
    pub was_obsolete: Option<String>,
}

impl Difference {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            feature: None,
            new_name: None,
            part: 0,
            old: None,
            new: None,
            through: None,
            was_obsolete: None,
        }
    }

    pub fn on(self, feature: &str) -> Self {
        let feature = Some(feature.to_lowercase());
        Self { feature, ..self }
    }

    pub fn about(self, part: impl Hash) -> Self {
        let part = hashing::of(part);
        Self { part, ..self }
    }

    pub fn was(self, old: impl ToString) -> Self {
        let old = Some(old.to_string());
        Self { old, ..self }
    }

    pub fn now(self, new: impl ToString) -> Self {
        let new = Some(new.to_string());
        Self { new, ..self }
    }

    pub fn through(self, ancestor: Option<&str>) -> Self {
        let through = ancestor.map(str::to_owned);
        Self { through, ..self }
    }

    pub fn key(&self) -> Option<Key> {
        self.feature.as_deref().map(Key::of)
    }

    /// The feature's name in the new version.
    pub fn new_key(&self) -> Option<Key> {
        self.new_name.or(self.key())
    }

    /// The difference for a mark, such as `frozen`, that has been put on or taken off.
    pub fn of_mark(was_set: bool, is_set: bool, put_on: Kind, taken_off: Kind) -> Option<Self> {
        match (was_set, is_set) {
            (false, true) => Some(Self::new(put_on)),
            (true, false) => Some(Self::new(taken_off)),
            _ => None,
        }
    }
}
