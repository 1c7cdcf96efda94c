//! `$NAME`, `${NAME}` and `$(NAME)` in the paths of configs and ECFs.

use std::fmt::{self, Display};

use crate::support::limits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExpandError {
    Unset(String),
    Endless,
}

impl Display for ExpandError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset(name) => write!(f, "the variable `{name}` is not set"),
            Self::Endless => {
                f.write_str("its variables refer to each other, or expand past the limit")
            }
        }
    }
}

pub enum Value {
    /// Taken as it is: a real path may hold a `$`.
    Literal(String),
    /// May name other variables.
    Pattern(String),
}

pub fn from_environment(name: &str) -> Option<Value> {
    std::env::var(name)
        .ok()
        .filter(|value| !value.is_empty())
        .map(Value::Literal)
}

pub fn expand(text: &str, lookup: &dyn Fn(&str) -> Option<Value>) -> Result<String, ExpandError> {
    let mut expanded = String::new();
    expand_into(text, lookup, 0, &mut 0, &mut expanded)?;
    Ok(expanded)
}

fn expand_into(
    mut text: &str,
    lookup: &dyn Fn(&str) -> Option<Value>,
    depth: usize,
    uses: &mut usize,
    expanded: &mut String,
) -> Result<(), ExpandError> {
    while let Some(dollar) = text.find('$') {
        expanded.push_str(&text[..dollar]);
        let Some((name, rest)) = split_leading(&text[dollar..]) else {
            expanded.push('$');
            text = &text[dollar + 1..];
            continue;
        };
        *uses += 1;
        if depth > limits::INDIRECTIONS || expanded.len().max(*uses) > limits::EXPANDED_PATH_BYTES {
            return Err(ExpandError::Endless);
        }
        match lookup(name).ok_or_else(|| ExpandError::Unset(name.to_owned()))? {
            Value::Literal(value) => expanded.push_str(&value),
            Value::Pattern(value) => expand_into(&value, lookup, depth + 1, uses, expanded)?,
        }
        text = rest;
    }
    expanded.push_str(text);
    Ok(())
}

/// The name of the variable that `text` starts with, and what follows it.
pub fn split_leading(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('$')?;
    let (text, closer) = match text.as_bytes().first()? {
        b'{' => (&text[1..], "}"),
        b'(' => (&text[1..], ")"),
        _ => (text, ""),
    };
    let (name, rest) = text.split_at(
        text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_')
            .unwrap_or(text.len()),
    );
    Some((name, rest.strip_prefix(closer)?)).filter(|_| !name.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lookup(name: &str) -> Option<Value> {
        match name {
            "A" => Some(Value::Literal("a$B".into())),
            "B" => Some(Value::Pattern("$A/b".into())),
            "LOOP" => Some(Value::Pattern("$LOOP$LOOP".into())),
            _ => None,
        }
    }

    #[test]
    fn all_three_forms_expand_and_only_patterns_nest() {
        assert_eq!(
            expand("$A/${B}/$(A)/$|/$", &lookup),
            Ok("a$B/a$B/b/a$B/$|/$".into())
        );
    }

    #[test]
    fn unset_and_circular_variables_are_errors() {
        assert_eq!(
            expand("x/$NO", &lookup),
            Err(ExpandError::Unset("NO".into()))
        );
        assert_eq!(expand("$LOOP", &lookup), Err(ExpandError::Endless));
    }
}
