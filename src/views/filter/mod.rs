//! A filter in EFF, the Eiffel Filter Format: what to write for each construct of a class.

mod construct;
mod entries;
mod replacement;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

pub use construct::Construct;
pub use replacement::{Replacement, Segment, Variable};

use crate::eiffel::{Key, KeyMap, Keyword};
use crate::support::diagnostic::{Diagnostic, did_you_mean};
use crate::support::hashing;
use crate::support::syntax_error::SyntaxError;
use crate::support::text::Locator;
use entries::{Entry, Sign, text_of, trimmed};

const ESCAPE: &str = "escape";
const FILE_SEPARATOR: &str = "file_separator";
const SUFFIX: &str = "suffix";

/// Where a filter has two entries for one thing, the later counts.
pub struct Filter {
    /// Its file, or the name of a built-in one.
    pub path: PathBuf,
    pub hash: u64,
    /// The extension of the exported files, without a dot.
    pub suffix: String,
    /// What stands between the steps of a path in `$file$` and `$root$`.
    pub file_separator: String,
    constructs: FxHashMap<Construct, Replacement>,
    /// Single keywords and symbols.
    words: KeyMap<Replacement>,
    escapes: FxHashMap<char, String>,
}

impl Filter {
    pub fn parse(
        text: &str,
        path: &Path,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let mut filter = Self {
            path: path.to_owned(),
            hash: hashing::of(text),
            suffix: "txt".to_owned(),
            file_separator: "/".to_owned(),
            constructs: FxHashMap::default(),
            words: KeyMap::default(),
            escapes: FxHashMap::default(),
        };
        let mut unknown = Vec::new();
        let outcome = entries::read(text).and_then(|entries| {
            let mut entries = entries.iter();
            entries.try_for_each(|entry| filter.add(entry, &mut unknown))
        });
        let mut locator = Locator::new(text);
        let mut placed = |fault: SyntaxError| {
            let position = locator.position(fault.offset);
            Diagnostic::error(fault.message)
                .in_file(path)
                .at(position)
                .naming_no_break_space(text)
        };
        warnings.extend(unknown.into_iter().map(|it| placed(it).into_warning()));
        outcome.map_err(placed)?;
        Ok(filter)
    }

    fn add(&mut self, entry: &Entry, unknown: &mut Vec<SyntaxError>) -> Result<(), SyntaxError> {
        let replacement = Replacement::parse(&entry.replacement)?;
        for signs in &entry.constructs {
            let written = text_of(signs);
            let words: Vec<_> = written.split_whitespace().collect();
            // A blank may keep the dashes of the comment sign apart, as in `- %-`.
            let gap = if is_symbol(&words.concat()) { "" } else { " " };
            let name = words.join(gap).to_ascii_lowercase();
            if let Some(character) = escaped_character(signs)? {
                self.escapes
                    .insert(character, escape_text(&entry.replacement, character));
            } else if name == SUFFIX {
                self.suffix = suffix(entry)?;
            } else if name == FILE_SEPARATOR {
                self.file_separator = file_separator(entry)?;
            } else if let Some(&(_, construct)) = construct::NAMES.iter().find(|it| it.0 == name) {
                self.constructs.insert(construct, replacement.clone());
            } else if is_keyword(&name) || is_symbol(&name) {
                self.words.insert(Key::of(&name), replacement.clone());
            } else if !construct::UNUSED.contains(&name.as_str()) {
                let known = construct::NAMES.iter().map(|(name, _)| *name);
                let hint = did_you_mean(&name, known.chain([FILE_SEPARATOR, SUFFIX]));
                let message = format!("unknown construct `{written}`{hint}");
                unknown.push(SyntaxError::new(signs[0].offset, message));
            }
        }
        Ok(())
    }

    pub fn entry(&self, construct: Construct) -> Option<&Replacement> {
        self.constructs.get(&construct)
    }

    /// The entry for this very keyword or symbol.
    pub fn entry_for_word(&self, word: &str) -> Option<&Replacement> {
        self.words.get(&Key::of(word))
    }

    pub fn escape(&self, character: char) -> Option<&str> {
        self.escapes.get(&character).map(String::as_str)
    }

    /// Whether an entry names this file at the top of the export.
    pub fn refers_to(&self, file: &str) -> bool {
        self.constructs.values().any(|it| it.refers_to(file))
    }

    /// Keeps a class's text from sending commands to a terminal.
    pub fn escape_control_characters(&mut self) {
        let controls = ('\0'..='\u{9F}').filter(|it| it.is_control() && !matches!(it, '\n' | '\t'));
        for control in controls {
            let escape = self.escapes.entry(control);
            escape.or_insert_with(|| control.escape_debug().to_string());
        }
    }
}

fn is_keyword(name: &str) -> bool {
    Keyword::at_start(name.as_bytes(), name.len()).is_some()
        || construct::FURTHER_KEYWORDS.contains(&name)
}

fn is_symbol(name: &str) -> bool {
    !name.is_empty() && !name.contains(|it: char| it.is_alphanumeric() || it == ' ')
}

/// The `<` of `Escape<` or `Escape <`. It is `None` for any other construct.
fn escaped_character(construct: &[Sign]) -> Result<Option<char>, SyntaxError> {
    let Some((word, rest)) = construct.split_at_checked(ESCAPE.len()) else {
        return Ok(None);
    };
    if !text_of(word).eq_ignore_ascii_case(ESCAPE) {
        return Ok(None);
    }
    let is_longer_name = rest.len() > 1 && rest[0].character.is_alphanumeric();
    match trimmed(rest) {
        [sign] => Ok(Some(sign.character)),
        _ if is_longer_name => Ok(None),
        _ => Err(SyntaxError::new(
            construct[0].offset,
            "`Escape` takes one character, as in `Escape<` or `Escape%|`",
        )),
    }
}

fn escape_text(replacement: &[Sign], escaped: char) -> String {
    let meaning = |sign: &Sign| {
        if sign.is('*') {
            escaped
        } else {
            sign.character
        }
    };
    replacement.iter().map(meaning).collect()
}

/// It becomes part of each file's name, so it must not lead to another folder.
fn suffix(entry: &Entry) -> Result<String, SyntaxError> {
    let written = text_of(trimmed(&entry.replacement));
    let suffix = written.strip_prefix('.').unwrap_or(&written);
    let is_allowed = |it: char| it.is_alphanumeric() || "._-+".contains(it);
    if suffix.is_empty() || suffix.ends_with('.') || !suffix.chars().all(is_allowed) {
        let message = format!("`{written}` is no file extension, such as `html`");
        return Err(SyntaxError::new(entry.offset, message));
    }
    Ok(suffix.to_owned())
}

fn file_separator(entry: &Entry) -> Result<String, SyntaxError> {
    match trimmed(&entry.replacement) {
        [sign] => Ok(sign.character.into()),
        _ => Err(SyntaxError::new(
            entry.offset,
            "`File_separator` takes one character, such as `/`",
        )),
    }
}
