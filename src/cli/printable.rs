//! Makes text from the input safe to print.

use std::borrow::Cow;

/// Escapes what a CI runner would take for a command: `::` at the start of a line, and `##[` or
/// `##vso[` anywhere. The escapes are JSON's, so a JSON document keeps its meaning.
pub fn without_workflow_commands(text: &str) -> Cow<'_, str> {
    if !text.contains("::") && !text.contains("##") {
        return text.into();
    }
    let mut safe = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        if line.trim_start().starts_with("::") {
            safe += &line.replacen(':', r"\u003a", 1);
        } else {
            safe += line;
        }
    }
    safe.replace("##[", r"##\u005b")
        .replace("##vso[", r"##vso\u005b")
        .into()
}

/// Escapes control characters, so that a file's name or text can neither break the line nor send
/// commands to the terminal.
pub fn printable(line: &str) -> String {
    let mut safe = String::with_capacity(line.len());
    for character in line.chars() {
        if character.is_control() {
            safe.extend(character.escape_debug());
        } else {
            safe.push(character);
        }
    }
    safe
}
