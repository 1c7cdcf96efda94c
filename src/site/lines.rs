//! Copies a source text to HTML piece by piece, escaped, with an anchor at the start of each line.

use super::html::push_number;

/// Below this length a plain loop finds a byte sooner than `memchr` does. Most runs are a few
/// blanks.
const SHORT_RUN: usize = 24;

pub struct Lines<'a> {
    text: &'a str,
    /// How much of the text has been copied.
    pub written: usize,
    line_number: usize,
}

impl<'a> Lines<'a> {
    pub fn start(text: &'a str, html: &mut String) -> Self {
        let mut lines = Self {
            text,
            written: 0,
            line_number: 0,
        };
        lines.start_line(html);
        lines
    }

    /// The element is empty and CSS shows its number, so text that a reader copies is exactly the
    /// file's.
    fn start_line(&mut self, html: &mut String) {
        self.line_number += 1;
        html.push_str("<span id=\"L");
        push_number(html, self.line_number);
        html.push_str("\"></span>");
    }

    /// Copies up to the offset `end`.
    pub fn write_to(&mut self, end: usize, html: &mut String) {
        let bytes = self.text.as_bytes();
        while let Some(distance) = find_special(&bytes[self.written..end]) {
            let special = self.written + distance;
            html.push_str(&self.text[self.written..special]);
            self.written = special + 1;
            match bytes[special] {
                b'<' => html.push_str("&lt;"),
                b'>' => html.push_str("&gt;"),
                b'&' => html.push_str("&amp;"),
                _ => self.end_line(html),
            }
        }
        html.push_str(&self.text[self.written..end]);
        self.written = end;
    }

    /// No line starts after the file's last line break.
    fn end_line(&mut self, html: &mut String) {
        html.push('\n');
        if self.written < self.text.len() {
            self.start_line(html);
        }
    }
}

/// The offset of the first line break or character that needs escaping.
fn find_special(run: &[u8]) -> Option<usize> {
    if run.len() < SHORT_RUN {
        return run
            .iter()
            .position(|byte| matches!(byte, b'\n' | b'<' | b'>' | b'&'));
    }
    // `memchr` looks for three bytes at most, so `&` takes a second search.
    let other_special = memchr::memchr3(b'\n', b'<', b'>', run);
    let before_it = &run[..other_special.unwrap_or(run.len())];
    memchr::memchr(b'&', before_it).or(other_special)
}
