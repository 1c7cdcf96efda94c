//! Steps over instructions and expressions by matching each `end`, and gives the names in them
//! their roles.

use super::{Parsed, Parser};
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenId, TokenKind};

/// Whether the words that are read go into the statistics.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counting {
    On,
    Off,
}

/// A construct that is waiting for its `end`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum OpenBlock {
    /// `across`, before its `loop`, `all` or `some`. A `from` here opens nothing.
    Iteration,
    /// `separate`, before its `do`.
    Separate,
    /// An inline agent, whose routine keywords do not end the enclosing code.
    Agent,
    /// `check` or `debug`, which the statistics leave out.
    Uncounted,
    Plain,
}

/// The constructs that the current token is inside of.
#[derive(Default)]
pub(super) struct OpenBlocks {
    /// Each with the keyword that opens it.
    blocks: Vec<(OpenBlock, TokenId)>,
    /// How many of them are [`OpenBlock::Uncounted`].
    uncounted: usize,
}

impl OpenBlocks {
    pub(super) fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    fn innermost(&self) -> Option<OpenBlock> {
        self.blocks.last().map(|&(block, _)| block)
    }

    fn open(&mut self, block: OpenBlock, opener: TokenId) {
        if block == OpenBlock::Uncounted {
            self.uncounted += 1;
        }
        self.blocks.push((block, opener));
    }

    /// Returns the keyword that opened it.
    fn close(&mut self) -> Option<TokenId> {
        let (closed, opener) = self.blocks.pop()?;
        if closed == OpenBlock::Uncounted {
            self.uncounted -= 1;
        }
        Some(opener)
    }

    /// The head of an `across` or a `separate` is over, and what follows is like any other block.
    fn enter_body(&mut self) {
        if let Some((block, _)) = self.blocks.last_mut() {
            *block = OpenBlock::Plain;
        }
    }
}

impl Parser {
    /// Reads up to the first keyword that belongs to the enclosing routine or class.
    pub(super) fn instructions(&mut self, counting: Counting) -> Parsed<Span> {
        let start = self.current;
        let mut blocks = OpenBlocks::default();
        while !self.is_at_end_of_code(&blocks) {
            let step_start = self.current;
            let was_counted = blocks.uncounted == 0;
            self.step(&mut blocks)?;
            if counting == Counting::On && was_counted && blocks.uncounted == 0 {
                self.count_words(self.taken_since(step_start));
            }
            while is_inert(self.kind()) {
                self.advance();
            }
        }
        self.expect_all_closed(&blocks)?;
        Ok(self.taken_since(start))
    }

    pub(super) fn expect_all_closed(&self, blocks: &OpenBlocks) -> Parsed {
        if blocks.is_empty() {
            Ok(())
        } else {
            Err(self.unexpected("`end`"))
        }
    }

    fn count_words(&mut self, span: Span) {
        for token in self.class.tokens.slice(span) {
            if token.kind.is_keyword() {
                self.class.counts.keywords += 1;
            } else if token.kind.is_name() {
                self.class.counts.identifiers += 1;
            }
        }
    }

    pub(super) fn is_at_end_of_code(&self, blocks: &OpenBlocks) -> bool {
        use Keyword::*;
        let keyword = match self.kind() {
            TokenKind::Keyword(keyword) => keyword,
            TokenKind::Identifier => return blocks.is_empty() && self.starts_notes(),
            TokenKind::EndOfText => return true,
            _ => return false,
        };
        let innermost = blocks.innermost();
        match keyword {
            Feature => true,
            Once if self.is_at_once_string() => false,
            Do if innermost == Some(OpenBlock::Separate) => false,
            Do | Once | Deferred | External | Require | Local | Ensure | Rescue => {
                innermost != Some(OpenBlock::Agent)
            }
            End | Attribute | Invariant | Note | Obsolete => blocks.is_empty(),
            _ => false,
        }
    }

    /// `once "a"`, `once {STRING_32} "a"` or `once U"a"`.
    fn is_at_once_string(&self) -> bool {
        match self.peek(1) {
            TokenKind::String => true,
            TokenKind::Symbol(b'{') => {
                self.peek(3) == TokenKind::Symbol(b'}') && self.peek(4) == TokenKind::String
            }
            TokenKind::Identifier => {
                self.class.word(self.after(self.current)) == "U"
                    && self.peek(2) == TokenKind::String
            }
            _ => false,
        }
    }

    /// Takes one token of code, or a few that belong together.
    pub(super) fn step(&mut self, blocks: &mut OpenBlocks) -> Parsed {
        match self.kind() {
            TokenKind::Keyword(keyword) => self.keyword_in_code(keyword, blocks)?,
            TokenKind::Symbol(b'{') => self.type_in_code()?,
            TokenKind::Symbol(b'!') => self.creation_marks()?,
            kind if kind.is_name() => self.name_in_code(blocks),
            _ => self.advance(),
        }
        Ok(())
    }

    fn keyword_in_code(&mut self, keyword: Keyword, blocks: &mut OpenBlocks) -> Parsed {
        use Keyword::*;
        let token = self.current;
        self.advance();
        let innermost = blocks.innermost();
        match keyword {
            End => {
                if let Some(opener) = blocks.close() {
                    self.class.blocks.push(Span::new(opener, token));
                }
            }
            From if innermost == Some(OpenBlock::Iteration) => {}
            Loop | All if innermost == Some(OpenBlock::Iteration) => blocks.enter_body(),
            Do if innermost == Some(OpenBlock::Separate) => blocks.enter_body(),
            If | Inspect | From => blocks.open(OpenBlock::Plain, token),
            Check | Debug => blocks.open(OpenBlock::Uncounted, token),
            Across => blocks.open(OpenBlock::Iteration, token),
            Separate => blocks.open(OpenBlock::Separate, token),
            Local => {
                self.local_declarations()?;
            }
            // The parent in `Precursor {PARENT}` is written as a list of clients is.
            Precursor => {
                self.clients()?;
            }
            Agent if self.is_at_inline_agent() => {
                blocks.open(OpenBlock::Agent, token);
                self.inline_agent_signature()?;
            }
            _ => {}
        }
        Ok(())
    }

    /// Just after `agent`. Formal arguments start `(a:` or `(a,`, which no target in parentheses
    /// does.
    fn is_at_inline_agent(&self) -> bool {
        use Keyword::*;
        match self.kind() {
            TokenKind::Symbol(b'(') => {
                self.peek(1) == TokenKind::Symbol(b')')
                    || matches!(self.peek(2), TokenKind::Symbol(b':' | b','))
            }
            TokenKind::Symbol(b':') => true,
            TokenKind::Keyword(Do | Once | Local | Require | External | Note | Obsolete) => true,
            _ => {
                self.is_word("is")
                    && matches!(self.peek(1), TokenKind::Keyword(Do | Local | Require))
            }
        }
    }

    fn inline_agent_signature(&mut self) -> Parsed {
        if self.is_symbol(b'(') {
            self.formal_arguments()?;
        }
        if self.take_symbol(b':') {
            self.whole_type()?;
        }
        Ok(())
    }

    /// The `!!` or `!T!` with which older classes start a creation.
    fn creation_marks(&mut self) -> Parsed {
        self.advance();
        let has_type = self.is(Keyword::Like)
            || (self.kind().is_name() && matches!(self.peek(1), TokenKind::Symbol(b'!' | b'[')));
        if has_type {
            self.whole_type()?;
        }
        self.take_symbol(b'!');
        Ok(())
    }

    /// `{T}`, `{T}.f`, or `{x: T}`, which was the first form of the object test.
    fn type_in_code(&mut self) -> Parsed {
        self.in_brackets(Self::type_in_braces)?;
        Ok(())
    }

    fn type_in_braces(&mut self) -> Parsed {
        self.advance();
        if self.kind().is_name() && self.peek(1) == TokenKind::Symbol(b':') {
            self.declare_local();
            self.advance();
        }
        if !self.starts_type() {
            return self.close_braces(TokenKind::Type);
        }
        self.whole_type()?;
        // The brace need not close here: Liberty Eiffel writes `{ARRAY [T] <<a, b>>}`.
        self.take_symbol(b'}');
        Ok(())
    }

    /// Takes all up to the closing brace, since a template for a class may hold `{if x}`. What
    /// stands in braces opens no block, and its names get the role `role`.
    pub(super) fn close_braces(&mut self, role: TokenKind) -> Parsed {
        use Keyword::*;
        loop {
            match self.kind() {
                TokenKind::Symbol(b'}')
                | TokenKind::Keyword(Do | End | Feature | Inherit | Local | Require)
                | TokenKind::EndOfText => return self.expect_closing_bracket(b'}'),
                kind if kind.is_name() => {
                    self.advance_as(role);
                }
                _ => self.advance(),
            }
        }
    }

    fn name_in_code(&mut self, blocks: &mut OpenBlocks) {
        let previous = self.previous();
        let is_in_iteration = blocks.innermost() == Some(OpenBlock::Iteration);
        if previous == TokenKind::Symbol(b'.') {
            self.advance_as(TokenKind::Identifier);
        } else if matches!(
            previous,
            TokenKind::Keyword(Keyword::As) | TokenKind::Quantifier
        ) {
            self.declare_local();
        } else if is_in_iteration && self.is_word("is") {
            self.take_word("is");
            if self.kind().is_name() {
                self.declare_local();
            }
        } else if is_in_iteration && self.is_word("some") {
            self.take_word("some");
            blocks.enter_body();
        } else if self.peek(1) == TokenKind::Symbol(b':') {
            self.advance_as(TokenKind::Tag);
        } else {
            self.advance_as(self.unqualified_role());
        }
    }
}

/// Whether a token of code is no word and opens nothing. A generated table has little else.
fn is_inert(kind: TokenKind) -> bool {
    match kind {
        TokenKind::Symbol(symbol) => !matches!(symbol, b'{' | b'!'),
        TokenKind::Number | TokenKind::String | TokenKind::Character | TokenKind::Operator => true,
        _ => false,
    }
}
