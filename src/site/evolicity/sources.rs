//! The template files of one kind of page, and which of them a directive may bring in.

use std::path::{Path, PathBuf};

use super::error::DirectiveError;
use super::variable::VariableReference;
use crate::config::EvolicityFiles;
use crate::support::diagnostic::Diagnostic;
use crate::support::{paths, text};

pub struct Sources<'a> {
    pub files: &'a EvolicityFiles,
    /// What `$content_template` means on this kind of page.
    pub content: Option<&'a Path>,
    /// The repository's root.
    pub root: &'a Path,
}

impl Sources<'_> {
    /// The file that an `#include` or `#evaluate` in the template `from` means by `target`.
    /// `None` for a variable that stands for no file on this page or in this config.
    pub fn find(&self, target: &str, from: &Path) -> Result<Option<PathBuf>, DirectiveError> {
        if let Some(written) = unquoted(target) {
            return Ok(Some(self.find_beside(from, written)?));
        }
        match VariableReference::leading(target).map(|variable| variable.path) {
            Some("content_template") => Ok(self.content.map(Path::to_owned)),
            Some("favicon_markup_path") => Ok(self.files.favicon_markup.clone()),
            _ => Err(DirectiveError::Unexpected(
                "`$content_template`, `$favicon_markup_path` or a quoted path",
                target.to_owned(),
            )),
        }
    }

    /// Follows the path `written` from the folder of the template `from`. It must lead to a file in
    /// the root or in the main template's folder, so that no other file can get into a site.
    fn find_beside(&self, from: &Path, written: &str) -> Result<PathBuf, DirectiveError> {
        let path = paths::find(from.parent().unwrap_or(from), written);
        let main_folder = self.files.main.parent().unwrap_or(self.root);
        let main_folder = paths::resolve_existing_part(main_folder);
        if paths::stays_inside(self.root, &path) || paths::stays_inside(&main_folder, &path) {
            Ok(path)
        } else {
            Err(DirectiveError::FileOutOfReach(written.to_owned()))
        }
    }
}

fn unquoted(text: &str) -> Option<&str> {
    text.strip_prefix('"')?.strip_suffix('"')
}

/// The text of a template, without the trailing blanks that editors differ in.
pub fn read(path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<String, Diagnostic> {
    Ok(text::without_trailing_blanks(&text::read_shown(
        path, warnings,
    )?))
}
