//! Eiffel as coloured HTML, with its names linked.

use super::html::push_escaped;
use crate::doc::{Code, Role};
use crate::eiffel::{self, TokenKind};
use crate::links::{Address, ClassView, FeatureAddress, Links, Page, Url};
use crate::markup::class_link::is_class_name;
use crate::model::{FeatureId, Place};

/// A generous guess at the HTML for one piece of code, so that a buffer seldom has to grow.
const BYTES_PER_PIECE: usize = 32;

/// Writes Eiffel on one page.
#[derive(Clone, Copy)]
pub struct Highlighter<'a> {
    pub links: &'a Links<'a>,
    pub page: &'a Url,
    /// A source page links to source pages, and any other page to contract pages where it can.
    pub view: ClassView,
}

impl<'a> Highlighter<'a> {
    pub fn on(page: Page, links: &'a Links<'a>) -> Self {
        let view = match page {
            Page::Source(_) => ClassView::Source,
            _ => links.home_view(),
        };
        Self {
            links,
            page: links.url(page),
            view,
        }
    }

    pub fn html(&self, code: &Code) -> String {
        let mut html = String::with_capacity(code.pieces.len() * BYTES_PER_PIECE);
        self.push_code(code, &mut html);
        html
    }

    pub fn push_code(&self, code: &Code, html: &mut String) {
        for piece in &code.pieces {
            piece.gap.push_to(html);
            self.push_piece(piece.text, piece.role, html);
        }
    }

    pub fn push_piece(&self, text: &str, role: Role, html: &mut String) {
        let closing_tag = self.open(role, html);
        push_escaped(html, text);
        html.push_str(closing_tag);
    }

    /// Writes the tag that goes before a piece of code, and returns the one that goes after it.
    pub fn open(&self, role: Role, html: &mut String) -> &'static str {
        let (opening_tag, closing_tag) = match role {
            Role::Plain => return "",
            Role::Keyword => ("<b>", "</b>"),
            Role::Comment => ("<i>", "</i>"),
            Role::Literal => ("<span class=\"s\">", "</span>"),
            Role::Tag => ("<span class=\"g\">", "</span>"),
            Role::Class(class) => {
                match class.and_then(|it| self.links.class_address(it, self.view)) {
                    Some(address) => {
                        html.push_str("<a class=\"t\" href=\"");
                        self.push_href(address, html);
                        ("\">", "</a>")
                    }
                    None => ("<span class=\"t\">", "</span>"),
                }
            }
            Role::KeywordFor(feature) => match self.open_feature_link(feature, html) {
                "" => ("<b>", "</b>"),
                _ => ("<b>", "</b></a>"),
            },
            Role::Feature(feature) => return self.open_feature_link(feature, html),
        };
        html.push_str(opening_tag);
        closing_tag
    }

    /// Like [`Self::open`]. A feature that is documented nowhere gets no tags.
    pub fn open_feature_link(&self, feature: FeatureId, html: &mut String) -> &'static str {
        let Some(address) = self.links.feature_address(feature, self.view) else {
            return "";
        };
        html.push_str("<a href=\"");
        self.push_feature_href(&address, html);
        html.push_str("\">");
        "</a>"
    }

    /// Appends an `href`, escaped for an attribute.
    pub fn push_href(&self, address: Address, html: &mut String) {
        match address {
            Address::Site(url) => self.page.push_link(url, html),
            Address::Web(url) => push_escaped(html, url),
        }
    }

    pub fn push_feature_href(&self, address: &FeatureAddress, html: &mut String) {
        let is_on_this_page =
            matches!(address.page, Address::Site(it) if std::ptr::eq(it, self.page));
        if !is_on_this_page {
            self.push_href(address.page, html);
        }
        address.push_fragment(html);
    }

    /// Eiffel in prose that belongs to `place`. It need not parse, so a name in capitals is taken
    /// for a class.
    pub fn snippet(&self, code: &str, place: Place) -> String {
        let mut html = String::new();
        let mut written = 0;
        for token in eiffel::tokenize(code) {
            let word = &code[token.range()];
            let role = if token.kind == TokenKind::Identifier && is_class_name(word) {
                Role::Class(self.links.class_named_in_code(word, place))
            } else {
                Role::of_kind(token.kind)
            };
            push_escaped(&mut html, &code[written..token.start()]);
            self.push_piece(word, role, &mut html);
            written = token.end();
        }
        html
    }
}
