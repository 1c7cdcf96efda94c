//! The types of what an expression starts with: constants, arrays, agents and their like.

use super::Inference;
use super::expressions::Wanted;
use crate::eiffel::{
    Constant, CreationCall, Expression, InlineAgent, Operand, Step, TokenId, TypeId,
};
use crate::model::names::kernel::KernelClass;
use crate::model::types::Type;

impl Inference<'_> {
    pub(super) fn operand(&mut self, operand: &Operand) -> Type {
        match operand {
            Operand::Untyped | Operand::Void => Type::default(),
            Operand::Current => self.current.clone(),
            Operand::Result => self.result.clone(),
            Operand::Name(call) => self.name(call, Wanted::FeatureAndType),
            Operand::Precursor { call, parent } => self.precursor(call, *parent),
            Operand::Cursor(name) => self.cursor(self.key(*name)),
            Operand::Constant(constant) => self.plain(class_of(*constant)),
            Operand::Typed {
                written_type,
                contents,
            } => {
                self.visit_all(contents);
                self.type_in_text(*written_type)
            }
            Operand::TypeObject(written_type) => {
                let described = self.type_in_text(*written_type);
                self.kernel_type(KernelClass::Type, vec![described])
            }
            Operand::Creation { written_type, call } => {
                let created = self.type_in_text(*written_type);
                self.create(&created, call);
                created
            }
            Operand::Array(items) => {
                let item_types = items.iter().filter_map(|it| self.unless_void(it)).collect();
                let array =
                    self.kernel_type(KernelClass::Array, vec![self.common_type(item_types)]);
                array.unless_too_large()
            }
            Operand::Tuple(items) => {
                let item_types = self.expressions(items);
                self.tuple_type(item_types)
            }
            Operand::Address(value) => {
                self.visit(value);
                self.plain(KernelClass::Pointer)
            }
            Operand::ObjectTest {
                written_type,
                value,
                name,
            } => self.object_test(*written_type, value, *name),
            Operand::Agent(call) => self.agent(call),
            Operand::InlineAgent(agent) => self.inline_agent(agent),
            Operand::Conditional(branches) => {
                let mut values = Vec::new();
                for branch in branches {
                    self.visit_all(&branch.guards);
                    values.extend(self.unless_void(&branch.value));
                }
                self.common_type(values)
            }
            Operand::Quantified(statements) => {
                self.statements(statements);
                self.plain(KernelClass::Boolean)
            }
        }
    }

    pub(super) fn create(&mut self, created: &Type, call: &CreationCall) {
        match call {
            CreationCall::Written(call) => {
                self.qualified_call(created, call, Wanted::Feature);
            }
            CreationCall::Default { keyword } => self.create_by_default(created, *keyword),
        }
    }

    fn plain(&self, class: KernelClass) -> Type {
        self.kernel_type(class, Vec::new())
    }

    /// `Void` conforms to whatever the other items or branches give.
    fn unless_void(&mut self, value: &Expression) -> Option<Type> {
        let is_void = matches!(value.operand, Operand::Void) && value.steps.is_empty();
        (!is_void).then(|| self.expression(value))
    }

    fn object_test(
        &mut self,
        written: Option<TypeId>,
        value: &Expression,
        name: Option<TokenId>,
    ) -> Type {
        let mut tested = self.expression(value);
        if let Some(written) = written {
            tested = self.type_in_text(written);
        }
        if let Some(name) = name {
            self.bind(name, tested);
        }
        self.plain(KernelClass::Boolean)
    }

    fn agent(&mut self, call: &Expression) -> Type {
        let result = self.expression(call);
        let name = match (call.steps.last(), &call.operand) {
            (Some(Step::Dot(call)), _) | (None, Operand::Name(call)) => call.name,
            _ => return Type::default(),
        };
        // A call is recorded after its arguments, so it is the last if it was understood.
        let Some(called) = self.found.last().filter(|it| it.tokens.start == name) else {
            return Type::default();
        };
        let is_query = self.model.declaration(called.feature).is_query;
        self.routine_type(is_query.then_some(result))
    }

    /// It has locals and a `Result` of its own, and sees none of those around it.
    fn inline_agent(&mut self, agent: &InlineAgent) -> Type {
        let result = agent.result.map(|written| self.type_in_text(written));
        let outer_locals = std::mem::take(&mut self.locals);
        let outer_replaced = std::mem::take(&mut self.replaced_locals);
        let outer_result = std::mem::replace(&mut self.result, result.clone().unwrap_or_default());
        self.statements(&agent.statements);
        self.locals = outer_locals;
        self.replaced_locals = outer_replaced;
        self.result = outer_result;
        self.visit_all(&agent.actual_arguments);
        self.routine_type(result)
    }

    /// The types of the open arguments are left unknown. A function's last parameter is its result.
    fn routine_type(&self, result: Option<Type>) -> Type {
        let boolean = self.kernel.class(KernelClass::Boolean);
        let kind = match &result {
            None => KernelClass::Procedure,
            Some(result) if result.class().is_some() && result.class() == boolean => {
                KernelClass::Predicate
            }
            Some(_) => KernelClass::Function,
        };
        let Some(class) = self.kernel.class(kind) else {
            return Type::default();
        };
        let mut actuals = vec![Type::default(); self.model.syntax(class).generics.len()];
        if kind == KernelClass::Function
            && let Some(last) = actuals.last_mut()
        {
            *last = result.unwrap_or_default();
        }
        self.model.class_type(class, actuals).unless_too_large()
    }
}

fn class_of(constant: Constant) -> KernelClass {
    match constant {
        Constant::Boolean => KernelClass::Boolean,
        Constant::Character => KernelClass::Character,
        Constant::Integer => KernelClass::Integer,
        Constant::UnsignedInteger | Constant::LongInteger => KernelClass::LongInteger,
        Constant::Real => KernelClass::Real,
        Constant::String => KernelClass::String,
    }
}
