//! A class as a whole: its declaration, and its features in the groups that a reader meets them in.

use rustc_hash::FxHashSet;

use super::code::Code;
use super::contract::{self, AssertionGroup};
use super::feature::FeatureDoc;
use super::quotation::Quotation;
use super::type_text::TypeWriter;
use crate::eiffel::{Class, Key, NameId, Span};
use crate::model::{Ancestor, ClassId, Member, Model, Type};
use crate::support::ids::IdVec;

#[derive(Clone, Copy)]
pub struct ClassDoc<'m> {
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

/// The exported features that come unchanged from one ancestor.
pub struct InheritedGroup<'m> {
    pub ancestor: ClassId,
    /// As in `STRING` for an heir of `LIST [STRING]`, with commas between several.
    pub actuals: Code<'m>,
    /// In the order of their keys.
    pub features: Vec<FeatureDoc<'m>>,
}

impl<'m> ClassDoc<'m> {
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

    /// The invariant that the class's own text states.
    pub fn own_invariant(&self) -> Option<Code<'m>> {
        let span = self.syntax().invariant.as_ref()?.span;
        // With these, each formal generic is spelled as it is declared.
        let formals = Type::formals(self.syntax().generics.len());
        let quotation = Quotation::verbatim(self.model, self.class).seen_from(self.class, &formals);
        (!span.is_empty()).then(|| quotation.lines(span))
    }

    /// Every feature, exported or not, in the order of their keys.
    pub fn all_features(self) -> impl Iterator<Item = FeatureDoc<'m>> {
        self.model
            .flat(self.class)
            .members
            .iter()
            .map(move |member| self.document(member))
    }

    pub fn feature(&self, key: Key) -> Option<FeatureDoc<'m>> {
        Some(self.document(self.model.member(self.class, key)?))
    }

    fn document(&self, member: &'m Member) -> FeatureDoc<'m> {
        FeatureDoc {
            model: self.model,
            class: self.class,
            member,
        }
    }

    /// The feature that one of the class's own declarations introduces under `name`.
    pub(super) fn declared_as(&self, name: NameId) -> Option<FeatureDoc<'m>> {
        self.feature(self.syntax().names[name].key)
    }

    /// The features that the class's text declares, exported or not, in the order of that text.
    pub fn own_features(&self) -> impl Iterator<Item = FeatureDoc<'m>> {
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
    pub fn declarations(&self) -> Vec<Vec<FeatureDoc<'m>>> {
        let mut declarations = Vec::new();
        for feature in self.syntax().features.iter() {
            let synonyms: Vec<_> = feature
                .names
                .iter()
                .filter_map(|name| self.declared_as(name))
                .filter(FeatureDoc::has_entry)
                .collect();
            if !synonyms.is_empty() {
                declarations.push(synonyms);
            }
        }
        declarations
    }

    /// The inherited features whose contract no parent lists: creators and joins, by name.
    pub fn inherited_with_own_contract(&self) -> Vec<FeatureDoc<'m>> {
        let mut features: Vec<_> = self
            .all_features()
            .filter(|it| it.is_inherited() && it.has_entry())
            .filter(|it| it.is_creator() || it.is_joined_here())
            .collect();
        features.sort_by_key(FeatureDoc::name);
        features
    }

    fn inherited_exports(&self) -> impl Iterator<Item = &'m Member> + use<'m> {
        let members = self.model.flat(self.class).members.iter();
        members.filter(|member| member.is_exported() && !member.is_own())
    }

    /// The exported features that the class inherits, in the order of the ancestors, and within one
    /// in the order of its text.
    pub(super) fn inherited_by_ancestor(&self) -> impl Iterator<Item = FeatureDoc<'m>> {
        let mut inherited: Vec<_> = self.inherited_exports().collect();
        inherited.sort_by_cached_key(|member| {
            let place_in_text = member.version.name;
            (member.ancestor, place_in_text)
        });
        inherited.into_iter().map(|member| self.document(member))
    }

    /// The exported features that each ancestor gives. Of `ANY`'s, only those that are renamed are
    /// listed.
    pub fn inherited(&self) -> Vec<InheritedGroup<'m>> {
        let ancestors = &self.model.flat(self.class).ancestors;
        let mut given: IdVec<_, Option<Vec<_>>> = vec![None; ancestors.len()].into();
        for member in self.inherited_exports() {
            let features = given[member.ancestor].get_or_insert_default();
            if member.has_entry {
                features.push(self.document(member));
            }
        }
        let mut groups = Vec::new();
        for (ancestor, features) in ancestors.iter().zip(given.iter_mut()) {
            groups.extend(features.take().map(|it| self.inherited_group(ancestor, it)));
        }
        groups
    }

    fn inherited_group(
        &self,
        ancestor: &Ancestor,
        features: Vec<FeatureDoc<'m>>,
    ) -> InheritedGroup<'m> {
        let mut actuals = Code::default();
        let mut writer = TypeWriter {
            model: self.model,
            class: self.class,
            code: &mut actuals,
        };
        writer.list(&ancestor.actuals);
        InheritedGroup {
            ancestor: ancestor.class,
            actuals,
            features,
        }
    }
}
