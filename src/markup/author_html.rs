//! Turns the HTML that an author wrote into events. A tag that is not on the allow-list shows as
//! text.

use pulldown_cmark::{Event, HeadingLevel, LinkType, Tag, TagEnd};

use super::builder::{Builder, OpenImage};
use super::events::heading_tag;
use super::html_tag::HtmlTag;
use super::image_look::{ImageLook, Scheme};
use super::target::Target;
use super::{allow_list, anchor};

/// Pushes a run of tags and text that starts at `offset`.
pub fn push_html(builder: &mut Builder, html: &str, offset: usize) {
    let mut done = 0;
    while done < html.len() {
        done += push_first_piece(builder, &html[done..], offset + done);
    }
}

/// Pushes the tag or the text that `html` starts with, and returns its length. A comment, a script
/// or a style sheet is dropped.
fn push_first_piece(builder: &mut Builder, html: &str, offset: usize) -> usize {
    if html.starts_with("<!--") {
        return comment_length(html);
    }
    if let Some(tag) = HtmlTag::parse(html) {
        // A `<script>` with nothing after it is a word in a sentence, and shows as text.
        let has_content = !tag.is_end && tag.length < html.len();
        if tag.is_one_of(&["script", "style"]) && has_content {
            return tag
                .find_end_tag(html)
                .map_or(html.len(), |end_tag| end_tag.end);
        }
        if allow_list::is_allowed(&tag) {
            push_tag(builder, &tag, offset);
            return tag.length;
        }
    }
    let length = text_length(html);
    builder.text(&htmlize::unescape(&html[..length]), offset);
    length
}

/// The length of the comment that `html` starts with. As in a browser, `<!-->` is a whole comment.
fn comment_length(html: &str) -> usize {
    const CLOSER: &str = "-->";
    html.find(CLOSER)
        .map_or(html.len(), |closer| closer + CLOSER.len())
}

/// The length of `html` up to the next `<`, not counting one at its very start.
fn text_length(html: &str) -> usize {
    let mut brackets = html.match_indices('<').map(|(offset, _)| offset);
    brackets.find(|&offset| offset > 0).unwrap_or(html.len())
}

/// Opens or closes the element of `tag`. Does nothing if the tag is not allowed.
pub fn push_tag(builder: &mut Builder, tag: &HtmlTag, offset: usize) {
    let Some(name) = allow_list::allowed_name(tag) else {
        return;
    };
    // Browsers read `</br>` as `<br>`.
    if tag.is_end && name != "br" {
        builder.close_element(name, offset);
        return;
    }
    let parents = allow_list::parents_of(name);
    if parents.is_empty() {
        close_implied_elements(builder, tag, offset);
        builder.open_missing_cell(offset);
        push_anchors(builder, tag, offset);
        push_start(builder, name, tag, offset);
    } else {
        let parent = builder
            .open_elements()
            .position(|open| parents.contains(&open));
        // An item with no list, or a cell with no table, is left out.
        let Some(elements_inside_parent) = parent else {
            return;
        };
        builder.close_elements(elements_inside_parent, offset);
        // Only its own items may stand directly in a list or a row, so the anchors go inside.
        push_start(builder, name, tag, offset);
        push_anchors(builder, tag, offset);
    }
    // The slash of `<a href=docs/>` belongs to the address.
    if tag.is_self_closing && !tag.attributes.contains("href") {
        builder.close_element(name, offset);
    }
}

/// Closes what a browser would close at the start of `tag`. If it were left open, its end tag
/// would later close a part of the theme instead.
fn close_implied_elements(builder: &mut Builder, tag: &HtmlTag, offset: usize) {
    if allow_list::is_block(tag) {
        builder.close_element("p", offset);
    } else if tag.is("a") {
        builder.close_element("a", offset);
    }
}

/// Pushes an anchor for the tag's `id`, and one for the `name` of an `<a>`.
fn push_anchors(builder: &mut Builder, tag: &HtmlTag, offset: usize) {
    let attributes: &[&str] = if tag.is("a") {
        &["id", "name"]
    } else {
        &["id"]
    };
    for attribute in attributes {
        if let Some(id) = tag.attribute(attribute)
            && !id.is_empty()
        {
            builder.push(anchor::event(&id), offset);
        }
    }
}

/// Pushes what a start tag stands for. An element that Markdown has too becomes the same event as
/// in Markdown, so that later passes see every heading, link and image.
fn push_start(builder: &mut Builder, name: &'static str, tag: &HtmlTag, offset: usize) {
    if let Some(level) = heading_level(name) {
        open_as_markdown(builder, name, heading_tag(level), offset);
        return;
    }
    match name {
        "br" => builder.push(Event::HardBreak, offset),
        "hr" => builder.push(Event::Rule, offset),
        "wbr" => builder.push(Event::InlineHtml("<wbr>".into()), offset),
        "img" => push_image(builder, tag, offset),
        "source" => note_picture_source(builder, tag),
        "a" => open_link(builder, tag, offset),
        "em" | "i" => open_as_markdown(builder, name, Tag::Emphasis, offset),
        "strong" | "b" => open_as_markdown(builder, name, Tag::Strong, offset),
        // These tags are dropped, since their content reads well without them.
        "big" | "font" | "picture" | "span" => {}
        _ => open_as_html(builder, name, tag, offset),
    }
}

/// The level of `h1` to `h6`.
fn heading_level(name: &str) -> Option<HeadingLevel> {
    let number: usize = name.strip_prefix('h')?.parse().ok()?;
    HeadingLevel::try_from(number).ok()
}

fn open_as_markdown(builder: &mut Builder, name: &'static str, tag: Tag<'static>, offset: usize) {
    let end = Event::End(tag.to_end());
    builder.open_element(name, Event::Start(tag), end, offset);
}

/// Opens an element as HTML. One that HTML5 no longer has gets its modern name.
fn open_as_html(builder: &mut Builder, name: &'static str, tag: &HtmlTag, offset: usize) {
    let modern_name = match name {
        "strike" => "s",
        "tt" => "code",
        "center" => "div",
        _ => name,
    };
    let start_tag = match name {
        "center" => "<div align=\"center\">".to_owned(),
        _ => allow_list::start_tag(modern_name, tag),
    };
    let end_tag = format!("</{modern_name}>");
    let as_event = if allow_list::is_block(tag) {
        Event::Html
    } else {
        Event::InlineHtml
    };
    builder.open_element(
        name,
        as_event(start_tag.into()),
        as_event(end_tag.into()),
        offset,
    );
}

fn open_link(builder: &mut Builder, tag: &HtmlTag, offset: usize) {
    if let Some(href) = tag.attribute("href") {
        let start = Target::Url(&href).start_link();
        builder.open_element("a", start, Event::End(TagEnd::Link), offset);
    }
}

/// Keeps a source that is for the light or the dark theme. The reader may choose a theme that is not
/// the system's, so a real `<picture>` would not do.
fn note_picture_source(builder: &mut Builder, tag: &HtmlTag) {
    let media = tag.attribute("media").unwrap_or_default();
    let candidates = tag.attribute("srcset").unwrap_or_default();
    if let Some(scheme) = Scheme::named_in_media(&media)
        && let Some(first) = candidates.split([' ', ',']).find(|it| !it.is_empty())
    {
        builder
            .picture_sources
            .retain(|(earlier, _)| *earlier != scheme);
        builder.picture_sources.push((scheme, first.to_owned()));
    }
}

/// Pushes an `<img>`, and the sources before it. It stands in for the theme that has no source.
fn push_image(builder: &mut Builder, tag: &HtmlTag, offset: usize) {
    let sources = std::mem::take(&mut builder.picture_sources);
    let Some(own_source) = tag.attribute("src") else {
        return;
    };
    let alt = tag.attribute("alt").unwrap_or_default();
    let mut push = |source: &str, scheme, is_alternative| {
        let image = OpenImage {
            link_type: LinkType::Inline,
            source,
            alt: &alt,
            look: ImageLook {
                scheme,
                is_alternative,
                ..ImageLook::of_tag(tag)
            },
        };
        builder.image(image, offset);
    };
    for (scheme, source) in &sources {
        push(source, Some(*scheme), true);
    }
    match sources.as_slice() {
        [] => push(&own_source, None, false),
        [(scheme, _)] => push(&own_source, Some(scheme.opposite()), false),
        _ => {}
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
