//! What in the new version each class of the old one has become.

mod classes;
pub mod likeness;
mod versions;

pub use classes::is_offered;
pub use versions::{ClassPair, Side, Versions};
