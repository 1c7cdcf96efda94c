//! The links that a guide's prose holds without link syntax: bare URLs and class links.

use std::sync::LazyLock;

use pulldown_cmark::{Event, TagEnd};
use regex::Regex;

use super::class_link::{self, as_code, as_text};
use super::{Events, Target};

/// Brackets count only in pairs, and final punctuation belongs to the sentence.
static URL: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(
        r#"(?-u:\b)https?://(?:[^\s<>"()\[\]]|\([^\s<>"()]*\))*(?:[\w/=#-]|\([^\s<>"()]*\))"#,
    )
    .expect("a valid pattern")
});

pub fn expand(text: &str, offset: usize, events: &mut Events) {
    let mut done = 0;
    for url in text
        .contains("://")
        .then(|| URL.find_iter(text))
        .into_iter()
        .flatten()
    {
        class_link::expand(
            &text[done..url.start()],
            offset + done,
            as_text,
            as_code,
            events,
        );
        let link = [
            Target::Url(url.as_str()).start_link(),
            as_text(url.as_str().to_owned()),
            Event::End(TagEnd::Link),
        ];
        events.extend(link.map(|event| (event, offset + url.start())));
        done = url.end();
    }
    class_link::expand(&text[done..], offset + done, as_text, as_code, events);
}
