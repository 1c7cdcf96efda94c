//! The changes as readers and programs are told them.

mod change;
mod items;
mod marks;
pub mod telling;
pub mod writers;

pub use change::{Change, Report};
pub use items::ReportItem;
pub use marks::{ClassMarks, Marks};
