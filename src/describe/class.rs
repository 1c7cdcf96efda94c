//! Reads a class's declaration from the model, for its document.

use rustc_hash::FxHashSet;

use super::contract::{self, AssertionGroup};
use super::feature::FeatureReader;
use super::quotation::Quotation;
use super::quote::Code;
use crate::eiffel::{Class, Key, Span};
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
                code: self.quote(self.syntax().types[parent.clause.written_type].span),
                is_conforming: parent.clause.is_conforming,
            });
        }
        parents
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

    pub fn obsolete_message(&self) -> Option<String> {
        let syntax = self.syntax();
        Some(syntax.string_value(syntax.obsolete?))
    }
}
