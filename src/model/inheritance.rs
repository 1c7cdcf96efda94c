//! A class's parents, known and unknown.

use super::Model;
use super::ids::{ClassId, Word};
use super::lookup::{Place, Resolution};
use super::types::Type;
use crate::eiffel::{Key, Parent, Renames};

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

impl Inheritance<'_> {
    /// The names that the parent may have for what the heir calls `key`.
    pub fn origins_of(&self, key: Key) -> impl Iterator<Item = Key> {
        let renames = self.clause.map_or(&NO_RENAMES, |clause| &clause.renames);
        renames.origins_of(key)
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

    /// Whether an ancestor that is not part of the site has this feature, or may have it for all
    /// that is known.
    pub fn may_inherit_unseen(&self, class: ClassId, feature: &str) -> bool {
        let may_have_feature =
            |parent: &str, heir: ClassId| match self.resolve(parent, Place::Class(heir)) {
                Resolution::Ise(parent) => parent.has_feature(feature) != Some(false),
                _ => true,
            };
        let mut has_seen_any = false;
        for ancestor in self.flat(class).ancestors.iter() {
            has_seen_any |= self.name(ancestor.class) == "ANY";
            for parent in self.written_parents(ancestor.class) {
                if parent.class.is_none()
                    && may_have_feature(self.word(parent.name), ancestor.class)
                {
                    return true;
                }
            }
        }
        !has_seen_any && may_have_feature("ANY", class)
    }
}
