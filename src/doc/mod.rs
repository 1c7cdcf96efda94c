//! What a reader is told of a class, in the class's own terms and in no format.
//!
//! The contract page, the Markdown and the JSON are all writers of a [`ClassDoc`], so they cannot
//! disagree. Each part of it is worked out when it is asked for.

mod class;
mod code;
mod comment;
mod contract;
mod feature;
mod hidden;
mod precursor_mark;
mod quotation;
mod sections;
mod type_text;

pub use class::ClassDoc;
pub use code::{Code, Role, role_of};
pub use comment::Comment;
pub use contract::{AssertionGroup, GroupText};
pub use feature::{FeatureDetails, FeatureDoc, has_entry};
pub use hidden::HiddenGroup;
pub use sections::Section;
