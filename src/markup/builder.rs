//! Collects a guide's events and keeps them balanced, whatever its author's tags do.
//!
//! Two kinds of thing can be open. A *container* is one that the reader starts and ends, such as
//! a paragraph or a list item. An *element* is one that the author opened with an HTML tag, and may
//! never close. An element lives inside the container that it was opened in: its end tag cannot
//! close that container, and it is closed along with it.
//!
//! Every `offset` is the place in the source that the new events come from.

use pulldown_cmark::{CodeBlockKind, CowStr, Event, LinkType, Tag, TagEnd, TextMergeWithOffset};

use super::class_link::{self, ClassLink};
use super::document::too_deep;
use super::events::{Events, as_code, as_text};
use super::image_look::{ImageLook, Scheme};
use super::target::Target;
use super::{allow_list, anchor, autolink};
use crate::support::limits;
use crate::support::syntax_error::SyntaxError;

#[derive(Default)]
pub struct Builder {
    events: Events,
    /// The open containers and elements, outermost first.
    open: Vec<OpenContainer>,
    /// Text that has yet to be searched for links. A link may arrive in several pieces.
    pending_text: String,
    pending_offset: usize,
    /// Where the nesting first passed the limit.
    too_deep_at: Option<usize>,
    /// The `<source>` elements that wait for the `<img>` of their `<picture>`.
    pub picture_sources: Vec<(Scheme, String)>,
}

/// An open container or element.
struct OpenContainer {
    /// The name of an element, or `None` for a container.
    element: Option<&'static str>,
    /// The event that closes it, or `None` if its start was left out.
    end: Option<Event<'static>>,
    /// The index of the first event inside it.
    content_start: usize,
}

/// A line of a block, with its line break. It needs an offset of its own because its indent may
/// have been removed.
pub struct BlockLine<'a> {
    pub text: CowStr<'a>,
    pub offset: usize,
}

pub struct OpenImage<'a> {
    pub link_type: LinkType,
    pub source: &'a str,
    pub alt: &'a str,
    pub look: ImageLook,
}

impl Builder {
    /// Closes all that is still open, and returns the events. Fails if they nested too deeply.
    pub fn finish(mut self, offset: usize) -> Result<Events, SyntaxError> {
        self.close_down_to(0, offset);
        match self.too_deep_at {
            Some(offset) => Err(too_deep(offset)),
            None => Ok(self.events),
        }
    }

    /// Pushes an event that opens and closes nothing. Text that is pushed in this way is not
    /// searched for links.
    pub fn push(&mut self, event: Event<'static>, offset: usize) {
        self.flush_text();
        self.events.push((event, offset));
    }

    /// Pushes text whose class links and bare URLs become links.
    pub fn text(&mut self, text: &str, offset: usize) {
        let continues_pending_text = self.pending_offset + self.pending_text.len() == offset;
        if !continues_pending_text {
            self.flush_text();
            self.pending_offset = offset;
        }
        self.pending_text.push_str(text);
    }

    /// Pushes a code span. Its class links become links only if it starts with one, because in
    /// `echo ${HOME}` the braces are the shell's.
    pub fn code(&mut self, code: &str, offset: usize) {
        self.flush_text();
        if !self.is_in_link() && ClassLink::parse(code).is_some() {
            class_link::expand(code, offset, as_code, as_code, &mut self.events);
        } else {
            self.events.push((as_code(code), offset));
        }
    }

    /// Pushes a code block, whose `label` starts with its language. Only Eiffel has class links.
    pub fn code_block(&mut self, label: &str, lines: &[BlockLine], offset: usize) {
        let language = language_of(label);
        let has_links = language == "eiffel" && !self.is_in_link();
        let mut pieces = Events::new();
        for line in lines {
            if has_links {
                class_link::expand(&line.text, line.offset, as_text, as_text, &mut pieces);
            } else {
                pieces.push((as_text(&line.text), line.offset));
            }
        }
        self.start(
            Tag::CodeBlock(CodeBlockKind::Fenced(language.into())),
            offset,
        );
        // The highlighter needs whole runs of text, because a verbatim string spans lines.
        self.events.extend(merge_adjacent_text(pieces));
        self.end(offset);
    }

    pub fn image(&mut self, image: OpenImage, offset: usize) {
        let tag = Tag::Image {
            link_type: image.link_type,
            dest_url: Target::Url(image.source).destination(),
            title: "".into(),
            id: image.look.encode(),
        };
        self.push(Event::Start(tag), offset);
        self.push(as_text(image.alt), offset);
        self.push(Event::End(TagEnd::Image), offset);
    }

    /// Starts a container.
    pub fn start(&mut self, tag: Tag<'static>, offset: usize) {
        self.open_missing_cell(offset);
        let end = Event::End(tag.to_end());
        self.open_frame(None, Event::Start(tag), end, offset);
    }

    /// Starts a container of trusted block-level HTML.
    pub fn start_html(&mut self, start_tag: &str, end_tag: &'static str, offset: usize) {
        self.open_missing_cell(offset);
        let start = Event::Html(start_tag.to_owned().into());
        self.open_frame(None, start, Event::Html(end_tag.into()), offset);
    }

    /// Starts a container of trusted inline HTML.
    pub fn start_inline_html(
        &mut self,
        start_tag: &'static str,
        end_tag: &'static str,
        offset: usize,
    ) {
        let start = Event::InlineHtml(start_tag.into());
        self.open_frame(None, start, Event::InlineHtml(end_tag.into()), offset);
    }

    /// Starts two containers: a call-out and, inside it, its title. `kind` chooses its colour.
    pub fn start_callout_and_title(&mut self, kind: &str, offset: usize) {
        let start_tag = format!("<div class=\"callout callout-{kind}\">");
        self.start_html(&start_tag, "</div>\n", offset);
        self.start_html("<p class=\"callout-title\">", "</p>\n", offset);
    }

    /// Ends the innermost container, and the elements that are open in it.
    pub fn end(&mut self, offset: usize) {
        let container = self.open.iter().rposition(|frame| frame.element.is_none());
        self.close_down_to(container.unwrap_or(0), offset);
    }

    /// Opens an author's element. `end` is pushed when it closes.
    pub fn open_element(
        &mut self,
        name: &'static str,
        start: Event<'static>,
        end: Event<'static>,
        offset: usize,
    ) {
        self.open_frame(Some(name), start, end, offset);
    }

    /// Opens a cell if content is about to stand directly in an author's table or row.
    pub fn open_missing_cell(&mut self, offset: usize) {
        let Some(innermost) = self.open_elements().next() else {
            return;
        };
        if allow_list::parents_of("td").contains(&innermost) {
            let start = Event::Html("<td>".into());
            self.open_element("td", start, Event::Html("</td>".into()), offset);
        }
    }

    /// The names of the elements that are open in the innermost container, innermost first.
    pub fn open_elements(&self) -> impl Iterator<Item = &'static str> {
        self.open.iter().rev().map_while(|frame| frame.element)
    }

    /// Closes the first `count` of `open_elements`.
    pub fn close_elements(&mut self, count: usize, offset: usize) {
        self.close_down_to(self.open.len() - count, offset);
    }

    /// Closes the first of `open_elements` that has this name, if any, and those inside it.
    pub fn close_element(&mut self, name: &str, offset: usize) {
        let count = match self.open_elements().position(|open| open == name) {
            Some(elements_inside) => elements_inside + 1,
            None => 0,
        };
        self.close_elements(count, offset);
    }

    fn open_frame(
        &mut self,
        element: Option<&'static str>,
        start: Event<'static>,
        end: Event<'static>,
        offset: usize,
    ) {
        self.flush_text();
        if self.open.len() >= limits::NESTING {
            self.too_deep_at.get_or_insert(offset);
            return;
        }
        let end = if self.may_stand_here(&start) {
            self.events.push((start, offset));
            Some(end)
        } else {
            None
        };
        self.open.push(OpenContainer {
            element,
            end,
            content_start: self.events.len(),
        });
    }

    /// HTML has no link inside a link, and no heading inside a heading. An image holds neither.
    fn may_stand_here(&self, start: &Event) -> bool {
        match start {
            Event::Start(Tag::Link { .. }) => !self.is_in_link(),
            Event::Start(Tag::Heading { .. }) => !self.is_in_heading(),
            _ => true,
        }
    }

    /// Closes frames until only `depth` of them are open.
    fn close_down_to(&mut self, depth: usize, offset: usize) {
        self.flush_text();
        let closing = self.open.split_off(depth);
        for frame in closing.into_iter().rev() {
            match frame.end {
                Some(Event::End(TagEnd::Paragraph)) => {
                    self.close_paragraph(frame.content_start, offset)
                }
                Some(end) => self.events.push((end, offset)),
                None => {}
            }
        }
    }

    /// Ends a paragraph, without the line breaks at its end.
    fn close_paragraph(&mut self, content_start: usize, offset: usize) {
        while let Some((Event::SoftBreak | Event::HardBreak, _)) = self.events.last() {
            self.events.pop();
        }
        let content = &self.events[content_start..];
        if content.iter().all(|(event, _)| is_invisible(event)) {
            // An empty paragraph would show as a gap, so its start goes and its anchors stay.
            self.events.remove(content_start - 1);
        } else {
            self.events.push((Event::End(TagEnd::Paragraph), offset));
        }
    }

    /// The ends of the open frames, except those that are raw HTML.
    fn awaited_ends(&self) -> impl Iterator<Item = TagEnd> {
        self.open.iter().filter_map(|frame| match frame.end {
            Some(Event::End(end)) => Some(end),
            _ => None,
        })
    }

    /// Whether a link or an image is open.
    fn is_in_link(&self) -> bool {
        self.awaited_ends()
            .any(|end| matches!(end, TagEnd::Link | TagEnd::Image))
    }

    /// Whether a heading or an image is open.
    fn is_in_heading(&self) -> bool {
        self.awaited_ends()
            .any(|end| matches!(end, TagEnd::Heading(_) | TagEnd::Image))
    }

    /// Turns the pending text into events.
    fn flush_text(&mut self) {
        if self.pending_text.is_empty() {
            return;
        }
        if self.is_in_link() {
            self.events
                .push((as_text(&self.pending_text), self.pending_offset));
        } else {
            autolink::expand(&self.pending_text, self.pending_offset, &mut self.events);
        }
        self.pending_text.clear();
    }
}

/// The first word of a code block's label, in lower case. `e` is short for `eiffel`.
pub fn language_of(label: &str) -> String {
    let first_word = label
        .split([' ', '\t', ',', '{'])
        .next()
        .unwrap_or_default();
    let language = first_word.to_lowercase();
    if language == "e" {
        "eiffel".to_owned()
    } else {
        language
    }
}

/// Joins each run of text events into one, which keeps the offset of the first.
fn merge_adjacent_text(events: Events) -> impl Iterator<Item = (Event<'static>, usize)> {
    let with_ranges = events
        .into_iter()
        .map(|(event, offset)| (event, offset..offset));
    TextMergeWithOffset::new(with_ranges).map(|(event, range)| (event, range.start))
}

fn is_invisible(event: &Event) -> bool {
    match event {
        Event::Text(text) => text.trim().is_empty(),
        Event::SoftBreak => true,
        _ => anchor::id_of(event).is_some(),
    }
}
