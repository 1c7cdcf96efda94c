//! Splits an assertion into its clauses. No separator is needed between them, as in `n > 0  m > 0`.

use super::code::OpenBlocks;
use super::{Parsed, Parser};
use crate::eiffel::feature::{Assertion, AssertionClause};
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenId, TokenKind};
use crate::support::ids::Id;

impl Parser {
    /// What follows `require`, `ensure` or `invariant`.
    pub(super) fn assertion(&mut self, is_addition: bool) -> Parsed<Assertion> {
        let start = self.taken_end;
        let mut blocks = OpenBlocks::default();
        let mut clauses = Vec::new();
        loop {
            self.skip_symbols(b";");
            if self.is_at_end_of_code(&blocks) {
                break;
            }
            clauses.push(self.assertion_clause(&mut blocks)?);
        }
        self.expect_all_closed(&blocks)?;
        // The span runs up to the next keyword, so that a last clause that is only a comment is
        // kept.
        let span = Span::new(start, self.current);
        if clauses.is_empty() && !self.comments_here().is_empty() {
            clauses.push(AssertionClause {
                tag: None,
                condition: self.comments_here(),
            });
        }
        Ok(Assertion {
            span,
            is_addition,
            clauses,
        })
    }

    fn assertion_clause(&mut self, blocks: &mut OpenBlocks) -> Parsed<AssertionClause> {
        let mut tag = None;
        if self.is_at_clause_tag() {
            tag = Some(self.advance_as(TokenKind::Tag));
            self.advance();
            let has_no_expression =
                self.is_at_end_of_code(blocks) || self.is_symbol(b';') || self.is_at_clause_tag();
            if has_no_expression {
                return Ok(AssertionClause {
                    tag,
                    condition: self.comments_here(),
                });
            }
        }
        let start = self.current;
        let mut open_brackets = 0_usize;
        loop {
            match self.kind() {
                TokenKind::Symbol(b'(' | b'[') => open_brackets += 1,
                TokenKind::Symbol(b')' | b']') => open_brackets = open_brackets.saturating_sub(1),
                _ => {}
            }
            self.step(blocks)?;
            let is_outermost = blocks.is_empty() && open_brackets == 0;
            if self.is_at_end_of_code(blocks) || (is_outermost && self.is_between_clauses(start)) {
                return Ok(AssertionClause {
                    tag,
                    condition: self.taken_since(start),
                });
            }
        }
    }

    fn is_at_clause_tag(&self) -> bool {
        self.kind().is_name() && self.peek(1) == TokenKind::Symbol(b':')
    }

    /// A clause is over where one operand follows another with no operator between them.
    fn is_between_clauses(&self, clause_start: TokenId) -> bool {
        use Keyword::*;
        if self.is_symbol(b';') {
            return true;
        }
        if !self.follows_operand() {
            return false;
        }
        match self.kind() {
            TokenKind::Number
            | TokenKind::String
            | TokenKind::Character
            | TokenKind::Quantifier => true,
            TokenKind::Keyword(
                Across | Agent | Attached | Class | Create | If | Inspect | Not | Old | Precursor,
            ) => true,
            TokenKind::Keyword(Current | False | Result | True | Void) => true,
            TokenKind::Symbol(b'{') => self.starts_line(self.current),
            // Parentheses may hold the arguments of the name before them, so only the layout tells.
            TokenKind::Symbol(b'(') => self.is_indented_as_clause(clause_start),
            kind => kind.is_name(),
        }
    }

    fn follows_operand(&self) -> bool {
        use Keyword::*;
        match self.previous() {
            TokenKind::Number
            | TokenKind::String
            | TokenKind::Character
            | TokenKind::Symbol(b')' | b']') => true,
            TokenKind::Keyword(Class | Current | End | False | Result | True | Void) => true,
            // These end an operand in `x = {T}` and `x ~ <<1>>`, but not in `{REAL} 1.0` or
            // `x > y`.
            TokenKind::Symbol(b'}') => {
                self.starts_line(self.current) && !self.follows_object_test_type()
            }
            TokenKind::Symbol(b'>') => self.is_at_clause_tag(),
            kind => kind.is_name(),
        }
    }

    /// Whether the last type that was read is that of `attached {T}`, which an expression must
    /// follow.
    fn follows_object_test_type(&self) -> bool {
        let Some(written) = self.class.types.last() else {
            return false;
        };
        let opening_brace = written.span.start.previous();
        self.class.kind(opening_brace.previous()) == TokenKind::Keyword(Keyword::Attached)
    }

    /// Whether the current token starts a line that is indented no deeper than the line of
    /// `clause_start`.
    fn is_indented_as_clause(&self, clause_start: TokenId) -> bool {
        let Some(indent) = self.indent(self.current) else {
            return false;
        };
        let tag = clause_start.previous().previous();
        let clause_indent = self.indent(clause_start).or(self.indent(tag));
        clause_indent.is_some_and(|clause_indent| indent <= clause_indent)
    }
}
