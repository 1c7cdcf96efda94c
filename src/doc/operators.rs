//! The operators that stand for features.

use super::feature::FeatureText;
use crate::eiffel::{TokenKind, string_value, tokenize};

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
}
