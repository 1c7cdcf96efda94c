//! Where a value takes another type than its own: as the target of an operator, or as one of
//! several that must share a type.

use super::Inference;
use super::selection::Selector;
use crate::eiffel::{Constant, Direction, Expression, Key, Operand};
use crate::model::basic_types::Numeric;
use crate::model::ids::ClassId;
use crate::model::types::Type;

/// The operators whose argument has a type of its own, so that they never convert a number.
const ONE_SIDED: [Key; 5] = [
    Key::of("|<<"),
    Key::of("|>>"),
    Key::of("⧀"),
    Key::of("⧁"),
    Key::of("^"),
];

/// What stands on one side of a binary operator.
#[derive(Clone, Copy)]
pub struct Side<'t> {
    pub value: &'t Type,
    /// The constant that it is, with nothing done to it.
    pub constant: Option<Constant>,
}

impl<'t> Side<'t> {
    pub fn of(expression: &Expression, value: &'t Type) -> Self {
        let constant = constant_in(&expression.operand).filter(|_| expression.steps.is_empty());
        Self { value, constant }
    }

    fn is_integer_constant(self) -> bool {
        matches!(
            self.constant,
            Some(Constant::Integer | Constant::UnsignedInteger)
        )
    }
}

pub fn constant_in(operand: &Operand) -> Option<Constant> {
    match operand {
        Operand::Constant(constant) => Some(*constant),
        _ => None,
    }
}

impl Inference<'_> {
    /// Whether the value on the left of an operator takes the type of the one on its right.
    pub(super) fn converts_target(&mut self, left: Side, alias: Key, right: Side) -> bool {
        let (Some(left_class), Some(right_class)) = (left.value.class(), right.value.class())
        else {
            return false;
        };
        if left_class == right_class {
            return false;
        }
        let numeric = |class| Numeric::of(self.model.name(class));
        if let (Some(left_number), Some(right_number)) = (numeric(left_class), numeric(right_class))
        {
            // The lighter of two numbers converts, but a constant takes any type that can hold it.
            let constant_adapts =
                right.is_integer_constant() || (left_number.is_real && right.constant.is_some());
            return !ONE_SIDED.contains(&alias)
                && !constant_adapts
                && (left.is_integer_constant() || left_number < right_number);
        }
        self.converts(left.value, right.value)
            && !self.operator_accepts(left.value, alias, right.value)
            && self.operator_accepts(right.value, alias, right.value)
    }

    fn operator_accepts(&mut self, target: &Type, alias: Key, argument: &Type) -> bool {
        let selector = Selector::Alias {
            alias,
            arguments: 1,
        };
        self.refuel();
        let Some(selected) = self.select(target, selector) else {
            return false;
        };
        let formals = &self.model.declaration(selected.member.version).arguments;
        formals.iter().all(|formal| {
            let wanted = self.type_in_signature(formal.written_type, target, &selected, &[]);
            self.conforms(argument, &wanted) || self.converts(argument, &wanted)
        })
    }

    /// Whether a `convert` clause of either class leads from `source` to `target`.
    fn converts(&self, source: &Type, target: &Type) -> bool {
        let mut origins = self.conversion_types(target, Direction::From);
        let mut results = self.conversion_types(source, Direction::To);
        origins.any(|origin| self.conforms(source, &origin))
            || results.any(|result| self.conforms(&result, target))
    }

    fn conversion_types(&self, of: &Type, direction: Direction) -> impl Iterator<Item = Type> {
        let model = self.model;
        of.class().into_iter().flat_map(move |class| {
            let syntax = model.syntax(class);
            let listed = syntax.conversion_types.iter();
            let wanted = listed.filter(move |(way, _)| *way == direction);
            wanted.map(move |&(_, id)| {
                let written = model.resolve_written_type(class, &syntax.types[id]);
                written.substitute(of.actuals())
            })
        })
    }

    fn conforms(&self, source: &Type, target: &Type) -> bool {
        // Most answers take no search through the ancestors' generics.
        if let (Some(heir), Some(ancestor)) = (source.class(), target.class()) {
            if !self.model.flat(heir).has_ancestor(ancestor) {
                return false;
            }
            let is_plain = target.actuals().is_empty() && target.tuple_items().is_empty();
            if is_plain && self.first_way_conforms(heir, ancestor) {
                return true;
            }
        }
        self.model.conforms_unmarked(source, target, self.class)
    }

    fn first_way_conforms(&self, heir: ClassId, ancestor: ClassId) -> bool {
        let model = self.model;
        let mut ways = model
            .known_parents(heir)
            .filter(|it| model.flat(it.parent).has_ancestor(ancestor));
        heir == ancestor
            || ways.next().is_some_and(|it| {
                it.is_conforming() && self.first_way_conforms(it.parent, ancestor)
            })
    }

    /// The one of `types` that all the others conform to. If there is none, it is unknown.
    pub(super) fn common_type(&self, mut types: Vec<Type>) -> Type {
        types.dedup();
        let mut widest = 0;
        for (position, next) in types.iter().enumerate().skip(1) {
            if self.conforms(&types[widest], next) {
                widest = position;
            }
        }
        let is_common = types.iter().all(|it| self.conforms(it, &types[widest]));
        let common = types.into_iter().nth(widest).filter(|_| is_common);
        common.unwrap_or_default()
    }
}
