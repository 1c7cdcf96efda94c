//! `note` and `indexing` clauses, and the `covers` tags in them.

use super::Parser;
use crate::eiffel::class::{Covers, Note};
use crate::eiffel::feature::DeclarationId;
use crate::eiffel::keyword::Keyword;
use crate::eiffel::token::{Span, TokenKind};

const COVERS_PREFIX: &str = "covers/";

impl Parser {
    pub(super) fn starts_notes(&self) -> bool {
        if !self.is_word("indexing") {
            return self.is(Keyword::Note);
        }
        // A feature may be called `indexing`, but then no tag or value follows it.
        let is_before_class = self.class.name.is_none();
        let value_follows = self.peek(1) == TokenKind::String;
        let tag_follows = self.peek(1).is_word() && self.peek(2) == TokenKind::Symbol(b':');
        is_before_class || value_follows || tag_follows
    }

    pub(super) fn class_notes(&mut self) {
        let notes = self.notes(None);
        self.class.notes.extend(notes);
    }

    /// Reads the notes of the class, or those of `feature`.
    pub(super) fn notes(&mut self, feature: Option<DeclarationId>) -> Vec<Note> {
        let start = self.current;
        let notes = self.note_clauses();
        let tokens = self.class.tokens.slice(Span::new(start, self.current));
        self.words_in_notes += tokens.iter().filter(|token| token.kind.is_word()).count();
        for note in &notes {
            if self.class.word(note.tag).eq_ignore_ascii_case("testing") {
                let offset = self.class.offset(note.values.start);
                let tags = covers_tags(self.class.slice(note.values), offset, feature);
                self.class.covers.extend(tags);
            }
        }
        notes
    }

    /// Whether the notes that start here are the closing notes of the class, not those of the
    /// attribute before them. It looks ahead, and takes nothing.
    pub(super) fn notes_close_the_class(&mut self) -> bool {
        let current = self.current;
        let taken_end = self.taken_end;
        self.note_clauses();
        let class_ends =
            self.is(Keyword::End) || self.is(Keyword::Invariant) || self.is_at_end_of_text();
        self.current = current;
        self.taken_end = taken_end;
        class_ends
    }

    fn note_clauses(&mut self) -> Vec<Note> {
        let mut notes = Vec::new();
        while self.starts_notes() {
            self.advance_as(TokenKind::Keyword(Keyword::Note));
            self.note_entries(&mut notes);
        }
        notes
    }

    /// Classic Eiffel allows values without a tag. They are skipped.
    fn note_entries(&mut self, notes: &mut Vec<Note>) {
        loop {
            if self.is_at_note_tag() {
                let tag = self.advance_as(TokenKind::Tag);
                self.take_symbol(b':');
                let values = self.note_values();
                notes.push(Note { tag, values });
            } else {
                self.take_symbol(b':');
                let values = self.note_values();
                if values.is_empty() && !self.is_symbol(b';') {
                    return;
                }
            }
            self.skip_symbols(b";");
        }
    }

    fn is_at_note_tag(&self) -> bool {
        let may_be_tag = self.kind().is_name() || self.kind().is_keyword();
        may_be_tag && self.peek(1) == TokenKind::Symbol(b':')
    }

    fn note_values(&mut self) -> Span {
        let start = self.current;
        while !self.is_at_note_tag() {
            match self.kind() {
                // A custom attribute of .NET reads `create {X}.make end`.
                TokenKind::Keyword(Keyword::Create) => {
                    self.skip_until(|parser| parser.is(Keyword::End))
                }
                TokenKind::Keyword(keyword)
                    if keyword.is_inner() || self.is_keyword_used_as_value() => {}
                TokenKind::Keyword(_) | TokenKind::Symbol(b';') | TokenKind::EndOfText => break,
                _ => {}
            }
            self.advance();
        }
        self.taken_since(start)
    }

    /// As in `option: attribute`, on one line.
    fn is_keyword_used_as_value(&self) -> bool {
        let value_is_due = matches!(self.previous(), TokenKind::Symbol(b':' | b','));
        value_is_due && self.may_be_name() && !self.starts_line(self.current)
    }
}

/// Each `covers/{CLASS}.feature` in `text`, which starts at `offset` in its file.
fn covers_tags(text: &str, offset: usize, test: Option<DeclarationId>) -> Vec<Covers> {
    let mut tags = Vec::new();
    for (start, _) in text.match_indices(COVERS_PREFIX) {
        let target = text[start + COVERS_PREFIX.len()..].trim_start_matches(['{', ' ']);
        let class = leading_name(target);
        let after_class = target[class.len()..].trim_start_matches([' ', '}']);
        let feature = after_class
            .strip_prefix('.')
            .map(leading_name)
            .filter(|name| !name.is_empty());
        tags.push(Covers {
            class: class.to_owned(),
            feature: feature.map(str::to_owned),
            test,
            offset: offset + start,
        });
    }
    tags
}

fn leading_name(text: &str) -> &str {
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
    &text[..text.len() - rest.len()]
}
