//! The formal generic parameters of a class, with their constraints.

use super::{Parsed, Parser};
use crate::eiffel::class::{Constraint, FormalGeneric};
use crate::eiffel::keyword::Keyword;
use crate::eiffel::parent::Renames;
use crate::eiffel::token::{Span, TokenKind};
use crate::support::limits;

impl Parser {
    /// Reads `[G, K -> HASHABLE]` if it is there.
    pub(super) fn formal_generics(&mut self) -> Parsed {
        if !self.is_symbol(b'[') {
            return Ok(());
        }
        let mut generics = Vec::new();
        self.in_brackets(|parser| {
            parser.advance();
            while parser.starts_type() {
                generics.push(parser.formal_generic()?);
                parser.skip_symbols(b",;");
            }
            parser.expect_closing_bracket(b']')
        })?;
        if generics.len() > limits::GENERICS {
            return Err(self.error(format!(
                "more generic parameters than the limit of {}",
                limits::GENERICS
            )));
        }
        self.class.generics = generics;
        Ok(())
    }

    /// `expanded G -> {A, B} create make end`.
    fn formal_generic(&mut self) -> Parsed<FormalGeneric> {
        use Keyword::*;
        while let TokenKind::Keyword(
            Attached | Detachable | Expanded | Frozen | Separate | Variant,
        )
        | TokenKind::Symbol(b'?' | b'!') = self.kind()
        {
            self.advance();
        }
        self.skip_reference_mark();
        let name = self.expect_name(TokenKind::Type, "the name of a generic parameter")?;
        let mut constraints = Vec::new();
        if self.is_symbol(b'-') && self.peek(1) == TokenKind::Symbol(b'>') {
            self.advance();
            self.advance();
            constraints = self.constraints()?;
        }
        let mut creators = Span::default();
        if self.take(Create) {
            let start = self.current;
            self.feature_list(TokenKind::Identifier)?;
            creators = self.taken_since(start);
            self.expect_keyword(End, "the `end` of the creation procedures")?;
        }
        Ok(FormalGeneric {
            name,
            key: self.class.key(name),
            constraints,
            creators,
        })
    }

    fn constraints(&mut self) -> Parsed<Vec<Constraint>> {
        if !self.take_symbol(b'{') {
            return Ok(vec![self.constraint()?]);
        }
        let mut constraints = Vec::new();
        while self.starts_type() {
            constraints.push(self.constraint()?);
            self.take_symbol(b',');
        }
        self.expect_closing_bracket(b'}')?;
        Ok(constraints)
    }

    /// `COMPARABLE rename is_less as precedes end`.
    fn constraint(&mut self) -> Parsed<Constraint> {
        let written_type = self.whole_type()?;
        let mut renames = Vec::new();
        if self.take(Keyword::Rename) {
            // The new names belong to the parameter, not to this class, so they are no calls.
            renames = self.renames(TokenKind::Identifier)?;
            self.expect_keyword(Keyword::End, "the `end` of the renaming")?;
        }
        Ok(Constraint {
            written_type,
            renames: Renames::new(renames),
        })
    }
}
