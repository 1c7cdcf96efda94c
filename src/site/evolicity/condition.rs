//! The condition of an `#if`, as a Tera expression.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::UsedNames;
use super::error::DirectiveError;
use super::schema::ValueType;
use super::scope::{Typed, VariableScope};
use super::variable::VariableReference;

/// Tera has a bound of its own on the depth of an expression; this keeps below it.
const MOST_TOKENS: usize = 60;
const COMPARISONS: [&str; 6] = ["<", ">", "=", "/=", "<=", ">="];
const COMPARISON_SIGNS: [char; 4] = ['<', '>', '=', '/'];

/// The Tera for the condition `written`. Each field that the condition reads is noted in `used`.
pub fn translate(
    written: &str,
    scope: &VariableScope,
    used: &mut UsedNames,
) -> Result<String, DirectiveError> {
    let mut parser = ConditionParser {
        tokens: tokens(written)?.into_iter().peekable(),
        scope,
        used,
    };
    let expression = parser.joined_terms()?;
    match parser.tokens.next() {
        None => Ok(expression),
        Some(extra) => Err(DirectiveError::Unexpected(
            "`and`, `or` or `then`",
            extra.to_owned(),
        )),
    }
}

fn tokens(mut rest: &str) -> Result<Vec<&str>, DirectiveError> {
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let (token, after) = rest.split_at(token_length(first, rest)?);
        tokens.push(token);
        rest = after.trim_start();
    }
    if tokens.len() > MOST_TOKENS {
        return Err(DirectiveError::LongCondition(MOST_TOKENS));
    }
    Ok(tokens)
}

/// The length of the token at the start of `text`, whose first character is `first`.
fn token_length(first: char, text: &str) -> Result<usize, DirectiveError> {
    let is_word_part = |c: char| c.is_alphanumeric() || c == '.' || c == '-';
    let rest = if first == '$' {
        let variable = VariableReference::leading(text)
            .ok_or(DirectiveError::Expected("a variable after `$`"))?;
        &text[variable.written.len()..]
    } else if let Some(opened) = text.strip_prefix('"') {
        let (_string, rest) = opened
            .split_once('"')
            .ok_or(DirectiveError::UnclosedString)?;
        rest
    } else if COMPARISON_SIGNS.contains(&first) {
        text.trim_start_matches(COMPARISON_SIGNS)
    } else if is_word_part(first) {
        text.trim_start_matches(is_word_part)
    } else {
        &text[first.len_utf8()..]
    };
    Ok(text.len() - rest.len())
}

/// Each method reads one construct from the tokens, and returns its Tera.
struct ConditionParser<'a> {
    tokens: Peekable<IntoIter<&'a str>>,
    scope: &'a VariableScope,
    used: &'a mut UsedNames,
}

impl<'a> ConditionParser<'a> {
    /// Takes the next token if it is one of `wanted`.
    fn take(&mut self, wanted: &[&str]) -> Option<&'a str> {
        self.tokens.next_if(|token| wanted.contains(token))
    }

    /// Terms with `and` or `or` between them. Tera gives those the precedence that Eiffel does.
    fn joined_terms(&mut self) -> Result<String, DirectiveError> {
        let mut expression = self.term()?;
        while let Some(operator) = self.take(&["and", "or"]) {
            let next_term = self.term()?;
            expression = format!("{expression} {operator} {next_term}");
        }
        Ok(expression)
    }

    /// A negation, a condition in parentheses, or a comparison.
    fn term(&mut self) -> Result<String, DirectiveError> {
        match self.take(&["not", "("]) {
            Some("not") => Ok(format!("(not {})", self.term()?)),
            Some(_parenthesis) => {
                let inside = self.joined_terms()?;
                self.take(&[")"]).ok_or(DirectiveError::Expected("`)`"))?;
                Ok(format!("({inside})"))
            }
            None => self.comparison(),
        }
    }

    /// Two operands and a sign between them, or one operand alone.
    ///
    /// One template serves several kinds of page, so a variable that this kind lacks is no error.
    /// It makes the comparison false.
    fn comparison(&mut self) -> Result<String, DirectiveError> {
        let left = self.operand()?;
        let Some(operator) = self.take(&COMPARISONS) else {
            return match left {
                Some(alone) => Ok(alone.expression),
                None => Ok("false".to_owned()),
            };
        };
        let right = self.operand()?;
        match (left, right) {
            (Some(left), Some(right)) => compare(&left, operator, &right),
            _ => Ok("false".to_owned()),
        }
    }

    /// A variable or a literal. `None` for a variable that means nothing here.
    fn operand(&mut self) -> Result<Option<Typed>, DirectiveError> {
        let token = self
            .tokens
            .next()
            .ok_or(DirectiveError::UnfinishedCondition)?;
        match VariableReference::leading(token) {
            Some(variable) => Ok(self.scope.resolve_whole(variable.path, self.used)),
            None => Ok(Some(literal(token)?)),
        }
    }
}

/// The Tera for a comparison, if the types of its operands allow it.
fn compare(left: &Typed, operator: &str, right: &Typed) -> Result<String, DirectiveError> {
    if left.kind != right.kind || !left.kind.is_printable() {
        return Err(DirectiveError::MixedOperands(operator.to_owned()));
    }
    let is_ordered = matches!(left.kind, ValueType::Number | ValueType::Text);
    let sign = match operator {
        "=" => "==",
        "/=" => "!=",
        _ if is_ordered => operator,
        _ => return Err(DirectiveError::UnorderedOperands(operator.to_owned())),
    };
    Ok(format!("({} {sign} {})", left.expression, right.expression))
}

/// A string, a number, or `True` or `False` in any letter case.
fn literal(token: &str) -> Result<Typed, DirectiveError> {
    let lowercase = token.to_lowercase();
    if token.starts_with('"') {
        // A backslash is an escape in Tera, but not in Evolicity.
        Ok(Typed::new(token.replace('\\', "\\\\"), ValueType::Text))
    } else if is_number(token) {
        Ok(Typed::new(token, ValueType::Number))
    } else if lowercase == "true" || lowercase == "false" {
        Ok(Typed::new(lowercase, ValueType::Flag))
    } else {
        Err(DirectiveError::Unexpected(
            "a variable, a number or a string",
            token.to_owned(),
        ))
    }
}

fn is_number(token: &str) -> bool {
    if token.contains('.') {
        token.parse::<f32>().is_ok()
    } else {
        token.parse::<i32>().is_ok()
    }
}
