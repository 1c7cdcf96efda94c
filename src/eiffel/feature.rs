//! Feature declarations and their parts, as written.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::key::Key;
use super::token::{Span, TokenId};
use super::written_type::TypeId;
use crate::support::ids::{IdRange, id_type};

id_type! {
    /// A feature declaration of one class.
    DeclarationId
}

id_type! {
    /// A feature name that one class introduces, by a declaration or in a `rename` clause.
    NameId
}

/// `feature {CLIENTS} -- Title`, and the declarations under it.
#[derive(Debug)]
pub struct FeatureClause {
    /// The comment on the line of `feature`.
    pub comment: Option<TokenId>,
    pub clients: Clients,
    pub declarations: IdRange<DeclarationId>,
}

/// The classes that may call a feature, as in `{NONE}` or `{LIST, TREE}`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clients {
    pub audience: Audience,
    /// The list with its braces. It is empty where none is written.
    pub span: Span,
}

/// From the narrowest to the widest.
#[derive(
    Clone, Copy, Debug, Default, Hash, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize,
)]
pub enum Audience {
    Nobody,
    NamedClasses,
    #[default]
    Everyone,
}

/// How a class comes by a feature.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub enum Origin {
    Introduced,
    /// It is declared here in place of an inherited version.
    Redefined,
    /// It is implemented here, and every inherited version is deferred.
    Effected,
    Inherited,
}

impl Clients {
    pub fn is_everyone(self) -> bool {
        self.audience == Audience::Everyone
    }
}

#[derive(Clone, Debug)]
pub struct Name {
    pub key: Key,
    /// One token, or two for `infix "+"`.
    pub span: Span,
    /// The same as bytes of the text, which saves every link to a feature a look at the tokens.
    pub(super) bytes: Range<u32>,
    /// Each `alias "+"` after the name.
    pub aliases: Span,
    pub is_frozen: bool,
    /// `None` for a name from a `rename` clause.
    pub declaration: Option<DeclarationId>,
}

#[derive(Debug, Default)]
pub struct Feature {
    /// The whole declaration, with its comment.
    pub span: Span,
    /// More than one for synonyms, as in `put, extend (v: G)`.
    pub names: IdRange<NameId>,
    /// The arguments, the result type, the assigner and the value of a constant.
    pub signature: Span,
    pub arguments: Vec<Entity>,
    /// Whether a colon announces a result. Its type is missing only after a syntax error.
    pub is_query: bool,
    pub result: Option<TypeId>,
    /// The name after `assign`.
    pub assigner: Option<TokenId>,
    pub clients: Clients,
    pub comment: Span,
    /// The string after `obsolete`.
    pub obsolete: Option<TokenId>,
    pub precondition: Option<Box<Assertion>>,
    pub locals: Vec<Entity>,
    pub body: Body,
    pub instructions: Span,
    pub postcondition: Option<Box<Assertion>>,
    pub rescue: Span,
    /// These start at their keywords. `body_clause` is empty for a constant or a bare attribute.
    pub notes: Span,
    pub local_clause: Span,
    pub body_clause: Span,
    pub rescue_clause: Span,
}

impl Feature {
    pub fn assertion(&self, part: ContractPart) -> Option<&Assertion> {
        match part {
            ContractPart::Precondition => self.precondition.as_deref(),
            ContractPart::Postcondition => self.postcondition.as_deref(),
        }
    }
}

/// An argument or a local.
#[derive(Clone, Copy, Debug)]
pub struct Entity {
    pub name: TokenId,
    pub written_type: TypeId,
}

#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub enum Body {
    #[default]
    Attribute,
    Constant,
    Deferred,
    Do,
    Once,
    External,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContractPart {
    Precondition,
    Postcondition,
}

impl ContractPart {
    pub const BOTH: [Self; 2] = [Self::Precondition, Self::Postcondition];

    /// The words that open this part. They differ where it adds to an inherited one.
    pub fn keywords(self, is_addition: bool) -> &'static str {
        match (self, is_addition) {
            (Self::Precondition, false) => "require",
            (Self::Precondition, true) => "require else",
            (Self::Postcondition, false) => "ensure",
            (Self::Postcondition, true) => "ensure then",
        }
    }
}

/// A precondition, a postcondition or an invariant.
#[derive(Debug, Default)]
pub struct Assertion {
    /// Everything after the keywords, comments included.
    pub span: Span,
    /// Whether it opens with `require else` or `ensure then`.
    pub is_addition: bool,
    pub clauses: Vec<AssertionClause>,
}

/// `has_room: count < capacity`.
#[derive(Debug)]
pub struct AssertionClause {
    pub tag: Option<TokenId>,
    /// The expression, or the comment that stands in for one.
    pub condition: Span,
}
