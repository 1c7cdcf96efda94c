//! Small tools that every stage uses. None of them knows of Eiffel or of the site.

pub mod browser;
pub mod console;
#[cfg(test)]
pub mod damaged_text;
pub mod diagnostic;
pub mod element;
pub mod hashing;
pub mod ids;
pub mod limits;
pub mod locking;
pub mod markdown;
pub mod memory;
pub mod paths;
pub mod place;
pub mod suggestions;
pub mod syntax_error;
pub mod text;
pub mod variables;
pub mod yaml;
