//! Eiffel text whose words know what they stand for, so that a writer can colour and link them.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::refs::{ClassRef, FeatureRef};
use crate::eiffel::{TokenKind, tokenize};

#[derive(Clone, Debug, Default, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Code {
    pub text: String,
    /// In the order of the text, and without overlap. The text between them is plain.
    marks: Vec<Mark>,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
struct Mark {
    bytes: Range<u32>,
    role: Role,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    Keyword,
    Comment,
    /// A string or a character.
    Literal,
    /// The label of a note or an assertion.
    Tag,
    /// `None` for a formal generic, or a class of which nothing is known.
    Class(Option<ClassRef>),
    Feature(FeatureRef),
    /// A keyword that stands for a feature, as `Precursor` does.
    KeywordFor(FeatureRef),
    /// The feature that has this name in the class whose document holds the code. So an heir can
    /// share its parent's contract, and yet each name means the version that is in force there.
    OwnFeature,
    /// A feature's name where it is declared, in a listing.
    Declaration(FeatureRef),
}

/// A token of some code, or several that have one role together, as the name `infix "+"` does.
pub struct Word<'c> {
    /// Where it lies in the text. Only blanks lie between words.
    pub bytes: Range<usize>,
    pub text: &'c str,
    /// `None` for a plain word.
    pub role: Option<&'c Role>,
}

impl Role {
    /// The role of a token that is known by its kind alone. `None` for a plain one.
    pub fn of_kind(kind: TokenKind) -> Option<Self> {
        match kind {
            TokenKind::Keyword(_) => Some(Self::Keyword),
            TokenKind::Comment => Some(Self::Comment),
            TokenKind::String | TokenKind::Character => Some(Self::Literal),
            TokenKind::Tag => Some(Self::Tag),
            TokenKind::Type | TokenKind::ClassMention => Some(Self::Class(None)),
            _ => None,
        }
    }
}

impl Code {
    pub fn with_capacity(bytes: usize, marks: usize) -> Self {
        Self {
            text: String::with_capacity(bytes),
            marks: Vec::with_capacity(marks),
        }
    }

    /// With room for so many marks.
    pub fn unmarked(text: String, marks: usize) -> Self {
        Self {
            text,
            marks: Vec::with_capacity(marks),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Appends a word, which is plain without a `role`.
    pub fn push(&mut self, word: &str, role: Option<Role>) {
        let start = self.text.len();
        self.text.push_str(word);
        if let Some(role) = role {
            self.mark(start..self.text.len(), role);
        }
    }

    /// Gives a role to some of the text after the last mark.
    #[inline]
    pub fn mark(&mut self, bytes: Range<usize>, role: Role) {
        let bytes = bytes.start as u32..bytes.end as u32;
        self.marks.push(Mark { bytes, role });
    }

    /// Where each word that is not plain lies in the text, and its role.
    pub fn marks(&self) -> impl Iterator<Item = (Range<usize>, &Role)> {
        self.marks
            .iter()
            .map(|Mark { bytes, role }| (bytes.start as usize..bytes.end as usize, role))
    }

    /// Every word, plain or not. Few writers need the plain ones apart, so they are found again here
    /// and not stored.
    pub fn words(&self) -> Vec<Word<'_>> {
        let mut words: Vec<Word> = Vec::new();
        let mut marks = self.marks().peekable();
        for token in tokenize(&self.text) {
            let mut bytes = token.range();
            let is_covered = words.last().is_some_and(|it| bytes.start < it.bytes.end);
            if is_covered || bytes.is_empty() {
                continue;
            }
            let mut role = None;
            while let Some((marked, its_role)) = marks.next_if(|(it, _)| it.start < bytes.end) {
                bytes.end = bytes.end.max(marked.end);
                role = Some(its_role);
            }
            let text = &self.text[bytes.clone()];
            words.push(Word { bytes, text, role });
        }
        words
    }

    /// The blank that belongs between a feature's name and this part of its declaration, if one
    /// does: `put (v: G)`, but `item: G`.
    pub fn gap_after_name(&self) -> &'static str {
        if self.text.is_empty() || self.text.starts_with(':') {
            ""
        } else {
            " "
        }
    }
}
