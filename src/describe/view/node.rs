//! The tree that a view consists of.

use std::borrow::Cow;

use crate::model::{ClassId, FeatureId};

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum View {
    /// The file.
    Text,
    /// The class's own interface.
    Contract,
    /// Every feature, with its body.
    Flat,
    /// The interface, with all that is inherited.
    FlatContract,
}

impl View {
    pub fn title(self) -> &'static str {
        match self {
            Self::Text => "Text",
            Self::Contract => "Contract",
            Self::Flat => "Flat",
            Self::FlatContract => "Flat contract",
        }
    }

    /// Whether it leaves out the bodies, and the features that are not for every client.
    pub fn is_interface(self) -> bool {
        matches!(self, Self::Contract | Self::FlatContract)
    }
}

pub enum Node<'m> {
    Part(Part<'m>, Vec<Node<'m>>),
    Word(Term, Cow<'m, str>),
    /// Blanks, tabs and line ends.
    Space(&'m str),
}

/// A construct that holds others.
#[derive(Clone, Copy, PartialEq)]
pub enum Part<'m> {
    Notes,
    /// Up to the class's name.
    Header,
    FormalGenerics,
    Obsolete,
    Inheritance,
    Creators,
    FeatureClause,
    /// The declaration of the feature with this name.
    Feature(&'m str),
    Invariant,
    End,
    /// The comment that names the ancestor which something comes from.
    Origin,
    /// What comes from the ancestor with this name.
    Inherited(&'m str),
}

/// What a word is. Where it can stand for a class or a feature, `None` means that it stands for no
/// known one.
#[derive(Clone, Copy, PartialEq)]
pub enum Term {
    Keyword(Option<FeatureId>),
    Symbol(Option<FeatureId>),
    Class(Option<ClassId>),
    Feature(Option<FeatureId>),
    /// `Current` or `Result`.
    ReservedWord,
    FormalGeneric,
    /// An argument, a local or a label.
    Local,
    Number,
    Character,
    String,
    Comment,
    AssertionTag,
    NoteTag,
    /// A name that is a value in a note.
    NoteValue,
}
