//! Small changes that make a text fit to show.

use super::scan::has_byte;

/// Drops the blanks at the end of each line, and ends the last line with a newline. Editors differ
/// in both, and that must change nothing in a site.
pub fn without_trailing_blanks(text: &str) -> String {
    let mut trimmed = String::with_capacity(text.len());
    for line in text.trim_end().lines() {
        trimmed.push_str(line.trim_end());
        trimmed.push('\n');
    }
    trimmed
}

/// Drops the indent that all lines share, trailing blanks, and blank lines at both ends.
pub fn dedent(text: &str) -> String {
    let lines = text.lines().map(str::trim_end);
    let filled_lines = lines.clone().filter(|line| !line.is_empty());
    let shared_indent = filled_lines.map(indent_of).min().unwrap_or(0);
    let mut dedented = String::with_capacity(text.len());
    for line in lines.skip_while(|line| line.is_empty()) {
        dedented.push_str(line.get(shared_indent..).unwrap_or(""));
        dedented.push('\n');
    }
    dedented.truncate(dedented.trim_end().len());
    dedented
}

/// The number of spaces and tabs that `line` starts with.
fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// `data_structure` becomes `Data Structure`. Capitals that the author wrote stay.
pub fn proper_case(name: &str) -> String {
    let words = name.split(['_', ' ']).filter(|word| !word.is_empty());
    let capitalised_words: Vec<String> = words.map(capitalised).collect();
    capitalised_words.join(" ")
}

fn capitalised(word: &str) -> String {
    let mut letters = word.chars();
    match letters.next() {
        Some(first) => first.to_uppercase().chain(letters).collect(),
        None => String::new(),
    }
}

/// `1 class`, `2 classes`.
pub fn counted(count: usize, noun: &str) -> String {
    if count == 1 {
        format!("1 {noun}")
    } else if noun.ends_with('s') {
        format!("{count} {noun}es")
    } else {
        format!("{count} {noun}s")
    }
}

/// Each run of blanks and line breaks becomes one space.
pub fn on_one_line(text: &str) -> String {
    let may_be_other_blank = |byte: u8| !(b' '..=b'~').contains(&byte);
    let has_only_single_spaces = !has_byte(text, may_be_other_blank) && !text.contains("  ");
    if has_only_single_spaces {
        return text.trim().to_owned();
    }
    let mut line = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        if !line.is_empty() {
            line.push(' ');
        }
        line.push_str(word);
    }
    line
}
