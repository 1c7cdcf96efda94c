//! Writes the classes, ECFs and config of a commit to a folder.

use std::fs;
use std::io;
use std::path::{Component, Path};

use rayon::prelude::*;

use super::git::{EntryKind, Git, TreeEntry};
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::paths;

const EXTENSIONS: [&str; 3] = ["e", "ecf", "pecf"];

/// Starting another git costs about as much as reading this many files from one.
const FEWEST_FILES_FOR_A_PROCESS: usize = 200;

pub struct Unpacking<'a> {
    /// The revision as the user wrote it.
    pub label: &'a str,
    /// The config in the working tree, whose counterpart is wanted too.
    pub config: Option<&'a Path>,
    pub warnings: &'a mut Vec<Diagnostic>,
}

impl Unpacking<'_> {
    /// `folder` is new and empty.
    pub fn unpack(&mut self, git: &Git, commit: &str, folder: &Path) -> Result<(), Diagnostic> {
        let mut entries = git.tree(commit)?;
        entries.retain(|entry| is_plain_path(&entry.path));
        let of_kind = |kind| entries.iter().filter(move |entry| entry.kind == kind);

        // Where an ECF's variables lead is guessed from the folders that exist, so all are made.
        let folders = of_kind(EntryKind::Folder).chain(of_kind(EntryKind::Submodule));
        let folders: Vec<&TreeEntry> = folders.collect();
        folders.par_iter().try_for_each(|entry| {
            let path = folder.join(&entry.path);
            fs::create_dir_all(&path).map_err(|cause| Diagnostic::io("create", &path, cause))
        })?;
        for submodule in of_kind(EntryKind::Submodule) {
            self.unpack_submodule(git, submodule, folder)?;
        }
        let files = of_kind(EntryKind::File).filter(|entry| self.wants(git, &entry.path));
        let files: Vec<&TreeEntry> = files.collect();
        let share = files.len().div_ceil(rayon::current_num_threads());
        let shares = files.par_chunks(share.max(FEWEST_FILES_FOR_A_PROCESS));
        let first_error = shares.find_map_first(|share| self.copy(git, share, folder).err());
        if let Some(error) = first_error {
            return Err(error);
        }
        // Links come last, so that nothing is written through one.
        let links: Vec<&TreeEntry> = of_kind(EntryKind::Symlink).collect();
        self.copy(git, &links, folder)
    }

    fn copy(&self, git: &Git, entries: &[&TreeEntry], folder: &Path) -> Result<(), Diagnostic> {
        if entries.is_empty() {
            return Ok(());
        }
        git.read(entries, |entry, content| {
            let content = content.ok_or_else(|| self.missing_content(entry))?;
            write(entry.kind, folder, &entry.path, content)
                .map_err(|cause| Diagnostic::io("write", &folder.join(&entry.path), cause))
        })
    }

    fn wants(&self, git: &Git, path: &str) -> bool {
        paths::has_extension(path, &EXTENSIONS)
            || paths::file_name(path) == ".ignore"
            || self.config.is_some_and(|it| it == git.checkout.join(path))
    }

    /// One that is not checked out is as empty in the working tree as here.
    fn unpack_submodule(
        &mut self,
        git: &Git,
        entry: &TreeEntry,
        folder: &Path,
    ) -> Result<(), Diagnostic> {
        let checkout = &git.checkout.join(&entry.path);
        if !checkout.join(".git").exists() {
            return Ok(());
        }
        let submodule = Git { checkout };
        if let Some(commit) = submodule.commit(&entry.object)? {
            return self.unpack(&submodule, &commit, &folder.join(&entry.path));
        }
        let message = format!(
            "this submodule lacks its commit in `{}`, so its classes count as new; \
             run `git fetch origin {}` in it",
            self.label, entry.object
        );
        let warning = Diagnostic::new(Severity::Warning, message);
        self.warnings.push(warning.in_file(checkout));
        Ok(())
    }

    fn missing_content(&self, entry: &TreeEntry) -> Diagnostic {
        Diagnostic::error(format!(
            "this clone lacks the text of {} in `{}`; \
             run `git fetch --refetch --no-filter`, or clone without --filter",
            entry.path, self.label
        ))
    }
}

/// A tree can be made to hold `..` or `.git`, although git would not check that out.
fn is_plain_path(path: &str) -> bool {
    Path::new(path).components().all(|step| match step {
        Component::Normal(name) => !name.eq_ignore_ascii_case(".git"),
        _ => false,
    })
}

fn write(kind: EntryKind, folder: &Path, name: &str, content: &[u8]) -> io::Result<()> {
    let path = folder.join(name);
    match kind {
        EntryKind::Symlink => link(&String::from_utf8_lossy(content), &path),
        _ => fs::write(path, content),
    }
}

#[cfg(unix)]
fn link(target: &str, path: &Path) -> io::Result<()> {
    std::os::unix::fs::symlink(target, path)
}

/// Git itself makes no links here unless it is told to.
#[cfg(not(unix))]
fn link(_target: &str, _path: &Path) -> io::Result<()> {
    Ok(())
}
