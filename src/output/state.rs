//! Reads and writes the state files of an output folder: the manifest, the journal and the cache.

use std::fs;
use std::io::ErrorKind;

use super::cache::{self, Cache, Provenance};
use super::manifest::{self, Digest, Manifest, ManifestError};
use super::{Output, disk};
use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::hashing;

const JOURNAL: &str = ".el_eiffel.pending";
/// A state file is written here, and then renamed.
const TEMPORARY: &str = ".el_eiffel.new";

/// The manifest or the journal, as read from the disk. They share one format.
struct StoredList {
    list: Manifest,
    /// Of the file's bytes.
    hash: u64,
}

impl Output {
    /// Takes in the state files that the folder has.
    pub(super) fn load_state(&mut self, console: &dyn Console) -> Result<(), Failure> {
        if let Some(stored) = self.read_list(manifest::FILE_NAME, console)? {
            let metadata = self.folder.join(manifest::FILE_NAME).metadata();
            self.manifest = stored.list;
            self.manifest_time = metadata.and_then(|file| file.modified()).ok();
            if let Ok(bytes) = fs::read(self.folder.join(cache::FILE_NAME)) {
                self.cache = Cache::parse(bytes, stored.hash);
            }
        }
        if let Some(stored) = self.read_list(JOURNAL, console)? {
            self.journal = stored.list;
        }
        Ok(())
    }

    /// `None` if the file is absent, or damaged, which earns a warning.
    fn read_list(&self, name: &str, console: &dyn Console) -> Result<Option<StoredList>, Failure> {
        let path = self.folder.join(name);
        let bytes = match fs::read(&path) {
            Ok(bytes) => bytes,
            Err(cause) if cause.kind() == ErrorKind::NotFound => return Ok(None),
            Err(cause) => return Err(Failure::Run(Diagnostic::io("read", &path, cause))),
        };
        match Manifest::parse(&bytes) {
            Ok(list) => {
                let hash = hashing::of(&bytes);
                Ok(Some(StoredList { list, hash }))
            }
            Err(newer @ ManifestError::Newer { .. }) => {
                Err(Diagnostic::error(newer.to_string()).in_file(path).into())
            }
            Err(damage @ ManifestError::Damaged { .. }) => {
                let warning = Diagnostic::warning(format!("{damage}; it is made again"));
                console.report(&warning.in_file(path));
                Ok(None)
            }
        }
    }

    /// Records that this run may write `paths`. What an interrupted run recorded stays listed.
    pub(super) fn write_journal(&self, paths: &[&str]) -> Result<(), Failure> {
        let earlier = self.journal.files.clone().into_iter();
        let due = paths.iter().map(|&it| (it.to_owned(), Digest::default()));
        let journal = Manifest {
            files: earlier.chain(due).collect(),
        };
        self.replace_state_file(JOURNAL, journal.to_text().as_bytes())
    }

    /// Ends a run: stores the new manifest and cache where they differ, and drops the journal.
    ///
    /// `has_written` says whether the run wrote a file of the site. The manifest is then stored
    /// anyway, to be newer than that file.
    pub(super) fn commit(
        &self,
        manifest: &Manifest,
        fingerprints: Vec<Option<u64>>,
        provenance: Provenance,
        has_written: bool,
    ) -> Result<(), Failure> {
        let text = manifest.to_text();
        if has_written || *manifest != self.manifest || !self.is_complete() {
            self.replace_state_file(manifest::FILE_NAME, text.as_bytes())?;
        }
        let cache = Cache::new(hashing::of(text.as_bytes()), fingerprints, provenance);
        if self.cache.as_ref() != Some(&cache) {
            self.replace_state_file(cache::FILE_NAME, &cache.to_bytes())?;
        }
        self.remove_state_file(TEMPORARY)?;
        self.remove_state_file(JOURNAL)
    }

    /// Works in one step, so that a kill leaves either the old file or the new one.
    fn replace_state_file(&self, name: &str, bytes: &[u8]) -> Result<(), Failure> {
        let temporary = self.folder.join(TEMPORARY);
        let path = self.folder.join(name);
        let failure = |cause| Failure::Run(Diagnostic::io("write", &path, cause));
        disk::write_file(&temporary, bytes).map_err(failure)?;
        disk::patiently(|| fs::rename(&temporary, &path)).map_err(failure)
    }

    /// It is no failure if the file is absent.
    fn remove_state_file(&self, name: &str) -> Result<(), Failure> {
        let path = self.folder.join(name);
        match disk::patiently(|| fs::remove_file(&path)) {
            Ok(()) => Ok(()),
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(()),
            Err(cause) => Err(Failure::Run(Diagnostic::io("delete", &path, cause))),
        }
    }
}
