//! Eiffel as highlighted HTML, with its names linked. No link is better than a wrong one.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Site;
use super::html::{Html, escaped, push_escaped};
use super::layout::Page;
use super::lines::Lines;
use super::prose::Prose;
use super::url::{self, Url};
use crate::eiffel::{self, Class, Feature, Key, Kind, Tokens};
use crate::model::{ClassId, Member, Renaming, Resolution};

/// Writes Eiffel on one page.
pub struct Highlighter<'a> {
    site: &'a Site<'a>,
    page: &'a Url,
    /// A contract page links to contract pages where it can, and a source page to source pages.
    prefers_contracts: bool,
    /// The opening tag for each name that has been met, as a range of `tag_text`. Empty for no link.
    /// A name is known by the class whose text has it, and by whether it is a type's or a feature's.
    tags: FxHashMap<(ClassId, bool, Key), Range<usize>>,
    tag_text: String,
}

/// How an ancestor's text reads in a descendant.
#[derive(Clone, Copy, Default)]
pub struct Perspective<'a> {
    pub actuals: &'a [String],
    pub renaming: Option<&'a Renaming<'a>>,
    /// The version that the text is from, and the names that the descendant gives to its arguments.
    pub arguments: Option<(&'a Feature, &'a [&'a str])>,
}

impl<'a> Highlighter<'a> {
    pub fn new(site: &'a Site<'a>, page: Page) -> Self {
        let (tags, tag_text) = (
            FxHashMap::with_capacity_and_hasher(100, <_>::default()),
            String::with_capacity(8000),
        );
        let prefers_contracts = matches!(page, Page::Contract(_));
        Self {
            site,
            page: site.layout.url(page),
            prefers_contracts,
            tags,
            tag_text,
        }
    }

    fn syntax(&self, class: ClassId) -> &'a Class {
        &self.site.model.units[class].syntax
    }

    /// The whole file. Its text is exactly the file's: each line starts with an empty element that CSS numbers.
    pub fn source(&mut self, class: ClassId) -> Html {
        let syntax = self.syntax(class);
        let mut html = String::with_capacity(syntax.text.len() * 2 + syntax.tokens.len() * 16);
        let mut lines = Lines::start(&syntax.text, &mut html);
        let mut declared = syntax
            .names
            .iter()
            .filter(|name| name.feature.is_some())
            .peekable();
        for (token, index) in syntax.tokens.iter().zip(0..) {
            if let Some(name) = declared.next_if(|name| name.tokens.start == index) {
                lines.write_to(token.start, &mut html);
                let closer = self.open_declaration(class, name, &mut html);
                lines.write_to(syntax.token(name.tokens.end - 1).end, &mut html);
                html.push_str(closer);
            } else if is_marked(token.kind) && token.start as usize >= lines.written {
                lines.write_to(token.start, &mut html);
                let closer = self.open(class, index, &mut html);
                match token.kind {
                    Kind::Comment | Kind::String | Kind::Character => {
                        lines.write_to(token.end, &mut html)
                    }
                    _ => lines.write_word_to(token.end, &mut html),
                }
                html.push_str(closer);
            }
        }
        lines.write_to(syntax.text.len() as u32, &mut html);
        Html(html)
    }

    /// A declaration's tokens on one line.
    pub fn line(&mut self, class: ClassId, tokens: &Tokens, perspective: Perspective) -> String {
        let mut html = String::with_capacity(tokens.len() * 32);
        for (index, is_spaced) in self.syntax(class).spaced(tokens) {
            html.extend(is_spaced.then_some(' '));
            self.token(class, index, perspective, &mut html);
        }
        html
    }

    /// Assertions, line by line as written, without the indent of their first line.
    pub fn block(&mut self, class: ClassId, tokens: &Tokens, perspective: Perspective) -> String {
        let syntax = self.syntax(class);
        let gap_before = |index: u32| {
            &syntax.text[syntax.token(index - 1).end as usize..syntax.token(index).start as usize]
        };
        let indent_of = |index: u32| {
            let gap = gap_before(index);
            gap.bytes()
                .rposition(|byte| byte == b'\n')
                .map(|line_end| &gap[line_end + 1..])
        };
        let is_code = |index: &u32| syntax.token(*index).kind != Kind::Comment;
        let margin = tokens
            .clone()
            .filter(is_code)
            .find_map(indent_of)
            .or(indent_of(tokens.start))
            .unwrap_or_default();
        let mut html = String::with_capacity(tokens.len() * 32);
        for index in tokens.clone() {
            match indent_of(index) {
                _ if index == tokens.start => {}
                Some(indent) => {
                    html.extend(["\n", indent.strip_prefix(margin).unwrap_or_default()])
                }
                None => html.extend((!gap_before(index).is_empty()).then_some(' ')),
            }
            self.token(class, index, perspective, &mut html);
        }
        html
    }

    fn token(&mut self, class: ClassId, index: u32, perspective: Perspective, html: &mut String) {
        let syntax = self.syntax(class);
        let word = syntax.word(index);
        let replacement = match syntax.token(index).kind {
            Kind::Type => syntax
                .formal_position(index)
                .and_then(|it| perspective.actuals.get(it))
                .map(String::as_str),
            Kind::Call => perspective
                .renaming
                .and_then(|renaming| renaming.apply(Key::of(word), &self.site.model)),
            Kind::Identifier if syntax.token(index - 1).kind != Kind::Symbol(b'.') => {
                perspective.arguments.and_then(|(feature, names)| {
                    let position = feature
                        .arguments
                        .iter()
                        .position(|&it| syntax.word(it).eq_ignore_ascii_case(word));
                    names.get(position?).copied()
                })
            }
            _ => None,
        };
        let closer = self.open(class, index, html);
        push_escaped(html, replacement.unwrap_or(word));
        html.push_str(closer);
    }

    /// Writes the tag that goes before a token, and returns the one that goes after it.
    fn open(&mut self, class: ClassId, index: u32, html: &mut String) -> &'static str {
        let syntax = self.syntax(class);
        let kind = syntax.token(index).kind;
        let is_linked = match kind {
            Kind::Type | Kind::ClassMention => {
                self.open_cached(true, class, syntax.word(index), html)
            }
            Kind::Call => self.open_cached(false, class, syntax.word(index), html),
            Kind::StaticCall => self.open_static_call(class, index, html).is_some(),
            _ => false,
        };
        let (opener, closer) = if is_linked { ("", "</a>") } else { tags(kind) };
        html.push_str(opener);
        closer
    }

    fn open_cached(
        &mut self,
        is_type: bool,
        class: ClassId,
        name: &str,
        html: &mut String,
    ) -> bool {
        let key = Key::of(name);
        let range = match self.tags.get(&(class, is_type, key)) {
            Some(range) => range.clone(),
            None => {
                let mut text = std::mem::take(&mut self.tag_text);
                let start = text.len();
                if is_type {
                    self.open_type(class, name, &mut text);
                } else if let Some(member) = self.site.model.member(class, key) {
                    self.open_member(class, member, &mut text);
                }
                self.tag_text = text;
                self.tags
                    .insert((class, is_type, key), start..self.tag_text.len());
                start..self.tag_text.len()
            }
        };
        html.push_str(&self.tag_text[range.clone()]);
        !range.is_empty()
    }

    fn open_type(&self, class: ClassId, name: &str, html: &mut String) {
        if !self.syntax(class).has_formal(name)
            && let Some(href) = self.type_href(class, name)
        {
            html.extend(["<a class=\"t\" href=\"", &href, "\">"]);
        }
    }

    /// Escaped. `None` for a class that is neither on the site nor EiffelStudio's.
    pub fn type_href(&self, from: ClassId, name: &str) -> Option<String> {
        let settings = self.site.settings;
        match self.site.model.resolve_type(name, from) {
            Resolution::Ise(class) => Some(escaped(
                &class.url(&settings.ise_library, &settings.ise_contrib),
            )),
            resolution => resolution.class().map(|class| self.class_href(class)),
        }
    }

    pub fn class_href(&self, class: ClassId) -> String {
        self.page
            .to(self.site.layout.url(if self.prefers_contracts {
                Page::Contract(class)
            } else {
                Page::Class(class)
            }))
    }

    fn open_static_call(&self, class: ClassId, index: u32, html: &mut String) -> Option<()> {
        let (syntax, model) = (self.syntax(class), &self.site.model);
        let name = syntax.word(syntax.static_target(index)?);
        let target = model
            .resolve_type(name, class)
            .class()
            .filter(|_| !syntax.has_formal(name))?;
        self.open_member(
            target,
            model.member(target, Key::of(syntax.word(index)))?,
            html,
        );
        Some(())
    }

    /// Opens a link to the declaration of one of `class`'s members.
    fn open_member(&self, class: ClassId, member: &Member, html: &mut String) {
        html.push_str("<a href=\"");
        self.push_member_href(class, member, html);
        html.push_str("\">");
    }

    pub fn push_member_href(&self, class: ClassId, member: &Member, href: &mut String) {
        let declaration = self.site.model.declaration(class, member);
        let has_contract = self.prefers_contracts
            && self
                .site
                .is_on_contract_page(declaration.class, declaration.name);
        let page = if has_contract {
            Page::Contract(declaration.class)
        } else {
            Page::Class(declaration.class)
        };
        let target = self.site.layout.url(page);
        if !std::ptr::eq(target, self.page) {
            self.page.push_link(target, href);
        }
        href.push('#');
        url::push_feature_anchor(
            href,
            self.syntax(declaration.class).name_text(declaration.name),
        );
    }

    /// A declaration is the anchor of its feature, and leads to its contract.
    fn open_declaration(
        &self,
        class: ClassId,
        name: &eiffel::Name,
        html: &mut String,
    ) -> &'static str {
        let has_contract = self.site.is_on_contract_page(class, name);
        let text = self.syntax(class).name_text(name);
        html.push_str(if has_contract {
            "<a class=\"d\" id=\""
        } else {
            "<span class=\"d\" id=\""
        });
        url::push_feature_anchor(html, text);
        if has_contract {
            html.push_str("\" href=\"");
            self.page
                .push_link(self.site.layout.url(Page::Contract(class)), html);
            html.push('#');
            url::push_feature_anchor(html, text);
        }
        html.push_str("\">");
        if has_contract { "</a>" } else { "</span>" }
    }
}

fn tags(kind: Kind) -> (&'static str, &'static str) {
    match kind {
        Kind::Keyword(_) => ("<b>", "</b>"),
        Kind::Comment => ("<i>", "</i>"),
        Kind::String | Kind::Character => ("<span class=\"s\">", "</span>"),
        Kind::Type | Kind::ClassMention => ("<span class=\"t\">", "</span>"),
        Kind::Tag => ("<span class=\"g\">", "</span>"),
        _ => ("", ""),
    }
}

fn is_marked(kind: Kind) -> bool {
    matches!(kind, Kind::Call | Kind::StaticCall) || !tags(kind).0.is_empty()
}

/// Eiffel in a guide, which need not parse: a name in capitals is taken for a class.
pub fn snippet(prose: &Prose, code: &str) -> String {
    let mut html = String::new();
    let mut written = 0;
    for token in eiffel::tokenize(code) {
        let word = &code[token.range()];
        push_escaped(&mut html, &code[written..token.start as usize]);
        written = token.end as usize;
        let is_class =
            token.kind == Kind::Identifier && crate::markup::class_link::is_class_name(word);
        let (opener, closer) = tags(if is_class { Kind::Type } else { token.kind });
        match prose
            .site
            .class_named_in_code(word, prose.place)
            .filter(|_| is_class)
        {
            Some(class) => {
                let href = prose.page.to(prose.site.layout.url(Page::Class(class)));
                html.extend(["<a class=\"t\" href=\"", &href, "\">", word, "</a>"]);
            }
            None => html.extend([opener, &escaped(word), closer]),
        }
    }
    html
}
