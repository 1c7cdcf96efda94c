//! What an expression starts with: a name, a constant, a creation, an agent or a block with a value.

use super::operators::Precedence;
use super::reader::{BodyParser, Malformed, Read};
use super::tree::{Branch, Call, Constant, Expression, InlineAgent, Operand};
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{TokenId, TokenKind};

impl BodyParser<'_> {
    pub(super) fn operand(&mut self) -> Read<Operand> {
        use Keyword::*;
        if let Some(operand) = self.single_token() {
            self.advance();
            return Ok(operand);
        }
        match self.kind() {
            // Liberty Eiffel writes a Unicode string as `U"..."`.
            kind if kind.is_name() && self.is_at_string_prefix() => self.after_prefix(),
            kind if kind.is_name() => Ok(Operand::Name(self.call()?)),
            TokenKind::Keyword(Once) => self.after_prefix(),
            TokenKind::Keyword(Precursor) => self.precursor(None),
            TokenKind::Keyword(Create) => self.creation_expression(),
            TokenKind::Keyword(Agent) => self.agent(),
            TokenKind::Keyword(If | Inspect) => self.within_block(Self::conditional),
            TokenKind::Keyword(Across) => {
                self.within_block(|reader| Ok(Operand::Quantified(reader.statements())))
            }
            TokenKind::Symbol(b'{') => self.in_braces(),
            TokenKind::Symbol(b'[') => Ok(Operand::Tuple(self.bracketed_list(b']')?)),
            TokenKind::Symbol(b'<') => Ok(Operand::Array(self.manifest_array()?)),
            TokenKind::Symbol(b'@') => {
                self.advance();
                Ok(Operand::Cursor(self.expect_name()?))
            }
            TokenKind::Symbol(b'$') => {
                self.advance();
                Ok(Operand::Address(Box::new(self.nested(Self::chain)?)))
            }
            _ => Err(Malformed),
        }
    }

    /// The operand that the current token is by itself.
    fn single_token(&self) -> Option<Operand> {
        let constant = match self.kind() {
            TokenKind::Keyword(Keyword::Current) => return Some(Operand::Current),
            TokenKind::Keyword(Keyword::Result) => return Some(Operand::Result),
            TokenKind::Keyword(Keyword::Void) => return Some(Operand::Void),
            TokenKind::Symbol(b'?') => return Some(Operand::Untyped),
            TokenKind::Keyword(Keyword::True | Keyword::False) => Constant::Boolean,
            TokenKind::Character => Constant::Character,
            TokenKind::String => Constant::String,
            TokenKind::Number => kind_of_number(self.class.word(self.current)),
            _ => return None,
        };
        Some(Operand::Constant(constant))
    }

    fn is_at_string_prefix(&self) -> bool {
        self.next_kind() == TokenKind::String && self.is_spelled("U")
    }

    fn after_prefix(&mut self) -> Read<Operand> {
        self.advance();
        self.nested(Self::operand)
    }

    /// `Precursor {PARENT} (a, b)`.
    fn precursor(&mut self, mut parent: Option<TokenId>) -> Read<Operand> {
        let name = self.advance();
        if self.take_symbol(b'{') {
            parent = Some(self.expect_name()?);
            self.expect_symbol(b'}')?;
        }
        let arguments = self.arguments()?;
        Ok(Operand::Precursor {
            call: Call { name, arguments },
            parent,
        })
    }

    /// `create {T}.make (a)`.
    fn creation_expression(&mut self) -> Read<Operand> {
        let keyword = self.advance();
        self.skip_region();
        self.expect_symbol(b'{')?;
        let written_type = self.expect_type()?;
        self.expect_symbol(b'}')?;
        Ok(Operand::Creation {
            written_type,
            call: self.creation_call(keyword)?,
        })
    }

    fn agent(&mut self) -> Read<Operand> {
        let is_inline = self.class.end_of_block(self.current).is_some();
        if !is_inline {
            self.advance();
            return Ok(Operand::Agent(Box::new(self.nested(Self::chain)?)));
        }
        let mut agent = self.within_block(Self::inline_agent)?;
        agent.actual_arguments = self.arguments()?;
        Ok(Operand::InlineAgent(Box::new(agent)))
    }

    /// From `agent` up to its `end`.
    fn inline_agent(&mut self) -> Read<InlineAgent> {
        self.advance();
        let mut statements = Vec::new();
        if self.take_symbol(b'(') {
            self.declarations(&mut statements)?;
            self.expect_symbol(b')')?;
        }
        let mut result = None;
        if self.take_symbol(b':') {
            result = Some(self.expect_type()?);
        }
        statements.extend(self.statements());
        Ok(InlineAgent {
            result,
            statements,
            actual_arguments: Vec::new(),
        })
    }

    /// From `if` or `inspect` up to its `end`.
    fn conditional(&mut self) -> Read<Operand> {
        let mut branches = Vec::new();
        let mut guards = Vec::new();
        while !self.is_at_end() {
            let leads_to_value = self.is(Keyword::Then) || self.is(Keyword::Else);
            // That is a keyword, or the `,` or `..` between the values of a `when`.
            self.advance();
            let expression = self.expression()?;
            if leads_to_value {
                branches.push(Branch {
                    guards: std::mem::take(&mut guards),
                    value: expression,
                });
            } else {
                guards.push(expression);
            }
        }
        Ok(Operand::Conditional(branches))
    }

    /// `{T}`, with whatever it gives its type to.
    fn in_braces(&mut self) -> Read<Operand> {
        self.advance();
        if self.kind().is_name() && self.next_kind() == TokenKind::Symbol(b':') {
            return self.early_object_test();
        }
        let first = self.current;
        let written_type = self.expect_type()?;
        let mut contents = Vec::new();
        if !self.take_symbol(b'}') {
            // Liberty Eiffel puts the value inside the braces.
            contents = self.list_before(b'}')?;
            self.expect_symbol(b'}')?;
        } else if self.is(Keyword::Precursor) && self.class.indent_of(self.current).is_none() {
            // Older classes name the parent first.
            return self.precursor(Some(first));
        } else if self.is_at_manifest_value() {
            self.take_symbol(b'-');
            self.take_symbol(b'+');
            contents.push(self.nested(Self::operand)?.into());
        } else if !self.is_symbol(b'.') {
            return Ok(Operand::TypeObject(written_type));
        }
        Ok(Operand::Typed {
            written_type,
            contents,
        })
    }

    fn is_at_manifest_value(&self) -> bool {
        match self.kind() {
            TokenKind::Number | TokenKind::String | TokenKind::Character => true,
            TokenKind::Keyword(Keyword::True | Keyword::False) | TokenKind::Symbol(b'?') => true,
            TokenKind::Symbol(b'-' | b'+') => self.next_kind() == TokenKind::Number,
            _ => self.is_doubled(b'<'),
        }
    }

    /// What follows the brace of `{name: T} value`, the first form of the object test.
    fn early_object_test(&mut self) -> Read<Operand> {
        let name = self.advance();
        self.advance();
        let written_type = self.expect_type()?;
        self.expect_symbol(b'}')?;
        Ok(Operand::ObjectTest {
            written_type: Some(written_type),
            value: Box::new(self.binary(Precedence::Comparison)?),
            name: Some(name),
        })
    }

    /// `<<a, b>>`.
    fn manifest_array(&mut self) -> Read<Vec<Expression>> {
        self.advance();
        self.expect_symbol(b'<')?;
        let mut items = Vec::new();
        while !self.is_symbol(b'>') {
            self.skip_repeated_constants();
            items.push(self.expression()?);
            if !self.take_symbol(b',') {
                break;
            }
        }
        self.expect_symbol(b'>')?;
        self.expect_symbol(b'>')?;
        Ok(items)
    }

    /// Goes to the last of a run of like constants, which tells the type of an array as well as all
    /// of them. Generated tables have little else.
    fn skip_repeated_constants(&mut self) {
        let constant_before_comma = |reader: &Self| match reader.single_token()? {
            Operand::Constant(it) if reader.next_kind() == TokenKind::Symbol(b',') => Some(it),
            _ => None,
        };
        let Some(constant) = constant_before_comma(self) else {
            return;
        };
        let mut last = self.current;
        while constant_before_comma(self) == Some(constant) {
            last = self.advance();
            self.advance();
        }
        self.go_to(last);
    }
}

fn kind_of_number(number: &str) -> Constant {
    const SHORTEST_LONG: usize = "2147483648".len();
    if number.bytes().any(|byte| byte == b'.') {
        return Constant::Real;
    }
    if number.len() < SHORTEST_LONG {
        return Constant::Integer;
    }
    let digits = number.replace('_', "").to_ascii_lowercase();
    let value = match digits.strip_prefix("0x") {
        Some(hexadecimal) => u64::from_str_radix(hexadecimal, 16),
        None => digits.parse(),
    };
    match value {
        Ok(value) if u32::try_from(value).is_err() => Constant::LongInteger,
        Ok(value) if i32::try_from(value).is_err() => Constant::UnsignedInteger,
        _ => Constant::Integer,
    }
}
