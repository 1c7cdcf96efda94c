//! Feature clauses and feature declarations.

use super::{Parsed, Parser};
use crate::eiffel::class::Clause;
use crate::eiffel::token::{Keyword, Kind};
use crate::eiffel::{Body, Feature, Key, Name, Tokens};

impl Parser {
    pub(super) fn feature_clause(&mut self) -> Parsed {
        let is_exported = !self.is_symbol(b'{') || self.clients()?;
        let first = self.class.features.len();
        let comment =
            (self.taken < self.at && self.indent(self.taken).is_none()).then_some(self.taken);
        let read = self.features(is_exported);
        self.class.clauses.push(Clause {
            comment,
            is_exported,
            features: first..self.class.features.len(),
        });
        read
    }

    fn features(&mut self, is_exported: bool) -> Parsed {
        use Keyword::{End, Frozen, Invariant};
        let mut indent = 0;
        loop {
            self.skip_semicolons();
            let ends_clause = matches!(
                self.kind(),
                Kind::Keyword(Keyword::Feature | Invariant | End) | Kind::EndOfText
            );
            if ends_clause || self.starts_notes() {
                return Ok(());
            }
            if !self.may_be_name() && !self.is(Frozen) {
                self.tolerate(self.unexpected("a feature"))?;
                self.skip_to_next_feature(self.at, indent.max(self.indent(self.at).unwrap_or(0)));
                continue;
            }
            indent = self.indent(self.at).unwrap_or(0);
            let start = self.at;
            let first_name = self.class.names.len() as u32;
            let mut feature = Feature {
                names: first_name..first_name,
                is_exported,
                ..Feature::default()
            };
            let read = self.feature(&mut feature);
            self.class.features.push(feature);
            if let Err(error) = read {
                self.tolerate(error)?;
                self.skip_to_next_feature(start, indent);
            }
        }
    }

    /// With the structure lost, layout is the best guide: features start at one indent.
    fn skip_to_next_feature(&mut self, start: u32, indent: usize) {
        self.go_to(start);
        self.advance();
        self.skip_until(|parser| match parser.kind() {
            Kind::Keyword(Keyword::Feature) => true,
            Kind::Keyword(Keyword::Invariant | Keyword::Note | Keyword::End) => {
                parser.indent(parser.at) == Some(0)
            }
            kind => {
                (kind.is_name() || parser.is(Keyword::Frozen))
                    && parser
                        .indent(parser.at)
                        .is_some_and(|found| found <= indent)
            }
        });
    }

    fn feature(&mut self, feature: &mut Feature) -> Parsed {
        self.locals.clear();
        let start = self.at;
        self.declared_names(feature)?;
        let signature_start = self.at;
        if self.is_symbol(b'(') {
            feature.arguments = self.formal_arguments()?;
        }
        if self.take_symbol(b':') {
            feature.is_query = true;
            self.one_type()?;
        }
        if self.take(Keyword::Assign) {
            self.name(Kind::Call, "the name of the assigner")?;
        }
        feature.signature = signature_start..self.taken.max(signature_start);
        let has_is = !matches!(self.peek(1), Kind::Symbol(b':' | b'(')) && self.take_word("is");
        // Liberty Eiffel puts nothing between a constant's type and its value.
        if (has_is || self.take_symbol(b'=') || feature.is_query) && self.constant()? {
            feature.body = Body::Constant;
            feature.signature.end = self.taken;
        }
        let comments = self.taken..self.at;
        let has_routine_part = self.starts_routine_part();
        feature.comment = self.header_comment(comments, (!has_routine_part).then_some(start));
        if has_routine_part {
            return self.routine_part(feature);
        }
        if feature.is_query && feature.arguments.is_empty() {
            Ok(())
        } else {
            Err(self.unexpected("a routine body"))
        }
    }

    fn declared_names(&mut self, feature: &mut Feature) -> Parsed {
        loop {
            let is_frozen = self.take(Keyword::Frozen);
            let name = self.feature_name(Kind::Identifier)?;
            // A name declared twice is an error that a compiler reports; here the first one counts.
            if self.declared.insert(name.key) {
                self.class.tokens[name.tokens.end as usize - 1].kind = match name.tokens.len() {
                    1 => Kind::Declaration,
                    _ => Kind::String,
                };
                self.class.names.push(Name {
                    is_frozen,
                    feature: Some(self.class.features.len() as u32),
                    ..name
                });
                feature.names.end += 1;
            }
            if !self.take_symbol(b',') {
                return Ok(());
            }
        }
    }

    pub(super) fn feature_name(&mut self, role: Kind) -> Parsed<Name> {
        let start = self.at;
        if self.peek(1) == Kind::String && (self.take_word("infix") || self.take_word("prefix")) {
            self.advance();
        } else {
            self.name(role, "a feature name")?;
        }
        let tokens = start..self.taken;
        let first_alias = self.at;
        while self.take(Keyword::Alias) {
            self.string("an operator in quotes")?;
            if self.class.word(self.at).eq_ignore_ascii_case("convert") {
                self.advance_as(Kind::Keyword(Keyword::Convert));
            }
        }
        let (key, aliases) = (
            Key::of(self.class.slice(&tokens)),
            first_alias..self.taken.max(first_alias),
        );
        Ok(Name {
            key,
            tokens,
            aliases,
            is_frozen: false,
            feature: None,
        })
    }

    fn constant(&mut self) -> Parsed<bool> {
        let has_braces = self.is_symbol(b'{');
        if has_braces {
            self.braced_types(Kind::Type)?;
        }
        while self.take_symbol(b'-') || self.take_symbol(b'+') || self.take_symbol(b'.') {}
        // Liberty Eiffel writes a Unicode string as `U"..."`.
        if self.is_word("U") && self.peek(1) == Kind::String {
            self.advance();
        }
        let is_value = matches!(self.kind(), Kind::Number | Kind::String | Kind::Character)
            || self.is(Keyword::Other);
        let is_next_feature = matches!(
            self.peek(1),
            Kind::Symbol(b':' | b'(') | Kind::Keyword(Keyword::Do)
        );
        // Liberty's `{REAL_32 0.0}` has the value inside the braces.
        Ok(is_value.then(|| self.advance()).is_some()
            || !is_next_feature && self.take_word("unique")
            || has_braces)
    }

    /// An attribute has no `end`, so its comment stops at a blank line or at one not indented past its name.
    fn header_comment(&self, comments: Tokens, attribute: Option<u32>) -> Tokens {
        let Some(attribute) = attribute else {
            return comments;
        };
        let name_indent = self.indent(attribute).unwrap_or(0);
        let belongs = |&comment: &u32| {
            let gap = self.class.token(comment - 1).end as usize
                ..self.class.token(comment).start as usize;
            self.class.text[gap].matches('\n').count() < 2
                && self.indent(comment).is_none_or(|at| at > name_indent)
        };
        // A semicolon may come between the declaration and its comment.
        let comments = if comments.is_empty() && self.is_symbol(b';') {
            self.at + 1..self.after(self.at)
        } else {
            comments
        };
        comments.start..comments.start + comments.take_while(belongs).count() as u32
    }

    fn starts_routine_part(&mut self) -> bool {
        use Keyword::*;
        matches!(
            self.kind(),
            Kind::Keyword(
                Obsolete | Require | Local | Do | Then | Once | Deferred | External | Attribute
            )
        ) || self.starts_notes() && !self.notes_close_the_class()
    }

    fn routine_part(&mut self, feature: &mut Feature) -> Parsed {
        use Keyword::*;
        let mut has_body = feature.body == Body::Constant;
        loop {
            if self.starts_notes() {
                self.notes(Some(self.class.features.len() as u32));
                continue;
            }
            let Kind::Keyword(keyword) = self.kind() else {
                return Err(self.unexpected("a routine body"));
            };
            match keyword {
                Obsolete | Require | Local if !has_body => self.preamble(keyword, feature)?,
                Do | Then | Once | Deferred | External | Attribute if !has_body => {
                    has_body = true;
                    feature.body = self.body(keyword)?;
                }
                Ensure => {
                    self.advance();
                    self.take(Then);
                    feature.postcondition = self.assertion()?;
                }
                Rescue => {
                    self.advance();
                    self.instructions(false)?;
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

    fn preamble(&mut self, keyword: Keyword, feature: &mut Feature) -> Parsed {
        self.advance();
        match keyword {
            Keyword::Obsolete => {
                self.take(Keyword::Once);
                feature.obsolete = Some(self.string("the message of `obsolete`")?);
                if feature.comment.is_empty() {
                    feature.comment = self.taken..self.at;
                }
            }
            Keyword::Require => {
                self.take(Keyword::Else);
                feature.precondition = self.assertion()?;
            }
            _ => self.local_declarations()?,
        }
        Ok(())
    }

    fn body(&mut self, keyword: Keyword) -> Parsed<Body> {
        self.advance();
        let body = match keyword {
            Keyword::Deferred => return Ok(Body::Deferred),
            Keyword::External => {
                self.class.counts.external_routines += 1;
                self.string("the external language in quotes")?;
                if self.take(Keyword::Alias) {
                    self.string("the external name in quotes")?;
                }
                return Ok(Body::External);
            }
            Keyword::Attribute => Body::Attribute,
            Keyword::Once => Body::Once,
            _ => Body::Do,
        };
        self.class.counts.routines += usize::from(body != Body::Attribute);
        self.instructions(body != Body::Attribute)?;
        Ok(body)
    }

    pub(super) fn local_declarations(&mut self) -> Parsed {
        loop {
            while self.take_symbol(b';') || self.take_symbol(b',') {}
            if self.take_symbol(b':') {
                self.one_type()?;
            } else if self.kind().is_name() {
                let name = self.advance_as(Kind::Identifier);
                self.locals.insert(self.key(name));
            } else {
                return Ok(());
            }
        }
    }
}
