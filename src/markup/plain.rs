//! Plain text, which keeps its lines and indents. Only its web addresses become links.

use pulldown_cmark::Event;

use super::autolink;
use super::events::Events;
use crate::support::text;

/// Each run of lines is a block of its own, so that a long text can be divided between them.
pub fn parse(text: &str) -> Events {
    let mut events = Events::new();
    let tidy = text::without_trailing_blanks(text);
    for block in tidy.split("\n\n").map(|block| block.trim_matches('\n')) {
        if !block.is_empty() {
            events.push((Event::Html("<pre class=\"plain\">".into()), 0));
            autolink::expand_addresses(block, &mut events);
            events.push((Event::Html("</pre>\n".into()), 0));
        }
    }
    events
}
