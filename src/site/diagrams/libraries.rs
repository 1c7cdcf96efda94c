//! A library on the left, and the libraries that it uses to the right of their users.

use super::layers::{self, Slot};
use super::{BASELINE_DROP, CHARACTER_WIDTH, opening_tag, push_after};
use crate::site::html::{Html, escaped};

const ROW_HEIGHT: usize = 34;
const BOX_HEIGHT: usize = 24;
const BOX_PADDING: usize = 8;
const COLUMN_GAP: usize = 40;
/// Keeps the outermost strokes inside the picture.
const MARGIN: usize = 2;

pub struct LibraryBox<'a> {
    pub name: &'a str,
    pub href: Option<Html>,
}

/// Where a column stands.
#[derive(Clone, Copy, Default)]
struct Frame {
    left: usize,
    right: usize,
    top: usize,
}

impl Frame {
    fn middle_of(self, position: usize) -> usize {
        self.top + position * ROW_HEIGHT + ROW_HEIGHT / 2
    }
}

/// The first box is the library itself. `uses(a, b)` says whether the box `a` uses the box `b`,
/// directly or not.
pub fn libraries(boxes: &[LibraryBox], uses: impl Fn(usize, usize) -> bool) -> Html {
    let columns = layers::columns(boxes.len(), uses);
    let height = columns.iter().map(Vec::len).max().unwrap_or(0) * ROW_HEIGHT;
    let mut lines = String::new();
    let mut shapes = String::new();
    let mut previous = Frame::default();
    let mut left = MARGIN;
    for column in &columns {
        let frame = Frame {
            left,
            right: left + column_width(column, boxes),
            top: (height - column.len() * ROW_HEIGHT) / 2,
        };
        for (position, slot) in column.iter().enumerate() {
            let y = frame.middle_of(position);
            push_lines_to(slot, y, previous, frame, &mut lines);
            if !slot.is_passage {
                push_box(&boxes[slot.node], y, frame, &mut shapes);
            }
        }
        previous = frame;
        left = frame.right + COLUMN_GAP;
    }
    let mut svg = opening_tag(previous.right + MARGIN, height, "Libraries used");
    svg.extend(["<path d=\"", &lines, "\"/>", &shapes, "</svg>"]);
    Html(svg)
}

fn column_width(column: &[Slot], boxes: &[LibraryBox]) -> usize {
    let named = column.iter().filter(|slot| !slot.is_passage);
    let longest = named.map(|slot| boxes[slot.node].name.len()).max();
    longest.unwrap_or(0) * CHARACTER_WIDTH + 2 * BOX_PADDING
}

fn push_lines_to(slot: &Slot, y: usize, previous: Frame, frame: Frame, lines: &mut String) {
    let bend = previous.right + COLUMN_GAP / 2;
    for &source in &slot.sources {
        let start = previous.middle_of(source);
        let (from, to) = (previous.right, frame.left);
        lines.push_str(&format!(
            "M{from} {start}C{bend} {start} {bend} {y} {to} {y}"
        ));
    }
    if slot.is_passage {
        push_after(lines, "H", frame.right);
    }
}

fn push_box(library: &LibraryBox, y: usize, frame: Frame, svg: &mut String) {
    let Frame { left, right, .. } = frame;
    let (top, width) = (y - BOX_HEIGHT / 2, right - left);
    let (text_start, baseline) = (left + BOX_PADDING, y + BASELINE_DROP);
    let name = escaped(library.name);
    let shape = format!(
        "<rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{BOX_HEIGHT}\" rx=\"5\"/>\
         <text x=\"{text_start}\" y=\"{baseline}\">{name}</text>"
    );
    match &library.href {
        Some(Html(href)) => svg.extend(["<a href=\"", href, "\">", &shape, "</a>"]),
        None => svg.push_str(&shape),
    }
}
