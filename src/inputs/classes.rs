//! Finds the projects and reads their classes.

use std::ffi::OsString;
use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::language;
use crate::config::Settings;
use crate::ecf::{self, Workspace};
use crate::model::SourceText;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::hashing;
use crate::support::paths;

struct ReadFile {
    text: SourceText,
    is_foreign: bool,
    warnings: Vec<Diagnostic>,
}

impl ReadFile {
    fn at(path: &Path) -> Self {
        let mut warnings = Vec::new();
        let text = SourceText::read(path, &mut warnings);
        let is_foreign = text.as_str().is_some_and(language::is_foreign);
        Self {
            text,
            is_foreign,
            warnings,
        }
    }
}

/// The texts are those of the workspace's sources, in order.
///
/// Only its text shows that a `.e` file is in another language, so the files are read while the
/// projects are made, and kept until those are numbered.
pub fn read(
    settings: &Settings,
    warnings: &mut Vec<Diagnostic>,
) -> Result<(Workspace, Vec<SourceText>), Diagnostic> {
    // A path is far slower to hash than its text.
    let mut files: FxHashMap<OsString, ReadFile> = FxHashMap::default();
    let find_foreign = |mut paths: Vec<&Path>| {
        // Files that lie together on the disk are read faster together.
        paths.sort_by_key(|path| path.as_os_str());
        paths.dedup_by_key(|path| path.as_os_str());
        let read_one = |path: &Path| (path.into(), ReadFile::at(path));
        files = paths.into_par_iter().map(read_one).collect();
        let foreign = files.iter().filter(|(_, file)| file.is_foreign);
        foreign.map(|(path, _)| path.into()).collect()
    };
    let workspace = ecf::load(settings, find_foreign, warnings)?;

    let mut texts = Vec::with_capacity(workspace.sources.len());
    for source in &workspace.sources {
        // A file outside the root may be published under two names.
        let file = files
            .remove(source.path.as_os_str())
            .unwrap_or_else(|| ReadFile::at(&source.path));
        warnings.extend(file.warnings);
        texts.push(file.text);
    }
    Ok((workspace, texts))
}

/// Makes notes of the warnings about files that are published although git's rules ignore them.
pub fn excuse_ignored_files(
    settings: &Settings,
    workspace: &Workspace,
    diagnostics: &mut [Diagnostic],
) {
    for diagnostic in diagnostics {
        let name = diagnostic
            .path
            .as_deref()
            .and_then(|it| paths::below(&settings.root, it));
        if name.is_some_and(|name| workspace.tracked_but_ignored.contains(&name)) {
            diagnostic.severity = Severity::Note;
        }
    }
}

/// A hash of the workspace and of the program itself, but not of the classes' texts. It holds no
/// absolute path.
pub fn hash(workspace: &Workspace) -> u64 {
    let Workspace {
        projects,
        sources,
        library_sources,
        scopes,
        installed_names,
        tracked_but_ignored,
    } = workspace;
    hashing::of((
        env!("EL_EIFFEL_BUILD_ID"),
        (projects, sources, library_sources, scopes),
        (installed_names, tracked_but_ignored),
    ))
}
