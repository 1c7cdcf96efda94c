//! One class file: its syntax, and what can be known of it without any other class.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::basic_types;
use super::notes::{self, NoteField};
use super::source_text::SourceText;
use crate::ecf::LibrarySource;
use crate::eiffel::{self, Class, Key, KeySet, TokenId, TokenKind};
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::paths;
use crate::support::text::Locator;

/// Few classes name more classes than this.
const USUAL_MOST_NAMES: usize = 24;

/// How much is known of a class.
#[derive(Clone, Copy, Debug, Default, Hash, PartialEq, Eq)]
pub enum Knowledge {
    Text,
    /// What the built-in libraries hold: no comment, assertion or body.
    Interface,
    /// Nothing has needed it. Only a model for one class leaves a published one so.
    #[default]
    NameOnly,
}

#[derive(Default)]
pub struct ClassFile {
    pub knowledge: Knowledge,
    pub syntax: Class,
    /// In upper case. A file that holds no class goes by the file's name.
    pub name: String,
    pub key: Key,
    /// Whether it is a number, a character, a Boolean or a pointer.
    pub is_basic: bool,
    pub notes: Vec<NoteField>,
    /// The class names that the code uses as types, each once and sorted. Formal generics are left
    /// out.
    pub supplier_names: Vec<Key>,
    /// The class names that the code only mentions, such as those of parents and clients.
    pub mentioned_names: Vec<Key>,
    pub exported_creators: KeySet,
    pub text_hash: u64,
    /// The text of a published class whose parsing is put off.
    pub unparsed: Option<SourceText>,
}

impl ClassFile {
    pub fn parse(source_text: SourceText, path: &str) -> Self {
        let was_read = source_text.text.is_some();
        let mut syntax = eiffel::parse(source_text.text.unwrap_or_default());
        if !was_read {
            // That has been reported, and "this file holds no class" would add nothing.
            syntax.errors.clear();
        }
        let name = match syntax.name {
            Some(token) => syntax.word(token),
            None => paths::without_extension(paths::file_name(path)),
        };
        let creators = syntax
            .exported_creators()
            .map(|creator| syntax.key(creator));
        let names_a_class = |&token: &TokenId| {
            matches!(
                syntax.kind(token),
                TokenKind::Type | TokenKind::ClassMention
            )
        };
        let tokens: Vec<TokenId> = syntax.tokens.ids().iter().filter(names_a_class).collect();
        Self {
            knowledge: Knowledge::Text,
            name: name.to_uppercase(),
            key: Key::of(name),
            is_basic: basic_types::is_basic(name),
            notes: notes::fields(&syntax),
            supplier_names: class_names(&syntax, tokens.iter().copied(), TokenKind::Type),
            mentioned_names: class_names(&syntax, tokens.iter().copied(), TokenKind::ClassMention),
            exported_creators: KeySet::new(creators.collect()),
            text_hash: source_text.hash,
            unparsed: None,
            syntax,
        }
    }

    /// Finds only the class's name, unless that takes the parser.
    pub fn parse_later(source_text: SourceText, path: &str) -> Self {
        let Some(name) = source_text.as_str().and_then(eiffel::class_name) else {
            return Self::parse(source_text, path);
        };
        Self {
            name: name.to_uppercase(),
            key: Key::of(name),
            unparsed: Some(source_text),
            ..Self::default()
        }
    }

    pub fn unread(source: &LibrarySource) -> Self {
        Self {
            name: source.name.clone(),
            key: Key::of(&source.name),
            ..Self::default()
        }
    }

    pub fn read_from_library(source: &LibrarySource) -> Self {
        let mut file = Self::parse(SourceText::of_library(source), &source.name);
        if source.is_builtin {
            file.knowledge = Knowledge::Interface;
        }
        file
    }

    /// False once the file has been read and found to hold no class.
    pub fn may_hold_class(&self) -> bool {
        self.knowledge == Knowledge::NameOnly || self.syntax.name.is_some()
    }

    /// The types that the class names outside its routines' locals and bodies.
    pub fn names_in_interface(&self) -> Vec<Key> {
        let syntax = &self.syntax;
        let mut spans = vec![syntax.header, syntax.conversions];
        let parents = syntax.parents.iter();
        spans.extend(parents.map(|parent| syntax.types[parent.written_type].span));
        spans.extend(syntax.invariant.iter().map(|invariant| invariant.span));
        for feature in syntax.features.iter() {
            spans.push(feature.signature);
            let contract = feature.precondition.iter().chain(&feature.postcondition);
            spans.extend(contract.map(|assertion| assertion.span));
        }
        let tokens = spans.into_iter().flat_map(|span| span.iter());
        class_names(syntax, tokens, TokenKind::Type)
    }

    /// The old names in its `rename` clauses.
    pub fn renamed_names(&self) -> impl Iterator<Item = Key> {
        let parents = self.syntax.parents.iter();
        parents.flat_map(|parent| parent.renames.iter().map(|rename| rename.old))
    }

    pub fn syntax_warnings(&self, path: &Path) -> impl Iterator<Item = Diagnostic> {
        let mut locator = Locator::new(&self.syntax.text);
        let warnings = self.syntax.errors.iter().map(|it| (Severity::Warning, it));
        let notes = self
            .syntax
            .minor_errors
            .iter()
            .map(|it| (Severity::Note, it));
        let mut errors: Vec<_> = warnings.chain(notes).collect();
        errors.sort_by_key(|(_, error)| error.offset);
        errors.into_iter().map(move |(severity, error)| {
            let position = locator.position(error.offset);
            Diagnostic::new(severity, &error.message)
                .in_file(path)
                .at(position)
        })
    }
}

/// The distinct names of those `tokens` that have the role `role`, without the formal generics.
fn class_names(syntax: &Class, tokens: impl Iterator<Item = TokenId>, role: TokenKind) -> Vec<Key> {
    let mut names = FxHashSet::default();
    names.reserve(USUAL_MOST_NAMES);
    for token in tokens.filter(|&token| syntax.kind(token) == role) {
        names.insert(syntax.key(token));
    }
    for formal in &syntax.generics {
        names.remove(&formal.key);
    }
    let mut sorted = Vec::from_iter(names);
    sorted.sort_unstable();
    sorted
}
