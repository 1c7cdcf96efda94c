//! A tolerant parser for declarations. It steps over expressions, noting only what their names are, and after an
//! error goes on at the next feature.

mod code;
mod cursor;
mod features;
mod inheritance;
mod notes;
mod types;

use rustc_hash::FxHashSet;

use super::class::{Class, Creator, SyntaxError};
use super::token::{Keyword, Kind};
use super::{Key, tokenize};

/// Recovery scans text again, so a cap on errors also keeps the time linear.
const MOST_ERRORS: usize = 10;

type Parsed<T = ()> = Result<T, SyntaxError>;

struct Parser {
    class: Class,
    /// The current token, which is never a comment.
    at: u32,
    /// One past the last token that was taken.
    taken: u32,
    /// Arguments, locals and cursors of the current feature.
    locals: FxHashSet<Key>,
    declared: FxHashSet<Key>,
    words_in_notes: usize,
}

pub fn parse(text: String) -> Class {
    let class = Class {
        tokens: tokenize(&text),
        text,
        ..Class::default()
    };
    let (locals, declared) = Default::default();
    let mut parser = Parser {
        class,
        at: 0,
        taken: 0,
        locals,
        declared,
        words_in_notes: 0,
    };
    parser.at = parser.skip_comments(0);
    if let Err(error) = parser.class_declaration() {
        parser.class.errors.push(error);
    }
    let mut class = parser.class;
    let words = class
        .tokens
        .iter()
        .filter(|token| is_word(token.kind))
        .count();
    // Recovery may read a note twice.
    class.counts.words = words.saturating_sub(parser.words_in_notes);
    // An open string swallows text, so other errors are its echoes.
    if let Some(open) = class
        .tokens
        .iter()
        .find(|token| token.kind == Kind::BrokenString)
    {
        class.errors = vec![SyntaxError {
            offset: open.start as usize,
            message: "this string is never closed".into(),
        }];
    }
    class
}

fn is_word(kind: Kind) -> bool {
    kind.is_name() || matches!(kind, Kind::Keyword(_) | Kind::String)
}

impl Parser {
    fn class_declaration(&mut self) -> Parsed {
        self.class_notes();
        self.header()?;
        while !self.is(Keyword::End) && self.kind() != Kind::EndOfText {
            let start = self.at;
            if let Err(error) = self.section() {
                self.tolerate(error)?;
                self.go_to(start);
                self.advance();
                self.skip_until(|parser| parser.is(Keyword::Feature));
                if self.kind() == Kind::EndOfText {
                    return Ok(());
                }
            }
        }
        if !self.class.errors.is_empty() {
            return Ok(());
        }
        self.expect_keyword(Keyword::End, "the `end` of the class")?;
        self.skip_semicolons();
        match self.kind() {
            Kind::EndOfText => Ok(()),
            _ => Err(self.unexpected("nothing after the `end` of the class")),
        }
    }

    /// Records `error`, unless there have been too many to go on.
    fn tolerate(&mut self, error: SyntaxError) -> Parsed {
        if self.class.errors.len() >= MOST_ERRORS {
            self.go_to(self.class.tokens.len() as u32 - 1);
            return Err(error);
        }
        self.class.errors.push(error);
        Ok(())
    }

    fn header(&mut self) -> Parsed {
        use Keyword::*;
        let mut start = self.at;
        while let Kind::Keyword(Deferred | Expanded | External | Frozen | Once | Separate) =
            self.kind()
        {
            self.advance();
        }
        self.take_word("reference");
        if !self.is(Class) {
            let error = self.unexpected("`class`");
            self.skip_until(|parser| parser.is(Class));
            if !self.is(Class) {
                return Err(SyntaxError {
                    offset: 0,
                    message: "this file holds no class".into(),
                });
            }
            self.tolerate(error)?;
            start = self.at;
        }
        self.class.is_deferred =
            (start..self.at).any(|index| self.class.token(index).kind == Kind::Keyword(Deferred));
        self.advance();
        self.class.name = Some(self.name(Kind::Identifier, "the name of the class")?);
        self.class.header = start..self.taken;
        if let Err(error) = self.formal_generics() {
            self.tolerate(error)?;
        }
        self.class.header.end = self.taken;
        Ok(())
    }

    fn section(&mut self) -> Parsed {
        self.locals.clear();
        if self.take(Keyword::Obsolete) {
            self.take(Keyword::Once);
            self.class.obsolete = Some(self.string("the message of `obsolete`")?);
        } else if self.take(Keyword::Alias) {
            self.string("an external name")?;
        } else if self.take(Keyword::Inherit) {
            let is_conforming = !self.is_symbol(b'{') || self.clients()?;
            self.parents(is_conforming)?;
        } else if self.take_word("insert") {
            self.parents(false)?;
        } else if self.take(Keyword::Create) || self.take_word("creation") {
            self.creators()?;
        } else if self.take(Keyword::Convert) {
            self.conversions()?;
        } else if self.take(Keyword::Feature) {
            self.feature_clause()?;
        } else if self.take(Keyword::Invariant) {
            self.class.invariant = self.assertion()?;
        } else if self.starts_notes() {
            self.class_notes();
        } else if !self.take_symbol(b';') {
            return Err(self.unexpected("`inherit`, `create`, `feature`, `invariant` or `end`"));
        }
        Ok(())
    }

    fn creators(&mut self) -> Parsed {
        let is_exported = !self.is_symbol(b'{') || self.clients()?;
        let mut creators = self.class.creators.take().unwrap_or_default();
        while self.kind() == Kind::Identifier && !self.is_word("creation") && !self.starts_notes() {
            creators.push(Creator {
                name: self.advance_as(Kind::Call),
                is_exported,
            });
            self.take_symbol(b',');
        }
        self.class.creators = Some(creators);
        Ok(())
    }

    fn conversions(&mut self) -> Parsed {
        let start = self.at;
        loop {
            match self.kind() {
                Kind::Identifier => drop(self.advance_as(Kind::Call)),
                Kind::Symbol(b'{') => self.braced_types(Kind::Type)?,
                Kind::Symbol(b'(' | b')' | b':' | b',') => self.advance(),
                _ => break,
            }
        }
        self.class.conversions = start..self.taken.max(start);
        Ok(())
    }
}
