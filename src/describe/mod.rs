//! Makes the documents of `doc/` from the model. Every rule about what a reader is told of a class
//! is here, and none is in a writer.

mod class;
mod class_doc;
mod clause_title;
mod comment;
mod contract;
mod documents;
mod feature;
mod feature_text;
mod features;
mod ids;
mod listing;
mod offer;
mod precursor_mark;
mod quotation;
mod quote;
mod relations;
mod statistics;
mod type_text;
mod uses;
mod written;

pub use class::ClassReader;
pub use contract::{AssertionGroup, GroupText};
pub use documents::Documents;
pub use feature::FeatureReader;
pub use ids::hash_of_identity;
pub use offer::{Access, Conversion, CreatorDoc, Direction};
pub use quote::{Piece, Role};
pub use statistics::Statistics;
pub use uses::AllUses;
