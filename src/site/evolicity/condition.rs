//! The condition of an `#if`, as a Tera expression.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::UsedNames;
use super::schema::Type;
use super::scope::{Scope, Typed};
use super::syntax;

/// Tera has a bound of its own on the depth of an expression; this keeps below it.
const MOST_TOKENS: usize = 60;

struct Condition<'a> {
    tokens: Peekable<IntoIter<&'a str>>,
    scope: &'a Scope,
    used: &'a mut UsedNames,
}

pub fn translate(written: &str, scope: &Scope, used: &mut UsedNames) -> Result<String, String> {
    let mut condition = Condition {
        tokens: tokens(written)?.into_iter().peekable(),
        scope,
        used,
    };
    let expression = condition.joined()?;
    match condition.tokens.next() {
        None => Ok(expression),
        Some(extra) => Err(format!("expected `and`, `or` or `then`, found `{extra}`")),
    }
}

fn tokens(mut rest: &str) -> Result<Vec<&str>, String> {
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
        let length = match first {
            '$' => {
                syntax::variable(rest)
                    .ok_or("expected a variable after `$`")?
                    .1
            }
            '"' => rest[1..].find('"').ok_or("a string is not closed")? + 2,
            '<' | '>' | '=' | '/' => run(|c| "<>=/".contains(c)),
            _ => run(|c| c.is_alphanumeric() || c == '.' || c == '-').max(first.len_utf8()),
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    if tokens.len() > MOST_TOKENS {
        Err(format!(
            "a condition is limited to {MOST_TOKENS} words and signs"
        ))
    } else {
        Ok(tokens)
    }
}

impl Condition<'_> {
    /// Tera gives `and` and `or` the precedence that Eiffel does.
    fn joined(&mut self) -> Result<String, String> {
        let mut expression = self.term()?;
        while let Some(operator) = self.tokens.next_if(|token| matches!(*token, "and" | "or")) {
            expression = format!("{expression} {operator} {}", self.term()?);
        }
        Ok(expression)
    }

    fn term(&mut self) -> Result<String, String> {
        if self.tokens.next_if_eq(&"not").is_some() {
            return Ok(format!("(not {})", self.term()?));
        }
        if self.tokens.next_if_eq(&"(").is_some() {
            let inside = self.joined()?;
            return self
                .tokens
                .next_if_eq(&")")
                .map(|_| format!("({inside})"))
                .ok_or("expected `)`".to_owned());
        }
        let left = self.operand()?;
        let Some(operator) = self
            .tokens
            .next_if(|token| ["<", ">", "=", "/=", "<=", ">="].contains(token))
        else {
            return Ok(left.map_or("false".to_owned(), |Typed(value, _)| value));
        };
        // One template serves several kinds of page, so a variable that this kind lacks is just false.
        let (Some(Typed(left, left_type)), Some(Typed(right, right_type))) =
            (left, self.operand()?)
        else {
            return Ok("false".to_owned());
        };
        let is_ordered = matches!(left_type, Type::Number | Type::Text);
        match operator {
            _ if left_type != right_type || !left_type.is_printable() => {
                Err(format!("`{operator}` needs two values of one kind"))
            }
            "=" => Ok(format!("({left} == {right})")),
            "/=" => Ok(format!("({left} != {right})")),
            _ if is_ordered => Ok(format!("({left} {operator} {right})")),
            _ => Err(format!("`{operator}` needs numbers or strings")),
        }
    }

    fn operand(&mut self) -> Result<Option<Typed>, String> {
        let token = self.tokens.next().ok_or("the condition ends too soon")?;
        Ok(match syntax::variable(token) {
            Some((path, _)) => self.scope.resolve_whole(path, self.used),
            None if token.starts_with('"') => Some(Typed(token.replace('\\', "\\\\"), Type::Text)),
            None if token.parse::<i32>().is_ok()
                || token.contains('.') && token.parse::<f32>().is_ok() =>
            {
                Some(Typed(token.to_owned(), Type::Number))
            }
            None if token.to_lowercase().parse::<bool>().is_ok() => {
                Some(Typed(token.to_lowercase(), Type::Flag))
            }
            None => {
                return Err(format!(
                    "expected a variable, a number or a string, found `{token}`"
                ));
            }
        })
    }
}
