//! A class as a whole: its declaration, and its features in the groups that a reader meets them in.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Code;
use super::contract::{self, AssertionGroup};
use super::feature::{FeatureDoc, has_entry};
use super::quotation::Quotation;
use super::type_text::TypeWriter;
use crate::eiffel::{Class, Key, NameId, Span};
use crate::model::{Ancestor, ClassId, FeatureId, Member, Model};

#[derive(Clone, Copy)]
pub struct ClassDoc<'m> {
    model: &'m Model<'m>,
    class: ClassId,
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

/// Features under one title.
pub struct Section<'m> {
    pub title: &'m str,
    pub features: Vec<FeatureDoc<'m>>,
}

/// The exported features that come unchanged from one ancestor.
pub struct InheritedGroup<'m> {
    pub ancestor: ClassId,
    /// The ancestor's generic parameters, with commas between them.
    pub actuals: Code<'m>,
    pub features: Vec<FeatureDoc<'m>>,
}

impl<'m> ClassDoc<'m> {
    pub fn of(model: &'m Model<'m>, class: ClassId) -> Self {
        Self { model, class }
    }

    fn syntax(&self) -> &'m Class {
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

    /// The names in `create` clauses that every class may use.
    pub fn written_creators(&self) -> Vec<Code<'m>> {
        let names = self.syntax().exported_creators();
        names.map(|name| self.quote(Span::single(name))).collect()
    }

    /// The final names of the creation procedures that every class may use, each once.
    pub fn creator_names(&self) -> Vec<&'m str> {
        let syntax = self.syntax();
        if syntax.has_default_creator() {
            let renamed = self.model.flat(self.class).renamed_default_create;
            return vec![renamed.map_or("default_create", |name| self.model.name_text(name))];
        }
        let mut seen = FxHashSet::default();
        let mut names = Vec::new();
        for creator in syntax.creators.iter().flatten() {
            let key = syntax.key(creator.name);
            if self.model.is_exported_creator(self.class, key) && seen.insert(key) {
                names.push(syntax.word(creator.name));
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

    /// Every feature, exported or not, in no useful order.
    pub fn all_features(&self) -> impl Iterator<Item = FeatureDoc<'m>> {
        self.model
            .flat(self.class)
            .members
            .iter()
            .map(|member| self.document(member))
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

    fn declared_as(&self, name: NameId) -> Option<FeatureDoc<'m>> {
        self.feature(self.syntax().names[name].key)
    }

    /// The class's own exported features and creators in the order of its text, with synonyms
    /// together.
    pub fn declarations(&self) -> Vec<Vec<FeatureDoc<'m>>> {
        let mut declarations = Vec::new();
        for feature in self.syntax().features.iter() {
            let shown = feature.names.iter().filter(|&name| {
                has_entry(
                    self.model,
                    FeatureId {
                        class: self.class,
                        name,
                    },
                )
            });
            let synonyms: Vec<_> = shown.filter_map(|name| self.declared_as(name)).collect();
            if !synonyms.is_empty() {
                declarations.push(synonyms);
            }
        }
        declarations
    }

    /// The creators, then each clause that has an exported feature. Clauses with one title become
    /// one section.
    pub fn sections(&self) -> Vec<Section<'m>> {
        let syntax = self.syntax();
        let mut creation = Section {
            title: "Creation",
            features: Vec::new(),
        };
        if !syntax.has_default_creator() {
            creation.features.extend(
                self.creator_names()
                    .iter()
                    .filter_map(|name| self.feature(Key::of(name))),
            );
        }
        let mut sections = vec![creation];
        let mut positions = FxHashMap::default();
        for clause in syntax
            .clauses
            .iter()
            .filter(|clause| clause.clients.is_everyone())
        {
            let title = Section::title_for(syntax.clause_title(clause));
            let position = *positions.entry(title).or_insert(sections.len());
            if position == sections.len() {
                sections.push(Section {
                    title,
                    features: Vec::new(),
                });
            }
            for name in syntax.names_in(clause) {
                if !self
                    .model
                    .is_exported_creator(self.class, syntax.names[name].key)
                {
                    sections[position].features.extend(self.declared_as(name));
                }
            }
        }
        sections.retain(|section| !section.features.is_empty());
        sections
    }

    /// In the order of the ancestors, and within one, in the order of its text.
    pub fn inherited(&self) -> Vec<InheritedGroup<'m>> {
        let flat = self.model.flat(self.class);
        let mut members: Vec<_> = flat
            .members
            .iter()
            .filter(|member| member.is_exported && !member.is_own())
            .collect();
        members.sort_unstable_by_key(|member| (member.ancestor, member.version.name, member.key()));
        let runs = members.chunk_by(|a, b| a.ancestor == b.ancestor);
        runs.map(|run| self.inherited_group(&flat.ancestors[run[0].ancestor], run))
            .collect()
    }

    fn inherited_group(&self, ancestor: &Ancestor, members: &[&'m Member]) -> InheritedGroup<'m> {
        let mut actuals = Code::default();
        TypeWriter {
            model: self.model,
            class: self.class,
            code: &mut actuals,
        }
        .list(&ancestor.actuals);
        let mut features: Vec<_> = members.iter().map(|member| self.document(member)).collect();
        // Every class has the features of `ANY`, so only those that it renames are worth a mention.
        if self.model.name(ancestor.class) == "ANY" {
            features.retain(|feature| feature.former_name().is_some());
        }
        InheritedGroup {
            ancestor: ancestor.class,
            actuals,
            features,
        }
    }
}

impl Section<'_> {
    /// The heading for a feature clause whose comment is `written`.
    pub fn title_for(written: &str) -> &str {
        if written.is_empty() {
            "Features"
        } else {
            written
        }
    }
}
