//! Reads one feature from the model, as a class has it.

use super::comment::{Comment, header_comment};
use super::contract::{AssertionGroup, Contract};
use super::quotation::Quotation;
use super::quote::Code;
use crate::eiffel::{ContractPart, Feature, Key, TokenKind};
use crate::model::{ClassId, FeatureId, Member, Model, Type, TypeKind, Version};

#[derive(Clone, Copy)]
pub struct FeatureReader<'m> {
    pub(super) model: &'m Model<'m>,
    pub(super) class: ClassId,
    pub(super) member: &'m Member,
}

/// The parts that take a search through every earlier version of the feature.
pub struct FeatureDetails<'m> {
    pub signature: Code<'m>,
    pub comment: Comment,
    pub precondition: Vec<AssertionGroup<'m>>,
    pub postcondition: Vec<AssertionGroup<'m>>,
    /// The last version before the one that is in force.
    pub precursor: Option<FeatureId>,
    /// Whether it has a version in an unknown ancestor, whose comment and contract are missing.
    pub has_unknown_precursor: bool,
}

/// Whether the contract of the class that declares a feature shows it: it is exported, or a
/// creator.
pub fn has_entry(model: &Model, feature: FeatureId) -> bool {
    if model.is_declared_for_everyone(feature) {
        return true;
    }
    let member = model.member(feature.class, model.feature_key(feature));
    member.is_some_and(|member| member.is_creator)
}

impl<'m> FeatureReader<'m> {
    /// The class that has the feature.
    pub fn class(&self) -> ClassId {
        self.class
    }

    pub fn key(&self) -> Key {
        self.member.key()
    }

    /// The final name.
    pub fn name(&self) -> &'m str {
        self.model.name_text(self.member.name)
    }

    /// The declaration that is in force.
    pub fn version(&self) -> FeatureId {
        self.member.version
    }

    fn declaration(&self) -> &'m Feature {
        self.model.declaration(self.version())
    }

    pub fn is_inherited(&self) -> bool {
        !self.member.is_own()
    }

    pub fn obsolete_message(&self) -> Option<String> {
        let message = self.declaration().obsolete?;
        Some(
            self.model
                .syntax(self.version().class)
                .string_value(message),
        )
    }

    /// Each `alias "+"`. They go with the final name, so a `rename` clause may have given them.
    pub fn aliases(&self) -> Code<'m> {
        let name = self.member.name;
        let span = self.model.syntax(name.given_in).names[name.name].aliases;
        if span.is_empty() {
            return Code::default();
        }
        Quotation::verbatim(self.model, name.given_in).line(span)
    }

    /// What follows the name, with this class's actual generics and final names.
    pub fn signature(&self) -> Code<'m> {
        let span = self.declaration().signature;
        let origin = self.model.syntax(self.version().class);
        let names_a_feature = span.iter().any(|it| origin.kind(it) == TokenKind::Call);
        let lineage = names_a_feature.then(|| self.model.lineage_in_force(self.class, self.key()));
        Quotation::verbatim(self.model, self.version().class)
            .seen_from(self.class, self.actuals())
            .renamed_along(lineage.as_ref())
            .in_scope(span)
            .line(span)
    }

    /// Whether the signature has a generic parameter that reads otherwise here than where it is
    /// written.
    pub fn has_derived_signature(&self) -> bool {
        let origin = self.model.syntax(self.version().class);
        let actuals = self.actuals();
        if actuals.is_empty() || !self.is_inherited() {
            return false;
        }
        let types = self
            .declaration()
            .signature
            .iter()
            .filter(|&token| origin.kind(token) == TokenKind::Type);
        let mut formals = types.filter_map(|token| origin.formal_position(origin.word(token)));
        formals.any(|position| {
            !self.is_own_formal_named(
                &actuals[position],
                origin.word(origin.generics[position].name),
            )
        })
    }

    fn is_own_formal_named(&self, actual: &Type, name: &str) -> bool {
        let TypeKind::Formal(position) = actual.kind else {
            return false;
        };
        let own_name = self.model.syntax(self.class).formal_names().nth(position);
        actual.marks == Default::default() && own_name == Some(name)
    }

    pub fn details(&self) -> FeatureDetails<'m> {
        if self.has_only_a_signature() {
            return FeatureDetails {
                signature: self.signature(),
                comment: Comment::unread(self.version()),
                precondition: Vec::new(),
                postcondition: Vec::new(),
                precursor: None,
                has_unknown_precursor: false,
            };
        }
        let versions = self.versions();
        let contract = Contract {
            model: self.model,
            class: self.class,
            key: self.key(),
            in_force: self.version(),
            versions: &versions,
        };
        let comment = header_comment(self.model, &versions, self.version());
        let mut earlier = versions
            .iter()
            .map(|version| version.feature)
            .filter(|it| it.class != self.class);
        FeatureDetails {
            signature: self.signature(),
            has_unknown_precursor: comment.awaits_unknown || contract.has_unknown_precursor(),
            comment,
            precondition: contract.groups(ContractPart::Precondition),
            postcondition: contract.groups(ContractPart::Postcondition),
            precursor: earlier.next_back().filter(|_| !self.is_inherited()),
        }
    }

    /// Whether a search of its versions would find nothing more, as for most features that come from
    /// the built-in libraries.
    fn has_only_a_signature(&self) -> bool {
        let has_more = self.member.has_text || self.member.has_contract;
        self.is_inherited() && !has_more && !self.model.flat(self.class).is_partial
    }

    fn versions(&self) -> Vec<Version<'m>> {
        self.model.versions(self.class, self.member.key())
    }

    /// The generic parameters of the class that declares the feature, in this class's terms.
    pub(super) fn actuals(&self) -> &'m [Type] {
        &self.model.flat(self.class).ancestors[self.member.ancestor].actuals
    }
}
