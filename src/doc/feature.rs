//! One feature, as a class has it.

use super::code::Code;
use super::comment::header_comment;
use super::contract::{AssertionGroup, Contract};
use super::quotation::Quotation;
use crate::eiffel::{Body, ContractPart, Feature, TokenKind};
use crate::model::{ClassId, FeatureId, Member, Model, Origin, Test, Type, TypeKind, Version};

#[derive(Clone, Copy)]
pub struct FeatureDoc<'m> {
    pub(super) model: &'m Model<'m>,
    pub(super) class: ClassId,
    pub(super) member: &'m Member,
}

/// The parts that take a search through every earlier version of the feature.
pub struct FeatureDetails<'m> {
    pub signature: Code<'m>,
    pub comment: String,
    pub precondition: Vec<AssertionGroup<'m>>,
    pub postcondition: Vec<AssertionGroup<'m>>,
    /// For a redeclaration, the ancestor that has the version before it.
    pub redeclared_from: Option<ClassId>,
}

impl<'m> FeatureDetails<'m> {
    /// Each group of the precondition and then of the postcondition, with the keywords that open
    /// it.
    pub fn contract(&self) -> impl Iterator<Item = (&'static str, &AssertionGroup<'m>)> {
        let parts = ContractPart::BOTH
            .into_iter()
            .zip([&self.precondition, &self.postcondition]);
        parts.flat_map(|(part, groups)| {
            groups
                .iter()
                .map(move |group| (part.keywords(group.is_addition), group))
        })
    }
}

/// Whether the contract of the class that declares a feature shows it: it is exported, or a
/// creator.
pub fn has_entry(model: &Model, feature: FeatureId) -> bool {
    let is_exported = model.declaration(feature).clients.is_everyone();
    is_exported || model.is_exported_creator(feature.class, model.declared_name(feature).key)
}

impl<'m> FeatureDoc<'m> {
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

    /// The name in the declaration, if the class has another for it.
    pub fn former_name(&self) -> Option<&'m str> {
        let is_renamed = self.model.declared_name(self.version()).key != self.member.key();
        is_renamed.then(|| self.model.feature_name(self.version()))
    }

    pub fn is_inherited(&self) -> bool {
        !self.member.is_own()
    }

    pub fn is_query(&self) -> bool {
        self.declaration().is_query
    }

    pub fn is_exported(&self) -> bool {
        self.member.is_exported
    }

    pub fn is_deferred(&self) -> bool {
        self.member.is_deferred
    }

    pub fn is_selected(&self) -> bool {
        self.member.is_selected
    }

    pub fn is_obsolete(&self) -> bool {
        self.declaration().obsolete.is_some()
    }

    pub fn obsolete_message(&self) -> Option<String> {
        let message = self.declaration().obsolete?;
        Some(
            self.model
                .syntax(self.version().class)
                .string_value(message),
        )
    }

    /// Words such as `deferred` and `once` that apply to the feature.
    pub fn marks(&self) -> Vec<&'static str> {
        let body = self.declaration().body;
        let marks = [
            ("deferred", self.is_deferred()),
            ("redefined", self.member.origin == Origin::Redefined),
            ("implemented", self.member.origin == Origin::Effected),
            ("selected", self.is_selected()),
            ("frozen", self.model.declared_name(self.version()).is_frozen),
            ("once", body == Body::Once),
            ("external", body == Body::External),
            ("obsolete", self.is_obsolete()),
        ];
        marks
            .into_iter()
            .filter_map(|(mark, applies)| applies.then_some(mark))
            .collect()
    }

    /// Each `alias "+"`. They go with the final name, so a `rename` clause may have given them.
    pub fn aliases(&self) -> Code<'m> {
        let name = self.member.name;
        let aliases = self.model.syntax(name.given_in).names[name.name].aliases;
        Quotation::verbatim(self.model, name.given_in).line(aliases)
    }

    /// What follows the name, with this class's actual generics.
    pub fn signature(&self) -> Code<'m> {
        self.quotation().line(self.declaration().signature)
    }

    /// Whether the signature has a generic parameter that reads otherwise here than where it is
    /// written.
    pub fn has_derived_signature(&self) -> bool {
        let origin = self.model.syntax(self.version().class);
        let actuals = self.actuals();
        if actuals.is_empty() {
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

    pub fn tests(&self) -> &'m [Test] {
        self.model.tests_of(self.class, Some(self.member.key()))
    }

    pub fn comment(&self) -> String {
        header_comment(self.model, &self.versions())
    }

    pub fn details(&self) -> FeatureDetails<'m> {
        let versions = self.versions();
        let contract = Contract {
            model: self.model,
            class: self.class,
            in_force: self.version(),
            versions: &versions,
        };
        let in_force = versions
            .iter()
            .find(|version| version.feature == self.version());
        let quotation = self
            .quotation()
            .renamed_along(in_force.map(|version| &version.lineage));
        let mut earlier_classes = versions
            .iter()
            .map(|version| version.feature.class)
            .filter(|&it| it != self.class);
        FeatureDetails {
            signature: quotation.line(self.declaration().signature),
            comment: header_comment(self.model, &versions),
            precondition: contract.groups(ContractPart::Precondition),
            postcondition: contract.groups(ContractPart::Postcondition),
            redeclared_from: if self.is_inherited() {
                None
            } else {
                earlier_classes.next_back()
            },
        }
    }

    fn versions(&self) -> Vec<Version<'m>> {
        self.model.versions(self.class, self.member.key())
    }

    /// The generic parameters of the class that declares the feature, in this class's terms.
    fn actuals(&self) -> &'m [Type] {
        &self.model.flat(self.class).ancestors[self.member.ancestor].actuals
    }

    fn quotation(&self) -> Quotation<'m, 'm> {
        Quotation::verbatim(self.model, self.version().class).seen_from(self.class, self.actuals())
    }
}
