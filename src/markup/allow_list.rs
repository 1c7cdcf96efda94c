//! The HTML that an author may write in a guide. Every other tag shows as text.

use pulldown_cmark::{Event, HeadingLevel, LinkType, Tag, TagEnd};

use super::builder::Builder;
use super::html_tag::HtmlTag;
use super::{Target, anchor};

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
const ROW_HOLDERS: &[&str] = &["table", "thead", "tbody", "tfoot"];

pub fn is_block(tag: &HtmlTag) -> bool {
    BLOCK.iter().any(|name| tag.is(name))
}

/// The tag's name in lower case, if the tag is allowed.
pub fn allowed_name(tag: &HtmlTag) -> Option<&'static str> {
    // Without its attribute, `<source>` is a placeholder in prose.
    let is_placeholder = tag.is("source") && tag.attribute("srcset").is_none();
    INLINE
        .iter()
        .chain(BLOCK)
        .copied()
        .find(|name| tag.is(name) && !is_placeholder)
}

/// The start tag `name`, with those of `tag`'s attributes that are allowed.
pub fn start_tag(name: &str, tag: &HtmlTag) -> String {
    let attribute = |key| {
        Some(format!(
            " {key}=\"{}\"",
            htmlize::escape_attribute(tag.attribute(key)?)
        ))
    };
    format!(
        "<{name}{}>",
        ATTRIBUTES
            .iter()
            .copied()
            .filter_map(attribute)
            .collect::<String>()
    )
}

/// Pushes a run of tags and text that starts at `offset`. Comments, scripts and style sheets are dropped.
pub fn push_html(builder: &mut Builder, html: &str, offset: usize) {
    let mut at = 0;
    while let Some(first) = html[at..].chars().next() {
        let rest = &html[at..];
        at += match HtmlTag::parse(rest) {
            _ if rest.starts_with("<!--") => {
                rest[2..].find("-->").map_or(rest.len(), |end| end + 5)
            }
            Some(tag)
                if (tag.is("script") || tag.is("style"))
                    && !tag.is_end
                    && tag.length < rest.len() =>
            {
                tag.find_end(rest).map_or(rest.len(), |(_, end)| end)
            }
            Some(tag) if allowed_name(&tag).is_some() => {
                push_tag(builder, &tag, offset + at);
                tag.length
            }
            _ => {
                let length = rest[first.len_utf8()..]
                    .find('<')
                    .map_or(rest.len(), |next| next + first.len_utf8());
                builder.text(&htmlize::unescape(&rest[..length]), offset + at);
                length
            }
        };
    }
}

/// Does nothing for a tag that is not allowed.
pub fn push_tag(builder: &mut Builder, tag: &HtmlTag, offset: usize) {
    let Some(name) = allowed_name(tag) else {
        return;
    };
    if tag.is_end && name != "br" {
        return builder.close_element(name, offset);
    }
    if !make_room(builder, name, offset) {
        return;
    }
    // Only its own items may stand directly in a list or a row, so an item's anchor goes inside it.
    let is_item = !parents_of(name).is_empty();
    let id = tag
        .attribute("id")
        .into_iter()
        .chain(tag.attribute("name").filter(|_| name == "a"));
    let mut anchors = id.filter(|id| !id.is_empty()).map(|id| anchor::event(&id));
    if !is_item {
        anchors
            .by_ref()
            .for_each(|anchor| builder.push(anchor, offset));
    }
    push_start(builder, name, tag, offset);
    anchors.for_each(|anchor| builder.push(anchor, offset));
    if tag.is_self_closing && !tag.attributes.contains("href") {
        builder.close_element(name, offset);
    }
}

fn push_start(builder: &mut Builder, name: &'static str, tag: &HtmlTag, offset: usize) {
    let native = |tag: Tag<'static>| (Event::Start(tag.clone()), Event::End(tag.to_end()));
    let wrap = if is_block(tag) {
        Event::Html
    } else {
        Event::InlineHtml
    };
    let html = |name| {
        (
            wrap(start_tag(name, tag).into()),
            wrap(format!("</{name}>").into()),
        )
    };
    let level = name
        .strip_prefix('h')
        .and_then(|digit| HeadingLevel::try_from(digit.parse::<usize>().ok()?).ok());
    let (start, end) = match (name, level) {
        (_, Some(level)) => native(Tag::Heading {
            level,
            id: None,
            classes: vec![],
            attrs: vec![],
        }),
        ("br", _) => return builder.push(Event::HardBreak, offset),
        ("hr", _) => return builder.push(Event::Rule, offset),
        ("wbr", _) => return builder.push(Event::InlineHtml("<wbr>".into()), offset),
        ("img", _) => return push_image(builder, tag, offset),
        // What these hold reads well without them.
        ("big" | "font" | "picture" | "source" | "span", _) => return,
        ("a", _) => match tag.attribute("href") {
            Some(href) => (Target::Url(&href).start_link(), Event::End(TagEnd::Link)),
            None => return,
        },
        ("em" | "i", _) => native(Tag::Emphasis),
        ("strong" | "b", _) => native(Tag::Strong),
        ("strike", _) => html("s"),
        ("tt", _) => html("code"),
        ("center", _) => (wrap("<div align=\"center\">".into()), wrap("</div>".into())),
        _ => html(name),
    };
    builder.open(Some(name), start, end, offset);
}

fn push_image(builder: &mut Builder, tag: &HtmlTag, offset: usize) {
    if let Some(source) = tag.attribute("src") {
        let width = tag
            .attribute("width")
            .and_then(|width| width.trim_end_matches("px").parse().ok());
        builder.image(
            LinkType::Inline,
            &source,
            &tag.attribute("alt").unwrap_or_default(),
            width,
            offset,
        );
    }
}

fn parents_of(name: &str) -> &'static [&'static str] {
    match name {
        "li" => &["ul", "ol"],
        "dt" | "dd" => &["dl"],
        "caption" | "thead" | "tbody" | "tfoot" => &["table"],
        "tr" => ROW_HOLDERS,
        "td" | "th" => &["tr", "table", "thead", "tbody", "tfoot"],
        _ => &[],
    }
}

/// Closes what a browser would close at the start of `name`: a later end tag for it would close a part of the page
/// instead. Returns false when the element has no place here.
fn make_room(builder: &mut Builder, name: &str, offset: usize) -> bool {
    let parents = parents_of(name);
    if parents.is_empty() {
        if BLOCK.contains(&name) {
            builder.close_element("p", offset);
        } else if name == "a" {
            builder.close_element("a", offset);
        }
        enter_cell(builder, offset);
        return true;
    }
    let Some(inside) = builder.elements().position(|open| parents.contains(&open)) else {
        return false;
    };
    builder.close_elements(inside, offset);
    true
}

/// Opens a cell when content is about to stand directly in an author's table or row.
pub fn enter_cell(builder: &mut Builder, offset: usize) {
    let innermost = builder.elements().next();
    if innermost.is_some_and(|open| parents_of("td").contains(&open)) {
        builder.open(
            Some("td"),
            Event::Html("<td>".into()),
            Event::Html("</td>".into()),
            offset,
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markup::testing::render;

    fn cleaned(html: &str) -> String {
        let mut builder = Builder::default();
        push_html(&mut builder, html, 0);
        render(builder.finish(html.len()).unwrap())
    }

    #[test]
    fn nothing_that_runs_or_restyles_passes() {
        for (written, expected) in [
            (
                "<P onclick='x()' style=a CLASS=b align=center>a</p>",
                "<p align=\"center\">a</p>",
            ),
            (
                "<script>x('<b>')</script><style>p{}</style><!-- c -->a",
                "a",
            ),
            (
                "<iframe src=x></iframe><form>",
                "&lt;iframe src=x&gt;&lt;/iframe&gt;&lt;form&gt;",
            ),
            (
                "<abbr title='\"> &amp;'>a",
                "<abbr title=\"&quot;&gt; &amp;\">a</abbr>",
            ),
            (
                "<img src=a.png onerror=x alt=A>",
                "<img src=\"a.png\" alt=\"A\" />",
            ),
            ("<a name='a\"b'></a>", "<span id=\"a-b\"></span>"),
            (
                "<name> <source> 1 < 2",
                "&lt;name&gt; &lt;source&gt; 1 &lt; 2",
            ),
        ] {
            assert_eq!(cleaned(written), expected);
        }
    }

    #[test]
    fn no_end_tag_is_left_to_close_a_part_of_the_page() {
        for (written, expected) in [
            ("</div><div><b>a</div></b>", "<div><strong>a</strong></div>"),
            (
                "<ul><li><div><li>a</div>",
                "<ul><li><div></div></li><li>a</li></ul>",
            ),
            ("<li><div><dd>a", "<div>a</div>"),
            (
                "<table><div><table>",
                "<table><td><div><table></table></div></td></table>",
            ),
            ("<p>a<p>b", "<p>a</p><p>b</p>"),
        ] {
            assert_eq!(cleaned(written), expected);
        }
    }
}
