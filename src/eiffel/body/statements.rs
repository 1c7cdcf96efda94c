//! Instructions, as a flat list of statements, and the way on after an error.

use super::reader::{BodyParser, Malformed, Read};
use super::tree::{Call, CreationCall, Iteration, Operand, Statement};
use crate::eiffel::feature::Entity;
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenId, TokenKind};
use crate::support::ids::Id;

impl BodyParser<'_> {
    /// All up to the end of the code or of the block.
    pub fn statements(&mut self) -> Vec<Statement> {
        let mut statements = Vec::new();
        let mut ends_of_ifs = Vec::new();
        while !self.is_at_end() {
            let start = self.current;
            while ends_of_ifs.pop_if(|end| *end < start).is_some() {
                statements.push(Statement::LeaveIf);
            }
            if self.is(Keyword::If)
                && let Some(end) = self.class.end_of_block(start)
            {
                ends_of_ifs.push(end);
                statements.push(Statement::EnterIf);
            }
            if self.statement(&mut statements).is_err() {
                self.skip_damaged_statement(start, &mut statements);
            }
        }
        statements.extend(ends_of_ifs.iter().map(|_| Statement::LeaveIf));
        statements
    }

    /// Takes at least one token, unless it fails.
    fn statement(&mut self, statements: &mut Vec<Statement>) -> Read<()> {
        use Keyword::*;
        match self.kind() {
            TokenKind::Keyword(Create) => statements.push(self.creation()?),
            TokenKind::Symbol(b'!') => statements.push(self.creation_with_marks()?),
            TokenKind::Keyword(Across | If | Inspect) if self.is_at_block_before_operator() => {
                statements.push(Statement::Evaluate(self.expression()?));
            }
            TokenKind::Keyword(Across) => statements.push(self.across_head()?),
            TokenKind::Quantifier => statements.push(self.symbolic_loop_head()?),
            TokenKind::Keyword(Separate) => self.separate_head(statements)?,
            TokenKind::Keyword(Local) => {
                self.advance();
                self.declarations(statements)?;
            }
            TokenKind::Keyword(Debug | Once) => {
                self.advance();
                self.skip_keys();
            }
            TokenKind::Symbol(b'?') if self.next_kind() == TokenKind::Symbol(b'=') => {
                self.advance();
                self.advance();
            }
            _ if self.is_at_separator() => {
                self.advance();
            }
            _ => {
                let expression = self.expression()?;
                if self.kind() == TokenKind::Operator && self.is_spelled(":=") {
                    statements.push(Statement::AssignTo(expression));
                } else {
                    statements.push(Statement::Evaluate(expression));
                }
            }
        }
        Ok(())
    }

    /// Whether this is the start of `across … end implies x`, or its like, which is an expression.
    fn is_at_block_before_operator(&mut self) -> bool {
        let start = self.current;
        let Some(end) = self.class.end_of_block(start) else {
            return false;
        };
        self.go_to(end.next());
        let is_before_operator = self.binary_operator().is_some();
        self.go_to(start);
        is_before_operator
    }

    /// Whether the token only stands between statements, as `then`, `:=` or a clause's tag does.
    fn is_at_separator(&self) -> bool {
        match self.kind() {
            TokenKind::Keyword(keyword) => is_structural(keyword),
            TokenKind::Symbol(b';' | b',' | b':') | TokenKind::Tag => true,
            TokenKind::Operator => !self.is_sign(self.current),
            _ => false,
        }
    }

    /// The `("trace")` after `debug` or `once`.
    fn skip_keys(&mut self) {
        if !self.is_symbol(b'(') || self.next_kind() != TokenKind::String {
            return;
        }
        self.advance();
        while self.kind() == TokenKind::String || self.is_symbol(b',') {
            self.advance();
        }
        self.take_symbol(b')');
    }

    /// `create {T} x.make (a)`. In an assertion, a creation expression may start a clause.
    fn creation(&mut self) -> Read<Statement> {
        let keyword = self.advance();
        self.skip_region();
        let mut written_type = None;
        if self.take_symbol(b'{') {
            written_type = Some(self.expect_type()?);
            self.expect_symbol(b'}')?;
        }
        if !self.kind().is_name() && !self.is(Keyword::Result) {
            self.go_to(keyword);
            return Ok(Statement::Evaluate(self.expression()?));
        }
        Ok(Statement::Create {
            written_type,
            target: self.creation_target()?,
            call: self.creation_call(keyword)?,
        })
    }

    /// The `<NONE>` that asks for a passive region.
    pub(super) fn skip_region(&mut self) {
        if self.take_symbol(b'<') {
            self.advance();
            self.take_symbol(b'>');
        }
    }

    /// `!!x.make` or `!T!x.make`, as older classes write it.
    fn creation_with_marks(&mut self) -> Read<Statement> {
        let keyword = self.advance();
        let mut written_type = None;
        if !self.is_symbol(b'!') {
            written_type = Some(self.expect_type()?);
        }
        self.expect_symbol(b'!')?;
        Ok(Statement::Create {
            written_type,
            target: self.creation_target()?,
            call: self.creation_call(keyword)?,
        })
    }

    fn creation_target(&mut self) -> Read<Operand> {
        if self.take(Keyword::Result) {
            return Ok(Operand::Result);
        }
        Ok(Operand::Name(Call {
            name: self.expect_name()?,
            arguments: Vec::new(),
        }))
    }

    pub(super) fn creation_call(&mut self, keyword: TokenId) -> Read<CreationCall> {
        if !self.take_symbol(b'.') {
            return Ok(CreationCall::Default { keyword });
        }
        self.call().map(CreationCall::Written)
    }

    /// `across domain as name`.
    fn across_head(&mut self) -> Read<Statement> {
        self.advance();
        let domain = self.expression()?;
        let form = if self.is(Keyword::As) {
            Iteration::As
        } else if self.is_spelled("is") {
            Iteration::OverItems
        } else {
            return Err(Malformed);
        };
        self.advance();
        let name = self.expect_name()?;
        Ok(Statement::Iterate { name, domain, form })
    }

    /// `∀ name: domain ¦`.
    pub(super) fn symbolic_loop_head(&mut self) -> Read<Statement> {
        self.advance();
        let name = self.expect_name()?;
        self.expect_symbol(b':')?;
        let domain = self.expression()?;
        if !self.is_spelled("¦") {
            return Err(Malformed);
        }
        self.advance();
        Ok(Statement::Iterate {
            name,
            domain,
            form: Iteration::OverItems,
        })
    }

    /// `separate a as x, b as y`.
    fn separate_head(&mut self, statements: &mut Vec<Statement>) -> Read<()> {
        self.advance();
        loop {
            let value = self.expression()?;
            if !self.take(Keyword::As) {
                return Err(Malformed);
            }
            let name = self.expect_name()?;
            statements.push(Statement::Bind { name, value });
            if !self.take_symbol(b',') {
                return Ok(());
            }
        }
    }

    /// `a, b: A; c: C`.
    pub(super) fn declarations(&mut self, statements: &mut Vec<Statement>) -> Read<()> {
        let mut names = Vec::new();
        loop {
            if self.kind().is_name() {
                names.push(self.advance());
            } else if self.take_symbol(b':') {
                let written_type = self.expect_type()?;
                let entities = names.drain(..).map(|name| Entity { name, written_type });
                statements.extend(entities.map(Statement::Declare));
            } else if !self.take_symbol(b',') && !self.take_symbol(b';') {
                return Ok(());
            }
        }
    }

    /// Goes on at the next line, or at the next keyword that parts statements. A name that the
    /// damaged one declares loses any type that it had before.
    fn skip_damaged_statement(&mut self, start: TokenId, statements: &mut Vec<Statement>) {
        if self.current <= start {
            self.go_to(start.next());
        }
        while !self.is_at_end() && !self.may_start_statement() {
            self.advance();
        }
        for name in Span::new(start.next(), self.current).iter() {
            let follows_declarer = matches!(
                self.class.kind(name.previous()),
                TokenKind::Keyword(Keyword::As | Keyword::Contextual) | TokenKind::Quantifier
            );
            if follows_declarer && self.class.kind(name) == TokenKind::Identifier {
                let value = Operand::Untyped.into();
                statements.push(Statement::Bind { name, value });
            }
        }
    }

    fn may_start_statement(&self) -> bool {
        match self.kind() {
            TokenKind::Keyword(keyword) if is_structural(keyword) => true,
            TokenKind::Symbol(b';') => true,
            // The name after a dot is no call on `Current`, even at the start of a line.
            _ => {
                self.class.indent_of(self.current).is_some()
                    && !self.class.follows_dot(self.current)
            }
        }
    }
}

/// Whether a keyword opens, parts or closes a construct, and is no value or operator.
fn is_structural(keyword: Keyword) -> bool {
    use Keyword::*;
    let is_of_branch = matches!(keyword, If | Then | Elseif | Else | Inspect | When | End);
    let is_of_loop = matches!(keyword, From | Invariant | Until | Loop | Variant | All);
    let is_of_routine = matches!(keyword, Require | Do | Ensure | Rescue | Retry | External);
    is_of_branch || is_of_loop || is_of_routine || matches!(keyword, Check | Class | Contextual)
}
