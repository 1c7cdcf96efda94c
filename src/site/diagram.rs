//! An inheritance tree as inline SVG. One class a row keeps hundreds of classes readable, even on a phone.

use super::code::Highlighter;
use super::html::{Html, push_escaped, push_number};
use crate::model::Branch;

const ROW: usize = 24;
const INDENT: usize = 20;
/// The advance of a monospace character at the diagram's font size of 13, rounded up.
const CHARACTER: usize = 8;

pub fn tree(
    rows: &[Branch],
    label: &str,
    highlighter: &Highlighter,
    is_deferred: impl Fn(&Branch) -> bool,
) -> Html {
    let (mut solid, mut dashed, mut texts) = (
        String::with_capacity(rows.len() * 16),
        String::new(),
        String::with_capacity(rows.len() * 160),
    );
    // The row of the latest class at each depth, where the lines to its branches start.
    let mut line_starts: Vec<usize> = Vec::new();
    let mut width = 0;
    for (index, row) in rows.iter().enumerate() {
        let (x, middle) = (row.depth * INDENT + 2, index * ROW + ROW / 2);
        line_starts.truncate(row.depth);
        if let Some(top) = line_starts.last_mut() {
            let path = if row.is_conforming {
                &mut solid
            } else {
                &mut dashed
            };
            for (command, number) in [
                ('M', x - INDENT + 5),
                (' ', *top),
                ('V', middle),
                ('H', x - 4),
            ] {
                path.push(command);
                push_number(path, number);
            }
            *top = middle;
        }
        line_starts.push(middle + ROW / 3);

        let href = match row.class {
            _ if index == 0 => None,
            Some(class) => Some(highlighter.class_href(class)),
            None => highlighter.type_href(row.written_in, row.name),
        };
        let suffix = match row.class {
            None => " (not shown)",
            Some(_) if row.is_repeat => " …",
            Some(_) if is_deferred(row) => "*",
            Some(_) => "",
        };
        width = width.max(x + (row.name.len() + suffix.len() + 1) * CHARACTER);
        href.iter()
            .for_each(|href| texts.extend(["<a href=\"", href, "\">"]));
        for (before, number) in [("<text x=\"", x), ("\" y=\"", middle + 4)] {
            texts.push_str(before);
            push_number(&mut texts, number);
        }
        texts.push_str(if row.is_repeat || row.class.is_none() {
            "\" class=\"dim\">"
        } else {
            "\">"
        });
        push_escaped(&mut texts, row.name);
        texts.extend([
            suffix,
            if href.is_some() {
                "</text></a>"
            } else {
                "</text>"
            },
        ]);
    }
    let height = rows.len() * ROW;
    let dashed = if dashed.is_empty() {
        dashed
    } else {
        format!("<path stroke-dasharray=\"3\" d=\"{dashed}\"/>")
    };
    Html(format!(
        "<svg width=\"{width}\" height=\"{height}\" role=\"group\" aria-label=\"{label}\"><path d=\"{solid}\"/>{dashed}{texts}</svg>"
    ))
}
