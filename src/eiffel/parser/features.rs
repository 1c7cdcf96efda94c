//! Feature clauses, and a declaration's names, signature and header comment.

use super::{Parsed, Parser};
use crate::eiffel::feature::{Body, Clients, Feature, FeatureClause, Name};
use crate::eiffel::key::Key;
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenId, TokenKind};
use crate::support::ids::{Id, IdRange};

impl Parser {
    /// What follows `feature`. The clause is kept even if there are too many errors to go on.
    pub(super) fn feature_clause(&mut self) -> Parsed {
        let clients = self.clients()?;
        let first_comment = self.comments_here().iter().next();
        let comment = first_comment.filter(|&comment| !self.starts_line(comment));
        let first = self.class.features.next_id();
        let outcome = self.declarations(clients);
        let declarations = IdRange::new(first, self.class.features.next_id());
        self.class.clauses.push(FeatureClause {
            comment,
            clients,
            declarations,
        });
        outcome
    }

    fn declarations(&mut self, clients: Clients) -> Parsed {
        let mut feature_indent = 0;
        loop {
            self.skip_symbols(b";");
            if self.is_at_end_of_clause() {
                return Ok(());
            }
            let start = self.current;
            let indent = self.indent(start).unwrap_or(0);
            if !self.may_be_name() && !self.is(Keyword::Frozen) {
                self.tolerate(self.unexpected("a feature"))?;
                self.skip_to_next_feature(start, feature_indent.max(indent));
                continue;
            }
            feature_indent = indent;
            let mut feature = Feature {
                clients,
                ..Feature::default()
            };
            let outcome = self.declaration(&mut feature);
            feature.span = Span::new(start, self.taken_end.max(feature.comment.end));
            self.class.features.push(feature);
            if let Err(error) = outcome {
                self.tolerate(error)?;
                self.skip_to_next_feature(start, feature_indent);
            }
        }
    }

    fn is_at_end_of_clause(&self) -> bool {
        match self.kind() {
            TokenKind::Keyword(Keyword::Feature | Keyword::Invariant | Keyword::End)
            | TokenKind::EndOfText => true,
            _ => self.starts_notes(),
        }
    }

    /// With the structure lost, layout is the best guide: the next feature is indented no deeper
    /// than the last.
    fn skip_to_next_feature(&mut self, damaged_feature: TokenId, feature_indent: usize) {
        self.go_to(damaged_feature);
        self.advance();
        self.skip_until(|parser| {
            let indent = parser.indent(parser.current);
            match parser.kind() {
                TokenKind::Keyword(Keyword::Feature) => true,
                TokenKind::Keyword(Keyword::Invariant | Keyword::Note | Keyword::End) => {
                    indent == Some(0)
                }
                kind if kind.is_name() || parser.is(Keyword::Frozen) => {
                    indent.is_some_and(|indent| indent <= feature_indent)
                }
                _ => false,
            }
        });
    }

    /// Fills in `feature`, so that what comes before an error is kept.
    fn declaration(&mut self, feature: &mut Feature) -> Parsed {
        self.locals.clear();
        let start = self.current;
        self.declared_names(feature)?;
        self.signature(feature)?;
        if self.starts_routine_part() {
            feature.comment = self.comments_here();
            return self.routine_part(feature);
        }
        feature.comment = self.attribute_comment(start);
        let is_attribute = feature.is_query && feature.arguments.is_empty();
        if !is_attribute {
            return Err(self.unexpected("a routine body"));
        }
        Ok(())
    }

    /// `frozen a, b alias "+"`.
    fn declared_names(&mut self, feature: &mut Feature) -> Parsed {
        let first = self.class.names.next_id();
        loop {
            let is_frozen = self.take(Keyword::Frozen);
            let mut name = self.feature_name(TokenKind::Identifier)?;
            name.is_frozen = is_frozen;
            name.declaration = Some(self.class.features.next_id());
            // A name declared twice is an error for a compiler to report. Here the first one
            // counts.
            let is_new = self.declared.insert(name.key);
            if is_new {
                if name.span.len() == 1 {
                    self.set_role(name.span.start, TokenKind::Declaration);
                }
                let last = self.class.names.push(name);
                feature.names = IdRange::new(first, last.next());
            }
            if !self.take_symbol(b',') {
                return Ok(());
            }
        }
    }

    /// `plus alias "+" convert`, or the classic `infix "+"`.
    pub(super) fn feature_name(&mut self, role: TokenKind) -> Parsed<Name> {
        let start = self.current;
        let is_operator =
            self.peek(1) == TokenKind::String && (self.is_word("infix") || self.is_word("prefix"));
        if is_operator {
            self.advance_as(TokenKind::Keyword(Keyword::Contextual));
            self.advance();
        } else {
            self.expect_name(role, "a feature name")?;
        }
        let span = self.taken_since(start);

        let first_alias = self.current;
        while self.take(Keyword::Alias) {
            self.expect_string("an operator in quotes")?;
            // The lexer takes a `convert` that is followed by `(` for a name.
            if self
                .class
                .word(self.current)
                .eq_ignore_ascii_case("convert")
            {
                self.advance_as(TokenKind::Keyword(Keyword::Convert));
            }
        }
        let text = self.class.slice(span);
        let start = self.class.offset(span.start);
        Ok(Name {
            key: Key::of(text),
            span,
            bytes: start as u32..(start + text.len()) as u32,
            aliases: self.taken_since(first_alias),
            is_frozen: false,
            declaration: None,
        })
    }

    /// `(i: INTEGER): G assign put`, or `: INTEGER = 1`.
    fn signature(&mut self, feature: &mut Feature) -> Parsed {
        let start = self.current;
        if self.is_symbol(b'(') {
            feature.arguments = self.formal_arguments()?;
        }
        if self.take_symbol(b':') {
            feature.is_query = true;
            feature.result = Some(self.whole_type()?);
        }
        if self.take(Keyword::Assign) {
            feature.assigner = Some(self.expect_name(TokenKind::Call, "the name of the assigner")?);
        }
        feature.signature = self.taken_since(start);

        let has_sign = self.take_constant_sign();
        // Liberty Eiffel puts nothing between a constant's type and its value.
        if has_sign || feature.is_query {
            let is_constant = self.constant_value()?;
            if is_constant {
                feature.body = Body::Constant;
                feature.signature = self.taken_since(start);
            }
        }
        Ok(())
    }

    /// Takes `=`, or the classic `is`, unless that is the name of the next feature.
    fn take_constant_sign(&mut self) -> bool {
        if self.is_word("is") && !matches!(self.peek(1), TokenKind::Symbol(b':' | b'(')) {
            return self.take_word("is");
        }
        self.take_symbol(b'=')
    }

    /// Takes a value such as `-1`, `{REAL_32} 0.5` or `unique`, and says whether there was one.
    fn constant_value(&mut self) -> Parsed<bool> {
        let has_type = self.is_symbol(b'{');
        if has_type {
            self.in_brackets(|parser| {
                parser.advance();
                parser.whole_type()?;
                // Liberty Eiffel puts the value inside the braces: `{REAL_32 0.5}`.
                parser.take_manifest_value();
                parser.expect_closing_bracket(b'}')
            })?;
        }
        if self.take_manifest_value() {
            return Ok(true);
        }
        let starts_next_feature = matches!(
            self.peek(1),
            TokenKind::Symbol(b':' | b'(') | TokenKind::Keyword(Keyword::Do)
        );
        if self.is_word("unique") && !starts_next_feature {
            self.take_word("unique");
            return Ok(true);
        }
        Ok(has_type)
    }

    fn take_manifest_value(&mut self) -> bool {
        self.skip_symbols(b"-+.");
        // Liberty Eiffel writes a Unicode string as `U"..."`.
        if self.is_word("U") && self.peek(1) == TokenKind::String {
            self.advance();
        }
        let is_value = match self.kind() {
            TokenKind::Number | TokenKind::String | TokenKind::Character => true,
            TokenKind::Keyword(keyword) => keyword.is_inner(),
            _ => false,
        };
        if is_value {
            self.advance();
        }
        is_value
    }

    /// An attribute has no `end`, so only the layout tells its comment from one about what follows.
    fn attribute_comment(&self, attribute: TokenId) -> Span {
        let mut comments = self.comments_here();
        // A semicolon may come between the declaration and its comment.
        if comments.is_empty() && self.is_symbol(b';') {
            comments = Span::new(self.current.next(), self.after(self.current));
        }
        if comments.is_empty() {
            return comments;
        }
        let name_indent = self.indent(attribute).unwrap_or(0);
        let first = comments.start;
        let first_indent = self.indent(first);
        let is_level_with_name = first_indent == Some(name_indent);
        let is_in_paragraph = |comment: &TokenId| {
            let is_indented = self.indent(*comment).is_none_or(|indent| {
                indent > name_indent || (is_level_with_name && indent == name_indent)
            });
            is_indented && (*comment == first || !self.follows_blank_line(*comment))
        };
        let end = comments.iter().find(|it| !is_in_paragraph(it));
        let paragraph = Span::new(first, end.unwrap_or(comments.end));

        // A comment that is level with the name and touches the next declaration may be its title.
        let stands_apart =
            self.follows_blank_line(paragraph.end) || self.class.kind(paragraph.end).is_keyword();
        let belongs_to_attribute = !self.follows_blank_line(first) && stands_apart;
        if is_level_with_name && !belongs_to_attribute {
            return Span::new(first, first);
        }
        paragraph
    }

    fn follows_blank_line(&self, token: TokenId) -> bool {
        self.class.gap_before(token).matches('\n').count() > 1
    }
}
