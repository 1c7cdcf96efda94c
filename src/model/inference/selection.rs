//! Finds the feature that a name or an operator selects on a value of some type.

use super::Inference;
use crate::eiffel::{Key, Renames};
use crate::model::ids::ClassId;
use crate::model::inheritance::flat::Member;
use crate::model::names::kernel::KernelClass;
use crate::model::types::{Type, TypeKind};

#[derive(Clone, Copy)]
pub enum Selector {
    Name(Key),
    Alias {
        alias: Key,
        arguments: usize,
    },
    /// What an ancestor of the target's class calls `key`.
    Inherited {
        ancestor: ClassId,
        key: Key,
    },
}

/// A feature of a class, as it is selected on one derivation of that class.
pub struct Selected<'m> {
    pub class: ClassId,
    pub actuals: Vec<Type>,
    pub member: &'m Member,
}

impl<'m> Inference<'m> {
    pub(super) fn select(&mut self, target: &Type, selector: Selector) -> Option<Selected<'m>> {
        let (class, actuals) = match &target.kind {
            TypeKind::Class { base, actuals } => (base.class?, actuals.as_slice()),
            TypeKind::Tuple { base, .. } => (base.class?, [].as_slice()),
            TypeKind::Formal(position) => return self.select_on_formal(*position, selector),
            TypeKind::Anchor { .. } | TypeKind::Unknown => return None,
        };
        let model = self.model;
        let member = match selector {
            Selector::Name(key) => model.member(class, key),
            Selector::Alias { alias, arguments } => model.member_by_alias(class, alias, arguments),
            Selector::Inherited { ancestor, key } => {
                model.member(class, model.name_in_descendant(class, ancestor, key)?)
            }
        }?;
        Some(Selected {
            class,
            actuals: actuals.to_vec(),
            member,
        })
    }

    /// The type of the field that has this label, in a tuple or in a formal that must be one.
    pub(super) fn labelled_field(&mut self, target: &Type, label: Key) -> Option<Type> {
        match &target.kind {
            TypeKind::Tuple { fields, .. } => {
                let mut fields = fields.iter();
                let field = fields.find(|field| field.labels.iter().any(|it| it.key == label))?;
                Some(field.field_type.clone())
            }
            TypeKind::Formal(position) => {
                let formal = self.model.syntax(self.class).generics.get(*position)?;
                formal.constraints.iter().find_map(|constraint| {
                    self.burn_fuel()?;
                    let constraint_type = self.type_in_class(constraint.written_type);
                    self.labelled_field(&constraint_type, label)
                })
            }
            _ => None,
        }
    }

    /// A formal generic has the features of its constraints, and without any those of `ANY`.
    fn select_on_formal(&mut self, position: usize, selector: Selector) -> Option<Selected<'m>> {
        let formal = self.model.syntax(self.class).generics.get(position)?;
        if formal.constraints.is_empty() {
            let any = self.kernel_type(KernelClass::Any, Vec::new());
            return self.select(&any, selector);
        }
        formal.constraints.iter().find_map(|constraint| {
            // `G -> H, H -> G` would never end.
            self.burn_fuel()?;
            let constraint_type = self.type_in_class(constraint.written_type);
            self.select_renamed(&constraint_type, &constraint.renames, selector)
        })
    }

    /// A feature that a constraint renames has only its new name, and the aliases that follow that.
    fn select_renamed(
        &mut self,
        constraint: &Type,
        renames: &Renames,
        selector: Selector,
    ) -> Option<Selected<'m>> {
        let (alias, arguments) = match selector {
            Selector::Name(key) => {
                return self.select(constraint, Selector::Name(renames.origins_of(key).last()?));
            }
            Selector::Inherited { .. } => return self.select(constraint, selector),
            Selector::Alias { alias, arguments } => (alias, arguments),
        };
        let model = self.model;
        let syntax = model.syntax(self.class);
        for rename in renames.iter() {
            if syntax.aliases(rename.new_name).any(|it| it == alias)
                && let Some(selected) = self.select(constraint, Selector::Name(rename.old))
                && model.takes_operands(selected.member, alias, arguments)
            {
                return Some(selected);
            }
        }
        let selected = self.select(constraint, selector)?;
        let keeps_alias = renames.of(selected.member.key()).is_none();
        keeps_alias.then_some(selected)
    }
}
