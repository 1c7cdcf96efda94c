//! The flat form of a class: every feature that it has, under its final name.

use super::ids::{ClassId, FeatureId};
use super::lineage::FinalName;
use super::types::Type;
use crate::eiffel::Key;
use crate::support::ids::{IdVec, id_type};

id_type! {
    /// An entry in one class's list of ancestors. The first entry is the class itself.
    AncestorId
}

pub struct Flat {
    /// The class itself, then its ancestors. One that is inherited with different generics comes
    /// more than once.
    pub ancestors: IdVec<AncestorId, Ancestor>,
    /// Sorted by key.
    pub members: Vec<Member>,
    /// Whether nothing is known of some ancestor, so that `members` may lack features.
    pub is_partial: bool,
    /// The final name of `default_create`, if it has been renamed.
    pub renamed_default_create: Option<FinalName>,
}

pub struct Ancestor {
    pub class: ClassId,
    /// The ancestor's generic parameters, in the descendant's terms.
    pub actuals: Vec<Type>,
}

/// A feature as one class has it.
#[derive(Clone, Copy)]
pub struct Member {
    pub name: FinalName,
    /// The declaration that is in force in this class.
    pub version: FeatureId,
    /// The ancestor that holds `version`.
    pub ancestor: AncestorId,
    /// Whether its authors mean it for every class.
    pub is_exported: bool,
    pub is_deferred: bool,
    pub origin: Origin,
    /// Whether this class names it in a `select` clause.
    pub is_selected: bool,
}

/// How a class comes by a feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Introduced,
    /// It is declared here in place of an inherited version.
    Redefined,
    /// It is implemented here, and every inherited version is deferred.
    Effected,
    Inherited,
}

impl Member {
    pub fn key(&self) -> Key {
        self.name.key
    }

    /// Whether the class's own text declares it.
    pub fn is_own(&self) -> bool {
        self.origin != Origin::Inherited
    }
}

impl Flat {
    pub fn find(&self, key: Key) -> Option<&Member> {
        let index = self.members.binary_search_by_key(&key, Member::key).ok()?;
        Some(&self.members[index])
    }

    pub fn has_ancestor(&self, class: ClassId) -> bool {
        self.ancestors
            .iter()
            .any(|ancestor| ancestor.class == class)
    }
}
