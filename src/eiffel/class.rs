//! A parsed class. Its parts point into its text and tokens, so nothing is copied.

use std::ops::{AddAssign, Range};

use super::{Key, Keyword, Kind, Token, strings};
pub use crate::support::syntax_error::SyntaxError;

/// A run of a class's tokens.
pub type Tokens = Range<u32>;

#[derive(Debug, Default)]
pub struct Class {
    pub text: String,
    pub tokens: Vec<Token>,
    /// The token of the class's name. `None` for a file that holds no class.
    pub name: Option<u32>,
    /// From the first mark, such as `deferred`, to the end of the formal generics.
    pub header: Tokens,
    pub is_deferred: bool,
    /// The token of each formal generic parameter.
    pub generics: Vec<u32>,
    /// The token of the `obsolete` message.
    pub obsolete: Option<u32>,
    /// From both ends of the class, in order.
    pub notes: Vec<Note>,
    pub parents: Vec<Parent>,
    /// `None` without a `create` clause, which is not the same as an empty one.
    pub creators: Option<Vec<Creator>>,
    pub conversions: Tokens,
    pub clauses: Vec<Clause>,
    pub features: Vec<Feature>,
    /// The names that features declare, and those that `rename` clauses introduce.
    pub names: Vec<Name>,
    pub invariant: Tokens,
    pub covers: Vec<Covers>,
    pub counts: Counts,
    pub errors: Vec<SyntaxError>,
}

#[derive(Debug)]
pub struct Note {
    pub tag: u32,
    pub values: Tokens,
}

#[derive(Debug, Default)]
pub struct Parent {
    /// The token of the parent's name.
    pub name: u32,
    pub actuals: Vec<Tokens>,
    pub is_conforming: bool,
    /// Old name, and index in [`Class::names`] of the new one. Sorted, as are the lists below.
    pub renames: Vec<(Key, u32)>,
    /// The same, as new name and old name.
    pub renamed_from: Vec<(Key, Key)>,
    /// Whether `export {...} all` makes features available to every class.
    pub exports_all: Option<bool>,
    pub exports: Vec<(Key, bool)>,
    pub undefines: Vec<Key>,
    pub redefines: Vec<Key>,
    pub selects: Vec<Key>,
}

impl Parent {
    /// The parent's features that this clause renames to `new`.
    pub fn old_names(&self, new: Key) -> impl Iterator<Item = Key> {
        let first = self.renamed_from.partition_point(|(name, _)| *name < new);
        self.renamed_from[first..]
            .iter()
            .take_while(move |(name, _)| *name == new)
            .map(|(_, old)| *old)
    }

    /// The index in [`Class::names`] of the name that this clause gives to the parent's feature `old`.
    pub fn new_name(&self, old: Key) -> Option<u32> {
        self.renames
            .binary_search_by_key(&old, |(key, _)| *key)
            .ok()
            .map(|index| self.renames[index].1)
    }
}

#[derive(Debug)]
pub struct Creator {
    pub name: u32,
    pub is_exported: bool,
}

#[derive(Debug)]
pub struct Clause {
    /// The comment after `feature`.
    pub comment: Option<u32>,
    /// Available to `ANY`.
    pub is_exported: bool,
    pub features: Range<usize>,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub key: Key,
    /// One token, or two for `infix "+"`.
    pub tokens: Tokens,
    pub aliases: Tokens,
    pub is_frozen: bool,
    /// Index of the feature that declares this name. `None` for a name from a `rename` clause.
    pub feature: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq)]
pub enum Body {
    #[default]
    Attribute,
    Constant,
    Deferred,
    Do,
    Once,
    External,
}

#[derive(Debug, Default)]
pub struct Feature {
    /// Indexes in [`Class::names`]: more than one for synonyms.
    pub names: Range<u32>,
    /// Arguments, result type, assigner and constant value.
    pub signature: Tokens,
    /// The token of each argument's name.
    pub arguments: Vec<u32>,
    pub is_query: bool,
    pub is_exported: bool,
    pub body: Body,
    pub comment: Tokens,
    pub obsolete: Option<u32>,
    pub precondition: Tokens,
    pub postcondition: Tokens,
}

type ContractPart = fn(&Feature) -> &Tokens;

impl Feature {
    /// Each part of a contract: its keyword, the keywords that add to an inherited one, and its assertion.
    pub const CONTRACT: [(&str, &str, ContractPart); 2] = [
        ("require", "require else", |it| &it.precondition),
        ("ensure", "ensure then", |it| &it.postcondition),
    ];
}

/// A `covers/{X}.f` tag in a `testing` note.
#[derive(Debug, Hash, PartialEq, Eq)]
pub struct Covers {
    pub class: String,
    pub feature: Option<String>,
    /// Index of the test routine. `None` in a note of the class itself.
    pub test: Option<u32>,
    pub offset: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// Keywords, identifiers and strings, outside comments and notes.
    pub words: usize,
    pub routines: usize,
    pub external_routines: usize,
    /// In routine bodies, outside `check` and `debug`.
    pub keywords: usize,
    pub identifiers: usize,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.words += other.words;
        self.routines += other.routines;
        self.external_routines += other.external_routines;
        self.keywords += other.keywords;
        self.identifiers += other.identifiers;
    }
}

impl Class {
    pub fn token(&self, index: u32) -> Token {
        self.tokens[index as usize]
    }

    pub fn word(&self, token: u32) -> &str {
        &self.text[self.token(token).range()]
    }

    /// The text of `tokens` as written.
    pub fn slice(&self, tokens: &Tokens) -> &str {
        if tokens.is_empty() {
            return "";
        }
        &self.text[self.token(tokens.start).start as usize..self.token(tokens.end - 1).end as usize]
    }

    /// The tokens of a declaration without its comments, each with whether a blank precedes it.
    pub fn spaced(&self, tokens: &Tokens) -> impl Iterator<Item = (u32, bool)> {
        let first = tokens.start;
        let code = tokens
            .clone()
            .filter(|&index| self.token(index).kind != Kind::Comment);
        code.map(move |index| {
            let is_apart = index > first && self.token(index - 1).end < self.token(index).start;
            let hugs = || {
                self.token(index).kind == Kind::Symbol(b')')
                    || self.token(index - 1).kind == Kind::Symbol(b'(')
            };
            (index, is_apart && !hugs())
        })
    }

    /// The text of `tokens` on one line, with each formal generic replaced by its entry in `actuals`.
    pub fn one_line(&self, tokens: &Tokens, actuals: &[String]) -> String {
        let mut line = String::new();
        for (index, is_spaced) in self.spaced(tokens) {
            line.extend(is_spaced.then_some(' '));
            let actual = self
                .formal_position(index)
                .and_then(|position| actuals.get(position));
            line.push_str(actual.map_or(self.word(index), String::as_str));
        }
        line
    }

    /// Which formal generic parameter the token names, if any.
    pub fn formal_position(&self, token: u32) -> Option<usize> {
        if self.generics.is_empty() || self.token(token).kind != Kind::Type {
            return None;
        }
        self.generics
            .iter()
            .position(|&formal| self.word(formal).eq_ignore_ascii_case(self.word(token)))
    }

    pub fn has_formal(&self, name: &str) -> bool {
        self.generics
            .iter()
            .any(|&formal| self.word(formal).eq_ignore_ascii_case(name))
    }

    /// Whether an assertion is introduced by `require else` or `ensure then`.
    pub fn extends_contract(&self, assertion: &Tokens) -> bool {
        !assertion.is_empty()
            && matches!(
                self.token(assertion.start - 1).kind,
                Kind::Keyword(Keyword::Else | Keyword::Then)
            )
    }

    pub fn name_text(&self, name: &Name) -> &str {
        self.slice(&name.tokens)
    }

    /// `name` is one that a feature declares.
    pub fn feature_of(&self, name: &Name) -> &Feature {
        &self.features[name.feature.unwrap_or_default() as usize]
    }

    pub fn names_of(&self, feature: &Feature) -> &[Name] {
        &self.names[feature.names.start as usize..feature.names.end as usize]
    }

    pub fn string_value(&self, token: u32) -> String {
        strings::value(self.word(token))
    }

    /// A note's strings, a line each, or its words as written.
    pub fn note_text(&self, note: &Note) -> String {
        let strings: Vec<_> = note
            .values
            .clone()
            .filter(|&index| self.token(index).kind == Kind::String)
            .collect();
        if strings.is_empty() {
            return self.one_line(&note.values, &[]);
        }
        strings
            .iter()
            .map(|&index| self.string_value(index))
            .collect::<Vec<_>>()
            .join("\n")
    }

    /// The lines of a header comment, without their dashes. `--|` marks a remark for implementers, not readers.
    pub fn comment_lines(&self, comment: &Tokens) -> impl Iterator<Item = &str> {
        comment
            .clone()
            .map(|index| &self.word(index)[2..])
            .filter(|line| !line.starts_with('|'))
    }

    pub fn clause_title(&self, clause: &Clause) -> &str {
        clause.comment.map_or("", |comment| {
            self.word(comment).trim_matches(['-', '|', ' ', '\t'])
        })
    }

    /// The token of `X` for the `f` of `{X}.f`.
    pub fn static_target(&self, call: u32) -> Option<u32> {
        let mut first_type = None;
        for index in (0..call.checked_sub(2)?).rev() {
            match self.token(index).kind {
                Kind::Symbol(b'{') => return first_type,
                Kind::Symbol(b'}') => return None,
                Kind::Type => first_type = Some(index),
                Kind::Keyword(Keyword::Like) => first_type = None,
                _ => {}
            }
        }
        None
    }
}
