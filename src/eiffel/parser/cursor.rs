//! Looking at and taking tokens.

use super::{Parsed, Parser};
use crate::eiffel::Key;
use crate::eiffel::class::SyntaxError;
use crate::eiffel::token::{Keyword, Kind};

impl Parser {
    pub(super) fn kind(&self) -> Kind {
        self.class.token(self.at).kind
    }

    pub(super) fn skip_comments(&self, mut index: u32) -> u32 {
        while self.class.token(index).kind == Kind::Comment {
            index += 1;
        }
        index
    }

    /// The token after `index`, comments aside. The end of the text follows itself.
    pub(super) fn after(&self, index: u32) -> u32 {
        self.skip_comments((index + 1).min(self.class.tokens.len() as u32 - 1))
    }

    pub(super) fn peek(&self, distance: usize) -> Kind {
        self.class
            .token((0..distance).fold(self.at, |index, _| self.after(index)))
            .kind
    }

    pub(super) fn previous(&self) -> Kind {
        self.class.token(self.taken.saturating_sub(1)).kind
    }

    pub(super) fn advance(&mut self) {
        if self.kind() != Kind::EndOfText {
            self.taken = self.at + 1;
            self.at = self.skip_comments(self.taken);
        }
    }

    /// Takes the current token, giving it the role `kind`.
    pub(super) fn advance_as(&mut self, kind: Kind) -> u32 {
        let index = self.at;
        self.class.tokens[index as usize].kind = kind;
        self.advance();
        index
    }

    pub(super) fn go_to(&mut self, index: u32) {
        (self.at, self.taken) = (index, index);
    }

    pub(super) fn skip_until(&mut self, found: impl Fn(&Self) -> bool) {
        while self.kind() != Kind::EndOfText && !found(self) {
            self.advance();
        }
    }

    pub(super) fn skip_semicolons(&mut self) {
        while self.take_symbol(b';') {}
    }

    pub(super) fn is(&self, keyword: Keyword) -> bool {
        self.kind() == Kind::Keyword(keyword)
    }

    pub(super) fn is_symbol(&self, symbol: u8) -> bool {
        self.kind() == Kind::Symbol(symbol)
    }

    pub(super) fn is_word(&self, word: &str) -> bool {
        self.kind() == Kind::Identifier && self.class.word(self.at).eq_ignore_ascii_case(word)
    }

    /// Whether the token is a name, or a keyword that older classes use as one.
    pub(super) fn may_be_name(&self) -> bool {
        self.kind().is_name()
            || matches!(self.kind(), Kind::Keyword(keyword) if keyword.is_recent())
    }

    pub(super) fn take(&mut self, keyword: Keyword) -> bool {
        self.is(keyword).then(|| self.advance()).is_some()
    }

    pub(super) fn take_symbol(&mut self, symbol: u8) -> bool {
        self.is_symbol(symbol).then(|| self.advance()).is_some()
    }

    /// Takes a word that only some dialects reserve, as a keyword.
    pub(super) fn take_word(&mut self, word: &str) -> bool {
        self.is_word(word)
            .then(|| self.advance_as(Kind::Keyword(Keyword::Other)))
            .is_some()
    }

    pub(super) fn expect_keyword(&mut self, keyword: Keyword, wanted: &str) -> Parsed {
        if self.take(keyword) {
            Ok(())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    pub(super) fn name(&mut self, role: Kind, wanted: &str) -> Parsed<u32> {
        if self.may_be_name() {
            Ok(self.advance_as(role))
        } else {
            Err(self.unexpected(wanted))
        }
    }

    pub(super) fn string(&mut self, wanted: &str) -> Parsed<u32> {
        if self.kind() == Kind::String {
            Ok(self.advance_as(Kind::String))
        } else {
            Err(self.unexpected(wanted))
        }
    }

    pub(super) fn key(&self, token: u32) -> Key {
        Key::of(self.class.word(token))
    }

    /// How far the token is indented, if it is the first on its line. A tab counts as 4.
    pub(super) fn indent(&self, token: u32) -> Option<usize> {
        let gap_start = token
            .checked_sub(1)
            .map_or(0, |previous| self.class.token(previous).end as usize);
        let (_, blanks) =
            self.class.text[gap_start..self.class.token(token).start as usize].rsplit_once('\n')?;
        Some(
            blanks
                .bytes()
                .map(|blank| if blank == b'\t' { 4 } else { 1 })
                .sum(),
        )
    }

    pub(super) fn unexpected(&self, wanted: &str) -> SyntaxError {
        let found = match self.kind() {
            Kind::EndOfText => "the end of the file".to_owned(),
            Kind::String => "a string".to_owned(),
            _ => format!(
                "`{}`",
                self.class
                    .word(self.at)
                    .chars()
                    .take(60)
                    .collect::<String>()
            ),
        };
        self.error(format!("expected {wanted}, found {found}"))
    }

    pub(super) fn error(&self, message: String) -> SyntaxError {
        SyntaxError {
            offset: self.class.token(self.at).start as usize,
            message,
        }
    }
}
