//! The assertions that hold for a feature or a class, from all of its ancestors.

use super::quotation::{Quotation, RenamedArgument};
use super::quote::{AssertionCode, ClauseCode, Gap, Role};
use crate::eiffel::{Assertion, ContractPart, Key, TokenKind};
use crate::model::{ClassId, FeatureId, InheritedAssertion, Knowledge, Model, Precursors, Version};

/// What one class contributes to a precondition, a postcondition or an invariant.
pub struct AssertionGroup<'m> {
    pub from: ClassId,
    /// The version that states it. An invariant has none.
    pub version: Option<FeatureId>,
    /// Whether it adds to another, as `require else` and `ensure then` do.
    pub is_addition: bool,
    pub text: GroupText<'m>,
}

pub enum GroupText<'m> {
    Read(AssertionCode<'m>),
    /// The built-in libraries say only that there is one.
    Unread,
}

impl GroupText<'_> {
    fn always_true() -> Self {
        let mut assertion = AssertionCode::default();
        assertion.code.push(Gap::None, "True", Role::Keyword);
        assertion.clauses.push(ClauseCode {
            tag: None,
            pieces: 0..1,
        });
        Self::Read(assertion)
    }

    fn reads_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Read(own), Self::Read(other)) => own.code.to_string() == other.code.to_string(),
            _ => true,
        }
    }
}

/// An empty assertion states nothing, except in an interface, where all are empty.
fn is_stated(model: &Model, class: ClassId, assertion: &Assertion) -> bool {
    !assertion.span.is_empty() || model.knowledge(class) == Knowledge::Interface
}

/// The contract of one feature of `class`.
pub struct Contract<'m, 'v> {
    pub model: &'m Model<'m>,
    pub class: ClassId,
    /// The feature's name in `class`.
    pub key: Key,
    /// The declaration that is in force, whose argument names are used throughout.
    pub in_force: FeatureId,
    pub versions: &'v [Version<'m>],
}

impl<'m> Contract<'m, '_> {
    /// From the first version to the last.
    pub fn groups(&self, part: ContractPart) -> Vec<AssertionGroup<'m>> {
        if self
            .versions
            .iter()
            .all(|version| self.stated(version, part).is_none())
        {
            return Vec::new();
        }
        let mut groups = Vec::new();
        for version in self.versions {
            let from = version.feature.class;
            let follows_another = !groups.is_empty();
            if let Some(assertion) = self.stated(version, part) {
                groups.push(AssertionGroup {
                    from,
                    version: Some(version.feature),
                    is_addition: follows_another || assertion.is_addition,
                    text: self.text(version, assertion),
                });
            } else if part == ContractPart::Precondition && version.precursors == Precursors::None {
                // Preconditions add up with "or", so a first version that has none makes the whole
                // of it `True`.
                groups.push(AssertionGroup {
                    from,
                    version: Some(version.feature),
                    is_addition: follows_another,
                    text: GroupText::always_true(),
                });
            }
        }
        groups
    }

    /// Whether a version shows that it redeclares one in an unknown ancestor.
    pub fn has_unknown_precursor(&self) -> bool {
        self.versions.iter().any(|version| {
            let adds_to = |part| self.stated(version, part).is_some_and(|it| it.is_addition);
            match version.precursors {
                Precursors::Unknown => self.model.flat(version.feature.class).is_partial,
                Precursors::Possible => ContractPart::BOTH.into_iter().any(adds_to),
                Precursors::None | Precursors::Known => false,
            }
        })
    }

    fn stated(&self, version: &Version, part: ContractPart) -> Option<&'m Assertion> {
        let assertion = self.model.declaration(version.feature).assertion(part);
        assertion.filter(|assertion| is_stated(self.model, version.feature.class, assertion))
    }

    fn text(&self, version: &Version<'m>, assertion: &Assertion) -> GroupText<'m> {
        if assertion.span.is_empty() {
            return GroupText::Unread;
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
        let quotation = Quotation::inherited(self.model, &inherited)
            .with_arguments(self.renamed_arguments(version.feature, assertion));
        GroupText::Read(quotation.assertion(assertion))
    }

    /// An earlier version's arguments take today's names. A cursor or a local of its assertion that
    /// has one of those takes a name that an argument has given up.
    fn renamed_arguments(
        &self,
        earlier: FeatureId,
        assertion: &Assertion,
    ) -> Vec<RenamedArgument<'m>> {
        let earlier_syntax = self.model.syntax(earlier.class);
        let earlier_arguments = self.model.declaration(earlier).arguments.iter();
        let earlier_keys: Vec<_> = earlier_arguments
            .map(|argument| earlier_syntax.key(argument.name))
            .collect();
        let syntax = self.model.syntax(self.in_force.class);
        let arguments = &self.model.declaration(self.in_force).arguments;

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
pub fn invariant<'m>(model: &'m Model<'m>, class: ClassId) -> Vec<AssertionGroup<'m>> {
    let mut groups: Vec<AssertionGroup> = Vec::new();
    let has_invariant = |ancestor| model.syntax(ancestor).invariant.is_some();
    for ancestor in model.ancestors_with_lineage(class, has_invariant) {
        let from = ancestor.class;
        let Some(assertion) = &model.syntax(from).invariant else {
            continue;
        };
        if !is_stated(model, from, assertion) || (from != class && model.is_any(from)) {
            continue;
        }
        let text = if assertion.span.is_empty() {
            GroupText::Unread
        } else {
            let inherited = InheritedAssertion {
                class,
                written_in: from,
                lineage: &ancestor.lineage,
                actuals: &ancestor.actuals,
                feature: None,
                assertion,
            };
            GroupText::Read(Quotation::inherited(model, &inherited).assertion(assertion))
        };
        // Two derivations of one ancestor may or may not read the same.
        let is_repeat = |group: &AssertionGroup| group.from == from && group.text.reads_as(&text);
        if !groups.iter().any(is_repeat) {
            groups.push(AssertionGroup {
                from,
                version: None,
                is_addition: false,
                text,
            });
        }
    }
    groups
}
