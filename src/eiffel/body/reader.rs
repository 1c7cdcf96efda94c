//! Looking at the tokens of a run of code, and taking them.

use crate::eiffel::class::Class;
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenId, TokenKind};
use crate::eiffel::written_type::TypeId;
use crate::support::ids::Id;
use crate::support::limits;

/// The code is malformed at the current token. Nobody is told: that is a compiler's job.
pub struct Malformed;

pub type Read<T> = Result<T, Malformed>;

pub struct BodyParser<'c> {
    pub class: &'c Class,
    /// The token to read next, which is never a comment.
    pub current: TokenId,
    /// From here on, all looks like the end of the text.
    end: TokenId,
    /// How many expressions the one being read is nested in.
    depth: usize,
}

impl<'c> BodyParser<'c> {
    pub fn new(class: &'c Class, span: Span) -> Self {
        let mut reader = Self {
            class,
            current: span.start,
            end: span.end,
            depth: 0,
        };
        reader.go_to(span.start);
        reader
    }

    pub fn kind(&self) -> TokenKind {
        self.kind_of(self.current)
    }

    pub fn kind_of(&self, token: TokenId) -> TokenKind {
        if token < self.end {
            self.class.kind(token)
        } else {
            TokenKind::EndOfText
        }
    }

    /// The kind of the token right after the current one, even if that is a comment.
    pub fn next_kind(&self) -> TokenKind {
        self.kind_of(self.current.next())
    }

    pub fn go_to(&mut self, token: TokenId) {
        self.current = token.min(self.end);
        while self.kind() == TokenKind::Comment {
            self.current = self.current.next();
        }
    }

    /// Takes the current token, and returns it.
    pub fn advance(&mut self) -> TokenId {
        let token = self.current;
        self.go_to(token.next());
        token
    }

    pub fn is_at_end(&self) -> bool {
        self.kind() == TokenKind::EndOfText
    }

    pub fn is(&self, keyword: Keyword) -> bool {
        self.kind() == TokenKind::Keyword(keyword)
    }

    pub fn is_symbol(&self, symbol: u8) -> bool {
        self.kind() == TokenKind::Symbol(symbol)
    }

    /// Whether `symbol` stands here twice with nothing between, as in `<<`.
    pub fn is_doubled(&self, symbol: u8) -> bool {
        self.is_symbol(symbol)
            && self.next_kind() == TokenKind::Symbol(symbol)
            && self.touches_previous(self.current.next())
    }

    pub fn touches_previous(&self, token: TokenId) -> bool {
        self.class.tokens[token.previous()].end() == self.class.offset(token)
    }

    pub fn is_spelled(&self, word: &str) -> bool {
        !self.is_at_end() && self.class.word(self.current).eq_ignore_ascii_case(word)
    }

    pub fn take(&mut self, keyword: Keyword) -> bool {
        let is_there = self.is(keyword);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn take_symbol(&mut self, symbol: u8) -> bool {
        let is_there = self.is_symbol(symbol);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub fn expect_symbol(&mut self, symbol: u8) -> Read<()> {
        if self.take_symbol(symbol) {
            Ok(())
        } else {
            Err(Malformed)
        }
    }

    pub fn expect_name(&mut self) -> Read<TokenId> {
        if self.kind().is_name() {
            Ok(self.advance())
        } else {
            Err(Malformed)
        }
    }

    /// Takes the type that the parser of declarations has read here.
    pub fn expect_type(&mut self) -> Read<TypeId> {
        let id = self.class.type_at(self.current).ok_or(Malformed)?;
        self.go_to(self.class.types[id].span.end);
        Ok(id)
    }

    /// Runs `read` one level deeper. The limit keeps this recursion shallow, and with it every
    /// later one over the tree.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == limits::NESTING {
            return Err(Malformed);
        }
        self.depth += 1;
        let outcome = read(self);
        self.depth -= 1;
        outcome
    }

    /// Runs `read` on the block that the current token opens, and goes on after its `end`.
    pub fn within_block<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        let block_end = self.class.end_of_block(self.current).ok_or(Malformed)?;
        let outer_end = self.end;
        self.end = block_end.min(outer_end);
        let outcome = read(self);
        self.end = outer_end;
        self.go_to(block_end.next());
        outcome
    }
}
