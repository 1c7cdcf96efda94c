//! Steps over instructions and assertions by matching each `end`, and gives the names in them their roles.

use super::{Parsed, Parser};
use crate::eiffel::Tokens;
use crate::eiffel::token::{Keyword, Kind};

/// A construct that is waiting for its `end`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Block {
    /// `across`, before its `loop`, `all` or `some`. A `from` here opens nothing.
    Iteration,
    /// `separate`, before its `do`.
    Separate,
    /// An inline agent, whose routine keywords do not end the enclosing code.
    Agent,
    /// `check` or `debug`, which the metrics leave out.
    Uncounted,
    Plain,
}

impl Parser {
    /// The range runs to the keyword that ends the assertion, so a clause that is only a comment is kept.
    pub(super) fn assertion(&mut self) -> Parsed<Tokens> {
        let start = self.taken;
        self.instructions(false)?;
        Ok(start..self.at)
    }

    /// Reads up to the first keyword that belongs to the enclosing routine or class.
    pub(super) fn instructions(&mut self, is_counted: bool) -> Parsed {
        let mut blocks = Vec::new();
        let mut uncounted = usize::from(!is_counted);
        loop {
            let (kind, start) = (self.kind(), self.at);
            match kind {
                Kind::Keyword(Keyword::End) if !blocks.is_empty() => {
                    if blocks.pop() == Some(Block::Uncounted) {
                        uncounted -= 1;
                        self.advance();
                        continue;
                    }
                    self.advance();
                }
                Kind::Keyword(keyword) if self.ends_code(keyword, blocks.last()) => break,
                Kind::Keyword(keyword) => {
                    uncounted += usize::from(matches!(keyword, Keyword::Check | Keyword::Debug));
                    self.keyword_in_code(keyword, &mut blocks)?;
                }
                Kind::Identifier if blocks.is_empty() && self.starts_notes() => break,
                Kind::Symbol(b'{') => self.braces_in_code()?,
                Kind::EndOfText => break,
                _ if kind.is_name() => self.name_in_code(&mut blocks),
                _ => self.advance(),
            }
            if uncounted == 0 {
                self.count_words(start);
            }
        }
        if blocks.is_empty() {
            Ok(())
        } else {
            Err(self.unexpected("`end`"))
        }
    }

    fn count_words(&mut self, start: u32) {
        for token in &self.class.tokens[start as usize..self.taken as usize] {
            self.class.counts.keywords += usize::from(matches!(token.kind, Kind::Keyword(_)));
            self.class.counts.identifiers += usize::from(token.kind.is_name());
        }
    }

    fn ends_code(&self, keyword: Keyword, innermost: Option<&Block>) -> bool {
        use Keyword::*;
        match keyword {
            End | Feature => true,
            Once if self.is_once_string() => false,
            Do if innermost == Some(&Block::Separate) => false,
            Do | Once | Deferred | External | Require | Local | Ensure | Rescue => {
                innermost != Some(&Block::Agent)
            }
            Attribute | Invariant | Note | Obsolete => innermost.is_none(),
            _ => false,
        }
    }

    fn is_once_string(&self) -> bool {
        match self.peek(1) {
            Kind::Symbol(b'{') => {
                self.peek(3) == Kind::Symbol(b'}') && self.peek(4) == Kind::String
            }
            Kind::Identifier => {
                self.class.word(self.after(self.at)) == "U" && self.peek(2) == Kind::String
            }
            next => next == Kind::String,
        }
    }

    fn keyword_in_code(&mut self, keyword: Keyword, blocks: &mut Vec<Block>) -> Parsed {
        use Keyword::*;
        self.advance();
        match (keyword, blocks.last_mut()) {
            (From, Some(Block::Iteration)) => {}
            (Loop | All, Some(head @ Block::Iteration)) | (Do, Some(head @ Block::Separate)) => {
                *head = Block::Plain
            }
            (If | Inspect | From, _) => blocks.push(Block::Plain),
            (Check | Debug, _) => blocks.push(Block::Uncounted),
            (Across, _) => blocks.push(Block::Iteration),
            (Separate, _) => blocks.push(Block::Separate),
            (Local, _) => self.local_declarations()?,
            (Precursor, _) if self.is_symbol(b'{') => self.braced_types(Kind::ClassMention)?,
            (Agent, _) if self.is_inline_agent() => {
                blocks.push(Block::Agent);
                if self.is_symbol(b'(') {
                    self.formal_arguments()?;
                }
                if self.take_symbol(b':') {
                    self.one_type()?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Just after `agent`: formal arguments start `(a:` or `(a,`, which no parenthesised target does.
    fn is_inline_agent(&self) -> bool {
        use Keyword::*;
        match self.kind() {
            Kind::Symbol(b'(') => {
                self.peek(1) == Kind::Symbol(b')')
                    || matches!(self.peek(2), Kind::Symbol(b':' | b','))
            }
            Kind::Symbol(b':')
            | Kind::Keyword(Do | Once | Local | Require | External | Note | Obsolete) => true,
            _ => self.is_word("is") && matches!(self.peek(1), Kind::Keyword(Do | Local | Require)),
        }
    }

    fn braces_in_code(&mut self) -> Parsed {
        // Liberty Eiffel's manifest collections put expressions in braces: `{ARRAY [T] <<a, b>>}`.
        let start = self.at;
        self.advance();
        let is_one_type = self.one_type().is_ok();
        if is_one_type && !self.is_symbol(b':') && !self.is_symbol(b',') {
            if self.take_symbol(b'}') && self.is_symbol(b'.') && self.peek(1).is_name() {
                self.advance();
                self.advance_as(Kind::StaticCall);
            }
            return Ok(());
        }
        self.go_to(start);
        self.braced_types(Kind::Type)
    }

    fn name_in_code(&mut self, blocks: &mut [Block]) {
        let previous = self.previous();
        if previous == Kind::Symbol(b'.') {
            self.advance_as(Kind::Identifier);
        } else if matches!(previous, Kind::Keyword(Keyword::As) | Kind::Quantifier)
            || blocks.last() == Some(&Block::Iteration) && self.take_word("is")
        {
            self.declare_cursor();
        } else if let Some(head @ Block::Iteration) = blocks.last_mut()
            && self.take_word("some")
        {
            *head = Block::Plain;
        } else if self.peek(1) == Kind::Symbol(b':') {
            self.advance_as(Kind::Tag);
        } else {
            self.advance_as(self.unqualified_role());
        }
    }

    fn declare_cursor(&mut self) {
        if self.kind().is_name() {
            let name = self.advance_as(Kind::Identifier);
            self.locals.insert(self.key(name));
        }
    }
}
