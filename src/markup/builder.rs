//! Collects a guide's events and keeps them balanced, whatever its author's tags do.
//!
//! A reader opens containers with `start` and closes each with `end`. An author's element lives inside the
//! container that it was opened in: it cannot close that container, and is closed along with it.

use pulldown_cmark::{CodeBlockKind, Event, LinkType, Tag, TagEnd};

use super::document::{Fault, too_deep};
use super::{Events, Target, allow_list, anchor, autolink, class_link};
use crate::support::limits;

#[derive(Default)]
pub struct Builder {
    events: Events,
    open: Vec<Frame>,
    /// Text that has yet to be searched for links, and its offset.
    prose: (String, usize),
    too_deep_at: Option<usize>,
}

struct Frame {
    /// The name of an author's element; `None` for a reader's container.
    element: Option<&'static str>,
    /// `None` when the start was left out too.
    end: Option<Event<'static>>,
    /// Index of the first event inside.
    content: usize,
}

impl Builder {
    pub fn finish(mut self, offset: usize) -> Result<Events, Fault> {
        self.close_down_to(0, offset);
        self.too_deep_at
            .map_or(Ok(self.events), |offset| Err(too_deep(offset)))
    }

    /// Pushes an event that opens and closes nothing. Text pushed this way is not searched for links.
    pub fn push(&mut self, event: Event<'static>, offset: usize) {
        self.flush();
        self.events.push((event, offset));
    }

    /// Pushes text whose class links and bare URLs become links.
    pub fn text(&mut self, text: &str, offset: usize) {
        if self.prose.1 + self.prose.0.len() != offset {
            self.flush();
            self.prose.1 = offset;
        }
        self.prose.0.push_str(text);
    }

    pub fn code(&mut self, code: &str, offset: usize) {
        self.flush();
        // In `echo ${HOME}` the braces are the shell's, so only a span that starts with a class link has links.
        if self.is_in_link() || class_link::ClassLink::parse(code).is_none() {
            self.events
                .push((class_link::as_code(code.to_owned()), offset));
        } else {
            class_link::expand(
                code,
                offset,
                class_link::as_code,
                class_link::as_code,
                &mut self.events,
            );
        }
    }

    /// `lines` come with their offsets, since their indent is gone.
    pub fn code_block<'a>(
        &mut self,
        label: &str,
        lines: impl Iterator<Item = (&'a str, usize)>,
        offset: usize,
    ) {
        let language = match label
            .split([' ', '\t', ',', '{'])
            .next()
            .unwrap_or_default()
            .to_lowercase()
        {
            short if short == "e" => "eiffel".to_owned(),
            language => language,
        };
        let has_links = language == "eiffel" && !self.is_in_link();
        self.start(
            Tag::CodeBlock(CodeBlockKind::Fenced(language.into())),
            offset,
        );
        let mut pieces = Events::new();
        for (line, offset) in lines {
            if has_links {
                class_link::expand(
                    line,
                    offset,
                    class_link::as_text,
                    class_link::as_text,
                    &mut pieces,
                );
            } else {
                pieces.push((class_link::as_text(line.to_owned()), offset));
            }
        }
        // A highlighter needs whole runs: a verbatim string spans lines.
        self.events.extend(
            pulldown_cmark::TextMergeWithOffset::new(
                pieces.into_iter().map(|(event, at)| (event, at..at)),
            )
            .map(|(event, range)| (event, range.start)),
        );
        self.end(offset);
    }

    pub fn start(&mut self, tag: Tag<'static>, offset: usize) {
        allow_list::enter_cell(self, offset);
        let end = Event::End(tag.to_end());
        self.open(None, Event::Start(tag), end, offset);
    }

    /// Starts a container of trusted HTML.
    pub fn start_html(&mut self, start: String, end: &'static str, offset: usize) {
        allow_list::enter_cell(self, offset);
        self.open(
            None,
            Event::Html(start.into()),
            Event::Html(end.into()),
            offset,
        );
    }

    pub fn start_callout(&mut self, kind: &str, title: &str, offset: usize) {
        self.start_titled_callout(kind, offset);
        self.text(title, offset);
        self.end(offset);
    }

    /// Starts a call-out and, inside it, its title: each needs an `end`.
    pub fn start_titled_callout(&mut self, kind: &str, offset: usize) {
        self.start_html(
            format!("<div class=\"callout callout-{kind}\">"),
            "</div>\n",
            offset,
        );
        self.start_html("<p class=\"callout-title\">".to_owned(), "</p>\n", offset);
    }

    /// Ends the innermost container.
    pub fn end(&mut self, offset: usize) {
        self.close_down_to(
            self.open
                .iter()
                .rposition(|frame| frame.element.is_none())
                .unwrap_or(0),
            offset,
        );
    }

    /// An image event has no size, so a `width` in pixels goes on a box around it.
    pub fn image(
        &mut self,
        link_type: LinkType,
        source: &str,
        alt: &str,
        width: Option<u16>,
        offset: usize,
    ) {
        if let Some(width) = width {
            let start =
                format!("<span style=\"display:inline-block;max-width:min({width}px,100%)\">");
            self.push(Event::InlineHtml(start.into()), offset);
        }
        let dest_url = Target::Url(source).destination();
        self.push(
            Event::Start(Tag::Image {
                link_type,
                dest_url,
                title: "".into(),
                id: "".into(),
            }),
            offset,
        );
        self.push(class_link::as_text(alt.to_owned()), offset);
        self.push(Event::End(TagEnd::Image), offset);
        if width.is_some() {
            self.push(Event::InlineHtml("</span>".into()), offset);
        }
    }

    /// The author's elements that are open in the innermost container, innermost first.
    pub fn elements(&self) -> impl Iterator<Item = &'static str> {
        self.open.iter().rev().map_while(|frame| frame.element)
    }

    /// Closes the `count` innermost of `elements`.
    pub fn close_elements(&mut self, count: usize, offset: usize) {
        self.close_down_to(self.open.len() - count, offset);
    }

    /// Closes the innermost of `elements` that has this name, if there is one.
    pub fn close_element(&mut self, name: &str, offset: usize) {
        let inside = self.elements().position(|open| open == name);
        self.close_elements(inside.map_or(0, |inside| inside + 1), offset);
    }

    /// Opens an author's `element`, or with `None` a container.
    pub fn open(
        &mut self,
        element: Option<&'static str>,
        start: Event<'static>,
        end: Event<'static>,
        offset: usize,
    ) {
        self.flush();
        if self.open.len() >= limits::NESTING {
            self.too_deep_at.get_or_insert(offset);
            return;
        }
        // HTML has no link inside a link, and no heading inside a heading.
        let is_left_out = match end {
            Event::End(TagEnd::Link) => self.is_in_link(),
            Event::End(TagEnd::Heading(_)) => {
                self.is_in(|end| matches!(end, TagEnd::Heading(_) | TagEnd::Image))
            }
            _ => false,
        };
        self.events
            .extend((!is_left_out).then_some((start, offset)));
        self.open.push(Frame {
            element,
            end: (!is_left_out).then_some(end),
            content: self.events.len(),
        });
    }

    fn close_down_to(&mut self, depth: usize, offset: usize) {
        self.flush();
        for Frame { end, content, .. } in self.open.drain(depth..).rev() {
            let is_unseen = |(event, _): &(Event, usize)| match event {
                Event::Text(text) => text.trim().is_empty(),
                event => *event == Event::SoftBreak || anchor::id_of(event).is_some(),
            };
            let is_paragraph = end == Some(Event::End(TagEnd::Paragraph));
            let is_break = |(event, _): &mut (Event, usize)| {
                matches!(event, Event::SoftBreak | Event::HardBreak)
            };
            while is_paragraph && self.events.pop_if(is_break).is_some() {}
            if is_paragraph && self.events[content..].iter().all(is_unseen) {
                // A paragraph of anchors alone would show as a gap.
                self.events.remove(content - 1);
            } else {
                self.events.extend(end.map(|end| (end, offset)));
            }
        }
    }

    fn is_in(&self, wanted: fn(&TagEnd) -> bool) -> bool {
        self.open
            .iter()
            .any(|frame| matches!(&frame.end, Some(Event::End(end)) if wanted(end)))
    }

    fn is_in_link(&self) -> bool {
        self.is_in(|end| matches!(end, TagEnd::Link | TagEnd::Image))
    }

    fn flush(&mut self) {
        let (text, offset) = (std::mem::take(&mut self.prose.0), self.prose.1);
        if text.is_empty() {
            return;
        }
        if self.is_in_link() {
            self.events.push((class_link::as_text(text), offset));
        } else {
            autolink::expand(&text, offset, &mut self.events);
        }
    }
}
