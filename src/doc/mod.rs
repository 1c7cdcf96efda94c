//! All that a reader is told of a class, in the class's own terms and in no format.
//!
//! A [`ClassDoc`] is plain, owned data that can be hashed, stored and compared. `describe/` makes it
//! from the model, and every output format is a writer of it. Two more values stand beside it: the
//! [`Listing`] of the class's text, and the [`Relations`] and [`Uses`] that other classes give it.

mod class;
mod code;
mod feature;
mod hidden;
mod listing;
mod operators;
mod quoted_names;
mod refs;
mod relations;
mod sections;
mod shared;
mod uses;
mod written;

pub use class::{
    Ancestor, ClassDoc, Conversion, Declared, FeatureClause, Note, Parent, RestrictedCreator,
};
pub use code::{Code, Role, Word};
pub use feature::{
    Assertion, AssertionClause, AssertionGroup, Comment, Contract, Details, FeatureDoc,
    FeatureText, Home, Mentions, NameSet,
};
pub use hidden::HiddenGroup;
pub use listing::{Covered, Listing};
pub use quoted_names::{quoted_names, with_names_replaced};
pub use refs::{ClassName, ClassRef, DeclaredFeature, FeatureRef, Name, Place};
pub use relations::{RelatedClass, RelationCounts, Relations, Tree, TreeRow};
pub use sections::{Section, UNTITLED_IN_LIBRARY};
pub use shared::Shared;
pub use uses::{Example, FeatureUses, Redeclaration, Routine, Uses};
pub use written::{Frame, Implementation, Wording, WrittenPart, WrittenText};
