//! A class's whole text as HTML, with an anchor at each line and at each declaration.

use rustc_hash::FxHashSet;

use super::highlight::Highlighter;
use super::lines::Lines;
use crate::doc::{Code, Role};

/// The listing is about this many times as long as the text. Reserving that saves copying it as it
/// grows.
const GROWTH: usize = 4;

pub fn push_source_listing(code: &Code, highlighter: &Highlighter, html: &mut String) {
    html.reserve(code.text.len() * GROWTH);
    let mut lines = Lines::start(&code.text, html);
    let mut linked = FxHashSet::default();
    let mut marks = code.marks().peekable();
    while let Some((mut bytes, role)) = marks.next() {
        // Keywords or comments with only blanks between them share one element.
        while matches!(role, Role::Keyword | Role::Comment)
            && let Some((next, _)) = marks.next_if(|(next, next_role)| {
                *next_role == role
                    && code.text[bytes.end..next.start]
                        .trim_ascii_start()
                        .is_empty()
            })
        {
            bytes.end = next.end;
        }
        let word = &code.text[bytes.clone()];
        lines.write_to(bytes.start, html);
        // A link to the web is long, so `site.js` copies it from a class's first mention to the others.
        let role = match role {
            Role::Class(Some(class))
                if highlighter.links.is_on_the_web(*class) && !linked.insert((*class, word)) =>
            {
                &Role::Class(None)
            }
            _ => role,
        };
        let closing_tag = highlighter.open(role, word, html);
        lines.write_to(bytes.end, html);
        html.push_str(closing_tag);
    }
    lines.write_to(code.text.len(), html);
}
