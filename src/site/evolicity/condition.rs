//! The condition of an `#if`, as a Tera expression.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::UsedNames;
use super::schema::Type;
use super::scope::{Scope, Typed};
use super::variable::Variable;

/// Tera has a bound of its own on the depth of an expression; this keeps below it.
const MOST_TOKENS: usize = 60;
const COMPARISONS: [&str; 6] = ["<", ">", "=", "/=", "<=", ">="];
const COMPARISON_SIGNS: [char; 4] = ['<', '>', '=', '/'];

/// The Tera for the condition `written`, or a message that says what is wrong with it.
/// Each field that the condition reads is noted in `used`.
pub fn translate(written: &str, scope: &Scope, used: &mut UsedNames) -> Result<String, String> {
    let mut parser = Parser {
        tokens: tokens(written)?.into_iter().peekable(),
        scope,
        used,
    };
    let expression = parser.joined_terms()?;
    match parser.tokens.next() {
        None => Ok(expression),
        Some(extra) => Err(format!("expected `and`, `or` or `then`, found `{extra}`")),
    }
}

fn tokens(mut rest: &str) -> Result<Vec<&str>, String> {
    let mut tokens = Vec::new();
    while let Some(first) = rest.chars().next() {
        let (token, after) = rest.split_at(token_length(first, rest)?);
        tokens.push(token);
        rest = after.trim_start();
    }
    if tokens.len() > MOST_TOKENS {
        return Err(format!(
            "a condition is limited to {MOST_TOKENS} words and signs"
        ));
    }
    Ok(tokens)
}

/// The length of the token at the start of `text`, whose first character is `first`.
fn token_length(first: char, text: &str) -> Result<usize, String> {
    let is_word_part = |c: char| c.is_alphanumeric() || c == '.' || c == '-';
    let rest = if first == '$' {
        let variable = Variable::leading(text).ok_or("expected a variable after `$`")?;
        &text[variable.written.len()..]
    } else if let Some(opened) = text.strip_prefix('"') {
        let (_string, rest) = opened.split_once('"').ok_or("a string is not closed")?;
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
struct Parser<'a> {
    tokens: Peekable<IntoIter<&'a str>>,
    scope: &'a Scope,
    used: &'a mut UsedNames,
}

impl<'a> Parser<'a> {
    /// Takes the next token if it is one of `wanted`.
    fn take(&mut self, wanted: &[&str]) -> Option<&'a str> {
        self.tokens.next_if(|token| wanted.contains(token))
    }

    /// Terms with `and` or `or` between them. Tera gives those the precedence that Eiffel does.
    fn joined_terms(&mut self) -> Result<String, String> {
        let mut expression = self.term()?;
        while let Some(operator) = self.take(&["and", "or"]) {
            let next_term = self.term()?;
            expression = format!("{expression} {operator} {next_term}");
        }
        Ok(expression)
    }

    /// A negation, a condition in parentheses, or a comparison.
    fn term(&mut self) -> Result<String, String> {
        match self.take(&["not", "("]) {
            Some("not") => Ok(format!("(not {})", self.term()?)),
            Some(_parenthesis) => {
                let inside = self.joined_terms()?;
                self.take(&[")"]).ok_or("expected `)`")?;
                Ok(format!("({inside})"))
            }
            None => self.comparison(),
        }
    }

    /// Two operands and a sign between them, or one operand alone.
    ///
    /// One template serves several kinds of page, so a variable that this kind lacks is no error.
    /// It makes the comparison false.
    fn comparison(&mut self) -> Result<String, String> {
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
    fn operand(&mut self) -> Result<Option<Typed>, String> {
        let token = self.tokens.next().ok_or("the condition ends too soon")?;
        match Variable::leading(token) {
            Some(variable) => Ok(self.scope.resolve_whole(variable.path, self.used)),
            None => Ok(Some(literal(token)?)),
        }
    }
}

/// The Tera for a comparison, if the types of its operands allow it.
fn compare(left: &Typed, operator: &str, right: &Typed) -> Result<String, String> {
    if left.kind != right.kind || !left.kind.is_printable() {
        return Err(format!("`{operator}` needs two values of one kind"));
    }
    let is_ordered = matches!(left.kind, Type::Number | Type::Text);
    let sign = match operator {
        "=" => "==",
        "/=" => "!=",
        _ if is_ordered => operator,
        _ => return Err(format!("`{operator}` needs numbers or strings")),
    };
    Ok(format!("({} {sign} {})", left.expression, right.expression))
}

/// A string, a number, or `True` or `False` in any letter case.
fn literal(token: &str) -> Result<Typed, String> {
    let lowercase = token.to_lowercase();
    if token.starts_with('"') {
        // A backslash is an escape in Tera, but not in Evolicity.
        Ok(Typed::new(token.replace('\\', "\\\\"), Type::Text))
    } else if is_number(token) {
        Ok(Typed::new(token, Type::Number))
    } else if lowercase == "true" || lowercase == "false" {
        Ok(Typed::new(lowercase, Type::Flag))
    } else {
        Err(format!(
            "expected a variable, a number or a string, found `{token}`"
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
