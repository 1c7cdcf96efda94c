//! One class file: its text, its syntax, and what can be known of it alone.

use std::hash::{Hash, Hasher};

use rayon::prelude::*;
use rustc_hash::FxHashSet;
use xxhash_rust::xxh3::{Xxh3Default, xxh3_64};

use super::notes::{self, NoteField};
use crate::ecf::Source;
use crate::eiffel::{self, Class, Key, Kind};
use crate::support::diagnostic::Diagnostic;
use crate::support::text::{self, Locator};
use crate::support::{limits, paths};

pub struct SourceText {
    /// `None` when the file could not be read.
    text: Option<String>,
    pub hash: u64,
}

impl SourceText {
    /// A file that cannot be read gets a warning, and later an empty page.
    pub fn read_all(sources: &[Source], warnings: &mut Vec<Diagnostic>) -> Vec<Self> {
        let read = sources.par_iter().map(|source| {
            match text::read_bytes(&source.path, limits::FILE_BYTES) {
                Ok(bytes) => {
                    let mixed = text::stray_byte(&bytes).map(|position| {
                        let message =
                            "this byte is not UTF-8, so the whole file is read as Windows-1252";
                        Box::new(
                            Diagnostic::warning(message)
                                .in_file(&source.path)
                                .at(position),
                        )
                    });
                    let text = text::decode(bytes);
                    (
                        Self {
                            hash: xxh3_64(text.as_bytes()),
                            text: Some(text),
                        },
                        mixed,
                    )
                }
                Err(error) => (
                    Self {
                        text: None,
                        hash: 0,
                    },
                    Some(Box::new(error.into_warning())),
                ),
            }
        });
        let (texts, errors): (Vec<_>, Vec<_>) = read.unzip();
        warnings.extend(errors.into_iter().flatten().map(|error| *error));
        texts
    }
}

pub struct Unit {
    pub syntax: Class,
    /// In upper case. For a file without a class, the file's name.
    pub name: String,
    pub notes: Vec<NoteField>,
    /// One token for each class name that is used as a type.
    pub(super) types: Vec<u32>,
    /// The names of the creation procedures that every class may use, sorted.
    exported_creators: Vec<Key>,
    pub text_hash: u64,
    /// A hash of all that the pages of unrelated classes can show of this one or depend on.
    pub outline_hash: u64,
}

impl Unit {
    pub(super) fn parse(source_text: SourceText, source: &Source) -> Self {
        let was_read = source_text.text.is_some();
        let mut syntax = eiffel::parse(source_text.text.unwrap_or_default());
        syntax.errors.retain(|_| was_read);
        let file_stem = paths::without_extension(paths::file_name(&source.name));
        let name = syntax
            .name
            .map_or(file_stem, |token| syntax.word(token))
            .to_uppercase();
        let mut seen: FxHashSet<_> = syntax
            .generics
            .iter()
            .map(|&formal| Key::of(syntax.word(formal)))
            .collect();
        let is_new_type = |&token: &u32| {
            syntax.token(token).kind == Kind::Type && seen.insert(Key::of(syntax.word(token)))
        };
        let types: Vec<_> = (0..syntax.tokens.len() as u32)
            .filter(is_new_type)
            .collect();
        let creators = syntax
            .creators
            .iter()
            .flatten()
            .filter(|creator| creator.is_exported);
        let mut exported_creators: Vec<_> = creators
            .map(|creator| Key::of(syntax.word(creator.name)))
            .collect();
        exported_creators.sort_unstable();
        let notes = notes::fields(&syntax);
        let mut unit = Self {
            syntax,
            name,
            notes,
            types,
            exported_creators,
            text_hash: source_text.hash,
            outline_hash: 0,
        };
        unit.outline_hash = unit.hash_outline();
        unit
    }

    pub fn is_exported_creator(&self, name: Key) -> bool {
        self.exported_creators.binary_search(&name).is_ok()
    }

    pub fn description(&self) -> Option<&NoteField> {
        self.notes
            .first()
            .filter(|field| field.tag == "description")
    }

    fn hash_outline(&self) -> u64 {
        let syntax = &self.syntax;
        let mut hasher = Xxh3Default::new();
        (
            &self.name,
            syntax.slice(&syntax.header),
            &self.exported_creators,
        )
            .hash(&mut hasher);
        for parent in &syntax.parents {
            (
                syntax.word(parent.name),
                parent.is_conforming,
                &parent.renames,
            )
                .hash(&mut hasher);
            (parent.exports_all, &parent.exports, &parent.undefines).hash(&mut hasher);
        }
        for name in &syntax.names {
            let feature = name.feature.map(|index| &syntax.features[index as usize]);
            (
                syntax.name_text(name),
                name.feature,
                feature.map(|it| (it.is_exported, it.body)),
            )
                .hash(&mut hasher);
        }
        let mut types: Vec<_> = self
            .types
            .iter()
            .map(|&token| Key::of(syntax.word(token)))
            .collect();
        types.sort_unstable();
        types.hash(&mut hasher);
        syntax
            .covers
            .iter()
            .for_each(|it| (&it.class, &it.feature, it.test).hash(&mut hasher));
        hasher.finish()
    }

    pub(super) fn syntax_warnings(&self, source: &Source) -> impl Iterator<Item = Diagnostic> {
        let mut locator = Locator::new(&self.syntax.text);
        let errors = self.syntax.errors.iter();
        errors.map(move |it| {
            Diagnostic::warning(&it.message)
                .in_file(&source.path)
                .at(locator.position(it.offset))
        })
    }
}
