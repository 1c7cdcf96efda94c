//! Code as a tree that holds what types depend on, and no more.
//!
//! Control flow gives nothing a type, so the statements of an `if` or a loop stand in one flat list
//! with those around them. A chain of calls and operators is a list too, so no length of chain
//! makes the tree deep.

use crate::eiffel::feature::Entity;
use crate::eiffel::key::Key;
use crate::eiffel::token::{Span, TokenId};
use crate::eiffel::written_type::TypeId;

#[derive(Debug)]
pub enum Statement {
    /// A call, a condition, or the source of an assignment.
    Evaluate(Expression),
    /// What stands before `:=`.
    AssignTo(Expression),
    /// The start of an `if`. The names that are declared in it last up to the matching `LeaveIf`.
    EnterIf,
    LeaveIf,
    /// A local of an inline agent.
    Declare(Entity),
    /// `separate value as name`.
    Bind {
        name: TokenId,
        value: Expression,
    },
    /// The head of `across domain as name`, or of `∀ name: domain`.
    Iterate {
        name: TokenId,
        domain: Expression,
        form: Iteration,
    },
    /// `create {T} target.call`.
    Create {
        written_type: Option<TypeId>,
        target: Operand,
        call: CreationCall,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Iteration {
    /// `as`, whose name is the cursor or the item, depending on the project's settings.
    As,
    /// `is`, or a symbolic loop.
    OverItems,
}

/// `a.b + c` is the operand `a`, then the steps `.b` and `+ c`.
#[derive(Debug)]
pub struct Expression {
    pub operand: Operand,
    pub steps: Vec<Step>,
}

impl From<Operand> for Expression {
    fn from(operand: Operand) -> Self {
        Self {
            operand,
            steps: Vec::new(),
        }
    }
}

/// What is done to the value so far.
#[derive(Debug)]
pub enum Step {
    Dot(Call),
    Binary {
        operator: Operator,
        right: Box<Expression>,
    },
    /// Brackets or parentheses that stand for a feature, or a prefix operator, which has no argument.
    Alias {
        operator: Operator,
        arguments: Vec<Expression>,
    },
    /// `=`, `/=`, `~` or `/~`, which are no features.
    Equality(Box<Expression>),
}

#[derive(Clone, Copy, Debug)]
pub struct Operator {
    /// Of a pair of brackets, only the opening one.
    pub tokens: Span,
    /// What stands between the quotes of its `alias`.
    pub alias: Key,
}

impl Operator {
    pub const BRACKETS: Key = Key::of("[]");
    pub const PARENTHESES: Key = Key::of("()");
}

#[derive(Debug)]
pub struct Call {
    pub name: TokenId,
    pub arguments: Vec<Expression>,
}

#[derive(Debug)]
pub enum CreationCall {
    Written(Call),
    /// There is none, as in `create x`.
    Default {
        keyword: TokenId,
    },
}

#[derive(Debug)]
pub enum Operand {
    /// The `?` of an agent, or a value that was lost to an error.
    Untyped,
    Void,
    Current,
    Result,
    /// A local, an argument or a feature of this class.
    Name(Call),
    Precursor {
        /// Its name is the keyword.
        call: Call,
        parent: Option<TokenId>,
    },
    /// `@ name`, the cursor of an iteration.
    Cursor(TokenId),
    Constant(Constant),
    /// The `{T}` of `{T}.f`, `{T} 1` or `{T} <<a, b>>`.
    Typed {
        written_type: TypeId,
        contents: Vec<Expression>,
    },
    /// `{T}` by itself.
    TypeObject(TypeId),
    Creation {
        written_type: TypeId,
        call: CreationCall,
    },
    Array(Vec<Expression>),
    Tuple(Vec<Expression>),
    /// `$name`.
    Address(Box<Expression>),
    /// `attached {T} value as name`.
    ObjectTest {
        written_type: Option<TypeId>,
        value: Box<Expression>,
        name: Option<TokenId>,
    },
    Agent(Box<Expression>),
    InlineAgent(Box<InlineAgent>),
    /// An `if` or an `inspect` that has a value.
    Conditional(Vec<Branch>),
    /// `across … all`, `∀` and their like.
    Quantified(Vec<Statement>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Constant {
    Boolean,
    Character,
    Integer,
    /// One that fits in 32 bits only without a sign, as the mask `0xFF000000` does.
    UnsignedInteger,
    /// One that does not fit in 32 bits.
    LongInteger,
    Real,
    String,
}

#[derive(Debug)]
pub struct InlineAgent {
    pub result: Option<TypeId>,
    /// Its arguments are declared first.
    pub statements: Vec<Statement>,
    /// Those after its `end`, which belong to the enclosing routine.
    pub actual_arguments: Vec<Expression>,
}

#[derive(Debug)]
pub struct Branch {
    /// A condition, or the values of a `when`. The `else` has none.
    pub guards: Vec<Expression>,
    pub value: Expression,
}
