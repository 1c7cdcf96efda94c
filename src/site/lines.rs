//! Copies a source text to HTML piece by piece, escaped, with an anchor at the start of each line.

use super::html::push_number;

pub struct Lines<'a> {
    text: &'a str,
    /// How much of the text has been copied.
    written: usize,
    line_number: usize,
    /// The offset of the next line break or character that needs escaping, or else the length of the
    /// text. Most pieces end before it, and so need no look.
    next_special: usize,
    /// The same for `&` alone, since `memchr` looks for three bytes at most.
    next_ampersand: usize,
}

impl<'a> Lines<'a> {
    pub fn start(text: &'a str, html: &mut String) -> Self {
        let mut lines = Self {
            text,
            written: 0,
            line_number: 0,
            next_special: 0,
            next_ampersand: 0,
        };
        lines.find_next_ampersand();
        lines.find_next_special();
        lines.start_line(html);
        lines
    }

    /// The element is empty and CSS shows its number, so text that a reader copies is exactly the
    /// file's. Its name is the shortest there is, since a large site has half a million lines.
    fn start_line(&mut self, html: &mut String) {
        self.line_number += 1;
        html.push_str("<u id=\"L");
        push_number(html, self.line_number);
        html.push_str("\"></u>");
    }

    /// Copies up to the offset `end`.
    #[inline]
    pub fn write_to(&mut self, end: usize, html: &mut String) {
        while self.next_special < end {
            self.write_past_special(html);
        }
        html.push_str(&self.text[self.written..end]);
        self.written = end;
    }

    fn write_past_special(&mut self, html: &mut String) {
        let special = self.next_special;
        html.push_str(&self.text[self.written..special]);
        self.written = special + 1;
        match self.text.as_bytes()[special] {
            b'<' => html.push_str("&lt;"),
            b'>' => html.push_str("&gt;"),
            b'&' => {
                html.push_str("&amp;");
                self.find_next_ampersand();
            }
            _ => self.end_line(html),
        }
        self.find_next_special();
    }

    fn find_next_ampersand(&mut self) {
        let rest = &self.text.as_bytes()[self.written..];
        self.next_ampersand = self.written + memchr::memchr(b'&', rest).unwrap_or(rest.len());
    }

    fn find_next_special(&mut self) {
        let before_ampersand = &self.text.as_bytes()[self.written..self.next_ampersand];
        let distance = memchr::memchr3(b'\n', b'<', b'>', before_ampersand);
        self.next_special = self.written + distance.unwrap_or(before_ampersand.len());
    }

    /// No line starts after the file's last line break.
    fn end_line(&mut self, html: &mut String) {
        html.push('\n');
        if self.written < self.text.len() {
            self.start_line(html);
        }
    }
}
