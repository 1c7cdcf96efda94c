//! The content of one line: emphasis, entities, tags, and the spans that start in it.

use std::ops::Range;

use pulldown_cmark::Event;

use super::spans::{Kind, Span};
use super::{Flow, Reader};
use crate::markup::allow_list;
use crate::markup::html_tag::HtmlTag;

/// They steer MediaWiki's table of contents, which here is the theme's business.
const SWITCHES: [&str; 4] = ["__NOTOC__", "__TOC__", "__FORCETOC__", "__NOEDITSECTION__"];
const LONGEST_ENTITY: usize = 34;

/// The emphasis that quote marks have opened on this line, outermost first.
type Emphasis = Vec<&'static str>;

impl Reader<'_> {
    pub(super) fn inline(&mut self, range: Range<usize>) {
        let mut emphasis = Emphasis::new();
        let mut at = range.start;
        while let Some(first) = self.text[at..range.end].chars().next() {
            let rest = at..range.end;
            let end = match (
                self.spans.at(at).filter(|span| span.end <= range.end),
                first,
            ) {
                (Some(span), _) => Some(self.span(at, span)),
                (None, '\'') => self.quotes(rest.clone(), &mut emphasis),
                (None, '<') => self.tag(rest.clone()),
                (None, '[') => self.external_link(rest.clone()),
                (None, '&') => self.entity(rest.clone()),
                (None, '_') => SWITCHES
                    .iter()
                    .find(|word| self.slice(&rest).starts_with(**word))
                    .map(|word| at + word.len()),
                (None, _) => None,
            };
            at = end.unwrap_or_else(|| {
                let after = at + first.len_utf8();
                let end = self.text[after..range.end]
                    .find(['\'', '`', '<', '[', '{', '&', '_'])
                    .map_or(range.end, |length| after + length);
                self.prose(at..end);
                end
            });
        }
        for name in emphasis.into_iter().rev() {
            self.builder.close_element(name, range.end);
        }
    }

    fn prose(&mut self, range: Range<usize>) {
        if self.flow != Flow::Between || !self.slice(&range).trim().is_empty() {
            self.before_inline(range.start);
            self.builder.text(self.slice(&range), range.start);
        }
    }

    fn span(&mut self, start: usize, span: &Span) -> usize {
        let (whole, inside) = (start..span.end, span.inside.clone());
        match span.kind {
            Kind::Comment => {}
            Kind::Verbatim => self.verbatim(whole, inside),
            Kind::Link => self.link(inside),
            Kind::Template => self.template(whole, inside),
            Kind::Table if self.flow == Flow::Phrase => self.prose(whole),
            Kind::Table => self.table(inside),
        }
        span.end
    }

    /// Two marks switch italics, three bold, and five both. Any others are apostrophes.
    fn quotes(&mut self, rest: Range<usize>, emphasis: &mut Emphasis) -> Option<usize> {
        let count = self
            .slice(&rest)
            .bytes()
            .take_while(|&byte| byte == b'\'')
            .count();
        let (marks, switched): (usize, &[&str]) = match count {
            1 => return None,
            2 => (2, &["em"]),
            3 | 4 => (3, &["strong"]),
            _ => (5, &["em", "strong"]),
        };
        let end = rest.start + count;
        self.before_inline(rest.start);
        self.prose(rest.start..end - marks);
        let opened: Vec<_> = switched
            .iter()
            .filter(|name| !emphasis.contains(name))
            .collect();
        // Emphasis inside one that ends is closed with it, and opened again.
        let closed = emphasis.split_off(
            emphasis
                .iter()
                .position(|name| switched.contains(name))
                .unwrap_or(emphasis.len()),
        );
        for name in closed.iter().rev() {
            self.builder.close_element(name, rest.start);
        }
        for &name in closed
            .iter()
            .filter(|name| !switched.contains(name))
            .chain(opened)
        {
            allow_list::push_tag(
                &mut self.builder,
                &HtmlTag {
                    name,
                    ..HtmlTag::default()
                },
                rest.start,
            );
            emphasis.push(name);
        }
        Some(end)
    }

    fn tag(&mut self, rest: Range<usize>) -> Option<usize> {
        let tag = HtmlTag::parse(self.slice(&rest))
            .filter(|tag| allow_list::allowed_name(tag).is_some())?;
        let end = rest.start + tag.length;
        if allow_list::is_block(&tag) {
            self.before_block(rest.start);
        } else if tag.is("br") && self.flow == Flow::Between {
            // Blocks are already apart.
            return Some(end);
        } else {
            self.before_inline(rest.start);
        }
        allow_list::push_tag(&mut self.builder, &tag, rest.start);
        if self.flow == Flow::Between
            && !tag.is_end
            && !["blockquote", "center", "details", "div"]
                .iter()
                .any(|name| tag.is(name))
        {
            self.flow = Flow::Tight;
        }
        Some(end)
    }

    fn entity(&mut self, rest: Range<usize>) -> Option<usize> {
        let length = self
            .slice(&rest)
            .bytes()
            .take(LONGEST_ENTITY)
            .position(|byte| byte == b';')?
            + 1;
        let written = &self.slice(&rest)[..length];
        let is_name = written[1..length - 1]
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'#');
        let decoded = is_name.then(|| htmlize::unescape(written).into_owned())?;
        self.before_inline(rest.start);
        self.builder.push(Event::Text(decoded.into()), rest.start);
        Some(rest.start + length)
    }
}
