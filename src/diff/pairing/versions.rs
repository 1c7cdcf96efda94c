//! The two sets of documents that are compared, and how the names of one read in the other.

use rustc_hash::FxHashMap;

use super::classes::{Pairing, is_offered};
use crate::describe::Documents;
use crate::doc::{ClassDoc, ClassName, ClassRef, Name};
use crate::eiffel::{Key, KeyMap};
use crate::support::hashing;

pub struct Versions<'d> {
    pub old: &'d Documents<'d>,
    pub new: &'d Documents<'d>,
    pub pairing: Pairing,
    /// The new names of the classes that seem to have been renamed, by their old ones.
    new_names: KeyMap<Key>,
    old_ancestry: FxHashMap<ClassRef, u64>,
    new_ancestry: FxHashMap<ClassRef, u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Old,
    New,
}

/// One class in both versions.
#[derive(Clone, Copy)]
pub struct ClassPair<'d> {
    pub versions: &'d Versions<'d>,
    pub old: &'d ClassDoc,
    pub new: &'d ClassDoc,
}

impl<'d> Versions<'d> {
    pub fn new(old: &'d Documents<'d>, new: &'d Documents<'d>) -> Self {
        let pairing = Pairing::of(old, new);
        let mut new_names = KeyMap::default();
        for before in old.classes() {
            if let Some(&after) = pairing.new_of.get(&before)
                && old.name(before) != new.name(after)
            {
                new_names.insert(Key::of(old.name(before)), Key::of(new.name(after)));
            }
        }
        Self {
            old,
            new,
            pairing,
            new_names,
            old_ancestry: ancestry_hashes(old),
            new_ancestry: ancestry_hashes(new),
        }
    }

    pub fn docs(&self, side: Side) -> &'d Documents<'d> {
        match side {
            Side::Old => self.old,
            Side::New => self.new,
        }
    }

    /// What a published class of `side` is on the other side.
    pub fn partner(&self, side: Side, class: ClassRef) -> Option<ClassRef> {
        let partners = match side {
            Side::Old => &self.pairing.new_of,
            Side::New => &self.pairing.old_of,
        };
        partners.get(&class).copied()
    }

    /// What a class of the new version was in the old one, if both offer it.
    pub fn offered_before(&self, new: ClassRef) -> Option<ClassRef> {
        let old = self.partner(Side::New, new)?;
        (is_offered(self.old, old) && is_offered(self.new, new)).then_some(old)
    }

    /// Whether two classes and all their ancestors have the same texts. It needs no document.
    pub fn is_untouched(&self, old: ClassRef, new: ClassRef) -> bool {
        let hash = self.old_ancestry.get(&old);
        hash.is_some() && hash == self.new_ancestry.get(&new)
    }

    /// A class name that is the same on both sides: the one that the class has in the new version.
    pub fn lasting_name(&self, side: Side, name: Key) -> Key {
        match side {
            Side::Old => self.new_names.get(&name).copied().unwrap_or(name),
            Side::New => name,
        }
    }

    pub fn lasting_name_of(&self, side: Side, class: ClassRef) -> Key {
        match (side, self.partner(side, class)) {
            (Side::Old, Some(new)) => Key::of(self.new.name(new)),
            _ => Key::of(self.docs(side).name(class)),
        }
    }

    pub fn lasting_name_for(&self, side: Side, name: &ClassName) -> Key {
        match name.class {
            Some(class) => self.lasting_name_of(side, class),
            None => self.lasting_name(side, Key::of(&name.written)),
        }
    }
}

impl<'d> ClassPair<'d> {
    pub fn doc(&self, side: Side) -> &'d ClassDoc {
        match side {
            Side::Old => self.old,
            Side::New => self.new,
        }
    }

    /// The name of `ancestor`, which the class has on `side`, if it lacks it on the other side.
    pub fn if_only_on(&self, side: Side, ancestor: ClassRef) -> Option<&'d str> {
        let versions = self.versions;
        let other = side.other();
        let name = versions.lasting_name_of(side, ancestor);
        let mut others = self.doc(other).ancestors.iter();
        let is_shared = others.any(|it| versions.lasting_name_of(other, it.class) == name);
        (!is_shared).then(|| versions.docs(side).name(ancestor))
    }

    /// The ancestors of which `side` knows nothing, unless the other side is as blind to them.
    pub fn unknown_only_on(&self, side: Side) -> Vec<Name> {
        let names = |side: Side| -> Vec<Name> {
            let unknown = self.doc(side).unknown_ancestors.iter();
            unknown.map(|it| it.written.to_uppercase()).collect()
        };
        let shared = names(side.other());
        let mut own = names(side);
        own.retain(|name| !shared.contains(name));
        own
    }

    /// Where a formal generic of the other version is in the version `to`. Formals go by position,
    /// or by name where their number or order has changed.
    pub fn formal_position(&self, position: usize, to: Side) -> Option<usize> {
        if self.old.formals.len() == self.new.formals.len() && !self.has_reordered_generics() {
            return Some(position);
        }
        let name = self.doc(to.other()).formals.get(position)?;
        self.doc(to).formal_position(name)
    }

    pub fn has_reordered_generics(&self) -> bool {
        let (old, new) = (&self.old.formals, &self.new.formals);
        let keeps_order = old.iter().zip(new).all(|(a, b)| a.eq_ignore_ascii_case(b));
        let keeps_names = old.iter().all(|it| self.new.formal_position(it).is_some());
        old.len() == new.len() && keeps_names && !keeps_order
    }
}

impl Side {
    pub fn other(self) -> Self {
        match self {
            Self::Old => Self::New,
            Self::New => Self::Old,
        }
    }
}

/// For each published class and each of its ancestors, a hash of its text and of theirs.
fn ancestry_hashes(docs: &Documents) -> FxHashMap<ClassRef, u64> {
    let mut hashes = FxHashMap::default();
    for class in docs.classes() {
        ancestry_hash(docs, class, &mut hashes);
    }
    hashes
}

fn ancestry_hash(docs: &Documents, class: ClassRef, known: &mut FxHashMap<ClassRef, u64>) -> u64 {
    if let Some(&hash) = known.get(&class) {
        return hash;
    }
    let parents = docs.parent_classes(class);
    let of_parents: Vec<u64> = parents.map(|it| ancestry_hash(docs, it, known)).collect();
    let hash = hashing::of((docs.text_hash(class), of_parents));
    known.insert(class, hash);
    hash
}
