//! Which feature of a class an operator stands for.

use super::flat::{Alias, Flat, Member};
use crate::eiffel::{Key, Operator, TokenKind};
use crate::model::Model;
use crate::model::ids::ClassId;

impl Model<'_> {
    /// `-` is one feature without an argument, and another with one.
    pub fn member_by_alias(&self, class: ClassId, alias: Key, arguments: usize) -> Option<&Member> {
        let flat = self.flat(class);
        let aliases = flat.aliases.get_or_init(|| self.aliases_of(flat));
        let takes_any_number = alias == Operator::BRACKETS || alias == Operator::PARENTHESES;
        let mut with_alias = aliases.iter().filter(|it| it.alias == alias);
        let found = with_alias.find(|it| takes_any_number || it.arguments == arguments)?;
        flat.find(found.feature)
    }

    /// The operator is in quotes after `alias`, or in older classes after `infix` or `prefix`.
    fn aliases_of(&self, flat: &Flat) -> Vec<Alias> {
        let mut aliases = Vec::new();
        for member in &flat.members {
            let syntax = self.syntax(member.name.given_in);
            let name = &syntax.names[member.name.name];
            for token in name.span.iter().chain(name.aliases.iter()) {
                if syntax.kind(token) == TokenKind::String {
                    aliases.push(Alias {
                        alias: Key::of(&syntax.string_value(token)),
                        arguments: self.declaration(member.version).arguments.len(),
                        feature: member.key(),
                    });
                }
            }
        }
        aliases
    }
}
