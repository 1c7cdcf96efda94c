//! A class's whole text as HTML, with an anchor at each line and at each declaration.

use super::highlight::Highlighter;
use super::lines::Lines;
use crate::doc::{self, Role, Roles};
use crate::eiffel::Key;
use crate::links::{ClassView, Links, Page, push_feature_anchor};
use crate::model::{ClassId, FeatureId, Word};
use crate::support::ids::Id;

/// The listing is about this many times as long as the text. Reserving that saves copying it as it
/// grows.
const GROWTH: usize = 4;

pub fn push_source_listing(links: &Links, class: ClassId, html: &mut String) {
    let syntax = links.model.syntax(class);
    let highlighter = Highlighter::on(Page::Source(class), links);
    html.reserve(syntax.text.len() * GROWTH);
    let mut lines = Lines::start(&syntax.text, html);
    let mut calls = links.model.calls(class).in_order();
    let roles = Roles::in_class(links.model, class);
    let mut declared_names = syntax.declared_names().peekable();
    for (id, token) in syntax.tokens.entries() {
        // This token has been written as a part of an operator, or of a name such as `infix "+"`.
        if token.start() < lines.written {
            continue;
        }
        if let Some(name) = declared_names.next_if(|&name| syntax.names[name].span.start == id) {
            let last_token = syntax.names[name].span.end.previous();
            lines.write_to(token.start(), html);
            let closing_tag = open_declaration(&highlighter, FeatureId { class, name }, html);
            lines.write_to(syntax.tokens[last_token].end(), html);
            html.push_str(closing_tag);
            continue;
        }
        // Plain tokens are left to be copied in one run with the blanks around them.
        let call = calls.at(id);
        let role = roles.with_call(id, call);
        if role != Role::Plain {
            lines.write_to(token.start(), html);
            let closing_tag = highlighter.open(role, html);
            if role == Role::Comment {
                link_quoted_names(&highlighter, Word { class, token: id }, &mut lines, html);
            }
            // An operator may have several tokens, and is one link.
            let last_token = call.map_or(id, |call| call.tokens.end.previous());
            lines.write_to(syntax.tokens[last_token].end(), html);
            html.push_str(closing_tag);
        }
    }
    lines.write_to(syntax.text.len(), html);
}

/// Writes a comment up to its last name in backquotes that is a feature of the class.
fn link_quoted_names(
    highlighter: &Highlighter,
    comment: Word,
    lines: &mut Lines,
    html: &mut String,
) {
    let model = highlighter.links.model;
    let text = model.word(comment);
    let offset = model.syntax(comment.class).offset(comment.token);
    for name in doc::quoted_names(text) {
        if let Some(member) = model.member(comment.class, Key::of(&text[name.clone()])) {
            lines.write_to(offset + name.start, html);
            let closing_tag = highlighter.open_feature_link(member.version, html);
            lines.write_to(offset + name.end, html);
            html.push_str(closing_tag);
        }
    }
}

/// A declared name is the anchor of its feature, and links to its contract if it has one. Returns
/// the closing tag.
fn open_declaration(
    highlighter: &Highlighter,
    feature: FeatureId,
    html: &mut String,
) -> &'static str {
    let links = highlighter.links;
    let name = links.model.feature_name(feature);
    let entry = links.feature_address(feature, ClassView::Contract);
    let Some(entry) = entry.filter(|_| doc::has_entry(links.model, feature)) else {
        html.push_str("<span class=\"d\" id=\"");
        push_feature_anchor(html, name);
        html.push_str("\">");
        return "</span>";
    };
    html.push_str("<a class=\"d\" id=\"");
    push_feature_anchor(html, name);
    html.push_str("\" href=\"");
    highlighter.push_feature_href(&entry, html);
    html.push_str("\">");
    "</a>"
}
