//! Parents and their feature adaptations.

use super::{Parsed, Parser};
use crate::eiffel::token::{Keyword, Kind};
use crate::eiffel::{Key, Parent};

impl Parser {
    pub(super) fn parents(&mut self, is_conforming: bool) -> Parsed {
        loop {
            self.skip_semicolons();
            self.take(Keyword::Expanded);
            if !self.is_at_parent() {
                return Ok(());
            }
            let name = self.at;
            self.one_type()?;
            self.class.tokens[name as usize].kind = Kind::ClassMention;
            let actuals = self.top_level_items(self.after(name)..self.taken);
            let mut parent = Parent {
                name,
                actuals,
                is_conforming,
                ..Parent::default()
            };
            let adapted = self.adaptation(&mut parent);
            parent.renames.sort_unstable();
            parent.renamed_from.sort_unstable();
            parent.exports.sort_unstable();
            parent.undefines.sort_unstable();
            parent.redefines.sort_unstable();
            parent.selects.sort_unstable();
            self.class.parents.push(parent);
            adapted?;
        }
    }

    fn is_at_parent(&self) -> bool {
        // `INSERT` is a class, unless this author writes keywords in capitals.
        let is_capitals = |token: u32| {
            !self
                .class
                .word(token)
                .bytes()
                .any(|byte| byte.is_ascii_lowercase())
        };
        let opens_section =
            self.is_word("insert") || self.is_word("creation") || self.starts_notes();
        self.kind() == Kind::Identifier
            && (!opens_section || is_capitals(self.at) && !is_capitals(self.class.header.start))
    }

    fn adaptation(&mut self, parent: &mut Parent) -> Parsed {
        let start = self.at;
        loop {
            if self.take(Keyword::Rename) {
                self.renames(parent)?;
            } else if self.take(Keyword::Export) {
                self.exports(parent)?;
            } else if self.take(Keyword::Undefine) {
                parent.undefines.extend(self.final_names()?);
            } else if self.take(Keyword::Redefine) {
                parent.redefines.extend(self.final_names()?);
            } else if self.take(Keyword::Select) {
                parent.selects.extend(self.final_names()?);
            } else if !self.take_symbol(b';') {
                break;
            }
        }
        let is_adapted =
            (start..self.at).any(|index| matches!(self.class.token(index).kind, Kind::Keyword(_)));
        // One `end` may close both the last parent and the class.
        let ends_class = self.is(Keyword::End) && self.peek(1) == Kind::EndOfText;
        if ends_class || self.take(Keyword::End) || !is_adapted {
            return Ok(());
        }
        Err(self.unexpected("the `end` of this parent's clause"))
    }

    fn renames(&mut self, parent: &mut Parent) -> Parsed {
        while self.may_be_name() {
            let old = self.feature_name(Kind::Identifier)?.key;
            self.expect_keyword(Keyword::As, "`as`")?;
            let new = self.feature_name(Kind::Call)?;
            parent.renames.push((old, self.class.names.len() as u32));
            parent.renamed_from.push((new.key, old));
            self.class.names.push(new);
            self.take_symbol(b',');
        }
        Ok(())
    }

    fn exports(&mut self, parent: &mut Parent) -> Parsed {
        while self.is_symbol(b'{') {
            let is_exported = self.clients()?;
            if self.take(Keyword::All) {
                parent.exports_all = Some(is_exported || parent.exports_all == Some(true));
            } else {
                parent.exports.extend(
                    self.final_names()?
                        .into_iter()
                        .map(|key| (key, is_exported)),
                );
            }
            while self.take_symbol(b';') || self.take_symbol(b',') {}
        }
        Ok(())
    }

    fn final_names(&mut self) -> Parsed<Vec<Key>> {
        let mut keys = Vec::new();
        while self.may_be_name() {
            keys.push(self.feature_name(Kind::Call)?.key);
            if !self.take_symbol(b',') {
                break;
            }
        }
        Ok(keys)
    }
}
