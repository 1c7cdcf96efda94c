//! A type as its author wrote it. What its names mean is for the model to say.

use super::key::Key;
use super::token::{Span, TokenId};
use crate::support::ids::id_type;

id_type! {
    /// A type in one class's text that is not part of a larger type.
    TypeId
}

#[derive(Clone, Debug)]
pub struct WrittenType {
    pub span: Span,
    pub marks: Marks,
    pub form: TypeForm,
}

#[derive(Clone, Debug)]
pub enum TypeForm {
    /// `STRING`, `G`, `LIST [G]` or `TUPLE [key: K]`.
    Named {
        name: TokenId,
        key: Key,
        actuals: Vec<Actual>,
    },
    /// `like item.count` has the root `item` and the path `count`.
    Anchored {
        root: AnchorRoot,
        path: Vec<TokenId>,
    },
}

/// An actual generic parameter. In a tuple it may have labels: `x, y: REAL`.
#[derive(Clone, Debug)]
pub struct Actual {
    pub labels: Vec<TokenId>,
    pub written: WrittenType,
}

#[derive(Clone, Debug)]
pub enum AnchorRoot {
    Current,
    /// A feature or an argument.
    Name(TokenId),
    /// The `{X}` of `like {X}.f`.
    Type(Box<WrittenType>),
}

/// The words that may stand before a type.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq)]
pub struct Marks {
    pub attachment: Option<Attachment>,
    pub is_separate: bool,
    pub is_expanded: bool,
}

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Attachment {
    Attached,
    Detachable,
}

impl Marks {
    /// The marks of `detachable G` once `G` is replaced by a type with the marks `inner`. The outer
    /// ones win.
    pub fn over(self, inner: Self) -> Self {
        Self {
            attachment: self.attachment.or(inner.attachment),
            is_separate: self.is_separate || inner.is_separate,
            is_expanded: self.is_expanded || inner.is_expanded,
        }
    }
}

impl WrittenType {
    pub fn actuals(&self) -> &[Actual] {
        match &self.form {
            TypeForm::Named { actuals, .. } => actuals,
            TypeForm::Anchored { .. } => &[],
        }
    }
}
