//! The output folder: writes what changed, deletes what went away, and touches nothing that is not the tool's own.
//!
//! A run first lists the files that it may write in a journal, then writes them, then replaces the manifest and
//! drops the journal. Whenever it is killed, the next run knows every file of its own and which ones to distrust.

mod cache;
pub mod manifest;
mod ownership;
pub mod stamp;
mod update;

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rayon::prelude::*;

pub use cache::Provenance;
pub use update::{Changes, Options, PlannedFile, Renderer};

use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Failure, Severity};
use crate::support::hashing;
use cache::Cache;
use manifest::{Digest, Manifest, ManifestError};

const JOURNAL: &str = ".el_eiffel.pending";

pub struct Output {
    folder: PathBuf,
    pub manifest: Manifest,
    /// When the manifest was written. A file that is no newer, and has the listed length, is taken as listed.
    written_at: Option<SystemTime>,
    /// The files that an interrupted run may have written.
    journal: Manifest,
    cache: Option<Cache>,
    /// Held until the run ends. `None` while the folder does not exist.
    lock: Option<File>,
}

impl Output {
    /// Waits for any other run on the same folder. Changes nothing.
    pub fn open(folder: &Path, console: &dyn Console) -> Result<Self, Failure> {
        let lock = folder.exists().then(|| lock(folder, console)).transpose()?;
        let read = |name: &str| -> Result<_, Failure> {
            let path = folder.join(name);
            let bytes = match fs::read(&path) {
                Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
                result => {
                    result.map_err(|cause| Failure::Run(Diagnostic::io("read", &path, cause)))?
                }
            };
            match Manifest::parse(&bytes) {
                Ok(manifest) => Ok(Some((manifest, hashing::of(&bytes)))),
                Err(newer @ ManifestError::Newer { .. }) => {
                    Err(Diagnostic::error(newer.to_string()).in_file(path).into())
                }
                Err(damage) => {
                    console.report(
                        &Diagnostic::warning(format!("{damage}; it is made again")).in_file(path),
                    );
                    Ok(None)
                }
            }
        };
        let (manifest, hash) = read(manifest::FILE_NAME)?.unzip();
        let modified = || {
            folder
                .join(manifest::FILE_NAME)
                .metadata()
                .and_then(|it| it.modified())
                .ok()
        };
        Ok(Self {
            folder: folder.to_owned(),
            written_at: manifest.as_ref().and_then(|_| modified()),
            manifest: manifest.unwrap_or_default(),
            journal: read(JOURNAL)?
                .map(|(journal, _)| journal)
                .unwrap_or_default(),
            cache: hash.and_then(|hash| {
                Cache::parse(&fs::read(folder.join(cache::FILE_NAME)).ok()?, hash)
            }),
            lock,
        })
    }

    /// Whether a run has finished here since the last one was interrupted.
    pub fn is_complete(&self) -> bool {
        self.written_at.is_some() && self.journal.files.is_empty()
    }

    /// When the folder holds just what these inputs give, the warnings that came with it.
    pub fn unchanged_since(&self, inputs: u64, root: &Path) -> Option<Vec<Diagnostic>> {
        let cache = self
            .cache
            .as_ref()
            .filter(|cache| cache.inputs == Some(inputs) && self.is_complete())?;
        let is_intact = self
            .manifest
            .files
            .par_iter()
            .all(|(path, &digest)| self.digest_on_disk(path, Some(digest)) == Some(digest));
        is_intact.then(|| cache.warnings(root).collect())
    }

    /// `None` unless a plain file is there. `listed` saves reading it, unless it was touched since.
    fn digest_on_disk(&self, path: &str, listed: Option<Digest>) -> Option<Digest> {
        let file = self.folder.join(path);
        let metadata = file
            .symlink_metadata()
            .ok()
            .filter(|metadata| metadata.is_file())?;
        let is_older = metadata
            .modified()
            .ok()
            .zip(self.written_at)
            .is_some_and(|(file, manifest)| file <= manifest);
        match listed {
            Some(digest)
                if is_older
                    && digest.length == metadata.len()
                    && !self.journal.files.contains_key(path) =>
            {
                listed
            }
            _ => fs::read(file).ok().map(|bytes| Digest::of(&bytes)),
        }
    }
}

fn lock(folder: &Path, console: &dyn Console) -> Result<File, Failure> {
    let fail = |cause| {
        Failure::Run(Diagnostic::io(
            "use this as the output folder",
            folder,
            cause,
        ))
    };
    if !folder.is_dir() {
        return Err(Diagnostic::io("use this as the output folder", folder, "it is a file").into());
    }
    // Unix locks the folder itself, which leaves no file behind.
    let file = if cfg!(unix) {
        File::open(folder)
    } else {
        File::create(folder.join(".el_eiffel.lock"))
    }
    .map_err(fail)?;
    // Any other error means a file system without locks, where going on beats refusing.
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        console.report(
            &Diagnostic::new(Severity::Note, "waiting for another run to finish here")
                .in_file(folder),
        );
        file.lock().map_err(fail)?;
    }
    Ok(file)
}
