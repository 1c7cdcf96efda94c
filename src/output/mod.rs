//! The output folder: writes what changed, deletes what went away, and touches nothing that is not
//! the tool's own.
//!
//! A run first lists the files that it may write in a journal, then writes them, then replaces the
//! manifest and drops the journal. Whenever it is killed, the next run knows every file of its own
//! and which ones to distrust.

mod cache;
mod disk;
mod leftovers;
mod lock;
pub mod manifest;
mod ownership;
mod plan;
pub mod stamp;
mod state;
mod survey;
mod update;

use std::fs::{self, File, Metadata};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rayon::prelude::*;

pub use cache::Provenance;
pub use plan::{Options, Renderer};
pub use update::Changes;

use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Failure};
use cache::Cache;
use manifest::{Digest, Manifest};

/// Whether `folder` holds a generated site, with or without its manifest.
pub fn holds_site(folder: &Path) -> bool {
    has_generated_front_page(folder) || folder.join(manifest::FILE_NAME).exists()
}

/// Tells a site from an export, which has a manifest too.
pub fn has_generated_front_page(folder: &Path) -> bool {
    let front_page = folder.join("index.html");
    front_page.is_file()
        && fs::read(front_page).is_ok_and(|bytes| stamp::is_generated("index.html", &bytes))
}

/// An output folder, with what earlier runs recorded in it.
pub struct Output {
    folder: PathBuf,
    pub manifest: Manifest,
    /// When the manifest was written. `None` if the folder has no usable manifest.
    manifest_time: Option<SystemTime>,
    /// The files that an interrupted run may have written.
    journal: Manifest,
    cache: Option<Cache>,
    /// Held until the run ends. `None` while the folder does not exist.
    lock: Option<File>,
}

impl Output {
    /// Waits for any other run on the same folder, and reads the state files. Changes nothing.
    pub fn open(folder: &Path, console: &dyn Console) -> Result<Self, Failure> {
        let mut output = Self {
            folder: folder.to_owned(),
            manifest: Manifest::default(),
            manifest_time: None,
            journal: Manifest::default(),
            cache: None,
            lock: None,
        };
        if folder.exists() {
            output.lock = Some(lock::acquire(folder, console)?);
        }
        output.load_state(console)?;
        Ok(output)
    }

    /// Whether a run has finished here, and none has been interrupted since.
    pub fn is_complete(&self) -> bool {
        self.manifest_time.is_some() && self.journal.files.is_empty()
    }

    /// If the folder holds just what the inputs with this hash give, returns the warnings of the
    /// run that made it.
    pub fn unchanged_since(&self, inputs: u64, root: &Path) -> Option<Vec<Diagnostic>> {
        let cache = self.cache.as_ref()?;
        if cache.inputs == Some(inputs) && self.is_complete() && self.listed_files_are_intact() {
            Some(cache.warnings(root))
        } else {
            None
        }
    }

    /// The libraries' files that the last run read. See [`Provenance::library_files`].
    pub fn library_files(&self) -> &[(usize, u64)] {
        self.cache
            .as_ref()
            .map_or(&[], |cache| &cache.library_files)
    }

    /// What the last run asked to keep. To the output it is mere bytes.
    pub fn kept(&self) -> Vec<u8> {
        self.cache.as_ref().map(Cache::kept).unwrap_or_default()
    }

    fn listed_files_are_intact(&self) -> bool {
        let files = self.manifest.files.par_iter();
        files.all(|(path, &listed)| self.digest_on_disk(path, Some(listed)) == Some(listed))
    }

    /// The digest of the plain file at `path`, if one is there.
    ///
    /// `listed` is the manifest's entry for it. A file that still fits that entry is not read.
    fn digest_on_disk(&self, path: &str, listed: Option<Digest>) -> Option<Digest> {
        let file = self.folder.join(path);
        let metadata = file.symlink_metadata().ok()?;
        if !metadata.is_file() {
            return None;
        }
        if let Some(listed) = listed
            && listed.length == metadata.len()
            && self.is_no_newer_than_manifest(&metadata)
            && !self.journal.files.contains_key(path)
        {
            return Some(listed);
        }
        let bytes = fs::read(file).ok()?;
        Some(Digest::of(&bytes))
    }

    fn is_no_newer_than_manifest(&self, file: &Metadata) -> bool {
        match (file.modified(), self.manifest_time) {
            (Ok(file_time), Some(manifest_time)) => file_time <= manifest_time,
            _ => false,
        }
    }
}
