//! The content of one line: emphasis, entities, tags, and the spans that start in it.

use std::ops::Range;

use super::reader::{Flow, WikiReader};
use super::spans::{SpanKind, WikiSpan};
use crate::markup::events::as_text;
use crate::markup::html_tag::HtmlTag;
use crate::markup::{allow_list, author_html};

/// The characters that can start inline markup.
const MARKUP_STARTS: [char; 7] = ['\'', '`', '<', '[', '{', '&', '_'];
/// These words steer MediaWiki's table of contents. Here the theme decides, so they are dropped.
const SWITCHES: [&str; 4] = ["__NOTOC__", "__TOC__", "__FORCETOC__", "__NOEDITSECTION__"];
/// The text in these elements gets paragraphs. That in other blocks, such as `<li>`, starts bare.
const PARAGRAPH_HOLDERS: [&str; 4] = ["blockquote", "center", "details", "div"];
/// No HTML entity has more bytes than this.
const LONGEST_ENTITY: usize = 34;

/// The elements, `em` and `strong`, that apostrophes have opened on this line, outermost first.
type OpenEmphasis = Vec<&'static str>;

/// A method that is given `rest` tries one kind of markup at its start. It returns the end of what
/// it read, or `None` if that markup is not there.
impl WikiReader<'_> {
    /// Reads `range` as inline content. Emphasis that is still open at its end is closed.
    pub(super) fn read_inline(&mut self, range: Range<usize>) {
        let mut emphasis = OpenEmphasis::new();
        let mut at = range.start;
        while at < range.end {
            at = match self.read_markup(at..range.end, &mut emphasis) {
                Some(end) => end,
                None => self.read_plain_text(at..range.end),
            };
        }
        for name in emphasis.into_iter().rev() {
            self.builder.close_element(name, range.end);
        }
    }

    /// Reads `range` as inline content in which no block may start, and then ends the container
    /// that the caller started for it.
    pub(super) fn read_phrase_and_end(&mut self, range: Range<usize>) {
        let outer_flow = self.flow;
        self.flow = Flow::Phrase;
        self.read_inline(self.trim(range.clone()));
        self.builder.end(range.end);
        self.flow = outer_flow;
    }

    fn read_markup(&mut self, rest: Range<usize>, emphasis: &mut OpenEmphasis) -> Option<usize> {
        if let Some(span) = self.spans.starting_at(rest.start)
            && span.whole.end <= rest.end
        {
            self.read_span(span);
            return Some(span.whole.end);
        }
        match self.text.as_bytes()[rest.start] {
            b'\'' => self.read_apostrophes(rest, emphasis),
            b'<' => self.read_tag(rest),
            b'[' => self.read_external_link(rest),
            b'&' => self.read_entity(rest),
            b'_' => self.skip_switch(rest),
            _ => None,
        }
    }

    /// Reads at least one character, and all that follow up to one that can start markup.
    fn read_plain_text(&mut self, rest: Range<usize>) -> usize {
        let mut later_characters = self.slice(&rest).char_indices().skip(1);
        let end = match later_characters.find(|(_, character)| MARKUP_STARTS.contains(character)) {
            Some((distance, _)) => rest.start + distance,
            None => rest.end,
        };
        self.push_text(rest.start..end);
        end
    }

    /// Pushes text. White space alone does not start a paragraph.
    fn push_text(&mut self, range: Range<usize>) {
        let text = self.slice(&range);
        if self.flow == Flow::BetweenBlocks && text.trim().is_empty() {
            return;
        }
        self.prepare_for_inline(range.start);
        self.builder.text(text, range.start);
    }

    fn read_span(&mut self, span: &WikiSpan) {
        match span.kind {
            SpanKind::Comment => {}
            SpanKind::Verbatim => self.read_verbatim(span),
            SpanKind::Link => self.read_link(span.inside.clone()),
            SpanKind::Template => self.read_template(span),
            SpanKind::Table if self.flow == Flow::Phrase => self.push_text(span.whole.clone()),
            SpanKind::Table => self.read_table(span.inside.clone()),
        }
    }

    /// Two apostrophes turn italics on or off, three bold, and five both. Any others are text.
    fn read_apostrophes(
        &mut self,
        rest: Range<usize>,
        emphasis: &mut OpenEmphasis,
    ) -> Option<usize> {
        let count = self
            .slice(&rest)
            .bytes()
            .take_while(|&byte| byte == b'\'')
            .count();
        let (mark, toggled): (&str, &[&str]) = match count {
            1 => return None,
            2 => ("''", &["em"]),
            3 | 4 => ("'''", &["strong"]),
            _ => ("'''''", &["em", "strong"]),
        };
        let end = rest.start + count;
        self.prepare_for_inline(rest.start);
        self.push_text(rest.start..end - mark.len());
        self.toggle_emphasis(toggled, emphasis, rest.start);
        Some(end)
    }

    /// Closes each of `toggled` that is open, and opens the others. Elements cannot overlap, so
    /// emphasis inside one that ends is closed with it, and then opened again.
    fn toggle_emphasis(
        &mut self,
        toggled: &[&'static str],
        open: &mut OpenEmphasis,
        offset: usize,
    ) {
        let outermost_ending = open.iter().position(|name| toggled.contains(name));
        let closed = open.split_off(outermost_ending.unwrap_or(open.len()));
        for name in closed.iter().rev() {
            self.builder.close_element(name, offset);
        }
        let reopened = closed.iter().filter(|name| !toggled.contains(name));
        let newly_opened = toggled.iter().filter(|name| !closed.contains(name));
        for &name in reopened.chain(newly_opened) {
            author_html::push_tag(&mut self.builder, &HtmlTag::named(name), offset);
            open.push(name);
        }
    }

    /// Reads an HTML tag, if it is one that authors may use.
    fn read_tag(&mut self, rest: Range<usize>) -> Option<usize> {
        let tag = HtmlTag::parse(self.slice(&rest)).filter(allow_list::is_allowed)?;
        let end = rest.start + tag.length;
        // Blocks are already apart, so a break between them is dropped.
        if tag.is("br") && self.flow == Flow::BetweenBlocks {
            return Some(end);
        }
        if allow_list::is_block(&tag) {
            self.prepare_for_block(rest.start);
        } else {
            self.prepare_for_inline(rest.start);
        }
        author_html::push_tag(&mut self.builder, &tag, rest.start);
        let opened_a_block = self.flow == Flow::BetweenBlocks && !tag.is_end;
        if opened_a_block && !tag.is_one_of(&PARAGRAPH_HOLDERS) {
            self.flow = Flow::ItemStart;
        }
        Some(end)
    }

    /// Reads `&name;` or `&#33;`.
    fn read_entity(&mut self, rest: Range<usize>) -> Option<usize> {
        let text = self.slice(&rest);
        let semicolon = text
            .bytes()
            .take(LONGEST_ENTITY)
            .position(|byte| byte == b';')?;
        let name = &text["&".len()..semicolon];
        if !name
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || byte == b'#')
        {
            return None;
        }
        let entity = &text[..=semicolon];
        self.prepare_for_inline(rest.start);
        self.builder
            .push(as_text(&htmlize::unescape(entity)), rest.start);
        Some(rest.start + entity.len())
    }

    fn skip_switch(&self, rest: Range<usize>) -> Option<usize> {
        let text = self.slice(&rest);
        let switch = SWITCHES
            .into_iter()
            .find(|switch| text.starts_with(switch))?;
        Some(rest.start + switch.len())
    }
}
