//! YAML with bounds on nesting and alias expansion, and errors in this tool's own form.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeOwned, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::support::diagnostic::{Diagnostic, Position, did_you_mean};
use crate::support::limits;
use crate::support::text::Locator;

pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Diagnostic> {
    check_nesting(text)?;
    let budget = Cell::new(limits::YAML_BYTES);
    Weigher(&budget)
        .deserialize(serde_yaml::Deserializer::from_str(text))
        .map_err(|error| explain(&error, text))?;
    serde_yaml::from_str(text).map_err(|error| explain(&error, text))
}

/// The scanner takes quadratic time on nested brackets, before its own depth limit applies.
fn check_nesting(text: &str) -> Result<(), Diagnostic> {
    let mut depth = 0_usize;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > limits::NESTING {
            let message = format!("brackets nest deeper than the limit of {}", limits::NESTING);
            return Err(Diagnostic::error(message).at(Locator::new(text).position(offset)));
        }
    }
    Ok(())
}

fn explain(error: &serde_yaml::Error, text: &str) -> Diagnostic {
    let full = error.to_string();
    let mut message = full.split(" at line ").next().unwrap_or(&full).to_owned();
    let position = error.location().map(|at| Position {
        line: at.line() as u32,
        column: at.column() as u32,
    });
    if let Some((_, names)) = full.split_once("unknown field ") {
        let mut names = names.split('`').skip(1).step_by(2);
        let wrong = names.next().unwrap_or_default();
        let known: Vec<_> = names.collect();
        let hint = Some(did_you_mean(&wrong.to_lowercase(), known.iter().copied()))
            .filter(|hint| !hint.is_empty());
        message = format!(
            "unknown key `{wrong}`{}",
            hint.unwrap_or(format!("; the keys here are {}", known.join(", ")))
        );
    } else if position
        .and_then(|at| text.lines().nth(at.line as usize - 1))
        .is_some_and(|line| line.starts_with('\t'))
    {
        message = "this line is indented with a tab; YAML needs spaces".to_owned();
    } else if message.ends_with("expected a sequence") {
        message.push_str(", as in `[a, b]`");
    } else if message.ends_with("expected usize") {
        message = message.replace("usize", "a whole number");
    } else if message.contains("repetition limit") {
        message = "aliases expand past the limit".to_owned();
    }
    Diagnostic {
        position,
        ..Diagnostic::error(message)
    }
}

/// Walks a document, aliases included, without keeping any of it, until the budget of bytes is spent.
#[derive(Clone, Copy)]
struct Weigher<'a>(&'a Cell<usize>);

impl Weigher<'_> {
    fn spend<E: de::Error>(self, bytes: usize) -> Result<(), E> {
        let too_large = || {
            E::custom(format!(
                "this expands past the limit of {} MiB",
                limits::YAML_BYTES >> 20
            ))
        };
        self.0.set(
            self.0
                .get()
                .checked_sub(bytes + size_of::<String>())
                .ok_or_else(too_large)?,
        );
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Weigher<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! weigh_scalars {
    ($($method:ident($($type:ty)?)),*) => {
        $(fn $method<E: de::Error>(self $(, _: $type)?) -> Result<(), E> {
            self.spend(0)
        })*
    };
}

impl<'de> Visitor<'de> for Weigher<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value without a tag")
    }

    weigh_scalars!(
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_i128(i128),
        visit_u128(u128)
    );
    weigh_scalars!(visit_f64(f64), visit_unit(), visit_none());

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.spend(text.len())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self)?.is_some() {}
        self.spend(0)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while entries.next_entry_seed(self, self)?.is_some() {}
        self.spend(0)
    }
}
