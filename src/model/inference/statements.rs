//! Instructions and assertions, and the names that they declare.

use super::{Inference, Local};
use crate::ecf::LoopName;
use crate::eiffel::{
    self, Assertion, Entity, Expression, Iteration, Key, Span, Statement, TokenId, TokenKind,
};
use crate::model::names::kernel::KernelClass;
use crate::model::types::Type;
use crate::support::ids::Id;

const NEW_CURSOR: Key = Key::of("new_cursor");
const ITEM: Key = Key::of("item");

/// How many tokens after a loop's head are searched for a use of its name.
const LOOP_SEARCH: usize = 500;

impl Inference<'_> {
    pub(super) fn assertion(&mut self, assertion: &Assertion) {
        for clause in &assertion.clauses {
            self.code(clause.condition);
        }
    }

    pub(super) fn code(&mut self, span: Span) {
        for statement in eiffel::parse_code(self.model.syntax(self.text), span) {
            let first_call = self.found.len();
            self.statement(&statement);
            // A call is found after its arguments. Many short sorts cost less than one long one.
            self.found[first_call..].sort_by_key(|call| call.tokens.start);
        }
    }

    pub(super) fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Evaluate(expression) => self.visit(expression),
            Statement::AssignTo(target) => self.assign_to(target),
            Statement::EnterIf => self.replaced_locals.push(Vec::new()),
            Statement::LeaveIf => self.leave_if(),
            Statement::Declare(entity) => self.declare(*entity),
            Statement::Bind { name, value } => {
                let value = self.expression(value);
                self.bind(*name, value);
            }
            Statement::Iterate { name, domain, form } => self.iterate(*name, domain, *form),
            Statement::Create {
                written_type,
                target,
                call,
            } => {
                let mut created = self.operand(target);
                if let Some(written_type) = written_type {
                    created = self.type_in_text(*written_type);
                }
                self.create(&created, call);
            }
        }
    }

    pub(super) fn declare(&mut self, entity: Entity) {
        let value = self.type_in_text(entity.written_type);
        self.bind(entity.name, value);
    }

    pub(super) fn bind(&mut self, name: TokenId, value: Type) {
        let local = Local {
            value,
            ..Local::default()
        };
        self.add_local(name, local);
    }

    fn add_local(&mut self, name: TokenId, local: Local) {
        let key = self.key(name);
        if let Some(earlier) = self.locals.insert(key, local)
            && let Some(replaced) = self.replaced_locals.last_mut()
        {
            replaced.push((key, earlier));
        }
    }

    fn leave_if(&mut self) {
        let replaced = self.replaced_locals.pop().unwrap_or_default();
        self.locals.extend(replaced.into_iter().rev());
    }

    fn iterate(&mut self, name: TokenId, domain: &Expression, form: Iteration) {
        let domain = self.expression(domain);
        let cursor = self.call_by_loop(&domain, KernelClass::Iterable, NEW_CURSOR);
        let value = if form == Iteration::As && self.names_cursor(name) {
            cursor.clone()
        } else {
            self.call_by_loop(&cursor, KernelClass::IterationCursor, ITEM)
        };
        self.add_local(name, Local { value, cursor });
    }

    /// Whether the name after `across … as` is the cursor, and not the item. Where no ECF says, the
    /// loop tells: it takes a cursor's `item`, and an item's cursor with `@`.
    fn names_cursor(&self, name: TokenId) -> bool {
        if let Some(setting) = self.model.loop_name(self.text) {
            return setting == LoopName::Cursor;
        }
        let syntax = self.model.syntax(self.text);
        let key = syntax.key(name);
        let following = Span::new(name.next(), syntax.tokens.next_id().previous());
        for token in following.iter().take(LOOP_SEARCH) {
            if syntax.kind(token) != TokenKind::Identifier || syntax.key(token) != key {
                continue;
            }
            let is_dot_next = syntax.kind(token.next()) == TokenKind::Symbol(b'.');
            if !is_dot_next || syntax.kind(token.previous()) == TokenKind::Symbol(b'@') {
                return false;
            }
            if syntax.key(token.next().next()) == ITEM {
                return true;
            }
        }
        false
    }
}
