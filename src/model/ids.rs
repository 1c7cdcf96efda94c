//! How the rest of the program refers to the things in the model.

use crate::eiffel::{NameId, TokenId};
use crate::support::ids::id_type;
use crate::support::place;
pub use crate::support::place::ProjectId;

id_type! {
    /// A class file. Its index is that of its source in the workspace, so the published ones come
    /// first.
    ClassId
}

/// A feature where it is declared. Each synonym in `put, extend (v: G)` is a feature of its own.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, PartialOrd, Ord)]
pub struct FeatureId {
    pub class: ClassId,
    pub name: NameId,
}

/// One token in the text of one class.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    pub class: ClassId,
    pub token: TokenId,
}

pub type Place = place::Place<ClassId>;
