//! Eiffel text as pieces that know what they stand for, so that a writer can colour and link them.

use std::fmt::{self, Display};
use std::ops::Range;

use crate::eiffel::{Class, TokenId, TokenKind};
use crate::model::{Call, Calls, ClassId, FeatureId, Model, Word};

/// A generous guess at the text of one piece, so that a buffer seldom has to grow.
const BYTES_PER_PIECE: usize = 12;

#[derive(Clone, Default)]
pub struct Code<'m> {
    pub pieces: Vec<Piece<'m>>,
}

#[derive(Clone)]
pub struct Piece<'m> {
    /// What lies between this piece and the one before it.
    pub gap: Gap<'m>,
    pub text: &'m str,
    pub role: Role,
    /// Whether it names a feature of the class itself, known or not.
    pub is_unqualified_call: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Gap<'m> {
    None,
    Blank,
    NewLine { indent: &'m str },
}

#[derive(Clone, Copy, Hash, PartialEq, Eq)]
pub enum Role {
    Plain,
    Keyword,
    Comment,
    /// A string or a character.
    Literal,
    /// The label of a note or an assertion.
    Tag,
    /// `None` for a formal generic, or a class of which nothing is known.
    Class(Option<ClassId>),
    Feature(FeatureId),
    /// A keyword that stands for a feature, as `Precursor` does.
    KeywordFor(FeatureId),
}

/// An assertion that was read, in the terms of the class that it is shown for.
#[derive(Default)]
pub struct AssertionCode<'m> {
    /// Line by line as written.
    pub code: Code<'m>,
    pub clauses: Vec<ClauseCode<'m>>,
}

pub struct ClauseCode<'m> {
    pub tag: Option<&'m str>,
    /// Where its condition is among the pieces of the assertion.
    pub pieces: Range<usize>,
}

impl Role {
    /// The role of a token that is known by its kind alone.
    pub fn of_kind(kind: TokenKind) -> Self {
        match kind {
            TokenKind::Keyword(_) => Self::Keyword,
            TokenKind::Comment => Self::Comment,
            TokenKind::String | TokenKind::Character => Self::Literal,
            TokenKind::Tag => Self::Tag,
            TokenKind::Type | TokenKind::ClassMention => Self::Class(None),
            _ => Self::Plain,
        }
    }
}

/// What the tokens of one class stand for there.
#[derive(Clone, Copy)]
pub struct Roles<'m> {
    model: &'m Model<'m>,
    class: ClassId,
    pub syntax: &'m Class,
    calls: &'m Calls,
}

impl<'m> Roles<'m> {
    pub fn in_class(model: &'m Model<'m>, class: ClassId) -> Self {
        Self {
            model,
            class,
            syntax: model.syntax(class),
            calls: model.calls(class),
        }
    }

    #[inline]
    pub fn of(&self, token: TokenId) -> Role {
        self.with_call(token, self.calls.at(token))
    }

    /// For a reader that has already looked up the `call` that the token is part of.
    #[inline]
    pub fn with_call(&self, token: TokenId, call: Option<&Call>) -> Role {
        let kind = self.syntax.kind(token);
        let is_looked_up = matches!(
            kind,
            TokenKind::Type | TokenKind::ClassMention | TokenKind::Call
        );
        if is_looked_up || call.is_some() {
            self.look_up(token, kind, call)
        } else {
            Role::of_kind(kind)
        }
    }

    fn look_up(&self, token: TokenId, kind: TokenKind, call: Option<&Call>) -> Role {
        let Self { model, class, .. } = *self;
        match kind {
            TokenKind::Type | TokenKind::ClassMention => {
                return Role::Class(model.referent(Word { class, token }));
            }
            TokenKind::Comment | TokenKind::Number | TokenKind::Tag => return Role::of_kind(kind),
            _ => {}
        }
        match call.filter(|call| model.is_worth_a_link(call)) {
            Some(call) if kind.is_keyword() => Role::KeywordFor(call.feature),
            Some(call) => Role::Feature(call.feature),
            // This is a name in a clause such as `redefine`, or in code that is damaged.
            None if kind == TokenKind::Call => match model.member(class, self.syntax.key(token)) {
                Some(member) => Role::Feature(member.version),
                None => Role::Plain,
            },
            None => Role::of_kind(kind),
        }
    }
}

impl<'m> Code<'m> {
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    /// The first piece never has a gap before it.
    pub(super) fn push(&mut self, gap: Gap<'m>, text: &'m str, role: Role) {
        let gap = if self.is_empty() { Gap::None } else { gap };
        self.pieces.push(Piece {
            gap,
            text,
            role,
            is_unqualified_call: false,
        });
    }
}

impl Gap<'_> {
    pub fn len(self) -> usize {
        match self {
            Self::None => 0,
            Self::Blank => 1,
            Self::NewLine { indent } => 1 + indent.len(),
        }
    }
    pub fn push_to(self, text: &mut String) {
        match self {
            Self::None => {}
            Self::Blank => text.push(' '),
            Self::NewLine { indent } => {
                text.push('\n');
                text.push_str(indent);
            }
        }
    }
}

/// The plain text.
impl Display for Code<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::with_capacity(self.pieces.len() * BYTES_PER_PIECE);
        for piece in &self.pieces {
            piece.gap.push_to(&mut text);
            text.push_str(piece.text);
        }
        f.write_str(&text)
    }
}
