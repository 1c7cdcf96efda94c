//! Eiffel text to a [`Class`]: one lexer pass, then a tolerant parser. Nothing here knows of any
//! other class.

mod body;
mod class;
mod counts;
mod feature;
mod interface;
mod key;
mod keyword;
mod lexer;
mod parent;
mod parser;
mod strings;
#[cfg(test)]
mod tests;
mod token;
mod written_type;

pub use body::{
    Call, Constant, CreationCall, Expression, InlineAgent, Iteration, Operand, Operator, Statement,
    Step, parse_code,
};
pub use class::{Class, Direction, SectionKind};
pub use counts::Counts;
pub use feature::{
    Assertion, Audience, Body, Clients, ContractPart, Entity, Feature, Name, NameId, Origin,
};
pub use interface::interface_text;
pub use key::{Key, KeyMap};
pub use keyword::Keyword;
pub use lexer::{class_name, tokenize};
pub use parent::{Export, KeySet, Parent, Renames};
pub use parser::parse;
pub use strings::value as string_value;
pub use token::{Span, TokenId, TokenKind};
pub use written_type::{Actual, AnchorRoot, Attachment, Marks, TypeForm, TypeId, WrittenType};
