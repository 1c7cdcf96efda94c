//! `{| … |}` tables. Their cells can hold blocks and span rows, which Markdown's cannot, so they
//! become HTML rather than table events.

use std::ops::Range;

use super::reader::{Flow, WikiReader};
use crate::markup::allow_list;
use crate::markup::html_tag::HtmlTag;

/// What stands directly in a table.
enum TablePart {
    Caption(Cell),
    Row(Vec<Cell>),
}

struct Cell {
    kind: CellKind,
    attributes: Range<usize>,
    content: Range<usize>,
}

#[derive(Clone, Copy)]
enum CellKind {
    Data,
    Header,
    Caption,
}

impl Cell {
    fn without_attributes(kind: CellKind, content: Range<usize>) -> Self {
        Self {
            kind,
            attributes: content.start..content.start,
            content,
        }
    }
}

impl WikiReader<'_> {
    /// Reads what lies between `{|` and `|}`.
    pub(super) fn read_table(&mut self, inside: Range<usize>) {
        self.prepare_for_block(inside.start);
        self.builder
            .start_html("<table>", "</table>\n", inside.start);
        for part in self.parts_of_table(inside.clone()) {
            match part {
                TablePart::Caption(caption) => self.read_cell(caption),
                TablePart::Row(cells) => self.read_row(cells, inside.end),
            }
        }
        self.builder.end(inside.end);
    }

    /// A row with no cells is left out.
    fn read_row(&mut self, cells: Vec<Cell>, table_end: usize) {
        let Some(first) = cells.first() else {
            return;
        };
        self.builder
            .start_html("<tr>", "</tr>\n", first.content.start);
        for cell in cells {
            self.read_cell(cell);
        }
        self.builder.end(table_end);
    }

    fn read_cell(&mut self, cell: Cell) {
        let (name, end_tag) = match cell.kind {
            CellKind::Data => ("td", "</td>"),
            CellKind::Header => ("th", "</th>"),
            CellKind::Caption => ("caption", "</caption>"),
        };
        let tag = HtmlTag {
            attributes: self.slice(&cell.attributes),
            ..HtmlTag::named(name)
        };
        let start_tag = allow_list::start_tag(name, &tag);
        self.builder
            .start_html(&start_tag, end_tag, cell.content.start);
        self.read_blocks(self.trim(cell.content.clone()), Flow::ItemStart);
        self.builder.end(cell.content.end);
    }

    /// Finds the captions, rows and cells. `|-` starts a row, `|+` a caption, `|` data cells and `!`
    /// header cells.
    fn parts_of_table(&self, inside: Range<usize>) -> Vec<TablePart> {
        let mut parts = Vec::new();
        let mut row: Vec<Cell> = Vec::new();
        // The first line holds the table's own attributes, which are ignored.
        for line in self.spans.split(inside, &["\n"]).into_iter().skip(1) {
            let Range { start, end } = self.trim(line);
            let written = &self.text[start..end];
            if written.is_empty() {
                continue;
            }
            if written.starts_with("|-") {
                parts.push(TablePart::Row(row));
                row = Vec::new();
            } else if written.starts_with("|+") {
                let caption = self.cell_in(CellKind::Caption, start + "|+".len()..end);
                parts.push(TablePart::Caption(caption));
            } else if written.starts_with('|') {
                row.extend(self.cells_in(CellKind::Data, start + "|".len()..end, &["||"]));
            } else if written.starts_with('!') {
                row.extend(self.cells_in(CellKind::Header, start + "!".len()..end, &["!!", "||"]));
            } else if let Some(continued) = row.last_mut() {
                continued.content.end = end;
            } else {
                row.push(Cell::without_attributes(CellKind::Data, start..end));
            }
        }
        parts.push(TablePart::Row(row));
        parts
    }

    fn cells_in(&self, kind: CellKind, line: Range<usize>, separators: &[&str]) -> Vec<Cell> {
        let ranges = self.spans.split(line, separators);
        ranges
            .into_iter()
            .map(|range| self.cell_in(kind, range))
            .collect()
    }

    /// The cell that is written as `content` or as `attributes | content`.
    fn cell_in(&self, kind: CellKind, range: Range<usize>) -> Cell {
        if let Some(bar) = self.spans.find(range.clone(), &["|"])
            && looks_like_attributes(&self.text[range.start..bar.start])
        {
            return Cell {
                kind,
                attributes: range.start..bar.start,
                content: bar.end..range.end,
            };
        }
        Cell::without_attributes(kind, range)
    }
}

fn looks_like_attributes(written: &str) -> bool {
    let has_markup = written.contains(['<', '[']);
    written.trim().is_empty() || (written.contains('=') && !has_markup)
}
