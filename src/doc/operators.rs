//! The operators that stand for features.

use super::class::ClassDoc;
use super::feature::{FeatureDoc, FeatureText};
use crate::eiffel::{Key, Operator, TokenKind, string_value, tokenize};

impl ClassDoc {
    /// The feature that an operator stands for. `-` is one feature without an argument, and another
    /// with one. Brackets take any number.
    pub fn feature_for_operator(&self, operator: &str, arguments: usize) -> Option<&FeatureDoc> {
        let wanted = Key::of(operator);
        let takes_any_number = matches!(wanted, Operator::BRACKETS | Operator::PARENTHESES);
        self.features.iter().find(|feature| {
            (takes_any_number || feature.details.arguments.len() == arguments)
                && feature.operators().iter().any(|it| Key::of(it) == wanted)
        })
    }
}

impl FeatureText {
    /// The `+` of `alias "+"`, or in older classes of `infix "+"`.
    pub fn operators(&self) -> Vec<String> {
        let mut operators = Vec::new();
        for text in [self.name.as_str(), &self.aliases.text] {
            if text.contains('"') {
                let tokens = tokenize(text).into_iter();
                let strings = tokens.filter(|token| token.kind == TokenKind::String);
                operators.extend(strings.map(|token| string_value(&text[token.range()])));
            }
        }
        operators
    }

    /// Whether it has the `convert` of `alias "+" convert`.
    pub fn has_converting_alias(&self) -> bool {
        let words = self.aliases.words();
        words
            .iter()
            .any(|it| it.text.eq_ignore_ascii_case("convert"))
    }
}
