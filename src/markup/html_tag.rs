//! One HTML tag as its author wrote it.
//!
//! The site's tags are written anew from what is read here. So it does no harm if a browser would
//! have read the author's tag in another way.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

static ATTRIBUTE: LazyLock<Regex> = LazyLock::new(|| {
    let pattern = r#"(?x)
        (?<name> [\w:-]+ )
        (?: \s* = \s*
            (?: "(?<double_quoted> [^"]* )" | '(?<single_quoted> [^']* )' | (?<bare> [^\s"']+ ) )
        )?
    "#;
    Regex::new(pattern).expect("a valid pattern")
});

#[derive(Clone, Copy, Debug, Default)]
pub struct HtmlTag<'a> {
    pub name: &'a str,
    /// All that stands between the name and the `>`.
    pub attributes: &'a str,
    /// True for `</p>`.
    pub is_end: bool,
    /// True for `<p/>`.
    pub is_self_closing: bool,
    /// The length of the whole tag, in bytes.
    pub length: usize,
}

impl<'a> HtmlTag<'a> {
    /// A start tag with no attributes, for markup that stands for one.
    pub fn named(name: &'a str) -> Self {
        Self {
            name,
            ..Self::default()
        }
    }

    /// The tag that `text` starts with, if it starts with one.
    pub fn parse(text: &'a str) -> Option<Self> {
        let rest = text.strip_prefix('<')?;
        let inside = &rest[..find_closing_bracket(rest)?];
        let from_name = inside.strip_prefix('/').unwrap_or(inside);
        let name_length = from_name
            .bytes()
            .take_while(u8::is_ascii_alphanumeric)
            .count();
        let (name, attributes) = from_name.split_at(name_length);
        let is_name_complete =
            matches!(attributes, "" | "/") || attributes.starts_with(char::is_whitespace);
        if name.is_empty() || !is_name_complete {
            return None;
        }
        Some(Self {
            name,
            attributes,
            is_end: inside.starts_with('/'),
            is_self_closing: inside.ends_with('/'),
            length: inside.len() + "<>".len(),
        })
    }

    /// Whether the tag has this name, in any letter case.
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn is_one_of(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.is(name))
    }

    /// The value of an attribute, with its entities decoded. It is empty if only the name is
    /// written, as in `<details open>`.
    pub fn attribute(&self, name: &str) -> Option<Cow<'a, str>> {
        let attribute = ATTRIBUTE
            .captures_iter(self.attributes)
            .find(|attribute| attribute["name"].eq_ignore_ascii_case(name))?;
        let value = ["double_quoted", "single_quoted", "bare"]
            .iter()
            .find_map(|form| attribute.name(form));
        let written = value.map_or("", |value| value.as_str());
        Some(htmlize::unescape_attribute(written))
    }

    /// Where the first end tag with this tag's name is in `text`.
    pub fn find_end_tag(&self, text: &str) -> Option<Range<usize>> {
        for (start, _) in text.match_indices("</") {
            if let Some(end_tag) = HtmlTag::parse(&text[start..])
                && end_tag.is(self.name)
            {
                return Some(start..start + end_tag.length);
            }
        }
        None
    }
}

/// The offset of the first `>` that is not in a quoted value.
fn find_closing_bracket(text: &str) -> Option<usize> {
    let mut open_quote = None;
    let mut follows_equals = false;
    for (offset, character) in text.char_indices() {
        match (character, open_quote) {
            // Giving up at the next `<` keeps the time linear on a text that is full of them.
            ('<', _) => return None,
            ('>', None) => return Some(offset),
            ('"' | '\'', None) if follows_equals => open_quote = Some(character),
            (_, Some(quote)) if character == quote => open_quote = None,
            _ => {}
        }
        if !character.is_whitespace() {
            follows_equals = character == '=';
        }
    }
    None
}
