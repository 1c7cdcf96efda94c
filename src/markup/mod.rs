//! Eiffel-View markup, Markdown and eiffel.org's wiki format, all read into one stream of `pulldown_cmark` events.

pub mod class_link;
mod target;

pub use target::{Target, UrlKind};

/// Events, each with its byte offset in the text that was parsed.
///
/// `Html` and `InlineHtml` events are trusted: a parser passes its author's HTML through the allow-list first.
pub type Events = Vec<(pulldown_cmark::Event<'static>, usize)>;
