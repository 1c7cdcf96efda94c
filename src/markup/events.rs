//! The stream that every markup is read into, and short ways to make its commonest events.

use pulldown_cmark::{CodeBlockKind, Event, HeadingLevel, Tag, TagEnd};

/// Events, each with its byte offset in the text that was parsed.
///
/// `Html` and `InlineHtml` events are trusted: a reader passes its author's HTML through the
/// allow-list first.
pub type Events = Vec<(Event<'static>, usize)>;

/// Makes the event for a run of text. `as_text` and `as_code` are the usual choices.
pub type MakeEvent = fn(&str) -> Event<'static>;

pub fn as_text(text: &str) -> Event<'static> {
    Event::Text(text.to_owned().into())
}

pub fn as_code(text: &str) -> Event<'static> {
    Event::Code(text.to_owned().into())
}

/// The whole of `text` as one code block, with none of its markup read.
pub fn as_code_block(text: &str, kind: CodeBlockKind<'static>) -> Events {
    vec![
        (Event::Start(Tag::CodeBlock(kind)), 0),
        (as_text(text), 0),
        (Event::End(TagEnd::CodeBlock), 0),
    ]
}

/// A heading that has no id yet.
pub fn heading_tag(level: HeadingLevel) -> Tag<'static> {
    Tag::Heading {
        level,
        id: None,
        classes: Vec::new(),
        attrs: Vec::new(),
    }
}
