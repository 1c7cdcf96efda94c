//! The YAML block between `---` lines at the top of a Markdown guide.

use serde::Deserialize;

use super::Document;

/// The YAML scanner is quadratic in nesting, so the block is bounded before it is parsed.
const LONGEST: usize = 16 << 10;
const FENCE: &str = "---\n";

/// Both keys are scalars and all others are skipped unread, so no alias can expand to more than the block holds.
#[derive(Deserialize)]
struct Keys {
    title: Option<String>,
    weight: Option<String>,
}

/// Reads the block into `document`, and returns the offset at which the Markdown starts.
pub fn read(text: &str, document: &mut Document) -> usize {
    let Some(yaml) = block_of(text) else { return 0 };
    let mut warn = |offset, cause: &str| {
        document
            .warnings
            .push((offset, format!("the front matter is ignored: {cause}")))
    };
    if yaml.len() > LONGEST {
        warn(
            0,
            &format!("it is larger than the limit of {} KiB", LONGEST >> 10),
        );
    } else {
        // With its opening fence, so that the parser counts lines as the file does.
        match serde_yaml::from_str::<Option<Keys>>(&text[..FENCE.len() + yaml.len()]) {
            Ok(None) => {}
            Ok(Some(Keys { title, weight })) => {
                document.properties.title = title;
                if let Some(weight) = weight {
                    document.set_weight(
                        &weight,
                        yaml.find("weight").map_or(0, |key| FENCE.len() + key),
                    );
                }
            }
            Err(error) => warn(
                error.location().map_or(0, |at| at.index()),
                &error.to_string(),
            ),
        }
    }
    yaml.len() + 2 * FENCE.len()
}

fn block_of(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(FENCE)?;
    let lines = || rest.split_inclusive('\n');
    let length = lines()
        .take_while(|line| !matches!(*line, FENCE | "...\n"))
        .map(str::len)
        .sum();
    let yaml = &rest[..length];
    // Prose between two rules is not front matter.
    let first = yaml
        .lines()
        .find(|line| !line.is_empty() && !line.starts_with('#'));
    let starts_with_key = |line: &str| {
        line.split_once(':')
            .is_some_and(|(key, _)| !key.trim().contains(' '))
    };
    (length < rest.len() && first.map_or(!yaml.starts_with('\n'), starts_with_key)).then_some(yaml)
}
