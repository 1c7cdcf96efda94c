//! What a reader is told of a class, in the class's own terms and in no format.
//!
//! The contract page, the Markdown and the JSON are all writers of a [`ClassDoc`], so they cannot
//! disagree. Each part of it is worked out when it is asked for.

mod class;
mod code;
mod comment;
mod contract;
mod feature;
mod quotation;
mod type_text;

pub use class::{ClassDoc, Section};
pub use code::{Code, Role, role_of};
pub use contract::AssertionGroup;
pub use feature::{FeatureDoc, has_entry};
