//! A tolerant parser of instructions and expressions. It runs on request, on one routine's code at
//! a time, and relies on the types and the blocks that the parser of declarations has found.
//!
//! An error costs only the statement that has it. Each file of this folder adds the methods for one
//! part of the grammar to [`BodyParser`].

mod expressions;
mod operands;
mod operators;
mod reader;
mod statements;
#[cfg(test)]
mod tests;
mod tree;

pub use tree::{
    Call, Constant, CreationCall, Expression, InlineAgent, Iteration, Operand, Operator, Statement,
    Step,
};

use super::class::Class;
use super::token::Span;
use reader::BodyParser;

/// The statements in a run of instructions, or in a clause of an assertion.
pub fn parse_code(class: &Class, span: Span) -> Vec<Statement> {
    BodyParser::new(class, span).statements()
}
