//! What the tokens of one class stand for there.

use super::ids::Ids;
use crate::doc::Role;
use crate::eiffel::{Class, TokenId, TokenKind};
use crate::model::{Call, Calls, ClassId, Word};

#[derive(Clone, Copy)]
pub struct Roles<'m> {
    ids: &'m Ids<'m>,
    class: ClassId,
    pub syntax: &'m Class,
    calls: &'m Calls,
}

impl<'m> Roles<'m> {
    pub fn in_class(ids: &'m Ids<'m>, class: ClassId) -> Self {
        Self {
            ids,
            class,
            syntax: ids.model.syntax(class),
            calls: ids.model.calls(class),
        }
    }

    /// `None` for a plain token.
    #[inline]
    pub fn of(&self, token: TokenId) -> Option<Role> {
        self.with_call(token, self.calls.at(token))
    }

    /// For a reader that has already looked up the `call` that the token is part of.
    #[inline]
    pub fn with_call(&self, token: TokenId, call: Option<&Call>) -> Option<Role> {
        let kind = self.syntax.kind(token);
        let is_looked_up = matches!(
            kind,
            TokenKind::Type | TokenKind::ClassMention | TokenKind::Call
        );
        if is_looked_up || call.is_some() {
            self.look_up(token, kind, call)
        } else {
            Role::of_kind(kind)
        }
    }

    fn look_up(&self, token: TokenId, kind: TokenKind, call: Option<&Call>) -> Option<Role> {
        let Self { ids, class, .. } = *self;
        match kind {
            TokenKind::Type | TokenKind::ClassMention => {
                return Some(Role::Class(ids.referent(Word { class, token })));
            }
            TokenKind::Comment | TokenKind::Number | TokenKind::Tag => return Role::of_kind(kind),
            _ => {}
        }
        match call.filter(|call| ids.model.is_worth_a_link(call)) {
            Some(call) if kind.is_keyword() => Some(Role::KeywordFor(ids.feature(call.feature))),
            Some(call) => Some(Role::Feature(ids.feature(call.feature))),
            // This is a name in a clause such as `redefine`, or in code that is damaged.
            None if kind == TokenKind::Call => {
                let member = ids.model.member(class, self.syntax.key(token))?;
                Some(Role::Feature(ids.feature(member.version)))
            }
            None => Role::of_kind(kind),
        }
    }
}
