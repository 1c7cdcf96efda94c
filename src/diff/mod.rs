//! What has changed for the clients of a repository's libraries between two sets of documents.
//!
//! [`compare`] goes through the folders in this order:
//!
//! 1. `pairing/` finds which class of the new version each old one has become.
//! 2. `rules/` finds how the flat interfaces of each pair differ. Documents have types only as
//!    text, so it puts its questions about them to `conformance/`, which alone sees the models.
//! 3. `reach` keeps each difference only at the class where it was made.
//! 4. `report/` gives each its place and its message, and writes them out.

mod compare;
mod conformance;
mod difference;
mod kind;
mod pairing;
mod reach;
mod report;
mod rules;

pub use compare::{NewTree, compare};
pub use kind::Verdict;
pub use report::{ClassMarks, Marks, Report, ReportItem, writers};
