//! The text of a note as its author meant it, which is not always the exact value of its strings.

use crate::eiffel;
use crate::support::text;

const TAB_COLUMNS: usize = 4;

/// How the descriptions start that EiffelStudio puts into a new class.
const NAMING_PLACEHOLDER: &str = "Summary description for";
const OPEN_PLACEHOLDERS: [&str; 3] = [
    "Objects that ...",
    "Objects that...",
    "Enter class description here!",
];

/// `literal` is a whole string token.
pub fn of_string(literal: &str) -> String {
    match memchr::memchr(b'\n', literal.as_bytes()) {
        None => eiffel::string_value(literal),
        Some(line_end) if literal[..line_end].trim_end().ends_with(['[', '{']) => {
            eiffel::string_value(&with_even_indents(literal))
        }
        Some(_) => eiffel::string_value(&with_spaces_at_joins(literal)),
    }
}

/// A verbatim string loses the indent that its lines share. If some have tabs where others have
/// spaces, which lines are left at the margin goes by what an editor shows.
fn with_even_indents(literal: &str) -> String {
    let lines: Vec<&str> = literal.split('\n').collect();
    let inner_lines = lines[1..lines.len() - 1]
        .iter()
        .filter(|line| !line.trim().is_empty());
    let indents = inner_lines.map(|line| indent_of(line));
    let fewest_blanks = indents.clone().map(str::len).min().unwrap_or(0);
    let margin = indents.clone().map(columns).min().unwrap_or(0);
    let is_judged_alike =
        |indent: &str| (indent.len() == fewest_blanks) == (columns(indent) == margin);
    if indents.clone().all(is_judged_alike) {
        return literal.to_owned();
    }
    let mut even_lines = Vec::new();
    for line in lines {
        let indent = indent_of(line);
        let depth = columns(indent).saturating_sub(margin);
        let new_indent = if indent.ends_with('\t') {
            "\t".repeat(depth / TAB_COLUMNS) + &" ".repeat(depth % TAB_COLUMNS)
        } else {
            " ".repeat(depth)
        };
        even_lines.push(new_indent + &line[indent.len()..]);
    }
    even_lines.join("\n")
}

fn indent_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn columns(indent: &str) -> usize {
    indent.bytes().fold(0, |column, blank| match blank {
        b'\t' => (column + 1).next_multiple_of(TAB_COLUMNS),
        _ => column + 1,
    })
}

/// A `%` at the end of a line and another at the start of the next join the two with nothing between.
/// Authors forget the space, unless they divide a word at its hyphen or an address.
fn with_spaces_at_joins(literal: &str) -> String {
    let mut joined = String::new();
    for line in literal.split('\n') {
        if let Some(after) = line.trim_start().strip_prefix('%')
            && let Some(before) = joined.trim_end().strip_suffix('%')
        {
            let last_word = before.rsplit([' ', '\t']).next().unwrap_or_default();
            let is_divided_address =
                last_word.contains("://") && last_word.ends_with(['/', '_', '=', '?', '&']);
            let ends_in_blank = matches!(last_word, "" | "\"")
                || last_word.ends_with("%N")
                || last_word.ends_with("%T");
            let starts_with_blank = [" ", "\t", "%N", "%T", "\""]
                .iter()
                .any(|it| after.starts_with(it));
            let needs_space = !(ends_in_blank
                || starts_with_blank
                || is_divided_address
                || last_word.ends_with('-'));
            joined.truncate(before.len());
            if needs_space {
                joined.push(' ');
            }
            joined.push_str(after);
        } else {
            if !joined.is_empty() {
                joined.push('\n');
            }
            joined.push_str(line);
        }
    }
    joined
}

/// Whether the first sentence of `markup` is EiffelStudio's and not its author's.
pub fn starts_with_placeholder(markup: &str) -> bool {
    after_placeholder(markup.trim_start()).is_some()
}

/// `markup` without the placeholders that start its lines.
pub fn without_placeholders(markup: String) -> String {
    if !markup.lines().any(starts_with_placeholder) {
        return markup;
    }
    let lines = markup
        .lines()
        .map(|line| after_placeholder(line.trim_start()).unwrap_or(line));
    text::dedent(&lines.collect::<Vec<_>>().join("\n"))
}

/// What follows the placeholder that `line` starts with. If the author has gone on with its
/// sentence, the class's name or the opening words stay.
fn after_placeholder(line: &str) -> Option<&str> {
    if let Some(rest) = OPEN_PLACEHOLDERS
        .iter()
        .find_map(|it| line.strip_prefix(it))
    {
        let rest = rest.trim_start_matches(['.', ' ', '\t']);
        return Some(if rest.starts_with(char::is_lowercase) {
            line
        } else {
            rest
        });
    }
    let from_name = line.strip_prefix(NAMING_PLACEHOLDER)?.trim_start();
    let is_in_name = |it: char| it.is_ascii_uppercase() || it.is_ascii_digit() || it == '_';
    let after_name = match from_name.split_once('}') {
        Some((_, after_brace)) if from_name.starts_with(['{', '$']) => after_brace,
        _ => from_name.trim_start_matches(is_in_name),
    };
    if after_name
        .trim_start()
        .starts_with(|it: char| it.is_lowercase() || it == '{')
    {
        return Some(from_name);
    }
    Some(after_name.trim_start_matches(['.', ':', ',', '-', ' ', '\t']))
}

#[cfg(test)]
mod tests {
    use super::{of_string, without_placeholders};

    #[test]
    fn a_continued_string_gets_a_space_where_its_author_left_none() {
        for (literal, text) in [
            (
                "\"One.%\n\t%Two %\n\t%three%\n\t% four\"",
                "One. Two three four",
            ),
            ("\"One%N%\n%two, well-%\n%known\"", "One\ntwo, well-known"),
            ("\"%\n%See http://a.org/%\n%b%\n%\"", "See http://a.org/b"),
        ] {
            assert_eq!(of_string(literal), text);
        }
    }

    #[test]
    fn tabs_and_spaces_that_look_alike_are_alike() {
        let literal = "\"[\n\t\t        One\n\t\t\t\ttwo:\n\t\t\t\t\tcode\n\t]\"";
        assert_eq!(of_string(literal), "One\ntwo:\n\tcode");
    }

    #[test]
    fn a_placeholder_costs_only_its_own_sentence() {
        for (markup, left) in [
            ("Summary description for {POT}.", ""),
            ("Summary description for POT. Holds tea.", "Holds tea."),
            (
                "Summary description for {POT }.\n\tHolds tea.",
                "Holds tea.",
            ),
            (
                "Summary description for {POT} with a lid.",
                "{POT} with a lid.",
            ),
            ("Enter class description here!", ""),
            ("Holds tea.\nObjects that ...", "Holds tea."),
            ("Objects that ... hold tea", "Objects that ... hold tea"),
        ] {
            assert_eq!(without_placeholders(markup.to_owned()), left);
        }
    }
}
