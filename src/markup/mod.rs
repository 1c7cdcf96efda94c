//! Eiffel-View markup, Markdown and eiffel.org's wiki format, all read into one stream of `pulldown_cmark` events.

mod allow_list;
pub mod anchor;
mod autolink;
mod builder;
pub mod class_link;
mod document;
pub mod eiffel_view;
mod front_matter;
mod html_tag;
pub mod markdown;
mod target;
#[cfg(test)]
pub mod testing;
pub mod wiki;

pub use document::{Document, Fault, Properties};
pub use target::{Target, UrlKind};

/// Events, each with its byte offset in the text that was parsed.
///
/// `Html` and `InlineHtml` events are trusted: a parser passes its author's HTML through the allow-list first.
pub type Events = Vec<(pulldown_cmark::Event<'static>, usize)>;
