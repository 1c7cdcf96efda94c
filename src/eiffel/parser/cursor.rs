//! Looking at tokens and taking them.
//!
//! An `is` method only looks. A `take` method also moves on if the token is there, and says whether
//! it was. An `expect` method fails if it is not.

use super::{Parsed, Parser};
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenId, TokenKind};
use crate::support::ids::Id;
use crate::support::syntax_error::SyntaxError;

const TAB_WIDTH: usize = 4;

/// How much of an unexpected token a message quotes.
const LONGEST_QUOTE: usize = 60;

impl Parser {
    pub(super) fn kind(&self) -> TokenKind {
        self.class.kind(self.current)
    }

    /// The first token from `token` on that is not a comment.
    pub(super) fn skip_comments(&self, mut token: TokenId) -> TokenId {
        while self.class.kind(token) == TokenKind::Comment {
            token = token.next();
        }
        token
    }

    /// The token after `token`, comments aside. The end of the text follows itself.
    pub(super) fn after(&self, token: TokenId) -> TokenId {
        match self.class.kind(token) {
            TokenKind::EndOfText => token,
            _ => self.skip_comments(token.next()),
        }
    }

    /// The kind of the token that lies `distance` tokens ahead.
    pub(super) fn peek(&self, distance: usize) -> TokenKind {
        let mut token = self.current;
        for _ in 0..distance {
            token = self.after(token);
        }
        self.class.kind(token)
    }

    /// The kind of the last token that was taken.
    pub(super) fn previous(&self) -> TokenKind {
        self.class.kind(self.taken_end.previous())
    }

    /// The tokens that have been taken from `start` on.
    pub(super) fn taken_since(&self, start: TokenId) -> Span {
        Span::new(start, self.taken_end)
    }

    /// The comments between the last token that was taken and the current one.
    pub(super) fn comments_here(&self) -> Span {
        Span::new(self.taken_end, self.current)
    }

    pub(super) fn advance(&mut self) {
        if !self.is_at_end_of_text() {
            self.taken_end = self.current.next();
            self.current = self.skip_comments(self.taken_end);
        }
    }

    /// Takes the current token, and gives it the role `role`.
    pub(super) fn advance_as(&mut self, role: TokenKind) -> TokenId {
        let token = self.current;
        self.set_role(token, role);
        self.advance();
        token
    }

    pub(super) fn set_role(&mut self, token: TokenId, role: TokenKind) {
        self.class.tokens[token].kind = role;
    }

    pub(super) fn go_to(&mut self, token: TokenId) {
        self.current = token;
        self.taken_end = token;
    }

    pub(super) fn skip_until(&mut self, is_found: impl Fn(&Self) -> bool) {
        while !self.is_at_end_of_text() && !is_found(self) {
            self.advance();
        }
    }

    /// Skips any run of the punctuation marks in `symbols`.
    pub(super) fn skip_symbols(&mut self, symbols: &[u8]) {
        while matches!(self.kind(), TokenKind::Symbol(symbol) if symbols.contains(&symbol)) {
            self.advance();
        }
    }

    pub(super) fn is_at_end_of_text(&self) -> bool {
        self.kind() == TokenKind::EndOfText
    }

    pub(super) fn is(&self, keyword: Keyword) -> bool {
        self.kind() == TokenKind::Keyword(keyword)
    }

    pub(super) fn is_symbol(&self, symbol: u8) -> bool {
        self.kind() == TokenKind::Symbol(symbol)
    }

    /// Whether the token is a name that is spelled `word`, in any letter case.
    pub(super) fn is_word(&self, word: &str) -> bool {
        let token = self.class.tokens[self.current];
        token.kind == TokenKind::Identifier
            && token.range().len() == word.len()
            && self.class.word(self.current).eq_ignore_ascii_case(word)
    }

    /// Whether the token is a name, or a keyword that older classes use as one.
    pub(super) fn may_be_name(&self) -> bool {
        match self.kind() {
            TokenKind::Keyword(keyword) => keyword.is_recent(),
            kind => kind.is_name(),
        }
    }

    pub(super) fn take(&mut self, keyword: Keyword) -> bool {
        let is_there = self.is(keyword);
        if is_there {
            self.advance();
        }
        is_there
    }

    pub(super) fn take_symbol(&mut self, symbol: u8) -> bool {
        let is_there = self.is_symbol(symbol);
        if is_there {
            self.advance();
        }
        is_there
    }

    /// Takes a word that only some dialects reserve, and makes it a keyword.
    pub(super) fn take_word(&mut self, word: &str) -> bool {
        let is_there = self.is_word(word);
        if is_there {
            self.advance_as(TokenKind::Keyword(Keyword::Contextual));
        }
        is_there
    }

    /// `wanted` describes the keyword for the message, here and in the methods below.
    pub(super) fn expect_keyword(&mut self, keyword: Keyword, wanted: &str) -> Parsed {
        if self.take(keyword) {
            Ok(())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    pub(super) fn expect_closing_bracket(&mut self, bracket: u8) -> Parsed {
        if self.take_symbol(bracket) {
            Ok(())
        } else {
            Err(self.unexpected("a closing bracket"))
        }
    }

    pub(super) fn expect_name(&mut self, role: TokenKind, wanted: &str) -> Parsed<TokenId> {
        if self.may_be_name() {
            Ok(self.advance_as(role))
        } else {
            Err(self.unexpected(wanted))
        }
    }

    pub(super) fn expect_string(&mut self, wanted: &str) -> Parsed<TokenId> {
        match self.kind() {
            TokenKind::String => Ok(self.advance_as(TokenKind::String)),
            _ => Err(self.unexpected(wanted)),
        }
    }

    /// How many columns the token is indented, if it is the first on its line.
    pub(super) fn indent(&self, token: TokenId) -> Option<usize> {
        let blanks = self.class.indent_of(token)?;
        let width = |blank: u8| if blank == b'\t' { TAB_WIDTH } else { 1 };
        Some(blanks.bytes().map(width).sum())
    }

    pub(super) fn starts_line(&self, token: TokenId) -> bool {
        self.class.indent_of(token).is_some()
    }

    pub(super) fn unexpected(&self, wanted: &str) -> SyntaxError {
        let found = match self.kind() {
            TokenKind::EndOfText => "the end of the file".to_owned(),
            TokenKind::String => "a string".to_owned(),
            _ => {
                let quote: String = self
                    .class
                    .word(self.current)
                    .chars()
                    .take(LONGEST_QUOTE)
                    .collect();
                format!("`{quote}`")
            }
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    pub(super) fn error(&self, message: String) -> SyntaxError {
        SyntaxError::new(self.class.offset(self.current), message)
    }
}
