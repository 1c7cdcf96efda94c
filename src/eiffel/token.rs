//! The tokens of a class's text.

use std::ops::Range;

use super::keyword::Keyword;
use crate::support::ids::{IdRange, id_type};

id_type! {
    /// A token of one class.
    TokenId
}

/// A run of a class's tokens.
pub type Span = IdRange<TokenId>;

/// Only blanks lie between tokens, so a comment is a token too.
///
/// A large repository has ten million, so they go without padding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(Rust, packed(2))]
pub struct Token {
    start: u32,
    end: u32,
    pub kind: TokenKind,
}

impl Token {
    pub fn new(kind: TokenKind, bytes: Range<usize>) -> Self {
        Self {
            start: bytes.start as u32,
            end: bytes.end as u32,
            kind,
        }
    }

    /// The offset of its first byte in the text.
    pub fn start(self) -> usize {
        self.start as usize
    }

    /// The offset after its last byte.
    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Keyword(Keyword),
    /// A name with none of the roles below: a local, an argument, a qualified call.
    Identifier,
    String,
    /// A string that is never closed.
    BrokenString,
    Character,
    Number,
    Comment,
    /// One ASCII punctuation mark.
    Symbol(u8),
    /// `∀`, `∃` or `⟳`, which declare the name that follows.
    Quantifier,
    /// `:=`, `..` or a sign outside ASCII.
    Operator,
    /// Stands after the last token.
    EndOfText,

    // The lexer calls every name an `Identifier`. The parser then gives some of them these roles.
    /// A class used as a type, which makes it a supplier.
    Type,
    /// A class that is only named: a parent, a client in an export list, the class after
    /// `Precursor`.
    ClassMention,
    /// An unqualified use of a feature of this class.
    Call,
    /// A feature's name where it is declared.
    Declaration,
    /// The label of a note or an assertion.
    Tag,
}

impl TokenKind {
    pub fn is_name(self) -> bool {
        matches!(
            self,
            Self::Identifier
                | Self::Type
                | Self::ClassMention
                | Self::Call
                | Self::Declaration
                | Self::Tag
        )
    }

    pub fn is_keyword(self) -> bool {
        matches!(self, Self::Keyword(_))
    }

    /// Whether the statistics count the token as a word.
    pub fn is_word(self) -> bool {
        self.is_name() || self.is_keyword() || self == Self::String
    }
}
