//! The part of a declaration after its header comment: contract, locals and body, up to its `end`.

use super::code::Counting;
use super::{Parsed, Parser};
use crate::eiffel::feature::{Body, Feature};
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenId, TokenKind};

impl Parser {
    pub(super) fn starts_routine_part(&mut self) -> bool {
        use Keyword::*;
        if self.starts_notes() {
            return !self.notes_close_the_class();
        }
        matches!(
            self.kind(),
            TokenKind::Keyword(
                Obsolete | Require | Local | Do | Then | Once | Deferred | External | Attribute
            )
        )
    }

    /// Dialects differ on the order of the parts, so any order is read, as long as the body comes
    /// once.
    pub(super) fn routine_part(&mut self, feature: &mut Feature) -> Parsed {
        use Keyword::*;
        let mut has_body = feature.body == Body::Constant;
        loop {
            let start = self.current;
            if self.starts_notes() {
                self.notes(Some(self.class.features.next_id()));
                feature.notes = self.taken_since(start);
                if feature.comment.is_empty() && !has_body {
                    feature.comment = self.comments_here();
                }
                continue;
            }
            let TokenKind::Keyword(keyword) = self.kind() else {
                return Err(self.unexpected("a routine body"));
            };
            match keyword {
                Obsolete if !has_body => {
                    self.advance();
                    feature.obsolete = Some(self.obsolete_message()?);
                    if feature.comment.is_empty() {
                        feature.comment = self.comments_here();
                    }
                }
                Require if !has_body => {
                    self.advance();
                    let is_addition = self.take(Else);
                    feature.precondition = Some(Box::new(self.assertion(is_addition)?));
                }
                Local if !has_body => {
                    self.advance();
                    feature.locals = self.local_declarations()?;
                    feature.local_clause = Span::new(start, self.current);
                }
                Do | Then | Once | Deferred | External | Attribute if !has_body => {
                    self.advance();
                    self.body(keyword, feature)?;
                    feature.body_clause = Span::new(start, self.current);
                    has_body = true;
                }
                Ensure => {
                    self.advance();
                    let is_addition = self.take(Then);
                    feature.postcondition = Some(Box::new(self.assertion(is_addition)?));
                }
                Rescue => {
                    self.advance();
                    feature.rescue = self.instructions(Counting::Off)?;
                    feature.rescue_clause = Span::new(start, self.current);
                }
                End if has_body => {
                    self.advance();
                    return Ok(());
                }
                _ if has_body => {
                    return Err(self.unexpected("the `end` of the routine before this"));
                }
                _ => return Err(self.unexpected("a routine body")),
            }
        }
    }

    /// What follows `obsolete`.
    pub(super) fn obsolete_message(&mut self) -> Parsed<TokenId> {
        self.take(Keyword::Once);
        self.expect_string("the message of `obsolete`")
    }

    /// What follows `opener`, the keyword that says which kind of body this is.
    fn body(&mut self, opener: Keyword, feature: &mut Feature) -> Parsed {
        match opener {
            Keyword::Deferred => feature.body = Body::Deferred,
            Keyword::External => {
                self.class.counts.external_routines += 1;
                self.expect_string("the external language in quotes")?;
                if self.take(Keyword::Alias) {
                    self.expect_string("the external name in quotes")?;
                }
                feature.body = Body::External;
            }
            Keyword::Attribute => feature.instructions = self.instructions(Counting::Off)?,
            _ => {
                self.class.counts.routines += 1;
                feature.instructions = self.instructions(Counting::On)?;
                feature.body = if opener == Keyword::Once {
                    Body::Once
                } else {
                    Body::Do
                };
            }
        }
        Ok(())
    }
}
