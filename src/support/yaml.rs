//! YAML with bounds on nesting and alias expansion, and errors in this tool's own form.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeOwned, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::support::diagnostic::{Diagnostic, Position, did_you_mean};
use crate::support::limits::{self, MIB};
use crate::support::text::Locator;

/// Reads `text` as a `T`, once it is known to stay within the limits.
pub fn parse<T: DeserializeOwned>(text: &str) -> Result<T, Diagnostic> {
    check_nesting(text)?;
    check_expanded_size(text)?;
    serde_yaml::from_str(text).map_err(|error| explain(&error, text))
}

/// Refuses deeply nested brackets. The YAML scanner takes quadratic time on them, before its own
/// depth limit applies.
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

/// Refuses a text whose aliases would expand to fill the memory.
fn check_expanded_size(text: &str) -> Result<(), Diagnostic> {
    let bytes_left = &Cell::new(limits::YAML_BYTES);
    SizeLimiter { bytes_left }
        .deserialize(serde_yaml::Deserializer::from_str(text))
        .map_err(|error| explain(&error, text))
}

/// The YAML library's error about `text`, in words that need no knowledge of Rust.
fn explain(error: &serde_yaml::Error, text: &str) -> Diagnostic {
    let position = error.location().map(|at| Position {
        line: at.line() as u32,
        column: at.column() as u32,
    });
    let original = error.to_string();
    let message = if let Some((_, names)) = original.split_once("unknown field ") {
        explain_unknown_key(names)
    } else if position.is_some_and(|at| line_starts_with_tab(text, at)) {
        "this line is indented with a tab; YAML needs spaces".to_owned()
    } else if original.contains("while parsing a quoted scalar") {
        format!(
            "{}; write a path with backslashes in single quotes, as in 'D:\\docs'",
            reword(&original)
        )
    } else {
        reword(&original)
    };
    Diagnostic {
        position,
        ..Diagnostic::error(message)
    }
    .naming_no_break_space(text)
}

/// `names` is the end of the library's message: "`nmae`, expected one of `name`, `root`".
fn explain_unknown_key(names: &str) -> String {
    let mut quoted_names = names.split('`').skip(1).step_by(2);
    let wrong = quoted_names.next().unwrap_or_default();
    let known: Vec<&str> = quoted_names.collect();
    let mut hint = did_you_mean(&wrong.to_lowercase(), known.iter().copied());
    if hint.is_empty() {
        hint = format!("; the keys here are {}", known.join(", "));
    }
    format!("unknown key `{wrong}`{hint}")
}

fn line_starts_with_tab(text: &str, at: Position) -> bool {
    let line = text.lines().nth(at.line as usize - 1);
    line.is_some_and(|line| line.starts_with('\t'))
}

/// The library's message without its position, and with its terms of art replaced.
fn reword(original: &str) -> String {
    let message = match original.split_once(" at line ") {
        Some((message, _position)) => message,
        None => original,
    };
    if message.ends_with("expected a sequence") {
        format!("{message}, as in `[a, b]`")
    } else if message.ends_with("expected usize") {
        message.replace("usize", "a whole number")
    } else if message.contains("repetition limit") {
        "aliases expand past the limit".to_owned()
    } else {
        message.to_owned()
    }
}

/// Walks a document, aliases included, without keeping any of it. It fails once the values that it
/// has seen would take more memory than it has left.
#[derive(Clone, Copy)]
struct SizeLimiter<'a> {
    bytes_left: &'a Cell<usize>,
}

impl SizeLimiter<'_> {
    /// Counts one value that holds `text_bytes` of text. Any value takes the room of a `String`.
    fn spend<E: de::Error>(self, text_bytes: usize) -> Result<(), E> {
        let cost = size_of::<String>() + text_bytes;
        let Some(left) = self.bytes_left.get().checked_sub(cost) else {
            let limit = limits::YAML_BYTES / MIB;
            return Err(E::custom(format!(
                "this expands past the limit of {limit} MiB"
            )));
        };
        self.bytes_left.set(left);
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for SizeLimiter<'_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for SizeLimiter<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value without a tag")
    }

    fn visit_bool<E: de::Error>(self, _: bool) -> Result<(), E> {
        self.spend(0)
    }

    fn visit_i64<E: de::Error>(self, _: i64) -> Result<(), E> {
        self.spend(0)
    }

    fn visit_u64<E: de::Error>(self, _: u64) -> Result<(), E> {
        self.spend(0)
    }

    fn visit_i128<E: de::Error>(self, _: i128) -> Result<(), E> {
        self.spend(0)
    }

    fn visit_u128<E: de::Error>(self, _: u128) -> Result<(), E> {
        self.spend(0)
    }

    fn visit_f64<E: de::Error>(self, _: f64) -> Result<(), E> {
        self.spend(0)
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.spend(0)
    }

    fn visit_none<E: de::Error>(self) -> Result<(), E> {
        self.spend(0)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.spend(text.len())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        // Fetching an item weighs it.
        while items.next_element_seed(self)?.is_some() {}
        self.spend(0)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        // Fetching an entry weighs its key and its value.
        while entries.next_entry_seed(self, self)?.is_some() {}
        self.spend(0)
    }
}
