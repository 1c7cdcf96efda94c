//! The types of calls and operators.

use super::Inference;
use super::conversions::{Side, constant_in};
use super::selection::{Selected, Selector};
use crate::eiffel::{Call, Expression, Key, Operand, Operator, Span, Step, TokenId, TokenKind};
use crate::model::calls::CallKind;
use crate::model::names::kernel::KernelClass;
use crate::model::types::Type;
use crate::support::ids::Id;

/// What is asked of a call. The type of most is never used, and takes long to work out.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Feature,
    FeatureAndType,
}

impl Inference<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Type {
        self.chain(&expression.operand, &expression.steps)
    }

    fn chain(&mut self, operand: &Operand, steps: &[Step]) -> Type {
        let mut value = self.operand(operand);
        let mut constant = constant_in(operand);
        for step in steps {
            value = match step {
                Step::Dot(call) => self.qualified_call(&value, call, Wanted::FeatureAndType),
                Step::Binary { operator, right } => {
                    let right_type = self.expression(right);
                    let left = Side {
                        value: &value,
                        constant,
                    };
                    let converts =
                        self.converts_target(left, operator.alias, Side::of(right, &right_type));
                    let target = if converts { &right_type } else { &value };
                    self.operator_call(target, *operator, std::slice::from_ref(&right_type))
                }
                Step::Alias {
                    operator,
                    arguments,
                } => {
                    let argument_types = self.expressions(arguments);
                    self.operator_call(&value, *operator, &argument_types)
                }
                Step::Equality(right) => {
                    self.visit(right);
                    self.kernel_type(KernelClass::Boolean, Vec::new())
                }
            };
            constant = None;
        }
        value
    }

    pub(super) fn expressions(&mut self, expressions: &[Expression]) -> Vec<Type> {
        expressions.iter().map(|it| self.expression(it)).collect()
    }

    /// Finds the calls in an expression whose type does not matter.
    pub(super) fn visit(&mut self, expression: &Expression) {
        let (steps, compared) = match &expression.steps[..] {
            [before @ .., Step::Equality(right)] => (before, Some(right)),
            steps => (steps, None),
        };
        match (&expression.operand, steps) {
            (Operand::Constant(_) | Operand::Current | Operand::Result, []) => {}
            (Operand::Name(call), []) => {
                self.name(call, Wanted::Feature);
            }
            (operand, [before @ .., Step::Dot(call)]) => {
                let target = self.chain(operand, before);
                self.qualified_call(&target, call, Wanted::Feature);
            }
            (operand, steps) => {
                self.chain(operand, steps);
            }
        }
        if let Some(right) = compared {
            self.visit(right);
        }
    }

    pub(super) fn visit_all(&mut self, expressions: &[Expression]) {
        for expression in expressions {
            self.visit(expression);
        }
    }

    /// A local, or a call without a target.
    pub(super) fn name(&mut self, call: &Call, wanted: Wanted) -> Type {
        let written_key = self.key(call.name);
        if let Some(local) = self.locals.get(&written_key) {
            if wanted == Wanted::Feature && call.arguments.is_empty() {
                return Type::default();
            }
            let value = local.value.clone();
            return self.with_parentheses(value, call);
        }
        let renamed = self.lineage.rename(written_key);
        let key = renamed.map_or(written_key, |name| name.key);
        let is_feature = self.model.syntax(self.text).kind(call.name) == TokenKind::Call;
        let current = self.current;
        let selected = self.select(current, Selector::Name(key));
        let selected = selected.filter(|_| is_feature);
        self.finish_call(current, selected, call, CallKind::Unqualified, wanted)
    }

    pub(super) fn qualified_call(&mut self, target: &Type, call: &Call, wanted: Wanted) -> Type {
        let key = self.key(call.name);
        self.refuel();
        if let Some(field) = self.labelled_field(target, key) {
            return self.with_parentheses(field, call);
        }
        // In a descendant, the name still means what it means where it is written.
        let is_inherited = self.class != self.text;
        let as_written = is_inherited.then(|| self.model.calls(self.text).at(call.name));
        let selector = match as_written.flatten() {
            Some(written) => Selector::Inherited {
                ancestor: written.target,
                key: written.key,
            },
            None => Selector::Name(key),
        };
        self.refuel();
        let selected = self.select(target, selector);
        self.finish_call(target, selected, call, CallKind::Qualified, wanted)
    }

    /// `Precursor` is the effective version that a parent has of the routine being read.
    pub(super) fn precursor(&mut self, call: &Call, parent_name: Option<TokenId>) -> Type {
        let model = self.model;
        let named_parent = parent_name.and_then(|name| model.referent(self.word(name)));
        let own_key = self
            .routine
            .map(|name| model.syntax(self.text).names[name].key);
        let mut versions = Vec::new();
        for step in model.known_parents(self.text) {
            if parent_name.is_some() && named_parent != Some(step.parent) {
                continue;
            }
            let Some((clause, key)) = step.clause.zip(own_key) else {
                continue;
            };
            if !clause.redefines.contains(key) || clause.undefines.contains(key) {
                continue;
            }
            let members = step
                .origins_of(key)
                .filter_map(|it| model.member(step.parent, it));
            versions.extend(members.filter(|it| !it.is_deferred).map(|member| Selected {
                class: step.parent,
                actuals: step.actuals.to_vec(),
                member,
            }));
        }
        let selected = versions.into_iter().next();
        self.finish_call(
            self.current,
            selected,
            call,
            CallKind::Precursor,
            Wanted::FeatureAndType,
        )
    }

    /// The arguments are read even if the feature is unknown.
    fn finish_call(
        &mut self,
        target: &Type,
        selected: Option<Selected>,
        call: &Call,
        kind: CallKind,
        wanted: Wanted,
    ) -> Type {
        let Some(selected) = selected else {
            self.visit_all(&call.arguments);
            return Type::default();
        };
        let (tokens, member) = (Span::single(call.name), selected.member);
        let has_parentheses_alias = !call.arguments.is_empty()
            && self.model.declaration(member.version).arguments.is_empty();
        if has_parentheses_alias {
            self.record(tokens, kind, selected.class, member);
            self.refuel();
            let result = self.result_of(target, &selected, &[]);
            return self.with_parentheses(result, call);
        }
        if wanted == Wanted::Feature {
            self.visit_all(&call.arguments);
            self.record(tokens, kind, selected.class, member);
            return Type::default();
        }
        let arguments = self.expressions(&call.arguments);
        self.record(tokens, kind, selected.class, member);
        self.refuel();
        self.result_of(target, &selected, &arguments)
    }

    /// Arguments after a name that takes none go to the `alias "()"` of its value.
    fn with_parentheses(&mut self, value: Type, call: &Call) -> Type {
        if call.arguments.is_empty() {
            return value;
        }
        let syntax = self.model.syntax(self.text);
        let after_name = Span::new(call.name.next(), syntax.tokens.next_id());
        let parenthesis = syntax.code_tokens(after_name).next().unwrap_or_default();
        let operator = Operator {
            tokens: Span::single(parenthesis),
            alias: Operator::PARENTHESES,
        };
        let arguments = self.expressions(&call.arguments);
        self.operator_call(&value, operator, &arguments)
    }

    fn operator_call(&mut self, target: &Type, operator: Operator, arguments: &[Type]) -> Type {
        let selector = Selector::Alias {
            alias: operator.alias,
            arguments: arguments.len(),
        };
        self.refuel();
        let Some(selected) = self.select(target, selector) else {
            return Type::default();
        };
        // The operators of numbers and the like get no links, but `and then` is shown as one word.
        if operator.tokens.len() > 1 || !self.model.files[selected.class].is_basic {
            self.record(
                operator.tokens,
                CallKind::Alias,
                selected.class,
                selected.member,
            );
        }
        self.result_of(target, &selected, arguments)
    }

    /// The type of `@ name`.
    pub(super) fn cursor(&self, key: Key) -> Type {
        let local = self.locals.get(&key);
        local.map(|local| local.cursor.clone()).unwrap_or_default()
    }
}
