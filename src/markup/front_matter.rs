//! The YAML block between `---` lines at the top of a Markdown guide.

use serde::Deserialize;

use super::document::Document;

/// The YAML scanner takes time quadratic in the nesting, so a larger block is not parsed.
const LIMIT_KIB: usize = 16;
const LIMIT_BYTES: usize = LIMIT_KIB * 1024;

const FENCE: &str = "---\n";
/// YAML's own way to end a document. It is as long as `FENCE`.
const OTHER_CLOSING_FENCE: &str = "...\n";

/// Both keys are scalars and all others are skipped unread, so no alias can expand to more than
/// the block holds.
#[derive(Deserialize)]
struct FrontMatterKeys {
    title: Option<String>,
    weight: Option<String>,
}

/// Reads the block into `document`, and returns the offset at which the Markdown starts.
pub fn read(text: &str, document: &mut Document) -> usize {
    let Some(yaml) = yaml_between_fences(text) else {
        return 0;
    };
    let yaml_end = FENCE.len() + yaml.len();
    if yaml.len() > LIMIT_BYTES {
        let cause = format!("it is larger than the limit of {LIMIT_KIB} KiB");
        warn_ignored(document, 0, &cause);
    } else {
        // The opening fence is included so that the parser counts lines as the file does.
        read_keys(&text[..yaml_end], document);
    }
    yaml_end + FENCE.len()
}

fn read_keys(block: &str, document: &mut Document) {
    match serde_yaml::from_str::<Option<FrontMatterKeys>>(block) {
        Ok(None) => {}
        Ok(Some(keys)) => {
            document.properties.title = keys.title;
            if let Some(weight) = keys.weight {
                let offset = block.find("weight").unwrap_or(0);
                document.set_weight(&weight, offset);
            }
        }
        Err(error) => {
            let offset = error.location().map_or(0, |location| location.index());
            warn_ignored(document, offset, &error.to_string());
        }
    }
}

fn warn_ignored(document: &mut Document, offset: usize, cause: &str) {
    document.warn(offset, format!("the front matter is ignored: {cause}"));
}

/// The content of the front matter, if `text` starts with any.
fn yaml_between_fences(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(FENCE)?;
    let mut length = 0;
    for line in rest.split_inclusive('\n') {
        if line == FENCE || line == OTHER_CLOSING_FENCE {
            let block = &rest[..length];
            return looks_like_yaml(block).then_some(block);
        }
        length += line.len();
    }
    None
}

/// In Markdown `---` is also a rule, and prose between two rules is not front matter.
fn looks_like_yaml(block: &str) -> bool {
    let is_blank_or_comment = |line: &str| line.is_empty() || line.starts_with('#');
    match block.lines().find(|line| !is_blank_or_comment(line)) {
        Some(first_line) => starts_with_key(first_line),
        // After a blank line, a `#` is more likely to start a heading than a comment.
        None => !block.starts_with('\n'),
    }
}

fn starts_with_key(line: &str) -> bool {
    match line.split_once(':') {
        Some((key, _)) => !key.trim().contains(' '),
        None => false,
    }
}
