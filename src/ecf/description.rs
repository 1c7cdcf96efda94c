//! A project's title and description.

use std::hash::{Hash, Hasher};
use std::path::Path;

use super::file::{self, EcfFile};
use crate::support::diagnostic::Diagnostic;
use crate::support::element::Element;
use crate::support::{paths, text};

/// Markup, with the file that it comes from so that its links can be reported there.
#[derive(Debug)]
pub struct Passage {
    pub markup: String,
    /// From the root, unless it lies outside.
    pub file: String,
    /// The whole text of that file, and where in it the passage starts.
    pub source: String,
    pub offset: usize,
}

impl Hash for Passage {
    /// A place in the config does not count, so that a Pyxis config and its YAML give the same state files.
    fn hash<H: Hasher>(&self, state: &mut H) {
        let is_in_config = paths::has_extension(&self.file, &["pyx", "yaml", "yml"]);
        (
            &self.markup,
            (!is_in_config).then_some((&self.file, &self.source, self.offset)),
        )
            .hash(state);
    }
}

/// A description as written, title line included.
pub struct Written<'a> {
    pub text: &'a str,
    pub file: &'a Path,
    pub source: &'a str,
    pub offset: usize,
}

impl<'a> Written<'a> {
    /// The description of the first of `owners` that has one.
    pub fn first_in(
        ecf: &'a EcfFile,
        owners: impl IntoIterator<Item = &'a Element>,
    ) -> Option<Self> {
        let mut descriptions = owners
            .into_iter()
            .filter_map(|owner| owner.child("description"));
        let found = descriptions
            .find(|description| !file::split_exports(&description.text).0.trim().is_empty())?;
        Some(Self {
            text: &found.text,
            file: &ecf.path,
            source: &ecf.text,
            offset: found.offset,
        })
    }

    /// The first line is the title. `See <path> for details` pulls in that file, relative to `ecf`.
    pub fn split(
        &self,
        ecf: &EcfFile,
        root: &Path,
        warnings: &mut Vec<Diagnostic>,
    ) -> (String, Vec<Passage>) {
        let prose = file::split_exports(self.text).0;
        let prose = from_note_style(&prose).unwrap_or(prose);
        // A title on the line of the opening tag says nothing of how far the rest is indented.
        let prose = match prose.split_once('\n') {
            Some((title, body)) if !title.trim().is_empty() => {
                format!("{title}\n{}", text::dedent(body))
            }
            _ => text::dedent(&prose),
        };
        let (title, body) = prose.split_once('\n').unwrap_or((&prose, ""));
        let title = title.trim();
        let name = |path: &Path| {
            paths::below(root, path).unwrap_or_else(|| path.to_string_lossy().into_owned())
        };
        let after_title = self
            .source
            .get(self.offset..)
            .and_then(|rest| rest.find(title))
            .map_or(0, |at| at + title.len());
        let mut own = body.trim_start_matches('\n').to_owned();
        let (before, last_line) = own.rsplit_once('\n').unwrap_or(("", &own));
        let mut pulled_in = None;
        if let Some(written) = referenced_file(last_line) {
            let path = paths::join(ecf.folder(), written);
            match read_inside(root, &path) {
                Ok(source) => {
                    let markup = text::without_trailing_blanks(&source);
                    pulled_in = Some(Passage {
                        markup,
                        file: name(&path),
                        source,
                        offset: 0,
                    });
                    own.truncate(before.trim_end().len());
                }
                Err(cause) => {
                    let offset = self
                        .source
                        .get(self.offset..)
                        .and_then(|rest| rest.find(written))
                        .unwrap_or(0);
                    let position = text::Locator::new(self.source).position(self.offset + offset);
                    let warning = Diagnostic::warning(format!("`{written}` is not shown: {cause}"));
                    warnings.push(warning.in_file(self.file).at(position));
                }
            }
        }
        let own = (!own.is_empty()).then(|| Passage {
            markup: own,
            file: name(self.file),
            source: self.source.to_owned(),
            offset: self.offset + after_title,
        });
        (title.to_owned(), own.into_iter().chain(pulled_in).collect())
    }
}

/// Gobo writes descriptions like notes, as `key: "value"` lines. Its `description` is often about the file itself,
/// and then the library's or system's name makes the better title.
fn from_note_style(text: &str) -> Option<String> {
    let value = |key: &str| {
        let values = text
            .lines()
            .filter_map(|line| line.trim().strip_prefix(key)?.strip_prefix(':'));
        values
            .filter_map(|value| value.trim().strip_prefix('"')?.strip_suffix('"'))
            .next()
    };
    match (
        value("library").or_else(|| value("system")),
        value("description"),
    ) {
        (Some(name), Some(description)) if description.starts_with("ECF ") => {
            Some(format!("{name}\n{description}"))
        }
        (name, description) => description.or(name).map(str::to_owned),
    }
}

fn referenced_file(line: &str) -> Option<&str> {
    let path = line
        .trim()
        .trim_end_matches('.')
        .strip_prefix("See ")?
        .strip_suffix(" for details")?
        .trim();
    // `See class ${X} for details` and `See the manual for details` are prose.
    (paths::file_name(path).contains('.') && !path.contains(['$', '[', ':'])).then_some(path)
}

fn read_inside(root: &Path, path: &Path) -> Result<String, String> {
    if path.exists() && !paths::stays_inside(root, path) {
        return Err("it is outside the root".to_owned());
    }
    text::read(path).map_err(|error| error.message)
}
