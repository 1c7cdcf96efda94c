//! `note` and `indexing` clauses, and the `covers` tags in them.

use super::{Parser, is_word};
use crate::eiffel::class::{Covers, Note};
use crate::eiffel::token::{Keyword, Kind};

impl Parser {
    pub(super) fn starts_notes(&self) -> bool {
        // A feature may be called `indexing`, but then no tag or value follows it.
        let has_entry = || {
            self.peek(1) == Kind::String
                || self.peek(2) == Kind::Symbol(b':') && is_word(self.peek(1))
        };
        self.is(Keyword::Note)
            || self.is_word("indexing") && (self.class.name.is_none() || has_entry())
    }

    pub(super) fn class_notes(&mut self) {
        let notes = self.notes(None);
        self.class.notes.extend(notes);
    }

    /// Reads the notes of the class, or of the feature with index `feature`.
    pub(super) fn notes(&mut self, feature: Option<u32>) -> Vec<Note> {
        let start = self.at;
        let mut notes = Vec::new();
        while self.starts_notes() {
            self.advance_as(Kind::Keyword(Keyword::Note));
            loop {
                let tag = self.is_at_tag().then(|| self.advance_as(Kind::Tag));
                self.take_symbol(b':');
                let first = self.at;
                self.note_values();
                match tag {
                    Some(tag) => notes.push(Note {
                        tag,
                        values: first..self.taken.max(first),
                    }),
                    None if self.at == first && !self.is_symbol(b';') => break,
                    None => {}
                }
                self.skip_semicolons();
            }
        }
        self.words_in_notes += (start..self.at)
            .filter(|&index| is_word(self.class.token(index).kind))
            .count();
        for note in &notes {
            if self.class.word(note.tag).eq_ignore_ascii_case("testing") {
                self.collect_covers(note, feature);
            }
        }
        notes
    }

    /// Whether the notes that start here are the closing notes of the class, not those of the attribute before.
    pub(super) fn notes_close_the_class(&mut self) -> bool {
        let before = (
            self.at,
            self.taken,
            self.words_in_notes,
            self.class.covers.len(),
        );
        self.notes(None);
        let close =
            self.is(Keyword::End) || self.is(Keyword::Invariant) || self.kind() == Kind::EndOfText;
        (self.at, self.taken, self.words_in_notes) = (before.0, before.1, before.2);
        self.class.covers.truncate(before.3);
        close
    }

    fn is_at_tag(&self) -> bool {
        self.kind() != Kind::String && is_word(self.kind()) && self.peek(1) == Kind::Symbol(b':')
    }

    fn note_values(&mut self) {
        while !self.is_at_tag() {
            match self.kind() {
                // A .NET custom attribute.
                Kind::Keyword(Keyword::Create) => self.skip_until(|parser| parser.is(Keyword::End)),
                Kind::Keyword(Keyword::Other) => {}
                Kind::Keyword(_)
                    if matches!(self.previous(), Kind::Symbol(b':' | b','))
                        && self.is_value_keyword() => {}
                Kind::Keyword(_) | Kind::Symbol(b';') | Kind::EndOfText => return,
                _ => {}
            }
            self.advance();
        }
    }

    /// A keyword after `tag:` is a value when it stands on the same line, as in `option: attribute`.
    fn is_value_keyword(&self) -> bool {
        self.may_be_name() && self.indent(self.at).is_none()
    }

    fn collect_covers(&mut self, note: &Note, test: Option<u32>) {
        let start = self.class.token(note.values.start).start as usize;
        let text = self.class.slice(&note.values);
        let word = |text: &str| {
            text.split(|c: char| !c.is_alphanumeric() && c != '_')
                .next()
                .map(str::to_owned)
        };
        let tags = text.match_indices("covers/").map(|(at, prefix)| {
            let target = text[at + prefix.len()..].trim_start_matches(['{', ' ']);
            let class = word(target).unwrap_or_default();
            let rest = target[class.len()..].trim_start_matches([' ', '}']);
            let feature = rest
                .strip_prefix('.')
                .and_then(word)
                .filter(|feature| !feature.is_empty());
            Covers {
                class,
                feature,
                test,
                offset: start + at,
            }
        });
        let tags: Vec<_> = tags.collect();
        self.class.covers.extend(tags);
    }
}
