//! Diagrams as inline SVG, with links. Their colours and fonts come from the style sheet.

mod forest;
mod layers;
mod libraries;
mod rows;
mod tree;

pub use forest::forest;
pub use libraries::{LibraryBox, libraries};
pub use tree::push_tree;

use super::html::push_number;

// All lengths in this folder are in pixels.

/// The advance of a monospace character at the diagrams' font size of 13, rounded up.
const CHARACTER_WIDTH: usize = 8;
/// How far below the middle of its row a name's baseline lies.
const BASELINE_DROP: usize = 4;

/// `label` must be escaped.
fn opening_tag(width: usize, height: usize, label: &str) -> String {
    format!("<svg width=\"{width}\" height=\"{height}\" role=\"group\" aria-label=\"{label}\">")
}

/// Appends `lead` and then `number`.
fn push_after(text: &mut String, lead: &str, number: usize) {
    text.push_str(lead);
    push_number(text, number);
}
