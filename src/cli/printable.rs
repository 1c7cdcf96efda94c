//! Makes text from the input safe to print.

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
