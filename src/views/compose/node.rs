//! The tree that a view consists of.

use crate::doc::{ClassRef, FeatureRef, Name};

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

    /// Whether this view of the class that declares `feature` shows it.
    pub fn shows(self, feature: &FeatureRef) -> bool {
        !self.is_interface() || feature.has_entry
    }
}

pub enum Node {
    Part(Part, Vec<Node>),
    Word(Term, Name),
    /// Blanks, tabs and line ends.
    Space(Name),
}

/// A construct that holds others.
#[derive(Clone)]
pub enum Part {
    Notes,
    /// Up to the class's name.
    Header,
    FormalGenerics,
    Obsolete,
    Inheritance,
    Creators,
    FeatureClause,
    /// The declaration of the feature with this name.
    Feature(Name),
    Invariant,
    End,
    /// The comment that names the ancestor which something comes from.
    Origin,
    /// What comes from the ancestor with this name.
    Inherited(Name),
}

/// What a word is. Where it can stand for a class or a feature, `None` means that it stands for no
/// known one.
pub enum Term {
    Keyword(Option<FeatureRef>),
    Symbol(Option<FeatureRef>),
    Class(Option<ClassRef>),
    Feature(Option<FeatureRef>),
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
