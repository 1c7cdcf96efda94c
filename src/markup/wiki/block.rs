//! What the start of a line decides: headings, lists, rules, preformatted text and paragraphs.

use std::ops::Range;

use pulldown_cmark::{Event, HeadingLevel, Tag};

use super::{Flow, Reader};

const LIST_MARKS: [char; 4] = ['*', '#', ':', ';'];

impl Reader<'_> {
    /// Reads the content of a page, a cell or a call-out.
    pub(super) fn blocks(&mut self, range: Range<usize>, flow: Flow) {
        self.flow = flow;
        let mut lines = self
            .spans
            .split(range.clone(), &["\n"])
            .into_iter()
            .peekable();
        let mut list = "";
        while let Some(line) = lines.next() {
            // The `#` of a cell such as `| # of items` is not at the start of its line.
            let is_mid_line = flow == Flow::Tight && !self.text[..line.start].ends_with('\n');
            let written = if is_mid_line { "" } else { self.slice(&line) };
            let marks = list_marks(written);
            // Code directly below an item is part of it, so that the numbering goes on after it.
            if list.is_empty() || !self.is_code_block(self.trim(line.clone())) {
                self.change_list(list, marks, line.start);
                list = marks;
            }
            if !marks.is_empty() {
                self.item(marks, line.start + marks.len()..line.end);
            } else if line.is_empty()
                || (written.starts_with("==") && written.trim_matches('=').is_empty())
            {
                self.before_block(line.start);
            } else if let Some((level, title)) = heading(written) {
                self.before_block(line.start);
                self.builder.start(
                    Tag::Heading {
                        level,
                        id: None,
                        classes: vec![],
                        attrs: vec![],
                    },
                    line.start,
                );
                self.finish_phrase(line.start + title.start..line.start + title.end);
            } else if written.len() >= 4 && written.bytes().all(|byte| byte == b'-') {
                self.before_block(line.start);
                self.builder.push(Event::Rule, line.start);
            } else if self.flow == Flow::Between && is_preformatted(written) {
                let rest = std::iter::from_fn(|| {
                    lines.next_if(|next| is_preformatted(&self.text[next.clone()]))
                });
                let end = rest.last().map_or(line.end, |last| last.end);
                self.code_block("", line.start..end);
            } else {
                if self.flow != Flow::Between && line.start > range.start {
                    self.builder.push(Event::SoftBreak, line.start);
                }
                self.inline(self.trim(line));
            }
        }
        self.change_list(list, "", range.end);
        self.before_block(range.end);
    }

    /// Ends the items that the marks `old` opened, and starts those of `new`.
    fn change_list(&mut self, old: &str, new: &str, offset: usize) {
        if old.is_empty() && new.is_empty() {
            return;
        }
        self.before_block(offset);
        let shared = old
            .bytes()
            .zip(new.bytes())
            .take_while(|(old, new)| old == new)
            .count();
        // A line whose marks are all open already is the next item of the innermost of them.
        let kept_items = shared.min(new.len().saturating_sub(1));
        for (depth, mark) in old.bytes().enumerate().skip(kept_items).rev() {
            self.builder.end(offset);
            if depth >= shared && matches!(mark, b'*' | b'#') {
                self.builder.end(offset);
            }
        }
        for (depth, mark) in new.char_indices().skip(kept_items) {
            match mark {
                // Authors indent with `:` far more often than they define, and a `<dl>` with no term is invalid.
                ':' => self.start_indent(offset),
                ';' => {
                    self.builder
                        .start_html("<div class=\"term\">".to_owned(), "</div>\n", offset)
                }
                _ => {
                    if depth >= shared {
                        self.builder
                            .start(Tag::List((mark == '#').then_some(1)), offset);
                    }
                    self.builder.start(Tag::Item, offset);
                }
            }
        }
    }

    fn start_indent(&mut self, offset: usize) {
        self.builder
            .start_html("<div class=\"indent\">".to_owned(), "</div>\n", offset);
    }

    fn item(&mut self, marks: &str, content: Range<usize>) {
        self.flow = Flow::Tight;
        if !marks.ends_with(';') {
            return self.inline(self.trim(content));
        }
        let colon = self.spans.find(content.clone(), &[": "]);
        self.builder.start(Tag::Strong, content.start);
        self.finish_phrase(content.start..colon.as_ref().map_or(content.end, |colon| colon.start));
        if let Some(colon) = colon {
            self.start_indent(colon.start);
            self.finish_phrase(colon.end..content.end);
        }
    }
}

fn list_marks(line: &str) -> &str {
    let marks = &line[..line.len() - line.trim_start_matches(LIST_MARKS).len()];
    // A row of stars is an ornament.
    if marks.len() > 3 && marks.len() == line.len() {
        ""
    } else {
        marks
    }
}

/// The level of `== Title ==`, and where its title is in the line.
fn heading(line: &str) -> Option<(HeadingLevel, Range<usize>)> {
    let (start, end) = (
        line.len() - line.trim_start_matches('=').len(),
        line.trim_end_matches('=').len(),
    );
    let level = HeadingLevel::try_from(start.min(6)).ok()?;
    // Authors miscount or forget the closing marks, but a lone `=` can start a line of prose.
    (start < end && (end < line.len() || start > 1)).then_some((level, start..end))
}

/// A leading space before markup is a slip far more often than a wish for fixed-width type.
fn is_preformatted(line: &str) -> bool {
    line.starts_with(' ')
        && !["[[", "[http", "```", "{{", "{|", "''", "</", "<br"]
            .iter()
            .any(|markup| line.contains(markup))
}
