//! Tells a directive such as `#if ... then` from the other uses of `#` in HTML and CSS.

use std::fmt::{self, Display};

use crate::support::syntax_error::SyntaxError;

/// What may stand around a directive on a line of its own.
pub const BLANKS: [char; 2] = [' ', '\t'];
/// How many characters are searched for a directive's closer. Without a bound, a long line full of
/// `#if` would take quadratic time.
const LONGEST_ARGUMENT: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DirectiveKeyword {
    If,
    Else,
    End,
    Across,
    Foreach,
    Include,
    Evaluate,
}

impl DirectiveKeyword {
    const ALL: [Self; 7] = [
        Self::If,
        Self::Else,
        Self::End,
        Self::Across,
        Self::Foreach,
        Self::Include,
        Self::Evaluate,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::If => "if",
            Self::Else => "else",
            Self::End => "end",
            Self::Across => "across",
            Self::Foreach => "foreach",
            Self::Include => "include",
            Self::Evaluate => "evaluate",
        }
    }

    /// What ends the directive's argument. `None` for one that takes no argument.
    fn closer(self) -> Option<&'static str> {
        match self {
            Self::Else | Self::End => None,
            Self::If => Some("then"),
            Self::Across | Self::Foreach => Some("loop"),
            Self::Include | Self::Evaluate => Some(")"),
        }
    }
}

/// As a template writes it, with its `#`.
impl Display for DirectiveKeyword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.name())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Directive<'a> {
    pub keyword: DirectiveKeyword,
    /// What stands between the keyword and its closing word or parenthesis.
    pub argument: &'a str,
    /// The offset just past the directive.
    pub end: usize,
}

impl<'a> Directive<'a> {
    /// The directive that starts at the offset `start` of `text`, if one does.
    ///
    /// A keyword without its closer is an error at the start of a line, and plain text elsewhere.
    pub fn at(text: &'a str, start: usize) -> Result<Option<Self>, SyntaxError> {
        let Some(keyword) = leading_keyword(&text[start..]) else {
            return Ok(None);
        };
        let before = &text[..start];
        let keyword_end = start + "#".len() + keyword.name().len();
        let after = rest_of_line(&text[keyword_end..]);
        if is_link_or_selector(before, keyword, after) {
            return Ok(None);
        }
        let Some(closer) = keyword.closer() else {
            return Ok(Some(Self {
                keyword,
                argument: "",
                end: keyword_end,
            }));
        };
        match find_closer(after, closer) {
            Some(closer_start) => Ok(Some(Self {
                keyword,
                argument: after[..closer_start].trim(),
                end: keyword_end + closer_start + closer.len(),
            })),
            None if start_of_indent(before).is_some() => {
                let message = format!("`{keyword}` needs `{closer}` on its line");
                Err(SyntaxError::new(start, message))
            }
            None => Ok(None),
        }
    }
}

/// If the last line of `text` has nothing but blanks, the offset where it starts.
pub fn start_of_indent(text: &str) -> Option<usize> {
    let before_blanks = text.trim_end_matches(BLANKS);
    if before_blanks.is_empty() || before_blanks.ends_with('\n') {
        Some(before_blanks.len())
    } else {
        None
    }
}

fn leading_keyword(text: &str) -> Option<DirectiveKeyword> {
    let word = text.strip_prefix('#')?.split(|c| !is_word_part(c)).next()?;
    DirectiveKeyword::ALL
        .into_iter()
        .find(|keyword| keyword.name() == word)
}

fn is_word_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '-'
}

/// `text` up to its first newline, but no more than [`LONGEST_ARGUMENT`] characters.
fn rest_of_line(text: &str) -> &str {
    for (count, (offset, character)) in text.char_indices().enumerate() {
        if character == '\n' || count == LONGEST_ARGUMENT {
            return &text[..offset];
        }
    }
    text
}

/// Whether the texts around a keyword make it part of a link, as in `href="#end"` and
/// `page.html#end`, or a CSS selector, as in `#end {`.
fn is_link_or_selector(before: &str, keyword: DirectiveKeyword, after: &str) -> bool {
    let is_attribute_value =
        before.ends_with(['"', '\'', '=']) && after.starts_with(['"', '\'', '>']);
    let is_fragment = keyword.closer().is_none() && before.ends_with(".html");
    let is_selector = after.trim_start().starts_with('{');
    is_attribute_value || is_fragment || is_selector
}

/// The offset in `line` of the first `closer` that is neither in a string nor part of a word.
fn find_closer(line: &str, closer: &str) -> Option<usize> {
    for (start, _) in line.match_indices(closer) {
        let before = &line[..start];
        let after = &line[start + closer.len()..];
        let is_outside_strings = before.matches('"').count().is_multiple_of(2);
        let is_whole_word = before.ends_with([' ', '\t', ')']) && !after.starts_with(is_word_part);
        if is_outside_strings && (closer == ")" || is_whole_word) {
            return Some(start);
        }
    }
    None
}
