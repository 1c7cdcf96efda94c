//! Eiffel as coloured HTML, with its names linked.

use super::html::push_escaped;
use crate::doc::{ClassDoc, Code, FeatureRef, Place, Role};
use crate::eiffel::{self, Key, TokenKind};
use crate::links::{Address, ClassView, FeatureAddress, Links, Url, push_feature_anchor};
use crate::markup::class_link::is_class_name;

/// Writes Eiffel on one page.
#[derive(Clone, Copy)]
pub struct Highlighter<'a> {
    pub links: &'a Links<'a>,
    pub page: &'a Url,
    /// A source page links to source pages, and any other page to contract pages where it can.
    pub view: ClassView,
    /// The class whose features the code names. Without it, those lead to their anchors on whichever
    /// page shows the code.
    pub own: Option<&'a ClassDoc>,
}

impl Highlighter<'_> {
    pub fn push_code(&self, code: &Code, html: &mut String) {
        let mut written = 0;
        for (bytes, role) in code.marks() {
            push_escaped(html, &code.text[written..bytes.start]);
            written = bytes.end;
            self.push_word(&code.text[bytes], role, html);
        }
        push_escaped(html, &code.text[written..]);
    }

    pub fn push_word(&self, word: &str, role: &Role, html: &mut String) {
        let closing_tag = self.open(role, word, html);
        push_escaped(html, word);
        html.push_str(closing_tag);
    }

    /// Writes the tag that goes before a word of code, and returns the one that goes after it.
    pub fn open(&self, role: &Role, word: &str, html: &mut String) -> &'static str {
        let (opening_tag, closing_tag) = match role {
            Role::Keyword => ("<b>", "</b>"),
            Role::Comment => ("<i>", "</i>"),
            Role::Literal => ("<samp>", "</samp>"),
            Role::Tag => ("<var>", "</var>"),
            Role::Class(class) => {
                match class.and_then(|it| self.links.class_address(it, self.view)) {
                    Some(address) => {
                        html.push_str("<a href=\"");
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
            Role::OwnFeature => return self.open_own_feature(word, html),
            Role::Declaration(feature) => return self.open_declaration(feature, html),
        };
        html.push_str(opening_tag);
        closing_tag
    }

    fn open_own_feature(&self, name: &str, html: &mut String) -> &'static str {
        let Some(doc) = self.own else {
            html.push_str("<a href=\"#");
            push_feature_anchor(html, name);
            html.push_str("\">");
            return "</a>";
        };
        match doc.feature(Key::of(name)) {
            Some(feature) => self.open_feature_link(&feature.version, html),
            None => "",
        }
    }

    /// A declared name is the anchor of its feature, and links to its contract if it has one.
    fn open_declaration(&self, feature: &FeatureRef, html: &mut String) -> &'static str {
        let entry = self.links.feature_address(feature, ClassView::Contract);
        let Some(entry) = entry.filter(|_| feature.has_entry) else {
            html.push_str("<span class=\"d\" id=\"");
            push_feature_anchor(html, &feature.name);
            html.push_str("\">");
            return "</span>";
        };
        html.push_str("<a class=\"d\" id=\"");
        push_feature_anchor(html, &feature.name);
        html.push_str("\" href=\"");
        self.push_feature_href(&entry, html);
        html.push_str("\">");
        "</a>"
    }

    /// `label`, as a link unless the feature is documented nowhere.
    pub fn push_feature_link(&self, feature: &FeatureRef, label: &str, html: &mut String) {
        let closing_tag = self.open_feature_link(feature, html);
        push_escaped(html, label);
        html.push_str(closing_tag);
    }

    /// Like [`Self::open`]. A feature that is documented nowhere gets no tags.
    pub fn open_feature_link(&self, feature: &FeatureRef, html: &mut String) -> &'static str {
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
                Some(Role::Class(self.links.class_named_in_code(word, place)))
            } else {
                Role::of_kind(token.kind)
            };
            push_escaped(&mut html, &code[written..token.start()]);
            match role {
                Some(role) => self.push_word(word, &role, &mut html),
                None => push_escaped(&mut html, word),
            }
            written = token.end();
        }
        html
    }
}
