//! A class as a whole: its declaration, and its features in the groups that a reader meets them in.

use rustc_hash::FxHashSet;

use super::contract::{self, AssertionGroup};
use super::feature::FeatureReader;
use super::quotation::Quotation;
use super::quote::Code;
use crate::eiffel::{Class, Key, NameId, Span};
use crate::model::{ClassId, Member, Model};

#[derive(Clone, Copy)]
pub struct ClassReader<'m> {
    pub(super) model: &'m Model<'m>,
    pub(super) class: ClassId,
}

pub struct ParentDoc<'m> {
    /// The name of the class that is meant, which differs from the written one where that is an
    /// alias.
    pub class_name: String,
    pub written_name: &'m str,
    /// With its actual generics.
    pub code: Code<'m>,
    pub is_conforming: bool,
}

impl<'m> ClassReader<'m> {
    pub fn of(model: &'m Model<'m>, class: ClassId) -> Self {
        Self { model, class }
    }

    pub(super) fn syntax(&self) -> &'m Class {
        self.model.syntax(self.class)
    }

    fn quote(&self, span: Span) -> Code<'m> {
        Quotation::verbatim(self.model, self.class).line(span)
    }

    /// `deferred class LIST [G]`.
    pub fn header(&self) -> Code<'m> {
        self.quote(self.syntax().header)
    }

    /// The parents that the text names.
    pub fn parents(&self) -> Vec<ParentDoc<'m>> {
        let mut parents = Vec::new();
        for parent in self.model.written_parents(self.class) {
            let written_name = self.model.word(parent.name);
            parents.push(ParentDoc {
                class_name: parent
                    .class
                    .map_or(written_name, |class| self.model.name(class))
                    .to_uppercase(),
                written_name,
                code: self.quote(self.syntax().types[parent.clause.written_type].span),
                is_conforming: parent.clause.is_conforming,
            });
        }
        parents
    }

    /// The names in `create` clauses that every class may use, quoted from the text.
    pub fn written_creators(&self) -> Vec<Code<'m>> {
        let names = self.syntax().exported_creators();
        names.map(|name| self.quote(Span::single(name))).collect()
    }

    /// The creation procedures that every class may use, each once. Without a `create` clause that
    /// is `default_create`, under the name that it has in this class.
    pub fn creator_names(&self) -> Vec<&'m str> {
        let syntax = self.syntax();
        if syntax.has_default_creator() {
            let renamed = self.model.flat(self.class).renamed_default_create;
            return vec![renamed.map_or("default_create", |name| self.model.name_text(name))];
        }
        let mut seen = FxHashSet::default();
        let mut names = Vec::new();
        for creator in syntax.exported_creators() {
            let is_new = seen.insert(syntax.key(creator));
            if is_new {
                names.push(syntax.word(creator));
            }
        }
        names
    }

    /// What follows `convert`.
    pub fn conversions(&self) -> Code<'m> {
        self.quote(self.syntax().conversions)
    }

    pub fn invariant(&self) -> Vec<AssertionGroup<'m>> {
        contract::invariant(self.model, self.class)
    }

    /// Every feature, exported or not, in the order of their keys.
    pub fn all_features(self) -> impl Iterator<Item = FeatureReader<'m>> {
        self.model
            .flat(self.class)
            .members
            .iter()
            .map(move |member| self.document(member))
    }

    pub fn feature(&self, key: Key) -> Option<FeatureReader<'m>> {
        Some(self.document(self.model.member(self.class, key)?))
    }

    fn document(&self, member: &'m Member) -> FeatureReader<'m> {
        FeatureReader {
            model: self.model,
            class: self.class,
            member,
        }
    }

    /// The feature that one of the class's own declarations introduces under `name`.
    pub(super) fn declared_as(&self, name: NameId) -> Option<FeatureReader<'m>> {
        self.feature(self.syntax().names[name].key)
    }

    /// The features that the class's text declares, exported or not, in the order of that text.
    pub fn own_features(&self) -> impl Iterator<Item = FeatureReader<'m>> {
        let names = self.syntax().declared_names();
        names.filter_map(|name| self.declared_as(name))
    }

    pub fn is_obsolete(&self) -> bool {
        self.model.is_obsolete(self.class)
    }

    pub fn obsolete_message(&self) -> Option<String> {
        let syntax = self.syntax();
        Some(syntax.string_value(syntax.obsolete?))
    }

    /// The class's own exported features and creators in the order of its text, with synonyms
    /// together.
    pub fn declarations(&self) -> Vec<Vec<FeatureReader<'m>>> {
        let mut declarations = Vec::new();
        for feature in self.syntax().features.iter() {
            let synonyms: Vec<_> = feature
                .names
                .iter()
                .filter_map(|name| self.declared_as(name))
                .filter(FeatureReader::has_entry)
                .collect();
            if !synonyms.is_empty() {
                declarations.push(synonyms);
            }
        }
        declarations
    }
}
