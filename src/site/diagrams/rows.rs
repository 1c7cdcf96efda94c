//! A tree that is drawn with one class a row, which keeps hundreds of classes readable, even on a
//! phone.

use super::{BASELINE_DROP, CHARACTER_WIDTH, opening_tag, push_after};
use crate::doc::ClassRef;
use crate::site::highlight::Highlighter;
use crate::site::html::push_escaped;

const ROW_HEIGHT: usize = 24;
const INDENT: usize = 20;
const LEFT_MARGIN: usize = 2;
/// How far right of the start of a name the line to its branches runs.
const TRUNK_INSET: usize = 5;
/// The room between the end of a line and the name that it leads to.
const LINE_GAP: usize = 4;
/// Generous guesses at the SVG of one row, so that a buffer seldom has to grow.
const BYTES_PER_LINE: usize = 20;
const BYTES_PER_LABEL: usize = 192;

/// Some text in a row.
pub struct Label<'a> {
    pub name: &'a str,
    pub suffix: &'static str,
    /// The class that it links to.
    pub target: Option<ClassRef>,
    pub is_dim: bool,
}

pub struct Rows<'a> {
    highlighter: &'a Highlighter<'a>,
    /// Path data for the lines to conforming parents and to heirs.
    solid_lines: String,
    /// Path data for the lines to non-conforming parents.
    dashed_lines: String,
    labels: String,
    /// Where the next label of the current row starts.
    x: usize,
    width: usize,
    height: usize,
    /// For the latest class at each depth, how far down the line to its branches has been drawn.
    trunk_ends: Vec<usize>,
}

impl<'a> Rows<'a> {
    pub fn new(highlighter: &'a Highlighter<'a>, row_count: usize) -> Self {
        Self {
            highlighter,
            solid_lines: String::with_capacity(row_count * BYTES_PER_LINE),
            dashed_lines: String::new(),
            labels: String::with_capacity(row_count * BYTES_PER_LABEL),
            x: 0,
            width: 0,
            height: 0,
            trunk_ends: Vec::new(),
        }
    }

    fn middle_of_row(&self) -> usize {
        self.height - ROW_HEIGHT / 2
    }

    /// Draws the line from the class that the new row hangs from: down, and then to the right.
    pub fn start_row(&mut self, depth: usize, is_conforming: bool) {
        self.height += ROW_HEIGHT;
        self.x = depth * INDENT + LEFT_MARGIN;
        let y = self.middle_of_row();
        self.trunk_ends.truncate(depth);
        if let Some(trunk_end) = self.trunk_ends.last_mut() {
            let path = if is_conforming {
                &mut self.solid_lines
            } else {
                &mut self.dashed_lines
            };
            push_after(path, "M", self.x - INDENT + TRUNK_INSET);
            push_after(path, " ", *trunk_end);
            push_after(path, "V", y);
            push_after(path, "H", self.x - LINE_GAP);
            *trunk_end = y;
        }
        self.trunk_ends.push(y + ROW_HEIGHT / 3);
    }

    pub fn add_label(&mut self, label: &Label) {
        let Highlighter { links, view, .. } = *self.highlighter;
        let address = label.target.and_then(|it| links.class_address(it, view));
        let baseline = self.middle_of_row() + BASELINE_DROP;
        let svg = &mut self.labels;
        if let Some(address) = address {
            svg.push_str("<a href=\"");
            self.highlighter.push_href(address, svg);
            svg.push_str("\">");
        }
        push_after(svg, "<text x=\"", self.x);
        push_after(svg, "\" y=\"", baseline);
        if label.is_dim {
            svg.push_str("\" class=\"dim");
        }
        svg.push_str("\">");
        push_escaped(svg, label.name);
        svg.extend([label.suffix, "</text>"]);
        if address.is_some() {
            svg.push_str("</a>");
        }
        self.x += (label.name.len() + label.suffix.len() + 1) * CHARACTER_WIDTH;
        self.width = self.width.max(self.x);
    }

    /// `label` must be escaped.
    pub fn push_svg(self, label: &str, svg: &mut String) {
        svg.push_str(&opening_tag(self.width, self.height, label));
        svg.extend(["<path d=\"", &self.solid_lines, "\"/>"]);
        if !self.dashed_lines.is_empty() {
            svg.push_str("<path stroke-dasharray=\"3\" d=\"");
            svg.extend([&self.dashed_lines, "\"/>"]);
        }
        svg.extend([&self.labels, "</svg>"]);
    }
}
