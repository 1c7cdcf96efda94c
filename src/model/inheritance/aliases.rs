//! Which feature of a class an operator stands for.

use super::flat::{Alias, Flat, Member};
use crate::eiffel::{Key, Operator};
use crate::model::Model;
use crate::model::ids::ClassId;

impl Model<'_> {
    pub fn member_by_alias(&self, class: ClassId, alias: Key, arguments: usize) -> Option<&Member> {
        let flat = self.flat(class);
        let aliases = flat.aliases.get_or_init(|| self.aliases_of(flat));
        let with_alias = aliases.iter().filter(|it| it.alias == alias);
        let mut members = with_alias.map(|it| &flat.members[it.position]);
        members.find(|member| self.takes_operands(member, alias, arguments))
    }

    /// `-` is one feature without an argument, and another with one. Brackets take any number.
    pub fn takes_operands(&self, member: &Member, alias: Key, arguments: usize) -> bool {
        matches!(alias, Operator::BRACKETS | Operator::PARENTHESES)
            || self.declaration(member.version).arguments.len() == arguments
    }

    fn aliases_of(&self, flat: &Flat) -> Vec<Alias> {
        let mut aliases = Vec::new();
        for (position, member) in flat.members.iter().enumerate() {
            let of_member = self.syntax(member.name.given_in).aliases(member.name.name);
            aliases.extend(of_member.map(|alias| Alias { alias, position }));
        }
        aliases
    }
}
