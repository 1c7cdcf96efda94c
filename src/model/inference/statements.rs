//! Instructions and assertions, and the names that they declare.

use super::selection::Selector;
use super::{Inference, Local};
use crate::ecf::LoopName;
use crate::eiffel::{
    self, Assertion, Entity, Expression, Iteration, Key, Span, Statement, TokenId, TokenKind,
};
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
        self.statements(&eiffel::parse_code(self.model.syntax(self.text), span));
    }

    pub(super) fn statements(&mut self, statements: &[Statement]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Evaluate(expression) => {
                self.expression(expression);
            }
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
                if let Some(call) = call {
                    self.qualified_call(&created, call);
                }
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
        self.locals.insert(self.key(name), local);
    }

    fn iterate(&mut self, name: TokenId, domain: &Expression, form: Iteration) {
        let domain = self.expression(domain);
        let cursor = self.implicit_call(&domain, NEW_CURSOR);
        let value = if form == Iteration::As && self.names_cursor(name) {
            cursor.clone()
        } else {
            self.implicit_call(&cursor, ITEM)
        };
        self.locals.insert(self.key(name), Local { value, cursor });
    }

    /// The type of a call that a loop makes, and that is written nowhere.
    fn implicit_call(&mut self, target: &Type, key: Key) -> Type {
        self.refuel();
        match self.select(target, Selector::Name(key)) {
            Some(selected) => self.result_of(target, &selected, &[]),
            None => Type::default(),
        }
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
