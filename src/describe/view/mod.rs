//! A class as Eiffel text in one of four views, with each word and construct marked for what it is.

mod class_form;
mod clauses;
mod composer;
mod feature_form;
mod node;
mod written;

pub use node::{Node, Part, Term, View};
