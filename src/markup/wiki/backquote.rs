//! Code between backquotes: Markdown's spans and fences, and the `name' of Eiffel comments.

use std::ops::Range;

const FENCE: &str = "```";

/// For the code that `text` starts with: where its content is, and where it ends.
pub fn code_at(text: &str) -> Option<(Range<usize>, usize)> {
    let marks = text.len() - text.trim_start_matches('`').len();
    let (opener, rest) = text.split_at(marks);
    if marks > FENCE.len() {
        return None;
    }
    let stop = rest.find(['`', '\n']).unwrap_or(rest.len());
    let is_closed = rest[stop..].starts_with('`');
    let (length, closer) = match opener {
        "`" => match rest[..stop].split_once('\'') {
            Some((name, after)) if is_name(name) && !after.starts_with(char::is_alphanumeric) => {
                (Some(name.len()), "'")
            }
            // In "`a + b' and `c'", the second backquote closes nothing.
            Some(_) if is_closed && rest[stop + 1..].starts_with(char::is_alphanumeric) => {
                return None;
            }
            _ => (is_closed.then_some(stop), opener),
        },
        FENCE if !is_closed => (rest.find(FENCE), opener),
        _ => (
            rest.find(opener)
                .filter(|&length| !rest[..length].contains('\n')),
            opener,
        ),
    };
    length
        .filter(|&length| length > 0)
        .map(|length| (marks..marks + length, marks + length + closer.len()))
}

fn is_name(text: &str) -> bool {
    !text.is_empty()
        && text
            .chars()
            .all(|character| character.is_alphanumeric() || "_.{}".contains(character))
}
