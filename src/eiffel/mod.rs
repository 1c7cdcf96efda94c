//! Eiffel text to a [`Class`]: one lexer pass, then a tolerant parser for declarations.

mod class;
mod key;
mod lexer;
mod parser;
mod strings;
#[cfg(test)]
mod tests;
mod token;

pub use class::{Body, Class, Counts, Feature, Name, Parent, Tokens};
pub use key::{Key, KeyMap};
pub use lexer::tokenize;
pub use parser::parse;
pub use token::{Keyword, Kind, Token};
