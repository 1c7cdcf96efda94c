//! One HTML tag as its author wrote it.
//!
//! Tags are written anew from what is read here, so it does not matter where a browser would read them otherwise.

use std::borrow::Cow;
use std::sync::LazyLock;

use regex::Regex;

static ATTRIBUTE: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r#"([\w:-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+)))?"#)
        .expect("a valid pattern")
});

#[derive(Clone, Copy, Debug, Default)]
pub struct HtmlTag<'a> {
    pub name: &'a str,
    pub attributes: &'a str,
    pub is_end: bool,
    pub is_self_closing: bool,
    /// Of the whole tag, in bytes.
    pub length: usize,
}

impl<'a> HtmlTag<'a> {
    /// The tag that `text` starts with. The search stops at the next `<`, which keeps a text full of them linear.
    pub fn parse(text: &'a str) -> Option<Self> {
        let rest = text.strip_prefix('<')?;
        let rest = &rest[..rest.find('<').unwrap_or(rest.len())];
        let (mut quote, mut previous) = (None, ' ');
        let inside = &rest[..rest.find(|next: char| {
            match quote {
                Some(open) if next == open => quote = None,
                None if previous == '=' && matches!(next, '"' | '\'') => quote = Some(next),
                _ => {}
            }
            previous = if next.is_whitespace() { previous } else { next };
            next == '>' && quote.is_none()
        })?];
        let named = inside.strip_prefix('/').unwrap_or(inside);
        let (name, attributes) =
            named.split_at(named.bytes().take_while(u8::is_ascii_alphanumeric).count());
        let is_tag = !name.is_empty()
            && (matches!(attributes, "" | "/") || attributes.starts_with(char::is_whitespace));
        let (is_end, is_self_closing) = (inside.starts_with('/'), inside.ends_with('/'));
        is_tag.then_some(Self {
            name,
            attributes,
            is_end,
            is_self_closing,
            length: inside.len() + 2,
        })
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    /// The value of an attribute, with its entities decoded.
    pub fn attribute(&self, name: &str) -> Option<Cow<'a, str>> {
        let found = ATTRIBUTE
            .captures_iter(self.attributes)
            .find(|found| found[1].eq_ignore_ascii_case(name))?;
        Some(htmlize::unescape_attribute(
            found
                .iter()
                .skip(2)
                .flatten()
                .next()
                .map_or("", |value| value.as_str()),
        ))
    }

    /// Where this element's end tag starts and ends in `text`.
    pub fn find_end(&self, text: &str) -> Option<(usize, usize)> {
        text.match_indices("</").find_map(|(start, _)| {
            HtmlTag::parse(&text[start..])
                .filter(|end| end.is(self.name))
                .map(|end| (start, start + end.length))
        })
    }
}
