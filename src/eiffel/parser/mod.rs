//! A tolerant parser for a class's declarations. It steps over instructions, noting only what their
//! names are. After an error it goes on at the next feature.
//!
//! Each file of this folder adds the methods for one part of the grammar to [`Parser`].

mod assertions;
mod brackets;
mod code;
mod cursor;
mod features;
mod generics;
mod inheritance;
mod notes;
mod routines;
mod sections;
mod types;

use rustc_hash::FxHashSet;

use super::class::Class;
use super::key::Key;
use super::lexer::tokenize;
use super::token::{TokenId, TokenKind};
use crate::support::ids::Id;
use crate::support::memory;
use crate::support::syntax_error::SyntaxError;

/// Recovery scans text again, so a cap on errors also keeps the time linear.
const MOST_ERRORS: usize = 10;

/// With these guesses at the number of a class's features, its tables seldom have to grow.
const TOKENS_PER_FEATURE: usize = 12;
const USUAL_MOST_FEATURES: usize = 256;

type Parsed<T = ()> = Result<T, SyntaxError>;

#[derive(Default)]
struct Parser {
    /// What has been read so far.
    class: Class,
    /// The token to read next, which is never a comment.
    current: TokenId,
    /// One past the last token that was taken. Any tokens from here up to `current` are comments.
    taken_end: TokenId,
    /// The arguments, locals and cursors of the feature being read.
    locals: FxHashSet<Key>,
    /// The features declared so far.
    declared: FxHashSet<Key>,
    words_in_notes: usize,
    /// How many types the type being read is nested in.
    type_depth: usize,
    /// Whether [`Parser::in_brackets`] is running.
    is_in_brackets: bool,
}

/// Any text gives a class. What is wrong with it is in [`Class::errors`] and
/// [`Class::minor_errors`].
pub fn parse(text: String) -> Class {
    let mut parser = Parser::default();
    parser.class.tokens = tokenize(&text).into();
    parser.class.text = text;
    let feature_count = (parser.class.tokens.len() / TOKENS_PER_FEATURE).min(USUAL_MOST_FEATURES);
    parser.declared.reserve(feature_count);
    parser.class.features = Vec::with_capacity(feature_count).into();
    parser.class.names = Vec::with_capacity(feature_count).into();
    parser.class.types = Vec::with_capacity(feature_count * 2).into();
    parser.current = parser.skip_comments(TokenId::default());
    if let Err(error) = parser.class_declaration() {
        parser.class.errors.push(error);
    }
    parser.finish()
}

impl Parser {
    /// Records `error`, unless there have been too many to go on.
    fn tolerate(&mut self, error: SyntaxError) -> Parsed {
        if self.class.errors.len() >= MOST_ERRORS {
            let end_of_text = self.class.tokens.next_id().previous();
            self.go_to(end_of_text);
            return Err(error);
        }
        self.class.errors.push(error);
        Ok(())
    }

    fn finish(self) -> Class {
        let mut class = self.class;
        class.tokens.trim();
        class.features.trim();
        class.names.trim();
        class.types.trim();
        memory::trim(&mut class.parents);
        class.blocks.sort_unstable_by_key(|block| block.start);
        let mut words = 0_usize;
        let mut open_string = None;
        for token in class.tokens.iter().rev() {
            words += usize::from(token.kind.is_word());
            if token.kind == TokenKind::BrokenString {
                open_string = Some(token);
            }
        }
        // Recovery may read a note twice, and so count its words twice.
        class.counts.words = words.saturating_sub(self.words_in_notes);

        // An open string swallows text, so any other errors are only its consequences.
        if let Some(string) = open_string {
            class.minor_errors.clear();
            class.errors = vec![SyntaxError::new(
                string.start(),
                "this string is never closed",
            )];
        }
        class
    }
}
