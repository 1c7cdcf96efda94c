//! `{| … |}` tables. Their cells hold blocks and span rows, so they become HTML rather than table events.

use std::ops::Range;

use super::{Flow, Reader};
use crate::markup::allow_list;
use crate::markup::html_tag::HtmlTag;

struct Cell {
    /// `td`, `th` or `caption`.
    name: &'static str,
    attributes: Range<usize>,
    content: Range<usize>,
}

impl Reader<'_> {
    pub(super) fn table(&mut self, inside: Range<usize>) {
        self.before_block(inside.start);
        self.builder
            .start_html("<table>".to_owned(), "</table>\n", inside.start);
        for row in self.rows(inside.clone()) {
            let Some(first) = row.first() else { continue };
            let is_row = first.name != "caption";
            if is_row {
                self.builder
                    .start_html("<tr>".to_owned(), "</tr>\n", first.content.start);
            }
            row.into_iter().for_each(|cell| self.cell(cell));
            if is_row {
                self.builder.end(inside.end);
            }
        }
        self.builder.end(inside.end);
    }

    /// A caption is a row of its own.
    fn rows(&self, inside: Range<usize>) -> Vec<Vec<Cell>> {
        let (mut rows, mut row) = (Vec::new(), Vec::<Cell>::new());
        for line in self.spans.split(inside, &["\n"]).into_iter().skip(1) {
            let Range { start, end } = self.trim(line);
            let cells = |name, separators| {
                self.spans
                    .split(start + 1..end, separators)
                    .into_iter()
                    .map(move |cell| self.cell_of(name, cell))
            };
            match self.text.as_bytes()[start..end] {
                [b'|', b'-', ..] => rows.push(std::mem::take(&mut row)),
                [b'|', b'+', ..] => rows.push(vec![self.cell_of("caption", start + 2..end)]),
                [b'|', ..] => row.extend(cells("td", &["||"])),
                [b'!', ..] => row.extend(cells("th", &["!!", "||"])),
                [] => {}
                _ => match row.last_mut() {
                    Some(cell) => cell.content.end = end,
                    None => row.push(Cell {
                        name: "td",
                        attributes: start..start,
                        content: start..end,
                    }),
                },
            }
        }
        rows.push(row);
        rows
    }

    /// What precedes a single `|` is attributes, if it looks like them.
    fn cell_of(&self, name: &'static str, cell: Range<usize>) -> Cell {
        let are_attributes = |written: &str| {
            written.trim().is_empty() || (written.contains('=') && !written.contains(['<', '[']))
        };
        match self
            .spans
            .find(cell.clone(), &["|"])
            .filter(|bar| are_attributes(&self.text[cell.start..bar.start]))
        {
            Some(bar) => Cell {
                name,
                attributes: cell.start..bar.start,
                content: bar.end..cell.end,
            },
            None => Cell {
                name,
                attributes: cell.start..cell.start,
                content: cell,
            },
        }
    }

    fn cell(
        &mut self,
        Cell {
            name,
            attributes,
            content,
        }: Cell,
    ) {
        let start = allow_list::start_tag(
            name,
            &HtmlTag {
                attributes: self.slice(&attributes),
                ..HtmlTag::default()
            },
        );
        let end = match name {
            "th" => "</th>",
            "td" => "</td>",
            _ => "</caption>",
        };
        self.builder.start_html(start, end, content.start);
        self.blocks(self.trim(content.clone()), Flow::Tight);
        self.builder.end(content.end);
    }
}
