//! The views of `show` and `export`. `compose/` sets a document as a tree of marked words, and the
//! printer writes that in any format, through a filter.

mod catalog;
mod compose;
mod export;
pub mod export_mark;
mod files;
mod filter;
mod filtered_text;
mod fragments;
mod printer;
mod variables;

pub use catalog::{load_filter, terminal_filter};
pub use compose::{View, class_view, feature_view};
pub use export::Export;
pub use filter::Filter;
pub use printer::Printer;
