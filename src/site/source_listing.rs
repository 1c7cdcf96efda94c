//! A class's whole text as HTML, with an anchor at each line and at each declaration.

use super::highlight::Highlighter;
use super::lines::Lines;
use crate::doc::{Code, Role};

/// The listing is about this many times as long as the text. Reserving that saves copying it as it
/// grows.
const GROWTH: usize = 4;

pub fn push_source_listing(code: &Code, highlighter: &Highlighter, html: &mut String) {
    html.reserve(code.text.len() * GROWTH);
    let mut lines = Lines::start(&code.text, html);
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
        lines.write_to(bytes.start, html);
        let closing_tag = highlighter.open(role, &code.text[bytes.clone()], html);
        lines.write_to(bytes.end, html);
        html.push_str(closing_tag);
    }
    lines.write_to(code.text.len(), html);
}
