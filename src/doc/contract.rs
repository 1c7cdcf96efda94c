//! The assertions that hold for a feature or a class, from all of its ancestors.

use super::code::{Code, Gap, Role};
use super::quotation::{Quotation, RenamedArgument};
use crate::eiffel::{Assertion, ContractPart, TokenKind};
use crate::model::{ClassId, FeatureId, Model, Version};

/// What one class contributes to a precondition, a postcondition or an invariant.
pub struct AssertionGroup<'m> {
    pub from: ClassId,
    /// Whether it adds to another, as `require else` and `ensure then` do.
    pub is_addition: bool,
    /// In the terms of the class that it is shown for.
    pub code: Code<'m>,
    /// `None` for the `True` of a version that states no precondition.
    pub written: Option<&'m Assertion>,
}

/// The contract of one feature of `class`.
pub struct Contract<'m, 'v> {
    pub model: &'m Model<'m>,
    pub class: ClassId,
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
                // With an unknown ancestor, the first assertion here may add to one of that
                // ancestor's.
                let may_follow_unknown =
                    !version.is_first && self.model.flat(from).is_partial && assertion.is_addition;
                groups.push(AssertionGroup {
                    from,
                    is_addition: follows_another || may_follow_unknown,
                    code: self.quote(version, assertion),
                    written: Some(assertion),
                });
            } else if part == ContractPart::Precondition && version.is_first {
                // Preconditions add up with "or", so a first version that has none makes the whole
                // of it `True`.
                let mut code = Code::default();
                code.push(Gap::None, "True", Role::Keyword);
                groups.push(AssertionGroup {
                    from,
                    is_addition: follows_another,
                    code,
                    written: None,
                });
            }
        }
        groups
    }

    fn stated(&self, version: &Version, part: ContractPart) -> Option<&'m Assertion> {
        let assertion = self.model.declaration(version.feature).assertion(part);
        assertion.filter(|assertion| !assertion.span.is_empty())
    }

    fn quote(&self, version: &Version<'m>, assertion: &Assertion) -> Code<'m> {
        let actuals = version.lineage.actuals().unwrap_or_default();
        Quotation::verbatim(self.model, version.feature.class)
            .seen_from(self.class, &actuals)
            .renamed_along(Some(&version.lineage))
            .with_arguments(self.renamed_arguments(version.feature, assertion))
            .block(assertion.span)
    }

    /// An earlier version's arguments take today's names, unless its assertion uses one of those
    /// for something else.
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

        for token in assertion.span.iter() {
            let is_local = earlier_syntax.kind(token) == TokenKind::Identifier
                && !earlier_syntax.follows_dot(token);
            if !is_local {
                continue;
            }
            let key = earlier_syntax.key(token);
            let is_cursor_or_test_local = !earlier_keys.contains(&key);
            if is_cursor_or_test_local
                && arguments
                    .iter()
                    .any(|argument| syntax.key(argument.name) == key)
            {
                return Vec::new();
            }
        }
        let pairs = earlier_keys.into_iter().zip(arguments);
        pairs
            .map(|(written, argument)| RenamedArgument {
                written,
                shown: syntax.word(argument.name),
            })
            .collect()
    }
}

/// The class's own invariant, then those of its ancestors, the nearest first.
/// The invariant of `ANY` holds for every object, so only `ANY` itself is said to have it.
pub fn invariant<'m>(model: &'m Model<'m>, class: ClassId) -> Vec<AssertionGroup<'m>> {
    let mut groups = Vec::new();
    for forebear in model.forebears(class) {
        let from = forebear.class;
        let Some(assertion) = &model.syntax(from).invariant else {
            continue;
        };
        if assertion.span.is_empty() || (from != class && model.name(from) == "ANY") {
            continue;
        }
        let actuals = forebear.lineage.actuals().unwrap_or_default();
        let quotation = Quotation::verbatim(model, from)
            .seen_from(class, &actuals)
            .renamed_along(Some(&forebear.lineage));
        groups.push(AssertionGroup {
            from,
            is_addition: false,
            code: quotation.block(assertion.span),
            written: Some(assertion),
        });
    }
    groups
}
