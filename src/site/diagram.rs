//! An inheritance tree as inline SVG. One class a row keeps hundreds of classes readable, even on a
//! phone.

use super::highlight::Highlighter;
use super::html::{Html, push_escaped, push_number};
use crate::model::Branch;

// All lengths are in pixels.
const ROW_HEIGHT: usize = 24;
const INDENT: usize = 20;
const LEFT_MARGIN: usize = 2;
/// The advance of a monospace character at the diagram's font size of 13, rounded up.
const CHARACTER_WIDTH: usize = 8;
/// How far below the middle of its row a name's baseline lies.
const BASELINE_DROP: usize = 4;
/// How far right of the start of a name the line to its branches runs.
const TRUNK_INSET: usize = 5;
/// The room between the end of a line and the name that it leads to.
const LINE_GAP: usize = 4;

/// A generous guess at the SVG of one linked name, so that its buffer seldom has to grow.
const BYTES_PER_NAME: usize = 160;

#[derive(Default)]
struct Drawing {
    /// Path data for the lines to conforming parents and to heirs.
    solid_lines: String,
    /// Path data for the lines to non-conforming parents.
    dashed_lines: String,
    names: String,
    width: usize,
    /// For the latest class at each depth, how far down the line to its branches has been drawn.
    trunk_ends: Vec<usize>,
}

pub fn tree(rows: &[Branch], label: &str, highlighter: &Highlighter) -> Html {
    let mut drawing = Drawing::default();
    drawing.names.reserve(rows.len() * BYTES_PER_NAME);
    for (index, row) in rows.iter().enumerate() {
        let x = row.depth * INDENT + LEFT_MARGIN;
        let y = index * ROW_HEIGHT + ROW_HEIGHT / 2;
        drawing.connect(row, x, y);
        drawing.name(row, x, y, highlighter);
    }
    let Drawing {
        solid_lines,
        dashed_lines,
        names,
        width,
        ..
    } = drawing;
    let height = rows.len() * ROW_HEIGHT;
    let mut svg = format!(
        "<svg width=\"{width}\" height=\"{height}\" role=\"group\" aria-label=\"{label}\">"
    );
    svg.extend(["<path d=\"", &solid_lines, "\"/>"]);
    if !dashed_lines.is_empty() {
        svg.extend(["<path stroke-dasharray=\"3\" d=\"", &dashed_lines, "\"/>"]);
    }
    svg.extend([&names, "</svg>"]);
    Html(svg)
}

impl Drawing {
    /// Draws the line from the class that `row` hangs from: down to `y`, then right to just before
    /// `x`.
    fn connect(&mut self, row: &Branch, x: usize, y: usize) {
        self.trunk_ends.truncate(row.depth);
        if let Some(trunk_end) = self.trunk_ends.last_mut() {
            let path = if row.is_conforming {
                &mut self.solid_lines
            } else {
                &mut self.dashed_lines
            };
            push_after(path, "M", x - INDENT + TRUNK_INSET);
            push_after(path, " ", *trunk_end);
            push_after(path, "V", y);
            push_after(path, "H", x - LINE_GAP);
            *trunk_end = y;
        }
        self.trunk_ends.push(y + ROW_HEIGHT / 3);
    }

    fn name(&mut self, row: &Branch, x: usize, y: usize, highlighter: &Highlighter) {
        let model = highlighter.links.model;
        let suffix = match row.class {
            None => " (not shown)",
            Some(_) if row.is_repeat => " …",
            Some(class) if model.syntax(class).is_deferred => "*",
            Some(_) => "",
        };
        self.width = self
            .width
            .max(x + (row.name.len() + suffix.len() + 1) * CHARACTER_WIDTH);

        // The root is the class of this page, so it is no link.
        let named = row.class.or_else(|| model.referent(row.written?));
        let target = named
            .filter(|_| row.depth > 0)
            .and_then(|class| highlighter.links.class_address(class, highlighter.view));
        let svg = &mut self.names;
        if let Some(target) = target {
            svg.push_str("<a href=\"");
            highlighter.push_href(target, svg);
            svg.push_str("\">");
        }
        push_after(svg, "<text x=\"", x);
        push_after(svg, "\" y=\"", y + BASELINE_DROP);
        let is_dim = row.is_repeat || row.class.is_none();
        svg.push_str(if is_dim { "\" class=\"dim\">" } else { "\">" });
        push_escaped(svg, row.name);
        svg.extend([suffix, "</text>"]);
        if target.is_some() {
            svg.push_str("</a>");
        }
    }
}

/// Appends `lead` and then `number`.
fn push_after(text: &mut String, lead: &str, number: usize) {
    text.push_str(lead);
    push_number(text, number);
}
