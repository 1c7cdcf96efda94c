//! Makes the listing of a class: its whole text, with what each word in it stands for.

use std::ops::Range;

use super::ids::Ids;
use super::roles::Roles;
use crate::doc::{Code, Role, quoted_names};
use crate::eiffel::{Key, TokenKind};
use crate::model::{ClassId, FeatureId};
use crate::support::ids::Id;

pub fn of_class(ids: &Ids, class: ClassId) -> Code {
    let syntax = ids.model.syntax(class);
    let mut code = Code::unmarked(syntax.text.clone(), syntax.tokens.len() / 2);
    let mut calls = ids.model.calls(class).in_order();
    let roles = Roles::in_class(ids, class);
    let mut declared_names = syntax.declared_names().peekable();
    let mut marked = 0;
    for (id, token) in syntax.tokens.entries() {
        // This token is part of an operator, or of a name such as `infix "+"`.
        if token.start() < marked {
            continue;
        }
        if let Some(name) = declared_names.next_if(|&name| syntax.names[name].span.start == id) {
            marked = syntax.tokens[syntax.names[name].span.end.previous()].end();
            let feature = ids.feature(FeatureId { class, name });
            code.mark(token.start()..marked, Role::Declaration(feature));
            continue;
        }
        let call = calls.at(id);
        if token.kind == TokenKind::Comment {
            mark_comment(ids, class, token.range(), &mut code);
        } else if let Some(role) = roles.with_call(id, call) {
            // An operator may have several tokens, and is one word.
            let last_token = call.map_or(id, |call| call.tokens.end.previous());
            marked = syntax.tokens[last_token].end();
            code.mark(token.start()..marked, role);
        }
    }
    code
}

/// A name in backquotes that is a feature of the class gets a mark of its own.
fn mark_comment(ids: &Ids, class: ClassId, bytes: Range<usize>, code: &mut Code) {
    let comment = &ids.model.syntax(class).text[bytes.clone()];
    let mut marked = bytes.start;
    for name in quoted_names(comment) {
        if let Some(member) = ids.model.member(class, Key::of(&comment[name.clone()])) {
            let name = bytes.start + name.start..bytes.start + name.end;
            code.mark(marked..name.start, Role::Comment);
            marked = name.end;
            code.mark(name, Role::Feature(ids.feature(member.version)));
        }
    }
    code.mark(marked..bytes.end, Role::Comment);
}
