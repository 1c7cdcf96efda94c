//! The flat form of a class: every feature that it has, under its final name.

use std::sync::OnceLock;

use super::lineage::FinalName;
use crate::eiffel::{Audience, Key, Origin};
use crate::model::ids::{ClassId, FeatureId};
use crate::model::types::Type;
use crate::support::ids::{IdVec, id_type};

/// Only a pathological hierarchy, where derivations double at each step, has one ancestor more
/// often than this.
pub const MOST_DERIVATIONS: usize = 8;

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
    pub(in crate::model) directory: Directory,
    /// Whether nothing is known of some ancestor, so that `members` may lack features.
    pub is_partial: bool,
    /// The final name of `default_create`, if it has been renamed.
    pub renamed_default_create: Option<FinalName>,
    pub(in crate::model) aliases: OnceLock<Vec<Alias>>,
}

/// Where to start looking for a key among the members. A build looks up millions, and a binary
/// search would miss the processor's cache at every step.
pub(in crate::model) struct Directory {
    /// For each of as many equal parts of all keys, the first member that is not in an earlier part.
    starts: Vec<u32>,
}

impl Directory {
    pub fn of(members: &[Member]) -> Self {
        let part_count = members.len() + 1;
        let mut starts = vec![0; part_count + 1];
        for member in members {
            starts[member.key().part_of(part_count) + 1] += 1;
        }
        starts.pop();
        let mut in_earlier_parts = 0;
        for start in &mut starts {
            in_earlier_parts += *start;
            *start = in_earlier_parts;
        }
        Self { starts }
    }

    #[inline]
    fn start_for(&self, key: Key) -> usize {
        self.starts[key.part_of(self.starts.len())] as usize
    }
}

/// An operator, and the feature that it stands for.
pub struct Alias {
    pub alias: Key,
    /// The feature's position among the members.
    pub position: usize,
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
    /// The nearest class where it is declared, or where a join adds to its assertions.
    pub contract_from: ClassId,
    /// Where the site shows its contract as it holds here. `None` if no page does.
    pub home: Option<Home>,
    /// The parents that it has a version in.
    pub(in crate::model) parents: ParentSet,
    /// The classes that its authors mean it for.
    pub audience: Audience,
    /// The classes that a compiler lets call it. An heir cannot take a feature from the clients of
    /// a parent that it conforms to, so this may be wider than `audience`.
    pub callable_by: Audience,
    /// Whether every class may create objects of this class with it.
    pub is_creator: bool,
    /// Whether the class's contract lists it: it is a creator, or it is exported and more than one
    /// that every class has.
    pub has_entry: bool,
    /// Whether any of its versions has a precondition or a postcondition.
    pub has_contract: bool,
    /// Whether any of its versions is in a class whose text was read.
    pub has_text: bool,
    pub is_deferred: bool,
    pub origin: Origin,
    /// Whether this class names it in a `select` clause.
    pub is_selected: bool,
    /// Whether this class gets different versions of it from its parents.
    pub joins_versions: bool,
}

/// Some of a class's known parents, by their positions. It spares a search for a feature's earlier
/// versions a look into every other parent.
#[derive(Clone, Copy, Default, Hash)]
pub(in crate::model) struct ParentSet(u16);

impl ParentSet {
    /// The last bit stands for its own position and for all later ones.
    pub fn only(position: usize) -> Self {
        let last_bit = u16::BITS as usize - 1;
        Self(1 << position.min(last_bit))
    }

    pub fn add(&mut self, others: Self) {
        self.0 |= others.0;
    }

    pub fn may_hold(self, position: usize) -> bool {
        self.0 & Self::only(position).0 != 0
    }
}

/// A feature's full entry on the contract page of a published class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Home {
    pub class: ClassId,
    /// Its position among the members of that class.
    pub(in crate::model) position: u32,
}

impl Member {
    pub fn key(&self) -> Key {
        self.name.key
    }

    /// False only where the known parent at this position has no version of it.
    pub fn may_come_from(&self, position: usize) -> bool {
        self.parents.may_hold(position)
    }

    pub fn is_exported(&self) -> bool {
        self.audience == Audience::Everyone
    }

    /// Whether the class's own text declares it.
    pub fn is_own(&self) -> bool {
        self.origin != Origin::Inherited
    }
}

impl Flat {
    pub fn find(&self, key: Key) -> Option<&Member> {
        let mut from_there = self.members[self.directory.start_for(key)..].iter();
        let nearest = from_there.find(|member| member.key() >= key)?;
        (nearest.key() == key).then_some(nearest)
    }

    pub fn has_ancestor(&self, class: ClassId) -> bool {
        self.ancestors
            .iter()
            .any(|ancestor| ancestor.class == class)
    }
}
