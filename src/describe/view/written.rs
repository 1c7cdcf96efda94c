//! A class's text as it stands, to the byte.

use std::cmp::Reverse;

use super::composer::Composer;
use super::node::{Part, Term};
use crate::describe::quote::{Gap, Piece, Roles};
use crate::eiffel::{Class, Feature, Keyword, SectionKind, Span, TokenId, TokenKind};
use crate::model::{ClassId, FeatureId, Model, Word};
use crate::support::ids::Id;

/// The whole file.
pub fn file<'m>(model: &'m Model<'m>, class: ClassId, out: &mut Composer<'m>) {
    let syntax = model.syntax(class);
    let mut parts = Vec::new();
    for section in &syntax.sections {
        parts.extend(part_of(section.kind).map(|part| (section.span, part)));
    }
    if let Some(name) = syntax.name {
        parts.push((Span::new(syntax.header.start, name.next()), Part::Header));
        parts.push((
            Span::new(name.next(), syntax.header.end),
            Part::FormalGenerics,
        ));
    }
    for feature in syntax.features.iter() {
        parts.extend(parts_of_feature(syntax, feature));
    }
    let tokens = syntax.tokens.ids();
    out.space(syntax.gap_before(tokens.start));
    copy(model, class, tokens, parts, out);
}

/// One declaration, from its first name on.
pub fn declaration<'m>(model: &'m Model<'m>, feature: FeatureId, out: &mut Composer<'m>) {
    let declaration = model.declaration(feature);
    let parts = parts_of_feature(model.syntax(feature.class), declaration);
    copy(model, feature.class, declaration.span, parts, out);
}

/// A run of tokens that holds no parts.
pub fn span<'m>(model: &'m Model<'m>, class: ClassId, span: Span, out: &mut Composer<'m>) {
    copy(model, class, span, Vec::new(), out);
}

fn part_of(section: SectionKind) -> Option<Part<'static>> {
    match section {
        SectionKind::Notes => Some(Part::Notes),
        SectionKind::Obsolete => Some(Part::Obsolete),
        SectionKind::Inheritance => Some(Part::Inheritance),
        SectionKind::Creators => Some(Part::Creators),
        SectionKind::Features => Some(Part::FeatureClause),
        SectionKind::Invariant => Some(Part::Invariant),
        SectionKind::End => Some(Part::End),
        SectionKind::Other => None,
    }
}

/// Each synonym is a declaration of its own, so that each gets an anchor. All but the last consist
/// only of the name.
fn parts_of_feature<'m>(syntax: &'m Class, feature: &Feature) -> Vec<(Span, Part<'m>)> {
    let mut parts = vec![(feature.notes, Part::Notes)];
    if let Some(message) = feature.obsolete
        && syntax.kind(message.previous()) == TokenKind::Keyword(Keyword::Obsolete)
    {
        let clause = Span::new(message.previous(), message.next());
        parts.push((clause, Part::Obsolete));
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
        parts.push((span, Part::Feature(syntax.name_text(id))));
        end = start;
    }
    parts
}

/// Copies `tokens` with the blanks between them. After a syntax error `parts` may overlap, and
/// then the outer one stays open until the inner one ends.
fn copy<'m>(
    model: &'m Model<'m>,
    class: ClassId,
    tokens: Span,
    mut parts: Vec<(Span, Part<'m>)>,
    out: &mut Composer<'m>,
) {
    parts.retain(|(span, _)| !span.is_empty());
    parts.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));
    let mut parts = parts.into_iter().peekable();
    let mut open_ends: Vec<TokenId> = Vec::new();
    for token in tokens.iter() {
        while open_ends.pop_if(|end| *end <= token).is_some() {
            out.close();
        }
        if token != tokens.start {
            out.space(model.syntax(class).gap_before(token));
        }
        while let Some((span, part)) = parts.next_if(|(span, _)| span.start <= token) {
            out.open(part);
            open_ends.push(span.end);
        }
        copy_token(model, Word { class, token }, out);
    }
    open_ends.iter().for_each(|_| out.close());
}

fn copy_token<'m>(model: &'m Model<'m>, word: Word, out: &mut Composer<'m>) {
    let syntax = model.syntax(word.class);
    let text = syntax.word(word.token);
    match syntax.kind(word.token) {
        TokenKind::EndOfText => {}
        TokenKind::Declaration => {
            let member = model.member(word.class, syntax.key(word.token));
            out.word(Term::Feature(member.map(|it| it.version)), text);
        }
        _ if syntax.name == Some(word.token) => out.word(Term::Class(Some(word.class)), text),
        _ if syntax.generics.iter().any(|it| it.name == word.token) => {
            out.word(Term::FormalGeneric, text);
        }
        kind => out.piece(&Piece {
            gap: Gap::None,
            text,
            role: Roles::in_class(model, word.class).of(word.token),
            is_unqualified_call: kind == TokenKind::Call,
        }),
    }
}
