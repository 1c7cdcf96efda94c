//! Class views as text in any format, through filters.

mod catalog;
mod document;
mod export;
pub mod export_mark;
mod files;
mod filter;
mod fragments;
mod printer;
mod variables;

pub use catalog::{load_filter, terminal_filter};
pub use export::Export;
pub use filter::Filter;
pub use printer::Printer;
