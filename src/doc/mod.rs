//! All that a reader is told of a class, in the class's own terms and in no format.
//!
//! A [`ClassDoc`] is plain, owned data that can be hashed, stored and compared. `describe/` makes it
//! from the model, and every output format is a writer of it. Beside it stand the [`Relations`]
//! and [`Uses`] that other classes give the class, and the [`Summary`] that lists of classes show.

mod class;
mod code;
mod differences;
mod feature;
mod hidden;
mod operators;
mod quoted_names;
mod refs;
mod relations;
mod sections;
mod shared;
mod summary;
mod uses;
mod written;

pub use class::{
    Ancestor, ClassDoc, Conversion, Covered, Declared, FeatureClause, Note, Parent,
    RestrictedCreator,
};
pub use code::{Code, Role, Word};
pub use differences::DifferingFeature;
pub use feature::{
    Assertion, AssertionClause, AssertionGroup, Comment, Contract, Details, FeatureDoc,
    FeatureText, Home, Mentions, NameSet,
};
pub use hidden::HiddenGroup;
pub use quoted_names::{quoted_names, with_names_replaced};
pub use refs::{ClassName, ClassRef, DeclaredFeature, FeatureRef, Name, Place};
pub use relations::{RelatedClass, RelationCounts, Relations, Tree, TreeRow};
pub use sections::{Section, UNTITLED_IN_LIBRARY};
pub use shared::Shared;
pub use summary::{ParentSummary, Summary, linking_comments, may_link};
pub use uses::{Example, FeatureUses, Redeclaration, Routine, Uses};
pub use written::{Frame, Implementation, Wording, WrittenPart, WrittenText};
