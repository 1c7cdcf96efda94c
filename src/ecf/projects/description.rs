//! A project's title and description.

use std::path::Path;

use crate::config::Settings;
use crate::ecf::syntax::exports;
use crate::ecf::syntax::file::EcfFile;
use crate::ecf::workspace::Passage;
use crate::support::diagnostic::Diagnostic;
use crate::support::element::Element;
use crate::support::text::Locator;
use crate::support::{paths, text};

#[derive(Default)]
pub struct Description {
    /// Empty if there is none.
    pub title: String,
    pub body: Vec<Passage>,
}

/// A description as written, title line included.
pub struct WrittenDescription<'a> {
    pub text: &'a str,
    /// The ECF or the config that holds it.
    pub file: &'a Path,
    /// The whole text of that file.
    pub source: &'a str,
    /// Where in `source` to start looking for it.
    pub offset: usize,
}

impl<'a> WrittenDescription<'a> {
    /// The description of the first of `owners` that has one with more than an `export:` block.
    pub fn first_in(ecf: &'a EcfFile, owners: &[&'a Element]) -> Option<Self> {
        let mut descriptions = owners.iter().filter_map(|owner| owner.child("description"));
        let found = descriptions.find(|it| !exports::split(&it.text).prose.trim().is_empty())?;
        Some(Self {
            text: &found.text,
            file: &ecf.path,
            source: &ecf.text,
            offset: found.offset,
        })
    }

    /// The first line is the title, unless it is a sentence and no config vouches for it. A last
    /// line `See <path> for details` is replaced by that file, whose path starts at `ecf`.
    pub fn read(
        &self,
        ecf: &EcfFile,
        settings: &Settings,
        warnings: &mut Vec<Diagnostic>,
    ) -> Description {
        let root = &settings.root;
        let prose = self.prose();
        let (first_line, rest) = prose.split_once('\n').unwrap_or((&prose, ""));
        let first_line = first_line.trim();
        let runs_on = rest.starts_with(char::is_lowercase) && first_line.contains(' ');
        let has_title =
            settings.config_lists_projects() || !(runs_on || text::is_sentence(first_line));
        let (title, body) = if has_title {
            (first_line, rest)
        } else {
            ("", prose.trim_start())
        };
        let mut own_markup = body.trim_start_matches('\n');

        let mut details = None;
        let (above_last_line, last_line) = own_markup.rsplit_once('\n').unwrap_or(("", own_markup));
        let is_only_line = !has_title && rest.is_empty();
        if !is_only_line && let Some(written) = referenced_file(last_line) {
            match read_passage(&paths::find(ecf.folder(), written), root, warnings) {
                Ok(passage) => {
                    details = Some(passage);
                    own_markup = above_last_line.trim_end();
                }
                Err(cause) => warnings.push(self.not_shown(written, &cause.message)),
            }
        }

        let mut passages = Vec::new();
        if !own_markup.is_empty() {
            let after_title = self.offset_of(title).map(|start| start + title.len());
            passages.push(Passage {
                markup: own_markup.to_owned(),
                file: shown_path(self.file, root),
                source: self.source.to_owned(),
                offset: after_title.unwrap_or(self.offset),
                title_length: first_line.len() - title.len(),
            });
        }
        passages.extend(details);
        Description {
            title: title.to_owned(),
            body: passages,
        }
    }

    /// The text without its `export:` block and its indent.
    fn prose(&self) -> String {
        let prose = exports::split(self.text).prose;
        let prose = from_note_style(&prose).unwrap_or(prose);
        match prose.split_once('\n') {
            // A title on the line of the opening tag says nothing of how far the rest is indented.
            Some((title, body)) if !title.trim().is_empty() => {
                format!("{title}\n{}", text::dedent(body))
            }
            _ => text::dedent(&prose),
        }
    }

    /// Where in the file this part of the description stands.
    fn offset_of(&self, part: &str) -> Option<usize> {
        let distance = self.source.get(self.offset..)?.find(part)?;
        Some(self.offset + distance)
    }

    /// The warning that the file which the description refers to cannot be read.
    fn not_shown(&self, written_path: &str, cause: &str) -> Diagnostic {
        let offset = self.offset_of(written_path).unwrap_or(self.offset);
        let position = Locator::new(self.source).position(offset);
        let warning = Diagnostic::warning(format!("`{written_path}` is not shown: {cause}"));
        warning.in_file(self.file).at(position)
    }
}

/// Gobo writes descriptions like notes, as `key: "value"` lines. Its `description` is often about
/// the file itself, and then the library's or system's name makes the better title.
fn from_note_style(text: &str) -> Option<String> {
    let name = note_value(text, "library").or_else(|| note_value(text, "system"));
    let description = note_value(text, "description");
    match (name, description) {
        (Some(name), Some(description)) if description.starts_with("ECF ") => Some(name.to_owned()),
        _ => description.or(name).map(str::to_owned),
    }
}

/// The value in the first line of the form `key: "value"`.
fn note_value<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.lines().find_map(|line| {
        let quoted = line.trim().strip_prefix(key)?.strip_prefix(':')?;
        quoted.trim().strip_prefix('"')?.strip_suffix('"')
    })
}

/// The path in a line of the form `See <path> for details`.
fn referenced_file(line: &str) -> Option<&str> {
    let sentence = line.trim().trim_end_matches('.');
    let path = sentence
        .strip_prefix("See ")?
        .strip_suffix(" for details")?
        .trim();
    // `See the manual for details` and `See class ${X}.make for details` are prose.
    let has_extension = paths::file_name(path).contains('.');
    let has_markup = path.contains(['$', '[', ':']);
    (has_extension && !has_markup).then_some(path)
}

/// A whole file as a passage. The error is the reason why it cannot be shown.
fn read_passage(
    path: &Path,
    root: &Path,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Passage, Diagnostic> {
    if path.exists() && !paths::stays_inside(root, path) {
        return Err(Diagnostic::error("it is outside the root"));
    }
    let source = text::read_shown(path, warnings)?;
    Ok(Passage {
        markup: text::without_trailing_blanks(&source),
        file: shown_path(path, root),
        source,
        offset: 0,
        title_length: 0,
    })
}

/// `path` from the root, or in full if it lies outside.
fn shown_path(path: &Path, root: &Path) -> String {
    paths::below(root, path).unwrap_or_else(|| paths::with_slashes(path))
}
