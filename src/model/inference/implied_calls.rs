//! The calls that the language makes where no name stands for them.

use super::Inference;
use super::selection::Selector;
use crate::eiffel::{Expression, Key, Span, Step, TokenId};
use crate::model::calls::{Call, CallKind};
use crate::model::inheritance::flatten::DEFAULT_CREATE;
use crate::model::names::kernel::KernelClass;
use crate::model::types::Type;

impl Inference<'_> {
    /// `x.count := 1` and `x [i] := v` name a query, but call its assigner.
    pub(super) fn assign_to(&mut self, target: &Expression) {
        self.visit(target);
        let query_token = match target.steps.last() {
            Some(Step::Dot(call)) => call.name,
            Some(Step::Alias { operator, .. }) => operator.tokens.start,
            Some(Step::Binary { .. } | Step::Equality(_)) | None => return,
        };
        // A call is recorded after its arguments, so it is the last if it was understood.
        let Some(query) = self.found.pop_if(|it| it.tokens.start == query_token) else {
            return;
        };
        if self.model.is_worth_a_link(&query) {
            self.implied.extend(self.assigner_of(&query));
            self.found.push(Call {
                kind: CallKind::Mention,
                ..query
            });
        }
    }

    fn assigner_of(&self, query: &Call) -> Option<Call> {
        let model = self.model;
        let declarer = query.feature.class;
        let written = model
            .syntax(declarer)
            .key(model.declaration(query.feature).assigner?);
        let key = model.name_in_descendant(query.target, declarer, written)?;
        let member = model.member(query.target, key)?;
        Some(self.call_of(query.tokens, query.kind, query.target, member))
    }

    /// `create x` calls `default_create`. Nobody asks who calls the one of `ANY`.
    pub(super) fn create_by_default(&mut self, created: &Type, keyword: TokenId) {
        let model = self.model;
        let Some(class) = created.class() else {
            return;
        };
        let renamed = model.flat(class).renamed_default_create;
        let key = renamed.map_or(DEFAULT_CREATE, |name| name.key);
        if let Some(member) = model.member(class, key)
            && !model.is_any(member.version.class)
        {
            let call = self.call_of(Span::single(keyword), CallKind::Qualified, class, member);
            self.implied.push(call);
        }
    }

    /// The type of a call that a loop makes of the feature `key` of `declarer`, which the target's
    /// class may have renamed.
    pub(super) fn call_by_loop(&mut self, target: &Type, declarer: KernelClass, key: Key) -> Type {
        self.refuel();
        let inherited = self
            .kernel
            .class(declarer)
            .and_then(|ancestor| self.select(target, Selector::Inherited { ancestor, key }));
        match inherited.or_else(|| self.select(target, Selector::Name(key))) {
            Some(selected) => self.result_of(target, &selected, &[]),
            None => Type::default(),
        }
    }
}
