//! The lines of a text, each with its indent, and what can be told of one from its look.

/// A tab reaches the next multiple of this many columns.
pub const TAB_COLUMNS: usize = 4;
/// A longer number before a full stop is more likely to be a year that ends a sentence.
const MOST_DIGITS_IN_MARKER: usize = 3;
const BULLETS: [&str; 4] = ["*", "-", "+", "•"];
const FENCES: [&str; 2] = ["```", "~~~"];
/// Prose has none of these, but most code, tables and drawings have one within a few lines.
const SIGNS_OF_CODE: [&str; 11] = [
    "    ", "+--", ":=", "->", "=>", "/=", " = ", "</", "/>", "::", "\t",
];
const FIRST_WORDS_OF_CODE: [&str; 9] = [
    "create ",
    "across ",
    "if attached ",
    "feature",
    "inherit",
    "class ",
    "-- ",
    "$ ",
    "#",
];
const FEWEST_WORDS_IN_PROSE: usize = 4;
/// A line of this many bytes was probably ended for want of room.
const SHORTEST_FULL_LINE: usize = 60;

#[derive(Clone, Copy)]
pub struct MarkupLine<'a> {
    /// With its indent, but without the blanks at its end.
    pub written: &'a str,
    /// What follows the indent. It is empty for a blank line.
    pub content: &'a str,
    /// The offset of `written` in the text.
    pub start: usize,
    /// In columns.
    pub indent: usize,
    marker: Option<Marker>,
}

/// The `* `, `1. `, `1 - ` or the like that starts a list item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Marker {
    /// `None` for a bullet.
    pub number: Option<u64>,
    /// In bytes, with the blank after it.
    pub length: usize,
    pub style: MarkerStyle,
}

/// Any style but the usual one may also start a line of prose, so it takes two to make a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MarkerStyle {
    Usual,
    /// `(1)`.
    NumberInParentheses,
    /// `a)` or `(a)`.
    Letter,
    /// The letter `o` as a bullet.
    Ring,
}

pub fn split(text: &str) -> Vec<MarkupLine<'_>> {
    let mut lines = Vec::new();
    let mut start = 0;
    for whole in text.split('\n') {
        let written = whole.trim_end();
        let content = written.trim_start_matches([' ', '\t']);
        let blanks = written[..written.len() - content.len()].bytes();
        let mut line = MarkupLine {
            written,
            content,
            start,
            indent: blanks.fold(0, column_after),
            marker: None,
        };
        line.marker = line.usual_marker().or_else(|| line.unusual_marker());
        lines.push(line);
        start += whole.len() + "\n".len();
    }
    for style in [
        MarkerStyle::NumberInParentheses,
        MarkerStyle::Letter,
        MarkerStyle::Ring,
    ] {
        let mut marked = lines
            .iter_mut()
            .filter(|line| line.marker.is_some_and(|marker| marker.style == style));
        if let (Some(only), None) = (marked.next(), marked.next()) {
            only.marker = None;
        }
    }
    lines
}

fn number_of_item(digits: &str) -> Option<u64> {
    if digits.len() > MOST_DIGITS_IN_MARKER || !digits.bytes().all(|it| it.is_ascii_digit()) {
        return None;
    }
    digits.parse().ok()
}

fn column_after(column: usize, blank: u8) -> usize {
    if blank == b'\t' {
        (column + 1).next_multiple_of(TAB_COLUMNS)
    } else {
        column + 1
    }
}

impl<'a> MarkupLine<'a> {
    pub fn is_blank(&self) -> bool {
        self.content.is_empty()
    }

    pub fn end(&self) -> usize {
        self.start + self.written.len()
    }

    pub fn content_start(&self) -> usize {
        self.end() - self.content.len()
    }

    /// The line without the first `columns` of its indent.
    pub fn past_column(&self, columns: usize) -> &'a str {
        let mut column = 0;
        let mut rest = self.written;
        while column < columns && rest.starts_with([' ', '\t']) {
            column = column_after(column, rest.as_bytes()[0]);
            rest = &rest[1..];
        }
        rest
    }

    /// Whether it is deeper than `column` by a tab, and not just by spaces.
    pub fn is_a_tab_past(&self, column: usize) -> bool {
        self.indent > column && self.past_column(column).starts_with('\t')
    }

    pub fn marker(&self) -> Option<Marker> {
        self.marker
    }

    fn usual_marker(&self) -> Option<Marker> {
        let (sign, rest) = self.content.split_once([' ', '\t'])?;
        let length = sign.len() + " ".len();
        if BULLETS.contains(&sign) {
            return Some(Marker {
                number: None,
                length,
                style: MarkerStyle::Usual,
            });
        }
        let (digits, length) = match sign.strip_suffix(['.', ')']) {
            Some(digits) => (digits, length),
            None if rest
                .strip_prefix("- ")
                .is_some_and(|it| it.starts_with(char::is_alphabetic)) =>
            {
                (sign, length + "- ".len())
            }
            None => return None,
        };
        Some(Marker {
            number: Some(number_of_item(digits)?),
            length,
            style: MarkerStyle::Usual,
        })
    }

    fn unusual_marker(&self) -> Option<Marker> {
        let (sign, _) = self.content.split_once([' ', '\t'])?;
        let (number, style) = if sign == "o" && !self.looks_like_code() {
            (None, MarkerStyle::Ring)
        } else {
            let label = sign.strip_prefix('(').unwrap_or(sign).strip_suffix(')')?;
            match label.as_bytes() {
                [letter] if letter.is_ascii_alphabetic() => (None, MarkerStyle::Letter),
                _ => (
                    Some(number_of_item(label)?),
                    MarkerStyle::NumberInParentheses,
                ),
            }
        };
        Some(Marker {
            number,
            length: sign.len() + " ".len(),
            style,
        })
    }

    /// Whether its marker is one that Eiffel-View's markup has.
    pub fn has_classic_marker(&self) -> bool {
        let after_number = self
            .content
            .trim_start_matches(|it: char| it.is_ascii_digit());
        self.content.starts_with(['*', '-']) || after_number.starts_with('.')
    }

    /// The label after the marks, if this line opens or closes a fenced code block.
    pub fn fence_label(&self) -> Option<&'a str> {
        if !FENCES.iter().any(|fence| self.content.starts_with(fence)) {
            return None;
        }
        let label = self.content.trim_start_matches(['`', '~']).trim();
        (!label.contains(['`', '~'])).then_some(label)
    }

    /// Whether it announces what follows, as `For example:` does.
    pub fn announces(&self) -> bool {
        self.content.trim_end_matches(['*', '\'']).ends_with(':')
    }

    pub fn looks_like_code(&self) -> bool {
        let content = self.content;
        let first_word = content.split([' ', '(']).next().unwrap_or_default();
        let is_call = first_word.trim_end_matches('.').contains('.') && content.ends_with(')');
        SIGNS_OF_CODE.iter().any(|sign| content.contains(sign))
            || FIRST_WORDS_OF_CODE
                .iter()
                .any(|word| content.starts_with(word))
            || content.ends_with(['{', ';'])
            || is_call
    }

    /// As `[]` or the top of a drawing has.
    pub fn has_only_signs(&self) -> bool {
        !self.content.contains(char::is_alphanumeric)
    }

    /// Whether it has several words, all in lower case, and no sign that a name or a command has.
    pub fn has_only_plain_words(&self) -> bool {
        let is_plain = |word: &str| {
            word.starts_with(char::is_lowercase)
                && word.chars().all(|it| it.is_lowercase() || it == '-')
        };
        let words = self.content.trim_end_matches('.');
        words.contains(' ') && words.split(' ').all(is_plain)
    }

    /// Whether it is a long line of prose that stops in the middle of a sentence.
    pub fn is_full_and_unfinished(&self) -> bool {
        self.content.len() >= SHORTEST_FULL_LINE
            && self.content.ends_with(char::is_lowercase)
            && self.looks_like_prose()
    }

    pub fn is_indented_prose(&self) -> bool {
        self.indent > 0 && self.looks_like_prose()
    }

    pub fn looks_like_prose(&self) -> bool {
        let words = self.content.split(' ');
        let is_plain_word = |word: &&str| !word.is_empty() && word.chars().all(char::is_lowercase);
        let plain_words = words.clone().filter(is_plain_word).count();
        let is_short_sentence = self.content.starts_with(char::is_uppercase) && plain_words > 0;
        !self.looks_like_code() && (plain_words >= FEWEST_WORDS_IN_PROSE || is_short_sentence)
    }
}
