//! Makes the documents of `doc/` from the model. Every rule about what a reader is told of a class
//! is here, and none is in a writer.

mod class_doc;
mod clause_title;
mod comment;
mod contract;
mod documents;
mod feature_text;
mod features;
mod ids;
mod kept;
mod listing;
mod mentions;
mod precursor_mark;
mod quotation;
mod relations;
mod roles;
mod statistics;
#[cfg(test)]
mod tests;
mod type_text;
mod uses;
mod wording;
mod written;

pub use documents::{Documents, LazyDoc, LazyListing};
pub use kept::Keeper;
pub use statistics::Statistics;
pub use uses::AllUses;
