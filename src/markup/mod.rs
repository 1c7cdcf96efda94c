//! Eiffel-View markup, Markdown and eiffel.org's wiki format, all read into one stream of
//! `pulldown_cmark` events.

mod allow_list;
pub mod anchor;
mod author_html;
mod autolink;
mod builder;
pub mod class_link;
mod document;
pub mod eiffel_view;
pub mod emoji;
mod events;
mod front_matter;
mod html_tag;
mod image_look;
pub mod markdown;
pub mod plain;
mod target;
#[cfg(test)]
pub mod testing;
mod trailing_blanks;
pub mod wiki;

pub use autolink::find_address;
pub use document::{Document, Properties};
pub use events::{Events, as_code_block};
pub use image_look::{ImageLook, Scheme};
pub use target::{Target, UrlKind};
