//! How a document names other classes and their features.

use std::num::NonZeroU64;

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

use super::shared::Shared;
use crate::support::place;

/// A name as its author spells it. Most are short enough to need no allocation.
pub type Name = CompactString;

pub type Place = place::Place<ClassRef>;

/// A class, by a hash of its name and of where its file is. It is the same in every run, whatever
/// other classes come and go.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClassRef(pub NonZeroU64);

/// A class's name as some text writes it.
#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClassName {
    pub written: Name,
    /// `None` if nothing is known of the class.
    pub class: Option<ClassRef>,
}

pub type FeatureRef = Shared<DeclaredFeature>;

/// A feature where it is declared, with the two facts that decide which page shows it.
#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct DeclaredFeature {
    pub class: ClassRef,
    pub name: Name,
    /// Whether its feature clause is for every class.
    pub is_exported: bool,
    /// Whether the contract of `class` lists it: it is exported, or a creator.
    pub has_entry: bool,
}
