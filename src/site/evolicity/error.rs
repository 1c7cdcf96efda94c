//! Why a directive cannot be translated.

use super::directive::DirectiveKeyword;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits::INDIRECTIONS;

#[derive(Debug, thiserror::Error)]
pub enum DirectiveError {
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("expected {0}, found `{1}`")]
    Unexpected(&'static str, String),
    #[error("a string is not closed")]
    UnclosedString,
    #[error("the condition ends too soon")]
    UnfinishedCondition,
    #[error("a condition is limited to {0} words and signs")]
    LongCondition(usize),
    #[error("`{0}` needs two values of one kind")]
    MixedOperands(String),
    #[error("`{0}` needs numbers or strings")]
    UnorderedOperands(String),
    #[error("`{0}` is no variable")]
    NotAVariable(String),
    #[error("`{0}` is not a variable here")]
    UnknownVariable(String),
    #[error("`${path}` is not a list here{hint}")]
    NotAList { path: String, hint: String },
    #[error("this `#else` has no `#if`")]
    StrayElse,
    #[error("this `#end` closes nothing")]
    StrayEnd,
    #[error("expected `(` after `{0}`")]
    NoArguments(DirectiveKeyword),
    #[error("`{0}` is no file in the root or beside the templates")]
    FileOutOfReach(String),
    #[error("`{0}` expands past the limit")]
    TooLarge(DirectiveKeyword),
    #[error("blocks and `#evaluate` nest deeper than the limit of {INDIRECTIONS}")]
    TooDeep,
    /// The fault is in a file that the directive brings in.
    #[error("{0}")]
    InOtherFile(Diagnostic),
}
