//! A parsed class. Its parts point into its text and tokens, so nothing is copied.

use serde::{Deserialize, Serialize};

use super::counts::Counts;
use super::feature::{Assertion, Clients, DeclarationId, Feature, FeatureClause, Name, NameId};
use super::key::Key;
use super::parent::{Parent, Renames};
use super::strings;
use super::token::{Span, Token, TokenId, TokenKind};
use super::written_type::{TypeForm, TypeId, WrittenType};
use crate::support::ids::{Id, IdVec};
use crate::support::syntax_error::SyntaxError;

#[derive(Debug, Default)]
pub struct Class {
    pub text: String,
    pub tokens: IdVec<TokenId, Token>,
    /// `None` for a file that holds no class.
    pub name: Option<TokenId>,
    /// From the first mark, such as `deferred`, to the end of the formal generics.
    pub header: Span,
    /// All that is not the header, in the order of the text.
    pub sections: Vec<Section>,
    pub is_deferred: bool,
    pub generics: Vec<FormalGeneric>,
    /// The string after `obsolete`.
    pub obsolete: Option<TokenId>,
    /// From both ends of the class, in order.
    pub notes: Vec<Note>,
    pub parents: Vec<Parent>,
    /// `None` without a `create` clause, which is not the same as an empty one.
    pub creators: Option<Vec<Creator>>,
    /// Everything after `convert`.
    pub conversions: Span,
    pub conversion_types: Vec<(Direction, TypeId)>,
    pub clauses: Vec<FeatureClause>,
    pub features: IdVec<DeclarationId, Feature>,
    pub names: IdVec<NameId, Name>,
    pub types: IdVec<TypeId, WrittenType>,
    /// The constructs in code that have an `end`, each from its keyword up to that, by their starts.
    pub blocks: Vec<Span>,
    pub invariant: Option<Assertion>,
    pub covers: Vec<Covers>,
    pub counts: Counts,
    pub errors: Vec<SyntaxError>,
    /// Those that cost only the types between one pair of brackets.
    pub minor_errors: Vec<SyntaxError>,
}

/// A part of the class from its keyword on, such as one `inherit` or `feature` clause.
#[derive(Debug)]
pub struct Section {
    pub kind: SectionKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SectionKind {
    Notes,
    Obsolete,
    Inheritance,
    Creators,
    Features,
    Invariant,
    End,
    Other,
}

/// The `G -> COMPARABLE` of `class SORTER [G -> COMPARABLE]`.
#[derive(Debug)]
pub struct FormalGeneric {
    pub name: TokenId,
    pub key: Key,
    /// More than one in `G -> {A, B}`.
    pub constraints: Vec<Constraint>,
    /// What stands between `create` and `end`.
    pub creators: Span,
}

#[derive(Debug)]
pub struct Constraint {
    pub written_type: TypeId,
    pub renames: Renames,
}

/// `tag: "value", "value"`.
#[derive(Debug)]
pub struct Note {
    pub tag: TokenId,
    pub values: Span,
}

/// A name in a `create` clause.
#[derive(Debug)]
pub struct Creator {
    pub name: TokenId,
    pub clients: Clients,
}

/// `make ({A})` converts from `A`, and `to_a: {A}` converts to it.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub enum Direction {
    From,
    To,
}

impl Direction {
    pub fn word(self) -> &'static str {
        match self {
            Self::From => "from",
            Self::To => "to",
        }
    }
}

/// A `covers/{X}.f` tag in a `testing` note.
#[derive(Debug)]
pub struct Covers {
    pub class: String,
    pub feature: Option<String>,
    /// The test routine. `None` in a note of the class itself.
    pub test: Option<DeclarationId>,
    /// Where the tag starts in the class's text.
    pub offset: usize,
}

/// Tokens and their text.
impl Class {
    pub fn kind(&self, token: TokenId) -> TokenKind {
        self.tokens[token].kind
    }

    pub fn word(&self, token: TokenId) -> &str {
        &self.text[self.tokens[token].range()]
    }

    pub fn key(&self, token: TokenId) -> Key {
        Key::of_bytes(&self.text.as_bytes()[self.tokens[token].range()])
    }

    /// Where the token starts in the text.
    pub fn offset(&self, token: TokenId) -> usize {
        self.tokens[token].start()
    }

    /// The blanks between the token and the one before it.
    pub fn gap_before(&self, token: TokenId) -> &str {
        let gap_start = match token.index() {
            0 => 0,
            _ => self.tokens[token.previous()].end(),
        };
        &self.text[gap_start..self.offset(token)]
    }

    /// The blanks that the token's line starts with, if the token is the first on that line.
    pub fn indent_of(&self, token: TokenId) -> Option<&str> {
        let gap = self.gap_before(token);
        let line_break = gap.bytes().rposition(|byte| byte == b'\n')?;
        Some(&gap[line_break + 1..])
    }

    /// The text of `span` as written.
    pub fn slice(&self, span: Span) -> &str {
        if span.is_empty() {
            return "";
        }
        let last = self.tokens[span.end.previous()];
        &self.text[self.offset(span.start)..last.end()]
    }

    /// The tokens of `span` that are not comments.
    pub fn code_tokens(&self, span: Span) -> impl Iterator<Item = TokenId> {
        span.iter()
            .filter(|&token| self.kind(token) != TokenKind::Comment)
    }

    /// Whether a blank goes before the token when a declaration is put on one line. None goes
    /// inside parentheses.
    pub fn is_spaced(&self, token: TokenId) -> bool {
        let closes = self.kind(token) == TokenKind::Symbol(b')');
        let follows_opening = self.kind(token.previous()) == TokenKind::Symbol(b'(');
        !closes && !follows_opening && !self.gap_before(token).is_empty()
    }

    /// The text of `span` on one line, without its comments.
    pub fn one_line(&self, span: Span) -> String {
        let mut line = String::with_capacity(self.slice(span).len());
        for token in self.code_tokens(span) {
            if token != span.start && self.is_spaced(token) {
                line.push(' ');
            }
            line.push_str(self.word(token));
        }
        line
    }

    pub fn string_value(&self, token: TokenId) -> String {
        strings::value(self.word(token))
    }

    /// Whether the token is the `f` of `x.f`.
    pub fn follows_dot(&self, token: TokenId) -> bool {
        self.kind(token.previous()) == TokenKind::Symbol(b'.')
    }

    /// The type that starts at `token`, unless it is part of a larger one.
    pub fn type_at(&self, token: TokenId) -> Option<TypeId> {
        let index = self
            .types
            .binary_search_by_key(&token, |it| it.span.start)
            .ok()?;
        Some(TypeId::from_index(index))
    }

    /// The `end` of the construct that `opener` starts in code, such as an `if` or an inline agent.
    pub fn end_of_block(&self, opener: TokenId) -> Option<TokenId> {
        let index = self
            .blocks
            .binary_search_by_key(&opener, |it| it.start)
            .ok()?;
        Some(self.blocks[index].end)
    }
}

/// Declarations.
impl Class {
    /// Which of the formal generics has this name, if any.
    pub fn formal_position(&self, name: &str) -> Option<usize> {
        if self.generics.is_empty() {
            return None;
        }
        let key = Key::of(name);
        self.generics.iter().position(|formal| formal.key == key)
    }

    /// Which of the formal generics is constrained to be a `TUPLE`, if any.
    pub fn tuple_formal(&self) -> Option<usize> {
        let is_tuple = |constraint: &Constraint| match self.types[constraint.written_type].form {
            TypeForm::Named { name, .. } => self.word(name).eq_ignore_ascii_case("TUPLE"),
            TypeForm::Anchored { .. } => false,
        };
        let mut formals = self.generics.iter();
        formals.position(|formal| formal.constraints.iter().any(is_tuple))
    }

    pub fn has_formal(&self, name: &str) -> bool {
        self.formal_position(name).is_some()
    }

    pub fn formal_names(&self) -> impl Iterator<Item = &str> {
        self.generics.iter().map(|formal| self.word(formal.name))
    }

    pub fn name_text(&self, name: NameId) -> &str {
        let bytes = &self.names[name].bytes;
        &self.text[bytes.start as usize..bytes.end as usize]
    }

    /// The operators in quotes after `alias`, or in older classes after `infix` or `prefix`.
    pub fn aliases(&self, name: NameId) -> impl Iterator<Item = Key> {
        let name = &self.names[name];
        let tokens = name.span.iter().chain(name.aliases.iter());
        let strings = tokens.filter(|&token| self.kind(token) == TokenKind::String);
        strings.map(|token| Key::of(&self.string_value(token)))
    }

    /// The names that the class's feature declarations introduce, in the order of the text.
    pub fn declared_names(&self) -> impl Iterator<Item = NameId> {
        self.features
            .iter()
            .flat_map(|feature| feature.names.iter())
    }

    /// The names that are declared under one `feature` clause.
    pub fn names_in(&self, clause: &FeatureClause) -> impl Iterator<Item = NameId> {
        let features = self.features.slice(clause.declarations);
        features.iter().flat_map(|feature| feature.names.iter())
    }

    /// The `feature` clause that a name is declared under.
    pub fn clause_of(&self, name: NameId) -> Option<&FeatureClause> {
        let declaration = self.names[name].declaration?;
        let position = self
            .clauses
            .partition_point(|clause| clause.declarations.end <= declaration);
        self.clauses.get(position)
    }

    /// The names in `create` clauses that every class may use.
    pub fn exported_creators(&self) -> impl Iterator<Item = TokenId> {
        let creators = self.creators.iter().flatten();
        creators
            .filter(|creator| creator.clients.is_everyone())
            .map(|creator| creator.name)
    }

    /// Whether objects are made by `default_create`, for want of a `create` clause.
    pub fn has_default_creator(&self) -> bool {
        self.name.is_some() && self.creators.is_none() && !self.is_deferred
    }

    /// The lines of a header comment, without their dashes. `--|` marks a remark for implementers,
    /// not readers.
    pub fn comment_lines(&self, comment: Span) -> impl Iterator<Item = &str> {
        let lines = comment
            .iter()
            .filter_map(|token| self.word(token).strip_prefix("--"));
        lines.filter(|line| !line.starts_with('|'))
    }

    /// The `Access` of `feature -- Access`.
    pub fn clause_title(&self, clause: &FeatureClause) -> &str {
        match clause.comment {
            Some(comment) => self.word(comment).trim_matches(['-', '|', ' ', '\t']),
            None => "",
        }
    }
}
