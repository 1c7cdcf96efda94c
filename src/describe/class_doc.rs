//! Makes the document of one class.

use rustc_hash::FxHashSet;

use super::ids::Ids;
use super::quotation::Quotation;
use super::{contract, features, type_text};
use crate::doc::{
    Ancestor, ClassDoc, Conversion, Covered, Declared, FeatureClause, Name, Note, Parent,
    RestrictedCreator,
};
use crate::eiffel::{Audience, Class, Span, TokenKind};
use crate::model::{self, ClassId, FeatureId, Model, Word};
use crate::support::ids::Id;
use crate::support::text::Locator;

/// `doc_of` gives the document of a parent.
pub fn describe<'d>(
    ids: &'d Ids<'d>,
    class: ClassId,
    doc_of: impl Fn(ClassId) -> &'d ClassDoc,
) -> ClassDoc {
    let model = ids.model;
    let syntax = model.syntax(class);
    let keywords = match syntax.name {
        Some(name) => syntax
            .one_line(Span::new(syntax.header.start, name))
            .to_lowercase(),
        None => "file".to_owned(),
    };
    let notes = model.notes(class).iter().map(|field| Note {
        tag: field.tag.as_str().into(),
        title: field.title().into(),
        markup: field.markup.clone(),
    });
    let ancestors = model.flat(class).ancestors.iter();
    let unknown_ancestors = model.unknown_ancestors(class).into_iter();
    let mut lines = Locator::new(&syntax.text);
    ClassDoc {
        id: ids.class(class),
        name: model.name(class).into(),
        line: syntax
            .name
            .map(|name| lines.position(syntax.offset(name)).line),
        header: Quotation::plain_line(ids, class, syntax.header),
        keywords: keywords.into(),
        formals: syntax.formal_names().map(Name::from).collect(),
        is_deferred: syntax.is_deferred,
        obsolete: syntax.obsolete.map(|message| syntax.string_value(message)),
        notes: notes.collect(),
        parents: parents(ids, class),
        ancestors: ancestors.map(|it| ancestor(ids, class, it)).collect(),
        unknown_ancestors: unknown_ancestors.map(|it| ids.class_name(it)).collect(),
        creators: creators(model, class),
        has_default_creator: syntax.has_default_creator(),
        restricted_creators: restricted_creators(ids, class),
        conversions: Quotation::plain_line(ids, class, syntax.conversions),
        conversion_types: conversion_types(syntax),
        renamed: renamed(model, class, &mut lines),
        covers: covers(syntax),
        clauses: clauses(ids, class, &mut lines),
        features: features::of_class(ids, class, doc_of),
        invariant: contract::invariant(ids, class),
        invariant_line: syntax.invariant.as_ref().map(|invariant| {
            let keyword = invariant.span.start.previous();
            lines.position(syntax.offset(keyword)).line
        }),
    }
}

fn parents(ids: &Ids, class: ClassId) -> Vec<Parent> {
    let model = ids.model;
    let parents = model.written_parents(class).map(|parent| {
        let name = parent
            .class
            .map_or(model.word(parent.name), |it| model.name(it));
        let span = model.syntax(class).types[parent.clause.written_type].span;
        Parent {
            class: parent.class.map(|it| ids.class(it)),
            name: name.to_uppercase().into(),
            code: Quotation::plain_line(ids, class, span),
            is_conforming: parent.clause.is_conforming,
        }
    });
    parents.collect()
}

fn ancestor(ids: &Ids, heir: ClassId, ancestor: &model::Ancestor) -> Ancestor {
    Ancestor {
        class: ids.class(ancestor.class),
        actuals: type_text::plain(ids, heir, &ancestor.actuals).into(),
        is_any: ids.model.is_any(ancestor.class),
        is_published: ids.model.is_published(ancestor.class),
    }
}

/// Without a `create` clause the creator is `default_create`, under the name that it has here.
fn creators(model: &Model, class: ClassId) -> Vec<Name> {
    let syntax = model.syntax(class);
    if syntax.has_default_creator() {
        let renamed = model.flat(class).renamed_default_create;
        let name = renamed.map_or("default_create", |name| model.name_text(name));
        return vec![name.into()];
    }
    let mut seen = FxHashSet::default();
    let names = syntax.exported_creators();
    let distinct = names.filter(|&name| seen.insert(syntax.key(name)));
    distinct.map(|name| syntax.word(name).into()).collect()
}

fn restricted_creators(ids: &Ids, class: ClassId) -> Vec<RestrictedCreator> {
    let syntax = ids.model.syntax(class);
    let mut creators: Vec<RestrictedCreator> = Vec::new();
    for written in syntax.creators.iter().flatten() {
        let key = syntax.key(written.name);
        let is_for_everyone = || syntax.exported_creators().any(|it| syntax.key(it) == key);
        if written.clients.audience != Audience::NamedClasses || is_for_everyone() {
            continue;
        }
        let name = syntax.word(written.name);
        let tokens = written.clients.span.iter();
        let clients = tokens
            .filter(|&token| syntax.kind(token) == TokenKind::ClassMention)
            .map(|token| ids.class_name(Word { class, token }));
        let mut known = creators.iter_mut();
        match known.find(|it| it.name.eq_ignore_ascii_case(name)) {
            Some(known) => known.clients.extend(clients),
            None => creators.push(RestrictedCreator {
                name: name.into(),
                clients: clients.collect(),
            }),
        }
    }
    creators
}

fn covers(syntax: &Class) -> Vec<Covered> {
    let tags = syntax.covers.iter().map(|tag| Covered {
        class: tag.class.as_str().into(),
        feature: tag.feature.as_deref().map(Into::into),
    });
    let mut covered: Vec<_> = tags.collect();
    covered.sort_unstable();
    covered.dedup();
    covered
}

fn conversion_types(syntax: &Class) -> Vec<Conversion> {
    let conversions = syntax.conversion_types.iter().map(|&(direction, other)| {
        let span = syntax.types[other].span;
        // The feature's name is the last one before the braces that hold the type.
        let earlier = Span::new(syntax.conversions.start, span.start).iter().rev();
        let feature = earlier
            .skip_while(|&token| syntax.kind(token) != TokenKind::Symbol(b'{'))
            .find(|&token| syntax.kind(token).is_name());
        Conversion {
            feature: feature.map_or("", |token| syntax.word(token)).into(),
            direction,
            other: syntax.one_line(span).into(),
        }
    });
    conversions.collect()
}

fn renamed(model: &Model, class: ClassId, lines: &mut Locator) -> Vec<Declared> {
    let syntax = model.syntax(class);
    let mut renamed = Vec::new();
    for (id, name) in syntax.names.entries() {
        let is_in_force = || {
            let member = model.member(class, name.key);
            member.is_some_and(|it| it.name.given_in == class && it.name.name == id)
        };
        if name.declaration.is_none() && is_in_force() {
            let line = lines.position(syntax.offset(name.span.start)).line;
            renamed.push(Declared {
                key: name.key,
                line,
            });
        }
    }
    renamed
}

fn clauses(ids: &Ids, class: ClassId, lines: &mut Locator) -> Vec<FeatureClause> {
    let model = ids.model;
    let syntax = model.syntax(class);
    let mut clauses = Vec::with_capacity(syntax.clauses.len());
    for clause in &syntax.clauses {
        let mut features = Vec::new();
        for name in syntax.names_in(clause) {
            let key = syntax.names[name].key;
            // Of two declarations with one name, only the first is a feature.
            let member = model.member(class, key);
            if member.is_some_and(|it| it.version == FeatureId { class, name }) {
                let line = lines
                    .position(syntax.offset(syntax.names[name].span.start))
                    .line;
                features.push(Declared { key, line });
            }
        }
        clauses.push(FeatureClause {
            title: syntax.clause_title(clause).into(),
            is_exported: clause.clients.is_everyone(),
            features,
        });
    }
    clauses
}
