//! Markup events to HTML: links resolved, code highlighted, and the rest left to `pulldown_cmark`.

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Tag, TagEnd};

use super::Site;
use super::code;
use super::html::{Html, escaped};
use super::links::Link;
use super::url::Url;
use crate::markup::{Target, class_link, eiffel_view};
use crate::model::Place;

type Spanned = (Event<'static>, usize);

/// Writes text that belongs to `place` on the page at `page`.
#[derive(Clone, Copy)]
pub struct Prose<'a> {
    pub site: &'a Site<'a>,
    pub page: &'a Url,
    pub place: Place,
}

/// What the events being read are inside of.
#[derive(Default)]
struct State {
    /// For each open link or image, whether it opened an `<a>`.
    links: Vec<bool>,
    code_block: Option<CodeBlockKind<'static>>,
    in_ordered_list: bool,
}

impl State {
    fn in_link(&self) -> bool {
        self.links.contains(&true)
    }
}

impl Prose<'_> {
    pub fn markup(&self, text: &str) -> Html {
        self.html(&eiffel_view::parse(text))
    }

    /// A header comment. Its authors align continuation lines freely, so an indent does not mean code.
    pub fn comment(&self, text: &str) -> Html {
        // Most comments are one plain sentence, and there is one for each feature.
        let has_markup = |byte: u8| b"`'*$[{\\\n".contains(&byte);
        if text.starts_with(char::is_alphabetic) && !text.bytes().any(has_markup) {
            return Html(["<p>", &escaped(text), "</p>\n"].concat());
        }
        self.markup(
            &text
                .lines()
                .map(str::trim_start)
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }

    pub fn html(&self, events: &[Spanned]) -> Html {
        let mut state = State::default();
        let mut html = String::with_capacity(events.len() * 48);
        let mut rewritten = Vec::with_capacity(events.len());
        let mut rest = events;
        while let Some(((event, _), after)) = rest.split_first() {
            rest = after;
            rewritten.push(match event {
                Event::Start(Tag::Image {
                    dest_url, title, ..
                }) => {
                    let length = rest
                        .iter()
                        .position(|(it, _)| *it == Event::End(TagEnd::Image))
                        .unwrap_or(rest.len());
                    let (alternative, after) = rest.split_at(length);
                    rest = after.get(1..).unwrap_or_default();
                    raw(self.image(dest_url, title, &plain_text(alternative), &state))
                }
                Event::Text(first)
                    if state.code_block.as_ref().is_some_and(is_eiffel)
                        && state.links.is_empty() =>
                {
                    let (more, after) = rest.split_at(
                        rest.iter()
                            .take_while(|(it, _)| matches!(it, Event::Text(_)))
                            .count(),
                    );
                    rest = after;
                    raw(code::snippet(
                        self,
                        &(first.to_string() + &plain_text(more)),
                    ))
                }
                event => self.rewrite(event, &mut state),
            });
        }
        pulldown_cmark::html::push_html(&mut html, rewritten.into_iter());
        Html(html)
    }

    /// Each top-level block as its tag's name and its contents, which is how Evolicity templates take them.
    pub fn elements(&self, text: &str) -> Vec<(&'static str, Html)> {
        let events = eiffel_view::parse(text);
        let is_block_end = |(event, _): &Spanned| {
            matches!(
                event,
                Event::End(TagEnd::Paragraph | TagEnd::CodeBlock | TagEnd::List(_))
            )
        };
        let element = |block: &[Spanned]| {
            let tag = match block[0].0 {
                Event::Start(Tag::CodeBlock(_)) => "pre",
                Event::Start(Tag::List(Some(_))) => "ol",
                Event::Start(Tag::List(None)) => "ul",
                _ => "p",
            };
            let Html(whole) = self.html(block);
            let inside = whole
                .split_once('>')
                .and_then(|(_, rest)| rest.rsplit_once('<'))
                .map_or("", |(inside, _)| inside);
            (tag, Html(inside.to_owned()))
        };
        events.split_inclusive(is_block_end).map(element).collect()
    }

    fn rewrite<'e>(&self, event: &'e Event<'static>, state: &mut State) -> Event<'e> {
        let is_classic = self.site.settings.classic_html;
        match event {
            Event::Start(Tag::Link {
                dest_url, title, ..
            }) => {
                let tag = self
                    .link_tag(Target::parse(dest_url), title, state)
                    .filter(|_| !state.in_link());
                state.links.push(tag.is_some());
                raw(tag.unwrap_or_default())
            }
            Event::End(TagEnd::Link) => raw(if state.links.pop() == Some(true) {
                "</a>"
            } else {
                ""
            }),
            Event::Code(code) if is_classic && state.in_link() => Event::Text(code.as_ref().into()),
            Event::Code(code) if is_classic => {
                raw(format!("<em id=\"code\">{}</em>", escaped(code)))
            }
            Event::Code(code) if state.links.is_empty() => {
                match self.site.class_named_in_code(code, self.place) {
                    Some(class) => {
                        let href = self
                            .page
                            .to(self.site.layout.url(super::Page::Class(class)));
                        raw(format!(
                            "<a href=\"{href}\"><code>{}</code></a>",
                            escaped(code)
                        ))
                    }
                    None => Event::Code(code.as_ref().into()),
                }
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                state.code_block = Some(kind.clone());
                // A block that scrolls must be reachable by keyboard.
                raw(if is_classic {
                    "<pre>"
                } else {
                    "<pre tabindex=\"0\"><code>"
                })
            }
            Event::End(TagEnd::CodeBlock) => {
                state.code_block = None;
                raw(if is_classic {
                    "</pre>"
                } else {
                    "</code></pre>\n"
                })
            }
            Event::Start(Tag::List(number)) if is_classic => {
                state.in_ordered_list = number.is_some();
                event.clone()
            }
            Event::Start(Tag::Item) if state.in_ordered_list => raw("<li><span>"),
            Event::End(TagEnd::Item) if state.in_ordered_list => raw("</span></li>\n"),
            Event::Start(Tag::Emphasis) if is_classic => raw("<i>"),
            Event::End(TagEnd::Emphasis) if is_classic => raw("</i>"),
            Event::Start(Tag::Strong) if is_classic => raw("<b>"),
            Event::End(TagEnd::Strong) if is_classic => raw("</b>"),
            Event::Text(text) => Event::Text(text.as_ref().into()),
            other => other.clone(),
        }
    }

    fn link_tag(&self, target: Target, title: &str, state: &State) -> Option<String> {
        let (link, _) = self.site.follow(target, self.place);
        let mut tag = format!(
            "<a href=\"{}\"",
            escaped(&self.site.href(&link, self.page)?)
        );
        if matches!(link, Link::Unseen(_) | Link::Dead(_)) {
            tag.push_str(" data-unresolved");
        }
        // Eiffel-View's style sheets select class links by this id.
        if self.site.settings.classic_html
            && state.code_block.is_none()
            && !matches!(target, Target::Url(_))
        {
            tag.push_str(" id=\"source\"");
        }
        if !title.is_empty() {
            tag.push_str(&format!(" title=\"{}\"", escaped(title)));
        }
        Some(tag + ">")
    }

    /// The site loads nothing from another host, so a remote image becomes a link to it.
    fn image(&self, destination: &str, title: &str, alternative: &str, state: &State) -> String {
        let target = Target::parse(destination);
        let (link, _) = self.site.follow(target, self.place);
        let (Target::File { path: written, .. } | Target::Dead(written) | Target::Url(written)) =
            target
        else {
            return escaped(alternative);
        };
        let label = escaped(if alternative.trim().is_empty() {
            crate::support::paths::file_name(written)
        } else {
            alternative
        });
        let title = if title.is_empty() {
            String::new()
        } else {
            format!(" title=\"{}\"", escaped(title))
        };
        match (
            &link,
            self.site.href(&link, self.page).map(|href| escaped(&href)),
        ) {
            (Link::Internal(super::Page::Attachment(_), _), Some(source)) => {
                format!("<img src=\"{source}\" alt=\"{label}\"{title} loading=\"lazy\">")
            }
            (Link::Dead(_), Some(source)) if !source.starts_with("//") => {
                format!("<img src=\"{source}\" alt=\"{label}\"{title} data-unresolved>")
            }
            (_, Some(href)) if !state.in_link() => format!("<a href=\"{href}\"{title}>{label}</a>"),
            _ => label,
        }
    }
}

impl Site<'_> {
    /// The class that a code span in a guide names, when the span is nothing but that name.
    pub(super) fn class_named_in_code(
        &self,
        code: &str,
        place: Place,
    ) -> Option<crate::model::ClassId> {
        let is_name = place == Place::Outside && code.len() > 2 && class_link::is_class_name(code);
        is_name
            .then(|| self.model.resolve(code, place).class())
            .flatten()
    }
}

fn raw<'a>(html: impl Into<CowStr<'a>>) -> Event<'a> {
    Event::InlineHtml(html.into())
}

fn is_eiffel(kind: &CodeBlockKind) -> bool {
    matches!(kind, CodeBlockKind::Fenced(language) if language.as_ref() == "eiffel")
}

pub fn plain_text(events: &[Spanned]) -> String {
    let pieces = events.iter().filter_map(|(event, _)| match event {
        Event::Text(text) | Event::Code(text) => Some(text.as_ref()),
        Event::SoftBreak | Event::HardBreak => Some(" "),
        _ => None,
    });
    pieces.collect()
}

/// The first paragraph on one line, cut at a word to the length that search engines show.
pub fn summary(events: &[Spanned]) -> String {
    const LONGEST: usize = 160;
    let start = events
        .iter()
        .position(|(event, _)| *event == Event::Start(Tag::Paragraph))
        .unwrap_or(events.len());
    let length = events[start..]
        .iter()
        .take_while(|(event, _)| *event != Event::End(TagEnd::Paragraph))
        .count();
    let mut summary = String::new();
    for word in plain_text(&events[start..start + length]).split_whitespace() {
        if summary.len() + word.len() >= LONGEST {
            return summary + "…";
        }
        summary.extend([if summary.is_empty() { "" } else { " " }, word]);
    }
    summary
}
