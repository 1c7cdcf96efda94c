//! Tokens and keywords.

use std::ops::Range;

/// Only blanks lie between tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub start: u32,
    pub end: u32,
    pub kind: Kind,
}

impl Token {
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Keyword(Keyword),
    /// A name with no known role: a local, an argument, a qualified call.
    Identifier,
    String,
    /// A string that is never closed.
    BrokenString,
    Character,
    Number,
    Comment,
    /// One ASCII punctuation mark.
    Symbol(u8),
    /// `∀`, `∃` or `⟳`, which declare the name that follows.
    Quantifier,
    Operator,
    /// Stands after the last token.
    EndOfText,

    // The roles that the parser gives to identifiers.
    /// A class used as a type, which makes it a supplier.
    Type,
    /// A class that is only named: a parent, a client in an export list, the class after `Precursor`.
    ClassMention,
    /// An unqualified use of a feature of this class.
    Call,
    /// The `f` of `{X}.f`.
    StaticCall,
    /// A feature's name where it is declared.
    Declaration,
    /// The label of a note or an assertion.
    Tag,
}

impl Kind {
    pub fn is_name(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Identifier | Type | ClassMention | Call | StaticCall | Declaration | Tag
        )
    }
}

/// The keywords that steer the parser; the rest are `Other`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Across,
    Agent,
    Alias,
    All,
    As,
    Assign,
    Attribute,
    Check,
    Class,
    Convert,
    Create,
    Current,
    Debug,
    Deferred,
    Do,
    Else,
    End,
    Ensure,
    Expanded,
    Export,
    External,
    Feature,
    From,
    Frozen,
    If,
    Inherit,
    Inspect,
    Invariant,
    Like,
    Local,
    Loop,
    /// `attached` or `detachable`.
    Mark,
    Note,
    Obsolete,
    Once,
    Other,
    Precursor,
    Redefine,
    Rename,
    Require,
    Rescue,
    Select,
    Separate,
    Then,
    Undefine,
    Variant,
}

impl Keyword {
    /// Words that only some dialects reserve (`is`, `insert`, `creation`, `indexing`, `infix`, `prefix`, `some`,
    /// `unique`) are not here: the parser takes them as keywords where they can be nothing else.
    pub fn of(word: &[u8]) -> Option<Self> {
        let mut buffer = [0; 10];
        let lower = buffer.get_mut(..word.len())?;
        lower
            .iter_mut()
            .zip(word)
            .for_each(|(to, from)| *to = from.to_ascii_lowercase());
        Some(match &*lower {
            b"across" => Self::Across,
            b"agent" => Self::Agent,
            b"alias" => Self::Alias,
            b"all" => Self::All,
            b"as" => Self::As,
            b"assign" => Self::Assign,
            b"attached" | b"detachable" => Self::Mark,
            b"attribute" => Self::Attribute,
            b"check" => Self::Check,
            b"class" => Self::Class,
            b"convert" => Self::Convert,
            b"create" => Self::Create,
            b"current" => Self::Current,
            b"debug" => Self::Debug,
            b"deferred" => Self::Deferred,
            b"do" => Self::Do,
            b"else" => Self::Else,
            b"end" => Self::End,
            b"ensure" => Self::Ensure,
            b"expanded" => Self::Expanded,
            b"export" => Self::Export,
            b"external" => Self::External,
            b"feature" => Self::Feature,
            b"from" => Self::From,
            b"frozen" => Self::Frozen,
            b"if" => Self::If,
            b"inherit" => Self::Inherit,
            b"inspect" => Self::Inspect,
            b"invariant" => Self::Invariant,
            b"like" => Self::Like,
            b"local" => Self::Local,
            b"loop" => Self::Loop,
            b"note" => Self::Note,
            b"obsolete" => Self::Obsolete,
            b"once" => Self::Once,
            b"precursor" => Self::Precursor,
            b"redefine" => Self::Redefine,
            b"rename" => Self::Rename,
            b"require" => Self::Require,
            b"rescue" => Self::Rescue,
            b"select" => Self::Select,
            b"separate" => Self::Separate,
            b"then" => Self::Then,
            b"undefine" => Self::Undefine,
            b"variant" => Self::Variant,
            b"and" | b"elseif" | b"false" | b"implies" | b"not" | b"old" | b"or" | b"result"
            | b"retry" | b"true" | b"until" | b"void" | b"when" | b"xor" => Self::Other,
            _ => return None,
        })
    }

    /// Whether classic Eiffel allowed the word as a name.
    pub fn is_recent(self) -> bool {
        use Keyword::*;
        matches!(
            self,
            Across | Agent | Assign | Attribute | Convert | Create | Mark | Note
        )
    }
}
