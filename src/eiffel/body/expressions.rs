//! Operands put together by operators, dots and brackets.

use super::operators::Precedence;
use super::reader::{BodyParser, Read};
use super::tree::{Call, Expression, Operand, Operator, Statement, Step};
use crate::eiffel::key::Key;
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenKind};

impl BodyParser<'_> {
    pub(super) fn expression(&mut self) -> Read<Expression> {
        self.binary(Precedence::None)
    }

    /// An expression whose operators all bind more tightly than `bound`.
    pub(super) fn binary(&mut self, bound: Precedence) -> Read<Expression> {
        let mut expression = self.nested(Self::unary)?;
        while let Some(next) = self.binary_operator().filter(|it| it.precedence > bound) {
            self.go_to(next.operator.tokens.end);
            let right = self.nested(|reader| reader.binary(next.precedence.of_right_operand()))?;
            expression.steps.push(if next.is_equality {
                Step::Equality(Box::new(right))
            } else {
                Step::Binary {
                    operator: next.operator,
                    right: Box::new(right),
                }
            });
        }
        Ok(expression)
    }

    fn unary(&mut self) -> Read<Expression> {
        if self.take(Keyword::Old) {
            return self.nested(Self::unary);
        }
        if self.is(Keyword::Attached) {
            return self.object_test();
        }
        if self.kind() == TokenKind::Quantifier {
            let head = self.symbolic_loop_head()?;
            let condition = Statement::Evaluate(self.expression()?);
            return Ok(Operand::Quantified(vec![head, condition]).into());
        }
        let Some(operator) = self.prefix_operator() else {
            return self.chain();
        };
        self.go_to(operator.tokens.end);
        let mut expression = self.nested(Self::unary)?;
        expression.steps.push(Step::Alias {
            operator,
            arguments: Vec::new(),
        });
        Ok(expression)
    }

    /// `attached {T} value as name`.
    fn object_test(&mut self) -> Read<Expression> {
        self.advance();
        let mut written_type = None;
        let opening_brace = self.current;
        if self.take_symbol(b'{') {
            written_type = Some(self.expect_type()?);
            self.expect_symbol(b'}')?;
            // In `attached {T}.f`, the braces are part of the value.
            if self.is_symbol(b'.') || self.is(Keyword::As) {
                written_type = None;
                self.go_to(opening_brace);
            }
        }
        let value = Box::new(self.binary(Precedence::Comparison)?);
        let mut name = None;
        if self.take(Keyword::As) {
            name = Some(self.expect_name()?);
        }
        let test = Operand::ObjectTest {
            written_type,
            value,
            name,
        };
        Ok(test.into())
    }

    /// An operand, with the calls and the brackets that follow it.
    pub(super) fn chain(&mut self) -> Read<Expression> {
        let mut expression = if self.take_symbol(b'(') {
            let inner = self.expression()?;
            self.expect_symbol(b')')?;
            inner
        } else {
            self.operand()?.into()
        };
        loop {
            // Only the layout tells `f (a) (b)` from the start of an instruction such as `(b).g`.
            let is_on_same_line = || self.class.indent_of(self.current).is_none();
            let step = match self.kind() {
                TokenKind::Symbol(b'.') => {
                    self.advance();
                    Step::Dot(self.call()?)
                }
                TokenKind::Symbol(b'[') if is_on_same_line() => {
                    self.bracket_step(Operator::BRACKETS, b']')?
                }
                TokenKind::Symbol(b'(') if is_on_same_line() => {
                    self.bracket_step(Operator::PARENTHESES, b')')?
                }
                _ => return Ok(expression),
            };
            expression.steps.push(step);
        }
    }

    fn bracket_step(&mut self, alias: Key, closing: u8) -> Read<Step> {
        let tokens = Span::single(self.current);
        Ok(Step::Alias {
            operator: Operator { tokens, alias },
            arguments: self.bracketed_list(closing)?,
        })
    }

    /// `name (a, b)`.
    pub(super) fn call(&mut self) -> Read<Call> {
        Ok(Call {
            name: self.expect_name()?,
            arguments: self.arguments()?,
        })
    }

    /// Reads `(a, b)` if it is there.
    pub(super) fn arguments(&mut self) -> Read<Vec<Expression>> {
        let opening = self.current;
        if !self.is_symbol(b'(') {
            return Ok(Vec::new());
        }
        if self.class.indent_of(opening).is_some() && self.opens_target() {
            return Ok(Vec::new());
        }
        self.bracketed_list(b')')
    }

    /// Whether the parenthesis at the start of this line is closed on it, and followed by a dot. It
    /// then starts an instruction, as in `(create {X}).run`.
    fn opens_target(&self) -> bool {
        let mut depth = 0_usize;
        for token in Span::new(self.current, self.class.tokens.next_id()).iter() {
            match self.kind_of(token) {
                TokenKind::EndOfText => return false,
                _ if token > self.current && self.class.indent_of(token).is_some() => return false,
                TokenKind::Symbol(b'.') if depth == 0 => return true,
                _ if depth == 0 && token > self.current => return false,
                TokenKind::Symbol(b'(') => depth += 1,
                TokenKind::Symbol(b')') => depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// From the opening bracket, which is the current token, to the closing one.
    pub(super) fn bracketed_list(&mut self, closing: u8) -> Read<Vec<Expression>> {
        self.advance();
        let items = self.list_before(closing)?;
        self.expect_symbol(closing)?;
        Ok(items)
    }

    /// Expressions with commas between them. There are none if `closing` comes first.
    pub(super) fn list_before(&mut self, closing: u8) -> Read<Vec<Expression>> {
        let mut items = Vec::new();
        while !self.is_symbol(closing) {
            items.push(self.expression()?);
            if !self.take_symbol(b',') {
                break;
            }
        }
        Ok(items)
    }
}
