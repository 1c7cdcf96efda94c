//! Works out the static type of each expression, and so the feature that each call means. Where a
//! type is not known, nothing is said of the calls on it.
//!
//! Every type here stands in the terms of one class, and has no anchors left. Each file of this
//! folder adds the methods for one subject to [`Inference`].

mod conversions;
mod expressions;
mod implied_calls;
mod operands;
mod selection;
mod statements;
#[cfg(test)]
mod tests;
mod written_types;

use super::Model;
use super::calls::{Call, CallKind, Calls};
use super::class_file::Knowledge;
use super::ids::{ClassId, FeatureId, Word};
use super::types::Type;
use crate::eiffel::{Assertion, Feature, Key, KeyMap, NameId, Renames, Span, TokenId};
use crate::model::inheritance::flat::Member;
use crate::model::inheritance::lineage::{FinalName, Lineage};
use crate::model::names::kernel::Kernel;
use selection::Selector;

/// An argument, a local, or a name that an object test or a loop declares.
#[derive(Default)]
struct Local {
    value: Type,
    /// For the name of a loop, the type of `@ name`.
    cursor: Type,
}

struct Inference<'m> {
    model: &'m Model<'m>,
    /// The class whose text is read.
    text: ClassId,
    /// The class that it is read for: `text` itself, or a descendant.
    class: ClassId,
    /// The way from `class` up to `text`.
    lineage: &'m Lineage<'m>,
    /// The generic parameters of `text`, in the terms of `class`.
    derivation: &'m [Type],
    /// The type of `Current`.
    current: &'m Type,
    kernel: Kernel,

    routine: Option<NameId>,
    /// A name has the type of its latest declaration, since a compiler lets no two be in scope.
    locals: KeyMap<Local>,
    /// For each open `if`, the locals whose names were declared again in it. The `x` of
    /// `if not attached a as x` is free for another use until the `else`.
    replaced_locals: Vec<Vec<(Key, Local)>>,
    result: Type,
    /// How many more steps the type that is being worked out may take.
    fuel: usize,
    found: Vec<Call>,
    implied: Vec<Call>,
}

/// An assertion of an ancestor, as it holds in one class.
pub struct InheritedAssertion<'a, 'm> {
    pub class: ClassId,
    pub written_in: ClassId,
    pub lineage: &'a Lineage<'m>,
    /// The generic parameters of `written_in`, in the terms of `class`.
    pub actuals: &'a [Type],
    /// The version that states it, and the feature's name in `class`. An invariant has none.
    pub feature: Option<(FeatureId, Key)>,
    pub assertion: &'a Assertion,
}

/// A call in an ancestor's text, as it is meant in an heir.
pub struct CallInHeir {
    pub call: Call,
    /// `None` if it is called as it is written.
    pub new_name: Option<FinalName>,
}

impl Model<'_> {
    /// Of a class that is not published, only the contracts are looked at, unless the model is
    /// for views.
    pub fn calls(&self, class: ClassId) -> &Calls {
        self.calls[class].get_or_init(|| self.infer_calls(class))
    }

    fn infer_calls(&self, class: ClassId) -> Calls {
        if self.knowledge(class) != Knowledge::Text {
            return Calls::default();
        }
        let syntax = self.syntax(class);
        let formals = Type::formals(syntax.generics.len());
        let current = self.class_type(class, formals.clone());
        let lineage = Lineage::default();
        let mut inference = Inference::new(self, class, class, &lineage, &formals, &current);
        inference.rename_clauses();
        inference.creation_constraints();
        for feature in syntax.features.iter() {
            inference.feature(feature);
        }
        inference.enter(None);
        if let Some(invariant) = &syntax.invariant {
            inference.assertion(invariant);
        }
        Calls::new(inference.found, inference.implied, syntax.tokens.len())
    }

    /// The calls on a target that mean another feature in the heir, as `other.count` does where
    /// `other` is `like Current` and the heir renames or redefines `count`.
    pub fn calls_in_heir(&self, inherited: &InheritedAssertion) -> Vec<CallInHeir> {
        let InheritedAssertion {
            class,
            written_in,
            lineage,
            actuals,
            feature,
            assertion,
        } = *inherited;
        if class == written_in || !self.has_calls_on_targets(written_in, assertion.span) {
            return Vec::new();
        }
        let current = self.class_type(class, Type::formals(self.syntax(class).generics.len()));
        let mut inference = Inference::new(self, written_in, class, lineage, actuals, &current);
        if let Some((version, key)) = feature {
            inference.declare_signature_in_heir(self.declaration(version), key);
        }
        inference.assertion(assertion);
        self.changed_among(&inference)
    }

    /// Like [`Self::calls_in_heir`], for the body of the feature `key` of `class`. `lineage` leads
    /// to its declaration.
    pub fn calls_in_inherited_body(
        &self,
        class: ClassId,
        key: Key,
        lineage: &Lineage,
    ) -> Vec<CallInHeir> {
        let Some(member) = self.member(class, key).filter(|it| !it.is_own()) else {
            return Vec::new();
        };
        let written_in = member.version.class;
        let declaration = self.declaration(member.version);
        if !self.has_calls_on_targets(written_in, declaration.span) {
            return Vec::new();
        }
        let actuals = &self.flat(class).ancestors[member.ancestor].actuals;
        let current = self.class_type(class, Type::formals(self.syntax(class).generics.len()));
        let mut inference = Inference::new(self, written_in, class, lineage, actuals, &current);
        inference.declare_signature_in_heir(declaration, key);
        inference.body(declaration);
        self.changed_among(&inference)
    }

    /// Those on numbers and the like mean the same in every heir, and count only if one may rename
    /// the feature, as `TYPED_POINTER` does.
    fn has_calls_on_targets(&self, class: ClassId, span: Span) -> bool {
        let mut calls = self.calls(class).within(span).iter();
        calls.any(|call| {
            let is_on_basic_type = self.files[call.target].is_basic;
            call.has_target() && (!is_on_basic_type || self.renamed_names.contains(&call.key))
        })
    }

    /// The calls on a target that `inference` has found to mean another feature than as written.
    fn changed_among(&self, inference: &Inference) -> Vec<CallInHeir> {
        let as_written = self.calls(inference.text);
        let mut changed = Vec::new();
        for call in inference.found.iter().filter(|it| it.has_target()) {
            let Some(written) = as_written.at(call.tokens.start) else {
                continue;
            };
            let is_renamed = call.kind == CallKind::Qualified && written.key != call.key;
            if is_renamed || written.feature != call.feature {
                let member = self.member(call.target, call.key).filter(|_| is_renamed);
                changed.push(CallInHeir {
                    call: *call,
                    new_name: member.map(|it| it.name),
                });
            }
        }
        changed
    }
}

impl<'m> Inference<'m> {
    fn new(
        model: &'m Model<'m>,
        text: ClassId,
        class: ClassId,
        lineage: &'m Lineage<'m>,
        derivation: &'m [Type],
        current: &'m Type,
    ) -> Self {
        Self {
            model,
            text,
            class,
            lineage,
            derivation,
            current,
            kernel: model.kernel_of(text),
            routine: None,
            locals: KeyMap::default(),
            replaced_locals: Vec::new(),
            result: Type::default(),
            fuel: 0,
            found: Vec::new(),
            implied: Vec::new(),
        }
    }

    fn enter(&mut self, routine: Option<NameId>) {
        self.routine = routine;
        self.locals.clear();
        self.result = Type::default();
    }

    fn feature(&mut self, feature: &Feature) {
        self.enter(feature.names.iter().next());
        for &argument in &feature.arguments {
            self.declare(argument);
        }
        if let Some(result) = feature.result {
            self.result = self.type_in_text(result);
        }
        if let Some(precondition) = &feature.precondition {
            self.assertion(precondition);
        }
        if self.model.is_published(self.text) || self.model.reads_library_bodies {
            self.body(feature);
        }
        if let Some(postcondition) = &feature.postcondition {
            self.assertion(postcondition);
        }
    }

    fn body(&mut self, feature: &Feature) {
        for &local in &feature.locals {
            self.declare(local);
        }
        self.code(feature.instructions);
        self.code(feature.rescue);
    }

    /// The old name in `rename old as new` means a feature of the parent, or of the constraint.
    fn rename_clauses(&mut self) {
        let model = self.model;
        for step in model.known_parents(self.text) {
            if let Some(clause) = step.clause {
                self.mention_old_names(&clause.renames, step.parent);
            }
        }
        let syntax = model.syntax(self.text);
        for constraint in syntax.generics.iter().flat_map(|it| &it.constraints) {
            if let Some(class) = self.type_in_text(constraint.written_type).class() {
                self.mention_old_names(&constraint.renames, class);
            }
        }
    }

    /// The `make` of `G -> CELL create make end`.
    fn creation_constraints(&mut self) {
        let syntax = self.model.syntax(self.text);
        for (formal, formal_type) in syntax.generics.iter().zip(self.derivation) {
            for name in formal
                .creators
                .iter()
                .filter(|&it| syntax.kind(it).is_name())
            {
                self.refuel();
                if let Some(creator) = self.select(formal_type, Selector::Name(syntax.key(name))) {
                    self.record(
                        Span::single(name),
                        CallKind::Mention,
                        creator.class,
                        creator.member,
                    );
                }
            }
        }
    }

    fn mention_old_names(&mut self, renames: &Renames, class: ClassId) {
        for rename in renames.iter() {
            if let Some(member) = self.model.member(class, rename.old) {
                self.record(rename.old_tokens, CallKind::Mention, class, member);
            }
        }
    }

    /// Notes that `tokens` mean the feature `member` of `target`.
    fn record(&mut self, tokens: Span, kind: CallKind, target: ClassId, member: &Member) {
        self.found.push(self.call_of(tokens, kind, target, member));
    }

    fn call_of(&self, tokens: Span, kind: CallKind, target: ClassId, member: &Member) -> Call {
        Call {
            tokens,
            kind,
            target,
            key: member.key(),
            feature: member.version,
            routine: self.routine,
        }
    }

    fn key(&self, token: TokenId) -> Key {
        self.model.syntax(self.text).key(token)
    }

    fn word(&self, token: TokenId) -> Word {
        Word {
            class: self.text,
            token,
        }
    }
}
