//! What a reader is told of a class, in the class's own terms and in no format.
//!
//! The contract page, the Markdown, the JSON and the filters are all writers of a [`ClassDoc`], so
//! they cannot disagree. Each part of it is worked out when it is asked for.

mod class;
mod code;
mod comment;
mod contract;
mod feature;
mod hidden;
mod offer;
mod precursor_mark;
mod quotation;
mod quoted_names;
mod sections;
mod type_text;
mod uses;
mod view;

pub use class::ClassDoc;
pub use code::{Code, Piece, Role, Roles};
pub use comment::{Comment, own_comment};
pub use contract::{AssertionGroup, GroupText};
pub use feature::{FeatureDetails, FeatureDoc, has_entry};
pub use hidden::HiddenGroup;
pub use offer::{Access, Conversion, CreatorDoc, Direction};
pub use quoted_names::quoted_names;
pub use sections::Section;
pub use view::{Node, Part, Term, View};
