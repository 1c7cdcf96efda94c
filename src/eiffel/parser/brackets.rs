//! Recovery from an error between brackets that do match.
//!
//! A template for a class may hold `f (x: <T>)` or `LIST [$T]`. Such an error costs only what is
//! between the brackets, so the rest of the declaration is read as usual.

use super::{MOST_ERRORS, Parsed, Parser};
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::TokenKind;
use crate::support::limits;

impl Parser {
    /// Runs `read` at an opening bracket. It gives `None` if that fails but the bracket has a match,
    /// and then goes on after the match.
    pub(super) fn in_brackets<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        // Only the outermost brackets recover, so that no text is scanned more than twice.
        if self.is_in_brackets {
            return read(self).map(Some);
        }
        let opening = self.current;
        self.is_in_brackets = true;
        let outcome = read(self);
        self.is_in_brackets = false;
        let error = match outcome {
            Ok(value) => return Ok(Some(value)),
            Err(error) => error,
        };

        let (failed_at, taken_end) = (self.current, self.taken_end);
        self.go_to(opening);
        if !self.skip_past_matching_bracket() {
            self.current = failed_at;
            self.taken_end = taken_end;
            return Err(error);
        }
        if self.class.minor_errors.len() < MOST_ERRORS {
            self.class.minor_errors.push(error);
        }
        Ok(None)
    }

    /// Returns whether there is a match, which cannot lie beyond a keyword that starts another part.
    fn skip_past_matching_bracket(&mut self) -> bool {
        use Keyword::*;
        let mut depth = 0_usize;
        // A constraint may have `rename ... end` or `create ... end`.
        let mut awaits_end = false;
        loop {
            match self.kind() {
                TokenKind::Symbol(b'(' | b'[' | b'{') if depth == limits::NESTING => return false,
                TokenKind::Symbol(b'(' | b'[' | b'{') => depth += 1,
                TokenKind::Symbol(b')' | b']' | b'}') => depth = depth.saturating_sub(1),
                TokenKind::Keyword(Rename | Create) => awaits_end = true,
                TokenKind::Keyword(End) if awaits_end => awaits_end = false,
                TokenKind::Keyword(Do | End | Feature | Inherit | Local | Require)
                | TokenKind::EndOfText => return false,
                _ => {}
            }
            self.advance();
            if depth == 0 {
                return true;
            }
        }
    }
}
