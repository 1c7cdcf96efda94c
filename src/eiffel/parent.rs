//! A parent in an `inherit` clause, and how the heir adapts its features.

use super::feature::{Clients, NameId};
use super::key::Key;
use super::token::{Span, TokenId};
use super::written_type::TypeId;

#[derive(Debug, Default)]
pub struct Parent {
    pub name: TokenId,
    pub key: Key,
    pub written_type: TypeId,
    /// False under `inherit {NONE}` or `insert`.
    pub is_conforming: bool,
    /// From `rename`, or whichever keyword comes first, up to `end`.
    pub adaptation: Span,
    pub renames: Renames,
    pub exports: Exports,
    pub undefines: KeySet,
    pub redefines: KeySet,
    pub selects: KeySet,
}

impl Parent {
    /// Whether the heir gets any feature otherwise than the parent has it. `redefine` only announces
    /// a declaration.
    pub fn changes_features(&self) -> bool {
        let keeps_names = self.renames.by_old_name.is_empty();
        let keeps_clients = self.exports.by_feature.is_empty();
        !(keeps_names && keeps_clients && self.undefines.is_empty() && self.selects.is_empty())
    }
}

/// `old as new`.
#[derive(Clone, Copy, Debug)]
pub struct Rename {
    pub old: Key,
    pub old_tokens: Span,
    pub new: Key,
    pub new_name: NameId,
}

/// A `rename` clause, which can be read in both directions.
#[derive(Debug, Default)]
pub struct Renames {
    by_old_name: Vec<Rename>,
    by_new_name: Vec<Rename>,
}

impl Renames {
    pub const NONE: Self = Self {
        by_old_name: Vec::new(),
        by_new_name: Vec::new(),
    };

    pub fn new(renames: Vec<Rename>) -> Self {
        let mut by_old_name = renames.clone();
        by_old_name.sort_by_key(|rename| rename.old);
        let mut by_new_name = renames;
        by_new_name.sort_by_key(|rename| rename.new);
        Self {
            by_old_name,
            by_new_name,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Rename> {
        self.by_old_name.iter()
    }

    /// What becomes of the parent's feature `old`, if it is renamed.
    pub fn of(&self, old: Key) -> Option<&Rename> {
        let start = self.by_old_name.partition_point(|rename| rename.old < old);
        self.by_old_name.get(start).filter(|it| it.old == old)
    }

    /// The parent's names for what the heir calls `new`. There are several where renaming joins
    /// features: `new` itself, and then the others in the order of the clause.
    pub fn origins_of(&self, new: Key) -> impl Iterator<Item = Key> {
        let unchanged = if self.of(new).is_none() {
            Some(new)
        } else {
            None
        };
        let renames = with_key(&self.by_new_name, new, |rename| rename.new);
        unchanged
            .into_iter()
            .chain(renames.iter().map(|rename| rename.old))
    }
}

/// `{CLIENTS} feature`, or with no feature, `{CLIENTS} all`.
#[derive(Clone, Copy, Debug)]
pub struct Export {
    pub feature: Option<Key>,
    pub clients: Clients,
}

/// An `export` clause.
#[derive(Debug, Default)]
pub struct Exports {
    by_feature: Vec<Export>,
}

impl Exports {
    pub fn new(mut exports: Vec<Export>) -> Self {
        exports.sort_by_key(|export| export.feature);
        Self {
            by_feature: exports,
        }
    }

    /// The entries that name this feature or, if none does, those that say `all`.
    pub fn of(&self, feature: Key) -> &[Export] {
        match with_key(&self.by_feature, Some(feature), |export| export.feature) {
            [] => with_key(&self.by_feature, None, |export| export.feature),
            named => named,
        }
    }
}

/// The names in an `undefine`, `redefine` or `select` clause.
#[derive(Debug, Default, Hash)]
pub struct KeySet {
    sorted: Vec<Key>,
}

impl KeySet {
    pub fn new(mut keys: Vec<Key>) -> Self {
        keys.sort_unstable();
        Self { sorted: keys }
    }

    pub fn is_empty(&self) -> bool {
        self.sorted.is_empty()
    }

    pub fn contains(&self, key: Key) -> bool {
        self.sorted.binary_search(&key).is_ok()
    }
}

/// The items that have `key`, in a list that is sorted by it.
fn with_key<T, K: Ord>(sorted: &[T], key: K, key_of: impl Fn(&T) -> K) -> &[T] {
    let start = sorted.partition_point(|item| key_of(item) < key);
    let length = sorted[start..]
        .iter()
        .take_while(|it| key_of(it) == key)
        .count();
    &sorted[start..start + length]
}
