//! Parts of a class's text that only `show`, `export` and `diff` look at. They are made when they are
//! needed.

use std::ops::Range;

use super::code::Code;
use super::refs::Name;
use crate::eiffel::{Key, SectionKind};

/// A file or a declaration as it stands, to the byte.
pub struct WrittenText {
    pub code: Code,
    /// By their starts, an outer one before those that it holds. After a syntax error they may
    /// overlap.
    pub parts: Vec<(Range<usize>, WrittenPart)>,
}

pub enum WrittenPart {
    /// That of a class, or the notes or the `obsolete` clause of a feature.
    Section(SectionKind),
    /// Up to the class's name.
    Header,
    FormalGenerics,
    /// The declaration of the feature with this name.
    Feature(Name),
}

/// What a class's text has around its features, as written.
pub struct Frame {
    pub opening_notes: Vec<Code>,
    /// What comes before the name, on one line.
    pub keywords: Code,
    pub name: Name,
    pub generics: Code,
    /// Some dialects describe a class in a comment after its name.
    pub header_comments: Vec<Name>,
    pub obsolete: Vec<Code>,
    /// Each `create` clause.
    pub creators: Vec<Code>,
    pub closing_notes: Vec<Code>,
}

/// The clauses of a feature that are no contract, each with its keyword and in the terms of the class
/// that has the feature. One that is missing is empty.
#[derive(Default)]
pub struct Implementation {
    pub notes: Code,
    pub locals: Code,
    pub body: Code,
    pub rescue: Code,
}

/// What a feature's declaration says, whatever its layout and its name.
#[derive(Default)]
pub struct Wording {
    /// One for each line.
    pub comment: Vec<Key>,
    /// The words of its assertions and instructions.
    pub code: Vec<Key>,
}
