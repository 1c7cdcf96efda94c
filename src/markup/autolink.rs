//! The links that a guide's prose holds without link syntax: bare URLs and class links.

use std::sync::LazyLock;

use regex::Regex;

use super::class_link;
use super::events::{Events, as_code, as_text};
use super::target::Target;

/// A URL holds parentheses only in pairs, and punctuation at its end belongs to the sentence.
static URL: LazyLock<Regex> = LazyLock::new(|| {
    let scheme = r"(?-u:\b)https?://";
    let character = r#"[^\s<>"()\[\]]"#;
    let last_character = r"[\w/=#-]";
    let parentheses = r#"\([^\s<>"()]*\)"#;
    let pattern =
        format!("{scheme}(?:{character}|{parentheses})*(?:{last_character}|{parentheses})");
    Regex::new(&pattern).expect("a valid pattern")
});

/// Pushes `text`, which starts at `offset`, with its URLs and class links made into links.
pub fn expand(text: &str, offset: usize, events: &mut Events) {
    let mut done = 0;
    // This test spares most texts the search, and many sites the compiling of the pattern.
    if text.contains("://") {
        for url in URL.find_iter(text) {
            let before = &text[done..url.start()];
            class_link::expand(before, offset + done, as_text, as_code, events);
            let label = as_text(url.as_str());
            Target::Url(url.as_str()).push_link(label, offset + url.start(), events);
            done = url.end();
        }
    }
    class_link::expand(&text[done..], offset + done, as_text, as_code, events);
}
