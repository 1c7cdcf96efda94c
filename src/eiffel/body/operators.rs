//! Puts operators together from their tokens, and knows how tightly each binds.

use super::reader::BodyParser;
use super::tree::Operator;
use crate::eiffel::key::Key;
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenId, TokenKind};
use crate::support::ids::Id;
use crate::support::text::is_one_of;

/// The operators of two signs that are not free operators.
const PAIRS: [&str; 6] = ["<=", ">=", "/=", "/~", "//", "\\\\"];
/// What the lexer calls an operator, and is none.
const PUNCTUATION: [&str; 5] = [":=", "..", "¦", "⟲", "'"];
/// The bound keeps the time linear on a long run of signs.
const MOST_SIGNS: usize = 16;

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    None,
    Implication,
    Disjunction,
    Conjunction,
    Comparison,
    Sum,
    Product,
    Power,
    Free,
}

impl Precedence {
    /// What the operators in a right operand must bind more tightly than. Only `^` groups from the
    /// right.
    pub fn of_right_operand(self) -> Self {
        if self == Self::Power {
            Self::Product
        } else {
            self
        }
    }
}

pub struct BinaryOperator {
    pub operator: Operator,
    pub precedence: Precedence,
    pub is_equality: bool,
}

impl BodyParser<'_> {
    /// The binary operator that starts at the current token. It is not taken.
    pub(super) fn binary_operator(&self) -> Option<BinaryOperator> {
        use Keyword::*;
        let start = self.current;
        let tokens = match (self.kind(), self.next_kind()) {
            (TokenKind::Keyword(And), TokenKind::Keyword(Then))
            | (TokenKind::Keyword(Or), TokenKind::Keyword(Else)) => {
                Span::new(start, start.next().next())
            }
            (TokenKind::Keyword(And | Or | Xor | Implies), _) => Span::single(start),
            _ if !self.is_sign(start) => return None,
            // This closes a manifest array.
            _ if self.is_doubled(b'>') => return None,
            _ => self.signs()?,
        };
        let text = self.class.slice(tokens);
        let precedence = match self.kind() {
            TokenKind::Keyword(Implies) => Precedence::Implication,
            TokenKind::Keyword(Or | Xor) => Precedence::Disjunction,
            TokenKind::Keyword(_) => Precedence::Conjunction,
            _ => precedence_of_signs(text),
        };
        Some(BinaryOperator {
            operator: self.operator(tokens),
            precedence,
            is_equality: matches!(text, "=" | "/=" | "~" | "/~" | "≠" | "≁"),
        })
    }

    /// The prefix operator that starts at the current token. It is not taken.
    pub(super) fn prefix_operator(&self) -> Option<Operator> {
        let tokens = match self.kind() {
            TokenKind::Keyword(Keyword::Not) | TokenKind::Symbol(b'+' | b'-') => {
                Span::single(self.current)
            }
            TokenKind::Symbol(b'#' | b'|' | b'&') | TokenKind::Operator => self.signs()?,
            _ => return None,
        };
        Some(self.operator(tokens))
    }

    fn operator(&self, tokens: Span) -> Operator {
        Operator {
            tokens,
            alias: Key::of(self.class.slice(tokens)),
        }
    }

    /// The lexer makes a token of each sign, so `|<<` is three.
    fn signs(&self) -> Option<Span> {
        let start = self.current;
        if !self.is_sign(start) {
            return None;
        }
        let mut end_of_run = start.next();
        while self.continues_run(end_of_run) && Span::new(start, end_of_run).len() < MOST_SIGNS {
            end_of_run = end_of_run.next();
        }
        let mut end = start.next();
        match self.kind() {
            TokenKind::Symbol(b'@' | b'#' | b'|' | b'&') => end = end_of_run,
            // `a <=> b` has one operator, but `a=-b` has two.
            _ if !self.touches_previous(end_of_run) => end = end_of_run,
            TokenKind::Symbol(b'<' | b'>' | b'/' | b'\\') => {
                let pair = Span::new(start, end.next());
                let has_next = self.next_kind() != TokenKind::EndOfText;
                if has_next && PAIRS.contains(&self.class.slice(pair)) {
                    end = pair.end;
                }
            }
            _ => {}
        }
        Some(Span::new(start, end))
    }

    /// Whether an operator may start with `token`.
    #[inline]
    pub(super) fn is_sign(&self, token: TokenId) -> bool {
        match self.kind_of(token) {
            TokenKind::Symbol(sign) => is_one_of(sign, b"@#|&<>=+-*/\\^~"),
            TokenKind::Operator => !PUNCTUATION.contains(&self.class.word(token)),
            _ => false,
        }
    }

    fn continues_run(&self, token: TokenId) -> bool {
        let starts_as_free = matches!(self.kind(), TokenKind::Symbol(b'@' | b'#' | b'|' | b'&'));
        // `|..|`, `#$` and `#?` have signs that start no operator.
        let is_inner_sign = match self.kind_of(token) {
            TokenKind::Symbol(b'$' | b'?' | b'!') => true,
            TokenKind::Operator => self.class.word(token) == "..",
            _ => false,
        };
        (self.is_sign(token) || (starts_as_free && is_inner_sign)) && self.touches_previous(token)
    }
}

fn precedence_of_signs(text: &str) -> Precedence {
    match text {
        "⇒" => Precedence::Implication,
        "∨" | "∨…" | "⊻" => Precedence::Disjunction,
        "∧" | "∧…" => Precedence::Conjunction,
        "=" | "/=" | "~" | "/~" | "≠" | "≁" => Precedence::Comparison,
        "<" | ">" | "<=" | ">=" | "≤" | "≥" => Precedence::Comparison,
        "+" | "-" | "−" => Precedence::Sum,
        "*" | "/" | "//" | "\\\\" | "×" | "÷" => Precedence::Product,
        "^" => Precedence::Power,
        _ => Precedence::Free,
    }
}
