//! The two models that are compared, and how names and types of one read in the other.

use rustc_hash::FxHashMap;

use super::pairing::{Pairing, is_offered};
use crate::describe::ClassReader;
use crate::eiffel::{Key, KeyMap};
use crate::model::{ClassId, Knowledge, Model, Place, Word};
use crate::support::hashing;

pub struct Models<'m> {
    pub old: &'m Model<'m>,
    pub new: &'m Model<'m>,
    pub pairing: Pairing,
    /// The new names of the classes that seem to have been renamed, by their old ones.
    new_names: KeyMap<Key>,
    old_ancestry: FxHashMap<ClassId, u64>,
    new_ancestry: FxHashMap<ClassId, u64>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Old,
    New,
}

/// One class in both versions.
#[derive(Clone, Copy)]
pub struct ClassPair<'m> {
    pub models: &'m Models<'m>,
    pub old: ClassId,
    pub new: ClassId,
}

impl<'m> Models<'m> {
    pub fn new(old: &'m Model<'m>, new: &'m Model<'m>) -> Self {
        let pairing = Pairing::of(old, new);
        let mut new_names = KeyMap::default();
        for before in old.classes().iter() {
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

    pub fn model(&self, side: Side) -> &'m Model<'m> {
        match side {
            Side::Old => self.old,
            Side::New => self.new,
        }
    }

    /// The class of the new version as a pair, if both versions offer it.
    pub fn offered_pair(&'m self, new: ClassId) -> Option<ClassPair<'m>> {
        let old = *self.pairing.old_of.get(&new)?;
        let pair = ClassPair {
            models: self,
            old,
            new,
        };
        (is_offered(self.old, old) && is_offered(self.new, new)).then_some(pair)
    }

    /// Whether two classes and all their ancestors have the same texts.
    pub fn is_untouched(&self, old: ClassId, new: ClassId) -> bool {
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

    pub fn lasting_name_of(&self, side: Side, class: ClassId) -> Key {
        let renamed = match side {
            Side::Old => self.pairing.new_of.get(&class),
            Side::New => None,
        };
        match renamed {
            Some(&new) => Key::of(self.new.name(new)),
            None => Key::of(self.model(side).name(class)),
        }
    }

    pub fn lasting_name_at(&self, side: Side, word: Word) -> Key {
        let model = self.model(side);
        match model.referent(word) {
            Some(class) => self.lasting_name_of(side, class),
            None => self.lasting_name(side, Key::of(model.word(word))),
        }
    }
}

impl<'m> ClassPair<'m> {
    pub fn class(&self, side: Side) -> ClassId {
        match side {
            Side::Old => self.old,
            Side::New => self.new,
        }
    }

    pub fn doc(&self, side: Side) -> ClassReader<'m> {
        ClassReader::of(self.models.model(side), self.class(side))
    }

    /// What the version `to` has for a class of the other version, if it has read that.
    pub fn counterpart(&self, class: ClassId, to: Side) -> Option<ClassId> {
        let models = self.models;
        let (partners, from) = match to {
            Side::New => (&models.pairing.new_of, models.old),
            Side::Old => (&models.pairing.old_of, models.new),
        };
        if let Some(&partner) = partners.get(&class) {
            return Some(partner);
        }
        let model = models.model(to);
        let place = Place::Class(self.class(to));
        let found = model.resolve(from.name(class), place).class();
        found.filter(|&it| model.knowledge(it) != Knowledge::NameOnly)
    }

    /// The name of `ancestor`, which the class has on `side`, if it lacks it on the other side.
    pub fn if_only_on(&self, side: Side, ancestor: ClassId) -> Option<&'m str> {
        let models = self.models;
        let other = side.other();
        let name = models.lasting_name_of(side, ancestor);
        let flat = models.model(other).flat(self.class(other));
        let mut others = flat.ancestors.iter();
        let is_shared = others.any(|it| models.lasting_name_of(other, it.class) == name);
        (!is_shared).then(|| models.model(side).name(ancestor))
    }

    /// The ancestors of which `side` knows nothing, unless the other side is as blind to them.
    pub fn unknown_only_on(&self, side: Side) -> Vec<String> {
        let names = |side: Side| -> Vec<String> {
            let model = self.models.model(side);
            let words = model.unknown_ancestors(self.class(side)).into_iter();
            words.map(|it| model.word(it).to_uppercase()).collect()
        };
        let shared = names(side.other());
        let mut own = names(side);
        own.retain(|name| !shared.contains(name));
        own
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
fn ancestry_hashes(model: &Model) -> FxHashMap<ClassId, u64> {
    let mut hashes = FxHashMap::default();
    for class in model.classes().iter() {
        ancestry_hash(model, class, &mut hashes);
    }
    hashes
}

fn ancestry_hash(model: &Model, class: ClassId, known: &mut FxHashMap<ClassId, u64>) -> u64 {
    if let Some(&hash) = known.get(&class) {
        return hash;
    }
    let parents = model.known_parents(class);
    let of_parents: Vec<u64> = parents
        .map(|step| ancestry_hash(model, step.parent, known))
        .collect();
    let hash = hashing::of((model.text_hash(class), of_parents));
    known.insert(class, hash);
    hash
}
