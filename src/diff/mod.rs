//! What has changed for the clients of a repository's libraries between two versions.
//!
//! A [`Version`] is read into a model like the working tree. [`compare`] pairs the classes of two
//! models, finds how the flat interface of each pair differs, and then keeps each finding only at
//! the class where it was made.

mod access;
mod baseline;
mod change;
mod class;
mod clauses;
mod compare;
mod contracts;
mod describe;
mod entries;
mod feature;
mod finding;
mod git;
mod header;
mod inheritance;
mod kind;
mod likeness;
mod marks;
mod models;
mod pairing;
mod reach;
mod scratch;
mod types;
mod unpack;
mod version;
pub mod writers;

pub use baseline::Baseline;
pub use change::Report;
pub use compare::{NewTree, compare};
pub use entries::Entry;
pub use kind::Verdict;
pub use marks::{ClassMarks, Marks};
pub use version::Version;
