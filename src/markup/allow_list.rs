//! The HTML that an author may write in a guide: which tags, with which attributes, and where.

use super::html_tag::HtmlTag;

const INLINE: &[&str] = &[
    "a", "abbr", "b", "big", "br", "cite", "code", "del", "dfn", "em", "font", "i", "img", "ins",
    "kbd", "mark", "picture", "q", "s", "samp", "small", "source", "span", "strike", "strong",
    "sub", "sup", "tt", "u", "var", "wbr",
];
const BLOCK: &[&str] = &[
    "blockquote",
    "caption",
    "center",
    "dd",
    "details",
    "div",
    "dl",
    "dt",
    "figcaption",
    "figure",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "hr",
    "li",
    "ol",
    "p",
    "pre",
    "summary",
    "table",
    "tbody",
    "td",
    "tfoot",
    "th",
    "thead",
    "tr",
    "ul",
];
/// None of these can run, load or restyle anything, or take the look of the theme's own parts.
const ATTRIBUTES: &[&str] = &[
    "align", "colspan", "dir", "lang", "open", "reversed", "rowspan", "scope", "start", "title",
];

/// Whether `tag` is allowed and makes a block, which ends a paragraph.
pub fn is_block(tag: &HtmlTag) -> bool {
    tag.is_one_of(BLOCK)
}

pub fn is_allowed(tag: &HtmlTag) -> bool {
    allowed_name(tag).is_some()
}

/// The tag's name in lower case, if the tag is allowed.
pub fn allowed_name(tag: &HtmlTag) -> Option<&'static str> {
    // Without its attribute, `<source>` is a placeholder in prose, as in `cp <source> <target>`.
    if tag.is("source") && tag.attribute("srcset").is_none() {
        return None;
    }
    INLINE
        .iter()
        .chain(BLOCK)
        .copied()
        .find(|name| tag.is(name))
}

/// The start tag `name`, with those of `tag`'s attributes that are allowed.
pub fn start_tag(name: &str, tag: &HtmlTag) -> String {
    let mut html = format!("<{name}");
    for attribute in ATTRIBUTES {
        if let Some(value) = tag.attribute(attribute) {
            let value = htmlize::escape_attribute(value);
            html.push_str(&format!(" {attribute}=\"{value}\""));
        }
    }
    html.push('>');
    html
}

/// The elements in which a part of a list or a table may stand. Any other element may stand
/// anywhere, and gets an empty list.
pub fn parents_of(name: &str) -> &'static [&'static str] {
    match name {
        "li" => &["ul", "ol"],
        "dt" | "dd" => &["dl"],
        "caption" | "thead" | "tbody" | "tfoot" => &["table"],
        "tr" => &["table", "thead", "tbody", "tfoot"],
        "td" | "th" => &["tr", "table", "thead", "tbody", "tfoot"],
        _ => &[],
    }
}
