//! A class's parents, known and unknown.

use crate::eiffel::{Export, Key, Parent, Renames};
use crate::model::Model;
use crate::model::ids::{ClassId, Word};
use crate::model::types::Type;

static NO_RENAMES: Renames = Renames::NONE;

/// One step from an heir up to a parent that is known.
#[derive(Clone, Copy)]
pub struct Inheritance<'m> {
    pub heir: ClassId,
    pub parent: ClassId,
    /// `None` for the implicit `ANY`.
    pub clause: Option<&'m Parent>,
    /// The parent's generic parameters, in the heir's terms.
    pub actuals: &'m [Type],
}

impl<'m> Inheritance<'m> {
    pub fn is_conforming(&self) -> bool {
        self.clause.is_none_or(|clause| clause.is_conforming)
    }

    /// What the heir calls the parent's feature `key`.
    pub fn name_in_heir(&self, key: Key) -> Key {
        let rename = self.clause.and_then(|clause| clause.renames.of(key));
        rename.map_or(key, |rename| rename.new)
    }

    /// The names that the parent may have for what the heir calls `key`.
    pub fn origins_of(&self, key: Key) -> impl Iterator<Item = Key> + use<'m> {
        let renames = self.clause.map_or(&NO_RENAMES, |clause| &clause.renames);
        renames.origins_of(key)
    }

    /// The entries of the `export` clause that hold for what the heir calls `key`.
    pub fn exports_of(&self, key: Key) -> &'m [Export] {
        self.clause.map_or(&[], |clause| clause.exports.of(key))
    }
}

/// A parent in an `inherit` clause.
#[derive(Clone, Copy)]
pub struct WrittenParent<'m> {
    pub clause: &'m Parent,
    pub name: Word,
    /// `None` when nothing is known of it.
    pub class: Option<ClassId>,
}

impl Model<'_> {
    /// The implicit `ANY` is among them.
    pub fn known_parents(&self, heir: ClassId) -> impl Iterator<Item = Inheritance<'_>> {
        let clauses = &self.syntax(heir).parents;
        self.parents[heir].iter().filter_map(move |link| {
            Some(Inheritance {
                heir,
                parent: link.class?,
                clause: link.position.map(|position| &clauses[position]),
                actuals: &link.actuals,
            })
        })
    }

    /// The classes of [`Self::known_parents`].
    pub fn parent_classes(&self, heir: ClassId) -> impl Iterator<Item = ClassId> {
        self.parents[heir].iter().filter_map(|link| link.class)
    }

    pub fn written_parents(&self, heir: ClassId) -> impl Iterator<Item = WrittenParent<'_>> {
        let clauses = self.syntax(heir).parents.iter();
        clauses
            .zip(&self.parents[heir])
            .map(move |(clause, link)| WrittenParent {
                clause,
                name: Word {
                    class: heir,
                    token: clause.name,
                },
                class: link.class,
            })
    }

    /// The parents of `heir` of which nothing is known. Every class has an `ANY`, so that is never
    /// one.
    pub fn unknown_parents(&self, heir: ClassId) -> impl Iterator<Item = WrittenParent<'_>> {
        self.written_parents(heir).filter(|parent| {
            parent.class.is_none() && !self.word(parent.name).eq_ignore_ascii_case("ANY")
        })
    }

    /// The unknown parents of the class and of its ancestors, each once and by name.
    pub fn unknown_ancestors(&self, class: ClassId) -> Vec<Word> {
        let flat = self.flat(class);
        if !flat.is_partial {
            return Vec::new();
        }
        let ancestors = flat.ancestors.iter();
        let parents = ancestors.flat_map(|ancestor| self.unknown_parents(ancestor.class));
        let mut names: Vec<Word> = parents.map(|parent| parent.name).collect();
        names.sort_by_key(|&name| self.word(name).to_uppercase());
        names.dedup_by_key(|name| self.word(*name).to_uppercase());
        names
    }
}
