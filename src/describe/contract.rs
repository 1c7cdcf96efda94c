//! The assertions that hold for a feature or a class, from all of its ancestors.

use super::ids::Ids;
use super::quotation::{Quotation, RenamedArgument};
use crate::doc::{self, AssertionClause, AssertionGroup, Code, Contract, Role};
use crate::eiffel::{Assertion, ContractPart, Key, TokenKind};
use crate::model::{ClassId, FeatureId, InheritedAssertion, Knowledge, Model, Precursors, Version};

fn always_true() -> doc::Assertion {
    let mut code = Code::default();
    code.push("True", Some(Role::Keyword));
    let clause = AssertionClause {
        tag: None,
        condition: 0..code.text.len(),
    };
    doc::Assertion {
        code,
        clauses: vec![clause],
    }
}

/// An empty assertion states nothing, except in an interface, where all are empty.
fn is_stated(model: &Model, class: ClassId, assertion: &Assertion) -> bool {
    !assertion.span.is_empty() || model.knowledge(class) == Knowledge::Interface
}

/// Reads the contract of one feature of `class`.
pub struct ContractReader<'m, 'v> {
    pub ids: &'m Ids<'m>,
    pub class: ClassId,
    /// The feature's name in `class`.
    pub key: Key,
    /// The declaration that is in force, whose argument names are used throughout.
    pub in_force: FeatureId,
    pub versions: &'v [Version<'m>],
}

impl<'m> ContractReader<'m, '_> {
    /// `awaits_unknown` says that the comment already shows a version in an unknown ancestor.
    pub fn contract(&self, awaits_unknown: bool) -> Contract {
        Contract {
            precondition: self.groups(ContractPart::Precondition),
            postcondition: self.groups(ContractPart::Postcondition),
            has_unknown_precursor: awaits_unknown || self.has_unknown_precursor(),
        }
    }

    /// From the first version to the last.
    fn groups(&self, part: ContractPart) -> Vec<AssertionGroup> {
        let stating = self
            .versions
            .iter()
            .filter(|it| self.stated(it, part).is_some())
            .count();
        let mut groups = Vec::with_capacity(stating);
        for version in self.versions.iter().filter(|_| stating > 0) {
            let mut is_addition = !groups.is_empty();
            let assertion = match self.stated(version, part) {
                Some(stated) => {
                    is_addition |= stated.is_addition;
                    self.text(version, stated)
                }
                // Preconditions add up with "or", so a first version that has none makes the whole of it
                // `True`.
                None if part == ContractPart::Precondition
                    && version.precursors == Precursors::None =>
                {
                    Some(always_true())
                }
                None => continue,
            };
            groups.push(AssertionGroup {
                from: self.ids.class(version.feature.class),
                version: Some(self.ids.feature(version.feature)),
                is_addition,
                assertion,
            });
        }
        groups
    }

    /// Whether a version shows that it redeclares one in an unknown ancestor.
    fn has_unknown_precursor(&self) -> bool {
        self.versions.iter().any(|version| {
            let adds_to = |part| self.stated(version, part).is_some_and(|it| it.is_addition);
            match version.precursors {
                Precursors::Unknown => self.ids.model.flat(version.feature.class).is_partial,
                Precursors::Possible => ContractPart::BOTH.into_iter().any(adds_to),
                Precursors::None | Precursors::Known => false,
            }
        })
    }

    fn stated(&self, version: &Version, part: ContractPart) -> Option<&'m Assertion> {
        let assertion = self.ids.model.declaration(version.feature).assertion(part);
        assertion.filter(|assertion| is_stated(self.ids.model, version.feature.class, assertion))
    }

    /// `None` if it was not read.
    fn text(&self, version: &Version<'m>, assertion: &Assertion) -> Option<doc::Assertion> {
        if assertion.span.is_empty() {
            return None;
        }
        let actuals = version.lineage.actuals().unwrap_or_default();
        let inherited = InheritedAssertion {
            class: self.class,
            written_in: version.feature.class,
            lineage: &version.lineage,
            actuals: &actuals,
            feature: Some((version.feature, self.key)),
            assertion,
        };
        let quotation = Quotation::inherited(self.ids, &inherited)
            .with_arguments(self.renamed_arguments(version.feature, assertion));
        Some(quotation.assertion(assertion))
    }

    /// An earlier version's arguments take today's names. A cursor or a local of its assertion that
    /// has one of those takes a name that an argument has given up.
    fn renamed_arguments(
        &self,
        earlier: FeatureId,
        assertion: &Assertion,
    ) -> Vec<RenamedArgument<'m>> {
        let earlier_syntax = self.ids.model.syntax(earlier.class);
        let earlier_arguments = self.ids.model.declaration(earlier).arguments.iter();
        let earlier_keys: Vec<_> = earlier_arguments
            .map(|argument| earlier_syntax.key(argument.name))
            .collect();
        let syntax = self.ids.model.syntax(self.in_force.class);
        let arguments = &self.ids.model.declaration(self.in_force).arguments;

        let is_todays = |key: Key| arguments.iter().any(|it| syntax.key(it.name) == key);
        let pairs = earlier_keys.iter().zip(arguments);
        let mut renamed: Vec<_> = pairs
            .map(|(&written, argument)| RenamedArgument {
                written,
                shown: syntax.word(argument.name),
            })
            .collect();
        if earlier == self.in_force {
            return renamed;
        }

        let earlier_names = self
            .ids
            .model
            .declaration(earlier)
            .arguments
            .iter()
            .map(|it| earlier_syntax.word(it.name));
        let mut free_names = earlier_names.filter(|name| !is_todays(Key::of(name)));
        for token in assertion.span.iter() {
            let is_local = earlier_syntax.kind(token) == TokenKind::Identifier
                && !earlier_syntax.follows_dot(token);
            if !is_local {
                continue;
            }
            let written = earlier_syntax.key(token);
            let clashes = is_todays(written) && renamed.iter().all(|it| it.written != written);
            if clashes && let Some(shown) = free_names.next() {
                renamed.push(RenamedArgument { written, shown });
            }
        }
        renamed
    }
}

/// The class's own invariant, then those of its ancestors, the nearest first.
/// The invariant of `ANY` holds for every object, so only `ANY` itself is said to have it.
pub fn invariant(ids: &Ids, class: ClassId) -> Vec<AssertionGroup> {
    let model = ids.model;
    let mut groups: Vec<AssertionGroup> = Vec::new();
    let has_invariant =
        |it| model.syntax(it).invariant.is_some() && (it == class || !model.is_any(it));
    if !model
        .flat(class)
        .ancestors
        .iter()
        .any(|it| has_invariant(it.class))
    {
        return groups;
    }
    for ancestor in model.ancestors_with_lineage(class, has_invariant) {
        let from = ancestor.class;
        let Some(assertion) = &model.syntax(from).invariant else {
            continue;
        };
        if !is_stated(model, from, assertion) {
            continue;
        }
        let text = if assertion.span.is_empty() {
            None
        } else {
            let inherited = InheritedAssertion {
                class,
                written_in: from,
                lineage: &ancestor.lineage,
                actuals: &ancestor.actuals,
                feature: None,
                assertion,
            };
            Some(Quotation::inherited(ids, &inherited).assertion(assertion))
        };
        // Two derivations of one ancestor may or may not read the same.
        let from = ids.class(from);
        let wording = text.as_ref().map(|it| &it.code.text);
        let is_repeat = |it: &AssertionGroup| {
            it.from == from && it.assertion.as_ref().map(|it| &it.code.text) == wording
        };
        if !groups.iter().any(is_repeat) {
            groups.push(AssertionGroup {
                from,
                version: None,
                is_addition: false,
                assertion: text,
            });
        }
    }
    groups
}
