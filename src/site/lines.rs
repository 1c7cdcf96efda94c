//! Copies a source text to HTML, escaped, with an anchor at the start of each line.

use super::html::push_number;

pub struct Lines<'a> {
    text: &'a str,
    pub written: usize,
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn start(text: &'a str, html: &mut String) -> Self {
        let mut lines = Self {
            text,
            written: 0,
            number: 0,
        };
        lines.start_line(html);
        lines
    }

    fn start_line(&mut self, html: &mut String) {
        self.number += 1;
        html.push_str("<span id=\"L");
        push_number(html, self.number);
        html.push_str("\"></span>");
    }

    /// A word has nothing to escape.
    pub fn write_word_to(&mut self, end: u32, html: &mut String) {
        html.push_str(&self.text[self.written..end as usize]);
        self.written = end as usize;
    }

    pub fn write_to(&mut self, end: u32, html: &mut String) {
        let (bytes, end) = (self.text.as_bytes(), end as usize);
        while let Some(length) = find_special(&bytes[self.written..end]) {
            let at = self.written + length;
            html.push_str(&self.text[self.written..at]);
            self.written = at + 1;
            match bytes[at] {
                b'<' => html.push_str("&lt;"),
                b'>' => html.push_str("&gt;"),
                b'&' => html.push_str("&amp;"),
                _ if self.written == bytes.len() => html.push('\n'),
                _ => {
                    html.push('\n');
                    self.start_line(html);
                }
            }
        }
        html.push_str(&self.text[self.written..end]);
        self.written = end;
    }
}

/// Most runs are a few blanks, where a plain loop wins. Comments, strings and tables of numbers are long.
fn find_special(run: &[u8]) -> Option<usize> {
    if run.len() < 24 {
        return run
            .iter()
            .position(|byte| matches!(byte, b'\n' | b'<' | b'>' | b'&'));
    }
    let first = memchr::memchr3(b'\n', b'<', b'>', run);
    memchr::memchr(b'&', &run[..first.unwrap_or(run.len())]).or(first)
}
