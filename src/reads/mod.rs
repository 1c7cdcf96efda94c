//! Records what is read to render a page or to resolve a class's calls, so that a later run can tell
//! whether that would come out the same without doing it.
//!
//! Whatever may differ between two runs is held in a [`Watched`] value or a [`ByClass`] table, and
//! reaching into one of those is what makes the record. So no page has to declare what it uses.
//! Outside of [`record`] they cost one test of a thread-local value.

mod question;
mod recipe;
mod recorder;
mod watched;

pub use question::{Aspect, Question};
pub use recipe::{Answers, ClassKey, Recipe};
pub use recorder::{Reads, answer_with, ask, map_in_parallel, note, record, unrecorded};
pub use watched::{ByClass, Memo, Watched};
