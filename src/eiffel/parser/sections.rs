//! The outline of a class: its header, then sections such as `inherit`, `create` and `feature` in
//! any order.

use super::{Parsed, Parser};
use crate::eiffel::class::{Creator, Direction, Section, SectionKind};
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenId, TokenKind};
use crate::support::syntax_error::SyntaxError;

impl Parser {
    pub(super) fn class_declaration(&mut self) -> Parsed {
        let start = self.current;
        self.class_notes();
        self.end_section(SectionKind::Notes, start);
        self.header()?;
        while !self.is(Keyword::End) && !self.is_at_end_of_text() {
            let start = self.current;
            match self.section() {
                Ok(kind) => self.end_section(kind, start),
                Err(error) => {
                    self.tolerate(error)?;
                    self.go_to(start);
                    self.advance();
                    self.skip_until(|parser| parser.is(Keyword::Feature));
                }
            }
        }
        // After an error, a missing or early `end` is likely to be its consequence.
        if !self.class.errors.is_empty() {
            return Ok(());
        }
        let start = self.current;
        self.expect_keyword(Keyword::End, "the `end` of the class")?;
        self.skip_symbols(b";");
        self.end_section(SectionKind::End, start);
        if !self.is_at_end_of_text() {
            return Err(self.unexpected("nothing after the `end` of the class"));
        }
        Ok(())
    }

    /// Records the section that has been read since `start`.
    fn end_section(&mut self, kind: SectionKind, start: TokenId) {
        // A comment may be the last thing that belongs to these.
        let span = match kind {
            SectionKind::Features | SectionKind::Invariant | SectionKind::End => {
                Span::new(start, self.current)
            }
            _ => self.taken_since(start),
        };
        if !span.is_empty() {
            self.class.sections.push(Section { kind, span });
        }
    }

    /// `deferred class NAME [G]`.
    fn header(&mut self) -> Parsed {
        use Keyword::*;
        let mut start = self.current;
        let mut is_deferred = false;
        while let TokenKind::Keyword(Deferred | Expanded | External | Frozen | Once | Separate) =
            self.kind()
        {
            is_deferred |= self.is(Deferred);
            self.advance();
        }
        self.take_word("reference");
        if !self.is(Class) {
            let error = self.unexpected("`class`");
            self.skip_until(|parser| parser.is(Class));
            if self.is_at_end_of_text() {
                return Err(SyntaxError::new(0, "this file holds no class"));
            }
            self.tolerate(error)?;
            start = self.current;
            is_deferred = false;
        }
        self.advance();
        self.class.is_deferred = is_deferred;
        self.class.name = Some(self.expect_name(TokenKind::Identifier, "the name of the class")?);
        if let Err(error) = self.formal_generics() {
            self.tolerate(error)?;
        }
        self.class.header = self.taken_since(start);
        Ok(())
    }

    fn section(&mut self) -> Parsed<SectionKind> {
        self.locals.clear();
        let kind = if self.take(Keyword::Obsolete) {
            self.class.obsolete = Some(self.obsolete_message()?);
            SectionKind::Obsolete
        } else if self.take(Keyword::Alias) {
            self.expect_string("an external name")?;
            SectionKind::Other
        } else if self.take(Keyword::Inherit) {
            // `inherit {NONE}` gives the features without conformance.
            let is_conforming = self.clients()?.is_everyone();
            self.parents(is_conforming)?;
            SectionKind::Inheritance
        } else if self.take_word("insert") {
            self.parents(false)?;
            SectionKind::Inheritance
        } else if self.take(Keyword::Create) || self.take_word("creation") {
            self.creators()?;
            SectionKind::Creators
        } else if self.take(Keyword::Convert) {
            self.conversions()?;
            SectionKind::Other
        } else if self.take(Keyword::Feature) {
            self.feature_clause()?;
            SectionKind::Features
        } else if self.take(Keyword::Invariant) {
            self.class.invariant = Some(self.assertion(false)?);
            SectionKind::Invariant
        } else if self.starts_notes() {
            self.class_notes();
            SectionKind::Notes
        } else if self.take_symbol(b';') {
            SectionKind::Other
        } else {
            return Err(self.unexpected("`inherit`, `create`, `feature`, `invariant` or `end`"));
        };
        Ok(kind)
    }

    fn creators(&mut self) -> Parsed {
        let clients = self.clients()?;
        let mut creators = self.class.creators.take().unwrap_or_default();
        while self.kind() == TokenKind::Identifier
            && !self.is_word("creation")
            && !self.starts_notes()
        {
            let name = self.advance_as(TokenKind::Call);
            creators.push(Creator { name, clients });
            self.take_symbol(b',');
        }
        self.class.creators = Some(creators);
        Ok(())
    }

    /// `make ({STRING, INTEGER}), to_string: {STRING}`.
    fn conversions(&mut self) -> Parsed {
        let start = self.current;
        loop {
            match self.kind() {
                TokenKind::Identifier => {
                    self.advance_as(TokenKind::Call);
                }
                TokenKind::Symbol(b'{') => {
                    self.in_brackets(Self::types_in_braces)?;
                }
                TokenKind::Symbol(b'(' | b')' | b':' | b',') => self.advance(),
                _ => break,
            }
        }
        self.class.conversions = self.taken_since(start);
        Ok(())
    }

    fn types_in_braces(&mut self) -> Parsed {
        let direction = match self.previous() {
            TokenKind::Symbol(b':') => Direction::To,
            _ => Direction::From,
        };
        self.advance();
        while self.starts_type() {
            let written_type = self.whole_type()?;
            self.class.conversion_types.push((direction, written_type));
            self.take_symbol(b',');
        }
        self.expect_closing_bracket(b'}')
    }
}
