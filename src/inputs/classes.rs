//! Finds the projects and reads their classes.

use std::path::PathBuf;

use rustc_hash::{FxHashMap, FxHashSet};

use super::language;
use crate::config::Settings;
use crate::ecf::{self, Workspace};
use crate::model::SourceText;
use crate::support::diagnostic::Diagnostic;

/// The texts are those of the workspace's sources, in order.
///
/// Only its text shows that a `.e` file is in another language. That is rare, so the files are not
/// looked into beforehand: if there is one, the projects are made again without it.
pub fn read(
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Workspace, Vec<SourceText>), Diagnostic> {
    let warnings_before = warnings.len();
    let workspace = ecf::load(settings, &FxHashSet::default(), warnings)?;
    let mut reading_warnings = Vec::new();
    let texts = SourceText::read_all(&workspace.sources, &mut reading_warnings);

    let mut foreign_files = FxHashSet::default();
    for (source, text) in workspace.sources.iter().zip(&texts) {
        if text.as_str().is_some_and(language::is_foreign) {
            foreign_files.insert(source.path.clone());
        }
    }
    if foreign_files.is_empty() {
        warnings.append(&mut reading_warnings);
        return Ok((workspace, texts));
    }

    warnings.truncate(warnings_before);
    reading_warnings.retain(|it| {
        it.path
            .as_ref()
            .is_none_or(|path| !foreign_files.contains(path))
    });
    warnings.append(&mut reading_warnings);
    let paths = workspace.sources.into_iter().map(|source| source.path);
    let mut texts_by_path: FxHashMap<PathBuf, SourceText> = paths.zip(texts).collect();
    let workspace = ecf::load(settings, &foreign_files, warnings)?;
    let mut texts = Vec::new();
    for source in &workspace.sources {
        match texts_by_path.remove(&source.path) {
            Some(text) => texts.push(text),
            None => texts.extend(SourceText::read_all(std::slice::from_ref(source), warnings)),
        }
    }
    Ok((workspace, texts))
}
