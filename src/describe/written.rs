//! Makes the parts of a class's text that the views quote.

use std::cmp::Reverse;

use super::documents::Documents;
use super::quotation::Quotation;
use super::roles::Roles;
use crate::doc::{ClassRef, Code, Frame, Implementation, Role, WrittenPart, WrittenText};
use crate::eiffel::{Class, Feature, Key, Keyword, SectionKind, Span, TokenId, TokenKind};
use crate::model::{ClassId, FeatureId};
use crate::support::ids::Id;

impl<'m> Documents<'m> {
    pub fn written_file(&self, class: ClassRef) -> WrittenText {
        let class = self.ids.in_model(class);
        let syntax = self.ids.model.syntax(class);
        let sections = syntax.sections.iter();
        let mut parts: Vec<_> = sections
            .map(|it| (it.span, WrittenPart::Section(it.kind)))
            .collect();
        if let Some(name) = syntax.name {
            let (start, end) = (syntax.header.start, syntax.header.end);
            parts.push((Span::new(start, name.next()), WrittenPart::Header));
            parts.push((Span::new(name.next(), end), WrittenPart::FormalGenerics));
        }
        for feature in syntax.features.iter() {
            parts.extend(parts_of_feature(syntax, feature));
        }
        let tokens = syntax.tokens.ids();
        self.written_text(class, syntax.gap_before(tokens.start), tokens, parts)
    }

    /// The declaration in force for a feature of `class`, with the indent of its first line.
    pub fn written_declaration(&self, class: ClassRef, key: Key) -> Option<WrittenText> {
        let version = self.version_in_force(class, key)?;
        let syntax = self.ids.model.syntax(version.class);
        let declaration = self.ids.model.declaration(version);
        let indent = syntax.indent_of(declaration.span.start).unwrap_or("\t");
        let parts = parts_of_feature(syntax, declaration);
        Some(self.written_text(version.class, indent, declaration.span, parts))
    }

    /// The message of an obsolete feature, with its quotes and escapes.
    pub fn obsolete_literal(&self, class: ClassRef, key: Key) -> Option<&'m str> {
        let model = self.ids.model;
        let version = self.version_in_force(class, key)?;
        let message = model.declaration(version).obsolete?;
        Some(model.syntax(version.class).word(message))
    }

    /// `None` for a file that holds no class.
    pub fn frame(&self, class: ClassRef) -> Option<Frame> {
        let (model, class) = (self.ids.model, self.ids.in_model(class));
        let syntax = model.syntax(class);
        let name = syntax.name?;
        let mut frame = Frame {
            opening_notes: Vec::new(),
            keywords: Quotation::plain_line(&self.ids, class, Span::new(syntax.header.start, name)),
            name: syntax.word(name).into(),
            generics: Code::default(),
            header_comments: Vec::new(),
            obsolete: Vec::new(),
            creators: Vec::new(),
            closing_notes: Vec::new(),
        };
        let end = syntax.header.end;
        if let Some(start) = syntax.code_tokens(Span::new(name.next(), end)).next() {
            frame.generics = self.copy(class, "", Span::new(start, end));
        }
        let after_header = Span::new(end, syntax.tokens.next_id()).iter();
        for token in after_header.take_while(|&it| syntax.kind(it) == TokenKind::Comment) {
            frame.header_comments.push(syntax.word(token).into());
        }
        for section in &syntax.sections {
            let of_kind = match section.kind {
                SectionKind::Notes if section.span.start < name => &mut frame.opening_notes,
                SectionKind::Notes => &mut frame.closing_notes,
                SectionKind::Obsolete => &mut frame.obsolete,
                SectionKind::Creators => &mut frame.creators,
                _ => continue,
            };
            of_kind.push(self.copy(class, "", section.span));
        }
        Some(frame)
    }

    /// It is empty if `class` has no such feature.
    pub fn implementation(&self, class: ClassRef, key: Key) -> Implementation {
        let (model, class) = (self.ids.model, self.ids.in_model(class));
        let Some(member) = model.member(class, key) else {
            return Implementation::default();
        };
        let declaration = model.declaration(member.version);
        let lineage = model.lineage_in_force(class, key);
        let quotation = Quotation::verbatim(&self.ids, member.version.class)
            .seen_from(class, &model.flat(class).ancestors[member.ancestor].actuals)
            .renamed_along(Some(&lineage))
            .in_scope(declaration.span)
            .with_calls(model.calls_in_inherited_body(class, key, &lineage));
        let quote = |span| quotation.lines(span);
        Implementation {
            notes: quote(declaration.notes),
            locals: quote(declaration.local_clause),
            body: quote(declaration.body_clause),
            rescue: quote(declaration.rescue_clause),
        }
    }

    pub(super) fn version_in_force(&self, class: ClassRef, key: Key) -> Option<FeatureId> {
        let member = self.ids.model.member(self.ids.in_model(class), key)?;
        Some(member.version)
    }

    fn written_text(
        &self,
        class: ClassId,
        indent: &str,
        tokens: Span,
        mut parts: Vec<(Span, WrittenPart)>,
    ) -> WrittenText {
        let syntax = self.ids.model.syntax(class);
        let first = syntax.offset(tokens.start);
        let bytes_of = |span: Span| {
            let start = indent.len() + syntax.offset(span.start).saturating_sub(first);
            start..start + syntax.slice(span).len()
        };
        parts.retain(|(span, _)| !span.is_empty());
        parts.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));
        let parts = parts.into_iter().map(|(span, part)| (bytes_of(span), part));
        WrittenText {
            code: self.copy(class, indent, tokens),
            parts: parts.collect(),
        }
    }

    /// `indent`, and then `tokens` with the blanks between them.
    fn copy(&self, class: ClassId, indent: &str, tokens: Span) -> Code {
        let roles = Roles::in_class(&self.ids, class);
        let mut code = Code::unmarked(indent.to_owned(), tokens.len());
        for token in tokens.iter() {
            if token != tokens.start {
                code.push(roles.syntax.gap_before(token), None);
            }
            code.push(roles.syntax.word(token), self.role(class, roles, token));
        }
        code
    }

    fn role(&self, class: ClassId, roles: Roles, token: TokenId) -> Option<Role> {
        let syntax = roles.syntax;
        if syntax.name == Some(token) {
            return Some(Role::Class(Some(self.ids.class(class))));
        }
        if syntax.generics.iter().any(|it| it.name == token) {
            return Some(Role::Class(None));
        }
        match (syntax.kind(token), roles.of(token)) {
            (TokenKind::Declaration, _) | (TokenKind::Call, None) => Some(Role::OwnFeature),
            (_, role) => role,
        }
    }
}

/// Each synonym is a declaration of its own, so that each gets an anchor. All but the last consist
/// only of the name.
fn parts_of_feature(syntax: &Class, feature: &Feature) -> Vec<(Span, WrittenPart)> {
    let mut parts = vec![(feature.notes, WrittenPart::Section(SectionKind::Notes))];
    if let Some(message) = feature.obsolete
        && syntax.kind(message.previous()) == TokenKind::Keyword(Keyword::Obsolete)
    {
        let clause = Span::new(message.previous(), message.next());
        parts.push((clause, WrittenPart::Section(SectionKind::Obsolete)));
    }
    let mut end = feature.span.end;
    for id in feature.names.iter().rev() {
        let name = &syntax.names[id];
        let start = if name.is_frozen {
            name.span.start.previous()
        } else {
            name.span.start
        };
        let span = Span::new(start, end.max(name.span.end));
        parts.push((span, WrittenPart::Feature(syntax.name_text(id).into())));
        end = start;
    }
    parts
}
