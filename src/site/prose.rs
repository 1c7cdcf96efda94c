//! Markup events to HTML: links resolved, code highlighted, and the rest left to `pulldown_cmark`.

use std::borrow::Cow;

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Tag, TagEnd};

use super::highlight::Highlighter;
use super::html::{BYTES_PER_LINK, Html, escaped, push_escaped, title_attribute};
use super::images::Image;
use super::summary::{LocatedEvent, plain_text, split_before};
use crate::doc::Place;
use crate::links::{Link, Links, Page, Url};
use crate::markup::{ImageLook, Target};
use crate::support::text::{has_byte, is_one_of};

/// A comment with none of these characters has no markup.
const MARKUP_CHARACTERS: &[u8; 9] = b"`'*$[{\\\n/";

/// Writes text that belongs to `place` on the page at `page`.
#[derive(Clone, Copy)]
pub struct Prose<'a> {
    pub links: &'a Links<'a>,
    pub page: &'a Url,
    pub place: Place,
}

/// A top-level block, in the form that Evolicity templates take.
pub struct Element {
    pub tag_name: &'static str,
    /// Without the block's own tags.
    pub contents: Html,
}

/// What the events being read are inside of.
#[derive(Default)]
struct Surroundings {
    /// For each open link, the tag that closes it.
    links: Vec<&'static str>,
    code_block: Option<CodeBlockKind<'static>>,
    /// For each open list, whether it is ordered.
    lists: Vec<bool>,
}

impl Surroundings {
    fn is_in_anchor(&self) -> bool {
        self.links.contains(&"</a>")
    }

    fn is_in_ordered_list(&self) -> bool {
        self.lists.last() == Some(&true)
    }

    /// Whether text here is Eiffel, and outside any link of its author's.
    fn is_in_plain_eiffel(&self) -> bool {
        let is_eiffel = matches!(&self.code_block, Some(CodeBlockKind::Fenced(language)) if language.as_ref() == "eiffel");
        is_eiffel && self.links.is_empty()
    }
}

impl Prose<'_> {
    /// Eiffel-View markup.
    pub fn markup(&self, text: &str) -> Html {
        self.html(&self.links.read_markup(text))
    }

    /// A header comment. `open_link` may open a link for a name in backquotes. It returns the closing tag.
    pub fn push_comment(
        &self,
        text: &str,
        open_link: impl Fn(&str, &mut String) -> &'static str,
        html: &mut String,
    ) {
        // Most comments are one plain sentence, and there is one for each feature, so those skip
        // the parser.
        let has_markup = has_byte(text, |byte| is_one_of(byte, MARKUP_CHARACTERS));
        if text.starts_with(char::is_alphabetic) && !has_markup && !text.contains("www.") {
            html.push_str("<p>");
            push_escaped(html, text);
            html.push_str("</p>\n");
            return;
        }
        let mut events = self.links.read_markup(&unindented(text));
        let mut open_links = 0_usize;
        for (event, _) in &mut events {
            match event {
                Event::Start(Tag::Link { .. }) => open_links += 1,
                Event::End(TagEnd::Link) => open_links -= 1,
                Event::Code(name) if open_links == 0 => {
                    let mut link = String::with_capacity(BYTES_PER_LINK);
                    let closing_tag = open_link(name, &mut link);
                    if !closing_tag.is_empty() {
                        link.extend(["<code>", &escaped(name), "</code>", closing_tag]);
                        *event = raw(link);
                    }
                }
                _ => {}
            }
        }
        self.push_html(&events, html);
    }

    pub fn html(&self, events: &[LocatedEvent]) -> Html {
        Html::from_fn(|html| self.push_html(events, html))
    }

    fn push_html(&self, events: &[LocatedEvent], html: &mut String) {
        let mut surroundings = Surroundings::default();
        let mut rewritten = Vec::with_capacity(events.len());
        let mut rest = events;
        while let Some(((event, _), after_event)) = rest.split_first() {
            match event {
                Event::Start(Tag::Image {
                    dest_url,
                    title,
                    id,
                    ..
                }) => {
                    let (alternative, from_end) =
                        split_before(after_event, |it| *it == Event::End(TagEnd::Image));
                    let image = Image {
                        target: Target::parse(dest_url),
                        title,
                        alternative: &plain_text(alternative),
                        look: ImageLook::decode(id),
                        is_in_anchor: surroundings.is_in_anchor(),
                    };
                    rewritten.push(raw(image.html(self.links, self.page, self.place)));
                    rest = from_end.get(1..).unwrap_or_default();
                }
                Event::Start(Tag::Link { dest_url, id, .. }) if self.keeps_text(dest_url, id) => {
                    let (_label, from_end) =
                        split_before(after_event, |it| *it == Event::End(TagEnd::Link));
                    rewritten.push(match surroundings.code_block {
                        Some(_) => Event::Text(id.as_ref().into()),
                        None => Event::Code(id.as_ref().into()),
                    });
                    rest = from_end.get(1..).unwrap_or_default();
                }
                Event::Text(_) if surroundings.is_in_plain_eiffel() => {
                    let (code, after_code) = split_before(rest, |it| !matches!(it, Event::Text(_)));
                    let highlighter = Highlighter {
                        links: self.links,
                        page: self.page,
                        view: self.links.home_view(),
                        own: None,
                    };
                    rewritten.push(raw(highlighter.snippet(&plain_text(code), self.place)));
                    rest = after_code;
                }
                _ => {
                    rewritten.push(self.rewrite(event, &mut surroundings));
                    rest = after_event;
                }
            }
        }
        pulldown_cmark::html::push_html(html, rewritten.into_iter());
    }

    /// Eiffel-View markup as a list of blocks.
    pub fn elements(&self, text: &str) -> Vec<Element> {
        let events = self.links.read_markup(text);
        let mut depth = 0;
        let ends_block = |(event, _): &LocatedEvent| {
            match event {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth -= 1,
                _ => {}
            }
            depth == 0
        };
        events
            .split_inclusive(ends_block)
            .map(|block| self.element(block))
            .collect()
    }

    /// Whether a link is to show as it was written, because it names no class. Eiffel-View shows the
    /// bare name.
    fn keeps_text(&self, destination: &str, written: &str) -> bool {
        !self.links.wants_classic_html()
            && self.links.names_no_class(destination, written, self.place)
    }

    fn element(&self, block: &[LocatedEvent]) -> Element {
        let tag_name = match block.first() {
            Some((Event::Start(Tag::CodeBlock(_)), _)) => "pre",
            Some((Event::Start(Tag::List(Some(_))), _)) => "ol",
            Some((Event::Start(Tag::List(None)), _)) => "ul",
            _ => "p",
        };
        let Html(whole) = self.html(block);
        let (_opening_tag, rest) = whole.split_once('>').unwrap_or_default();
        let (contents, _closing_tag) = rest.rsplit_once('<').unwrap_or_default();
        Element {
            tag_name,
            contents: Html(contents.to_owned()),
        }
    }

    /// The event that `pulldown_cmark` is to write in place of `event`.
    fn rewrite<'e>(&self, event: &'e Event<'static>, surroundings: &mut Surroundings) -> Event<'e> {
        match event {
            Event::Start(Tag::Link {
                dest_url, title, ..
            }) => {
                let (opening, closing) =
                    self.tags_of_link(Target::parse(dest_url), title, surroundings);
                surroundings.links.push(closing);
                return raw(opening);
            }
            Event::End(TagEnd::Link) => return raw(surroundings.links.pop().unwrap_or_default()),
            Event::Text(text) => return Event::Text(text.as_ref().into()),
            Event::Start(Tag::CodeBlock(kind)) => surroundings.code_block = Some(kind.clone()),
            Event::End(TagEnd::CodeBlock) => surroundings.code_block = None,
            Event::Start(Tag::List(first_number)) => {
                surroundings.lists.push(first_number.is_some())
            }
            Event::End(TagEnd::List(_)) => {
                surroundings.lists.pop();
            }
            _ => {}
        }
        if self.links.wants_classic_html() {
            in_classic_html(event, surroundings)
        } else {
            self.in_modern_html(event, surroundings)
        }
    }

    fn in_modern_html<'e>(
        &self,
        event: &'e Event<'static>,
        surroundings: &Surroundings,
    ) -> Event<'e> {
        match event {
            Event::Code(code) if surroundings.links.is_empty() => {
                match self.links.class_named_in_code(code, self.place) {
                    Some(class) => {
                        let href = self.page.to(self.links.url(Page::Contract(class)));
                        raw(format!(
                            "<a href=\"{href}\"><code>{}</code></a>",
                            escaped(code)
                        ))
                    }
                    None => event.clone(),
                }
            }
            // A block that scrolls must be reachable by keyboard.
            Event::Start(Tag::CodeBlock(_)) => raw("<pre tabindex=\"0\"><code>"),
            Event::End(TagEnd::CodeBlock) => raw("</code></pre>\n"),
            _ => event.clone(),
        }
    }

    /// The opening and the closing tag, which may be empty.
    fn tags_of_link(
        &self,
        target: Target,
        title: &str,
        surroundings: &Surroundings,
    ) -> (String, &'static str) {
        if let Some(tag) = self.link_tag(target, title, surroundings) {
            return (tag, "</a>");
        }
        let names_feature = matches!(
            target,
            Target::Class {
                feature: Some(_),
                ..
            } | Target::Mention {
                feature: Some(_),
                ..
            }
        );
        if names_feature && self.links.wants_classic_html() && surroundings.code_block.is_none() {
            // Eiffel-View's style sheets select a name that leads nowhere by this id.
            return ("<span id=\"source\">".to_owned(), "</span>");
        }
        (String::new(), "")
    }

    /// The opening `<a>`. `None` if the link leads nowhere, or stands within another.
    fn link_tag(&self, target: Target, title: &str, surroundings: &Surroundings) -> Option<String> {
        if surroundings.is_in_anchor() {
            return None;
        }
        let link = self.links.follow(target, self.place).link;
        let href = self.links.href(&link, self.page)?;
        let mut tag = format!("<a href=\"{}\"", escaped(&href));
        if matches!(link, Link::Unseen(_) | Link::Dead(_)) {
            tag.push_str(" data-unresolved");
        }
        // Eiffel-View's style sheets select class links by this id.
        let is_class_link = !matches!(target, Target::Url(_));
        if self.links.wants_classic_html() && is_class_link && surroundings.code_block.is_none() {
            tag.push_str(" id=\"source\"");
        }
        Some(tag + &title_attribute(title) + ">")
    }
}

/// A header comment as markup. Its authors align continuation lines freely, so an indent does not
/// mean code.
pub fn unindented(comment: &str) -> Cow<'_, str> {
    if !comment.contains('\n') {
        return comment.trim_start().into();
    }
    let lines: Vec<_> = comment.lines().map(str::trim_start).collect();
    lines.join("\n").into()
}

/// The tags that Eiffel-View writes, which its users' style sheets select on.
fn in_classic_html<'e>(event: &'e Event<'static>, surroundings: &Surroundings) -> Event<'e> {
    match event {
        Event::Code(code) if surroundings.is_in_anchor() => Event::Text(code.as_ref().into()),
        Event::Code(code) => raw(format!("<em id=\"code\">{}</em>", escaped(code))),
        Event::Start(Tag::CodeBlock(_)) => raw("<pre>"),
        Event::End(TagEnd::CodeBlock) => raw("</pre>"),
        Event::Start(Tag::Item) if surroundings.is_in_ordered_list() => raw("<li><span>"),
        Event::End(TagEnd::Item) if surroundings.is_in_ordered_list() => raw("</span></li>\n"),
        Event::Start(Tag::Emphasis) => raw("<i>"),
        Event::End(TagEnd::Emphasis) => raw("</i>"),
        Event::Start(Tag::Strong) => raw("<b>"),
        Event::End(TagEnd::Strong) => raw("</b>"),
        _ => event.clone(),
    }
}

/// HTML that is to be written as it is.
fn raw<'a>(html: impl Into<CowStr<'a>>) -> Event<'a> {
    Event::InlineHtml(html.into())
}
