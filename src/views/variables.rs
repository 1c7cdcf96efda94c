//! The values of a filter's variables that take some working out.

use super::compose::Node;
use super::filter::Filter;
use crate::doc::Note;

pub const GENERATOR: &str = concat!("el_eiffel ", env!("CARGO_PKG_VERSION"));

const SHORTEST_FENCE: usize = 3;

/// `$feature$`. It serves as an anchor, so `infix "+"` becomes `infix_2b`.
pub fn feature(name: &str) -> String {
    let mut anchor = String::with_capacity(name.len());
    for character in name.chars() {
        if character.is_alphanumeric() || character == '_' {
            anchor.push(character.to_ascii_lowercase());
        } else if character != '"' && !character.is_whitespace() {
            anchor.push_str(&format!("_{:x}", u32::from(character)));
        }
    }
    anchor
}

/// `$html_meta$`: one element for each note. Where the filter has no escape for a character that
/// would end the attribute, HTML's own is used.
pub fn html_meta(notes: &[Note], filter: &Filter) -> String {
    let attribute = |text: &str| {
        let words: Vec<_> = text.split_whitespace().collect();
        let mut escaped = String::new();
        for character in words.join(" ").chars() {
            match (filter.escape(character), character) {
                (Some(escape), _) => escaped.push_str(escape),
                (None, '"') => escaped.push_str("&quot;"),
                (None, '&') => escaped.push_str("&amp;"),
                (None, '<') => escaped.push_str("&lt;"),
                (None, '>') => escaped.push_str("&gt;"),
                (None, _) => escaped.push(character),
            }
        }
        escaped
    };
    let element = |note: &Note| {
        let (name, content) = (attribute(&note.tag), attribute(&note.markup));
        format!("<meta name=\"{name}\" content=\"{content}\"/>\n")
    };
    notes.iter().map(element).collect()
}

/// `$fence$`: more backquotes than any run of them in `nodes`, which thus cannot end a code block
/// of Markdown.
pub fn fence(nodes: &[Node]) -> String {
    let mut longest = 0;
    longest_backquote_run(nodes, &mut 0, &mut longest);
    "`".repeat(SHORTEST_FENCE.max(longest + 1))
}

/// A run may go on from one word to the next, since a stray backquote is a symbol by itself.
fn longest_backquote_run(nodes: &[Node], current: &mut usize, longest: &mut usize) {
    for node in nodes {
        match node {
            Node::Part(_, contents) => longest_backquote_run(contents, current, longest),
            Node::Space(_) => *current = 0,
            Node::Word(_, text) => {
                for byte in text.bytes() {
                    *current = if byte == b'`' { *current + 1 } else { 0 };
                    *longest = (*longest).max(*current);
                }
            }
        }
    }
}
