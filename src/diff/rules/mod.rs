//! The rules that say how the two documents of one class differ for its clients.

mod access;
mod class;
mod clauses;
mod contracts;
mod feature;
mod header;

pub use access::Access;
pub use class::{ClassDifferences, compare_class};
