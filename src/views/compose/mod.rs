//! Sets a document as Eiffel text in one of four views, with each word and construct marked for
//! what it is.

mod class_form;
mod clauses;
mod composer;
mod feature_form;
mod node;

pub use class_form::class_view;
pub use feature_form::feature_view;
pub use node::{Node, Part, Term, View};
