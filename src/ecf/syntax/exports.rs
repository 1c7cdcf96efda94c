//! The `export:` block of a description, in which Eiffel-Loop's ECFs set variables:
//!
//! ```text
//! export:
//!     TAGLIB = $EIFFEL/external/taglib*
//! ```

#[derive(Debug)]
pub struct ExportedVariable {
    pub name: String,
    pub value: String,
}

#[derive(Default)]
pub struct SplitDescription {
    /// The lines outside the block.
    pub prose: String,
    pub exports: Vec<ExportedVariable>,
}

/// Separates a description from its `export:` block. A value that is a Python call is dropped,
/// never run.
pub fn split(description: &str) -> SplitDescription {
    let mut split = SplitDescription::default();
    let mut is_in_block = false;
    for line in description.lines() {
        let content = line.trim();
        if content == "export:" {
            is_in_block = true;
            continue;
        }
        if is_in_block {
            if content.is_empty() || content.starts_with('#') {
                continue;
            }
            if let Some((name, value)) = assignment(content) {
                if !is_call(value) {
                    split.exports.push(ExportedVariable {
                        name: name.to_owned(),
                        value: value.trim_matches('"').to_owned(),
                    });
                }
                continue;
            }
        }
        is_in_block = false;
        split.prose.push_str(line);
        split.prose.push('\n');
    }
    split
}

/// The two sides of `NAME = value`.
fn assignment(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.split_once('=')?;
    let name = name.trim();
    if name.is_empty() || !name.chars().all(is_name_character) {
        return None;
    }
    Some((name, value.trim()))
}

/// Whether `value` looks like `os_env.jdk_home ()`.
fn is_call(value: &str) -> bool {
    let Some((function, _)) = value.split_once('(') else {
        return false;
    };
    let is_dotted_name = function
        .trim()
        .chars()
        .all(|it| is_name_character(it) || it == '.');
    is_dotted_name && value.ends_with(')')
}

fn is_name_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}
