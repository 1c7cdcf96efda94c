//! `$NAME`, `${NAME}` and `$(NAME)` in the paths of configs and ECFs.

use std::fmt::{self, Display};

use crate::support::limits;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ExpandError {
    /// The variable of this name has no value.
    Unset(String),
    /// The expansion went past a limit, as it does when variables refer to each other.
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

/// The value of a variable.
pub enum Value {
    /// Taken as it is: a real path may hold a `$`.
    Literal(String),
    /// May name other variables.
    Pattern(String),
}

/// The value of an environment variable. An empty one counts as unset.
pub fn from_environment(name: &str) -> Option<Value> {
    match std::env::var(name) {
        Ok(value) if !value.is_empty() => Some(Value::Literal(value)),
        _ => None,
    }
}

/// `text` with each variable replaced by the value that `lookup` gives for its name.
pub fn expand(text: &str, lookup: &dyn Fn(&str) -> Option<Value>) -> Result<String, ExpandError> {
    let mut expansion = Expansion {
        lookup,
        variables_met: 0,
        result: String::new(),
    };
    expansion.append(text, 0)?;
    Ok(expansion.result)
}

/// The state of one call of [`expand`].
struct Expansion<'a> {
    lookup: &'a dyn Fn(&str) -> Option<Value>,
    /// This has a limit too, because variables with empty values take time but add no length.
    variables_met: usize,
    result: String,
}

impl Expansion<'_> {
    /// Expands `text` onto the result. `depth` is the number of variables that led to `text`.
    fn append(&mut self, mut text: &str, depth: usize) -> Result<(), ExpandError> {
        while let Some(dollar) = text.find('$') {
            self.result.push_str(&text[..dollar]);
            match split_leading(&text[dollar..]) {
                Some((name, rest)) => {
                    self.append_variable(name, depth)?;
                    text = rest;
                }
                None => {
                    self.result.push('$');
                    text = &text[dollar + 1..];
                }
            }
        }
        self.result.push_str(text);
        Ok(())
    }

    fn append_variable(&mut self, name: &str, depth: usize) -> Result<(), ExpandError> {
        self.variables_met += 1;
        if depth > limits::INDIRECTIONS
            || self.result.len() > limits::EXPANDED_PATH_BYTES
            || self.variables_met > limits::EXPANDED_PATH_BYTES
        {
            return Err(ExpandError::Endless);
        }
        match (self.lookup)(name) {
            Some(Value::Literal(value)) => self.result.push_str(&value),
            Some(Value::Pattern(value)) => self.append(&value, depth + 1)?,
            None => return Err(ExpandError::Unset(name.to_owned())),
        }
        Ok(())
    }
}

/// The name of the variable that `text` starts with, and what follows it.
pub fn split_leading(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('$')?;
    let (text, closer) = match text.as_bytes().first()? {
        b'{' => (&text[1..], "}"),
        b'(' => (&text[1..], ")"),
        _ => (text, ""),
    };
    let ends_name = |c: char| !c.is_ascii_alphanumeric() && c != '_';
    let (name, rest) = text.split_at(text.find(ends_name).unwrap_or(text.len()));
    if name.is_empty() {
        return None;
    }
    Some((name, rest.strip_prefix(closer)?))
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
