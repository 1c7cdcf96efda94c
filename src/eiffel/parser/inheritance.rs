//! Parents and their feature adaptations.

use super::{Parsed, Parser};
use crate::eiffel::key::Key;
use crate::eiffel::keyword::Keyword;
use crate::eiffel::parent::{Export, Exports, KeySet, Parent, Rename, Renames};
use crate::eiffel::token::{TokenId, TokenKind};

/// The parts of an adaptation, as they are read. Each keyword may come more than once.
#[derive(Default)]
struct Adaptation {
    renames: Vec<Rename>,
    exports: Vec<Export>,
    undefines: Vec<Key>,
    redefines: Vec<Key>,
    selects: Vec<Key>,
}

impl Parser {
    pub(super) fn parents(&mut self, is_conforming: bool) -> Parsed {
        loop {
            self.skip_symbols(b";");
            self.take(Keyword::Expanded);
            if !self.is_at_parent() {
                return Ok(());
            }
            self.parent(is_conforming)?;
        }
    }

    fn is_at_parent(&self) -> bool {
        if self.kind() != TokenKind::Identifier {
            return false;
        }
        let may_open_section =
            self.is_word("insert") || self.is_word("creation") || self.starts_notes();
        if !may_open_section {
            return true;
        }
        // `INSERT` is a class, unless this author writes keywords in capitals.
        self.is_in_capitals(self.current) && !self.is_in_capitals(self.class.header.start)
    }

    fn is_in_capitals(&self, token: TokenId) -> bool {
        !self
            .class
            .word(token)
            .bytes()
            .any(|byte| byte.is_ascii_lowercase())
    }

    /// A parent is kept even if its adaptation has an error.
    fn parent(&mut self, is_conforming: bool) -> Parsed {
        let name = self.current;
        let written_type = self.whole_type()?;
        self.set_role(name, TokenKind::ClassMention);

        self.skip_symbols(b";");
        let start = self.current;
        let mut adaptation = Adaptation::default();
        let outcome = self.adaptation(&mut adaptation);
        let span = self.taken_since(start);
        self.class.parents.push(Parent {
            name,
            key: self.class.key(name),
            written_type,
            is_conforming,
            adaptation: span,
            renames: Renames::new(adaptation.renames),
            exports: Exports::new(adaptation.exports),
            undefines: KeySet::new(adaptation.undefines),
            redefines: KeySet::new(adaptation.redefines),
            selects: KeySet::new(adaptation.selects),
        });
        outcome?;

        // One `end` may close both the last parent and the class.
        if self.is(Keyword::End) && self.peek(1) == TokenKind::EndOfText {
            return Ok(());
        }
        let has_end = self.take(Keyword::End);
        if !has_end && !span.is_empty() {
            return Err(self.unexpected("the `end` of this parent's clause"));
        }
        Ok(())
    }

    fn adaptation(&mut self, adaptation: &mut Adaptation) -> Parsed {
        loop {
            if self.take(Keyword::Rename) {
                adaptation.renames.extend(self.renames(TokenKind::Call)?);
            } else if self.take(Keyword::Export) {
                adaptation.exports.extend(self.exports()?);
            } else if self.take(Keyword::Undefine) {
                adaptation
                    .undefines
                    .extend(self.feature_list(TokenKind::Call)?);
            } else if self.take(Keyword::Redefine) {
                adaptation
                    .redefines
                    .extend(self.feature_list(TokenKind::Call)?);
            } else if self.take(Keyword::Select) {
                adaptation
                    .selects
                    .extend(self.feature_list(TokenKind::Call)?);
            } else if !self.take_symbol(b';') {
                return Ok(());
            }
        }
    }

    /// `a as b, c as d`. The new names get the role `role`.
    pub(super) fn renames(&mut self, role: TokenKind) -> Parsed<Vec<Rename>> {
        let mut renames = Vec::new();
        while self.may_be_name() {
            let old = self.feature_name(TokenKind::Identifier)?;
            self.expect_keyword(Keyword::As, "`as`")?;
            let new = self.feature_name(role)?;
            renames.push(Rename {
                old: old.key,
                old_tokens: old.span,
                new: new.key,
                new_name: self.class.names.push(new),
            });
            self.take_symbol(b',');
        }
        Ok(renames)
    }

    /// `{NONE} all; {ANY} a, b`.
    fn exports(&mut self) -> Parsed<Vec<Export>> {
        let mut exports = Vec::new();
        while self.is_symbol(b'{') {
            let clients = self.clients()?;
            if self.take(Keyword::All) {
                exports.push(Export {
                    feature: None,
                    clients,
                });
            } else {
                for feature in self.feature_list(TokenKind::Call)? {
                    exports.push(Export {
                        feature: Some(feature),
                        clients,
                    });
                }
            }
            self.skip_symbols(b";,");
        }
        Ok(exports)
    }

    /// `a, b, c`. The names get the role `role`.
    pub(super) fn feature_list(&mut self, role: TokenKind) -> Parsed<Vec<Key>> {
        let mut keys = Vec::new();
        while self.may_be_name() {
            keys.push(self.feature_name(role)?.key);
            if !self.take_symbol(b',') {
                break;
            }
        }
        Ok(keys)
    }
}
