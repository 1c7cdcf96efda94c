//! The names that a comment puts in backquotes, as in `count' or `count`.

use std::ops::Range;

/// Where each such name is in `text`, without its quotes.
pub fn quoted_names(text: &str) -> impl Iterator<Item = Range<usize>> {
    memchr::memchr_iter(b'`', text.as_bytes()).filter_map(|backquote| {
        let start = backquote + 1;
        let after_name =
            text[start..].trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let end = text.len() - after_name.len();
        let is_name = text[start..end].starts_with(char::is_alphabetic);
        // In "`a`b`", the second backquote closes a name, and opens none.
        let follows_word = text[..backquote].ends_with(char::is_alphanumeric);
        let is_closed = after_name.starts_with(['\'', '`']);
        (is_name && is_closed && !follows_word).then_some(start..end)
    })
}

/// `text`, with each quoted name for which `new_name` has another replaced by that.
pub fn with_names_replaced<'n>(text: String, new_name: impl Fn(&str) -> Option<&'n str>) -> String {
    let mut replaced = String::new();
    let mut copied = 0;
    for range in quoted_names(&text) {
        let written = &text[range.clone()];
        if let Some(name) = new_name(written).filter(|&name| name != written) {
            replaced.extend([&text[copied..range.start], name]);
            copied = range.end;
        }
    }
    let is_unchanged = copied == 0;
    if is_unchanged {
        return text;
    }
    replaced + &text[copied..]
}
