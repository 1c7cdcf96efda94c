//! What the last run was made from, so that this one can skip work. Deleting it only costs time.

use std::path::Path;

use miniz_oxide::{deflate, inflate};
use serde::{Deserialize, Serialize};

use crate::support::diagnostic::Diagnostic;
use crate::support::hashing;

pub const FILE_NAME: &str = ".el_eiffel.cache";
const FORMAT: u32 = 5;
const FASTEST_COMPRESSION: u8 = 1;

/// The content of the cache file: a line of JSON, and then what the run asked to keep, deflated.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Cache {
    format: u32,
    /// The hash of the manifest that was written with this cache.
    manifest_hash: u64,
    /// A hash of every input of the run.
    pub inputs: Option<u64>,
    /// See [`Provenance::library_files`].
    pub library_files: Vec<(usize, u64)>,
    /// For each file in the manifest, in order, the hash of the data that it was rendered from.
    pub fingerprints: Vec<Option<u64>>,
    #[serde(skip)]
    kept: Vec<u8>,
    kept_hash: u64,
    /// A run with the same inputs stops before it would find these, so it repeats them from here.
    /// Their paths start at the root, so that the repository may move.
    warnings: Vec<Diagnostic>,
}

/// What a run was made from, and what it found there.
pub struct Provenance<'a> {
    /// A hash of every input. With `None`, the next run cannot stop early.
    pub inputs: Option<u64>,
    /// The libraries' files that were read, each as its index and the hash of its text.
    pub library_files: Vec<(usize, u64)>,

    /// Gives what the next run is to find in [`Cache::kept`]. It is called after the last file.
    pub to_keep: &'a dyn Fn() -> Vec<u8>,
    pub warnings: &'a [Diagnostic],
    /// The repository's root.
    pub root: &'a Path,
}

impl Cache {
    pub fn new(manifest_hash: u64, fingerprints: Vec<Option<u64>>, provenance: Provenance) -> Self {
        let kept = deflate::compress_to_vec(&(provenance.to_keep)(), FASTEST_COMPRESSION);
        let mut warnings = provenance.warnings.to_vec();
        for warning in &mut warnings {
            if let Some(path) = &warning.path
                && let Ok(from_root) = path.strip_prefix(provenance.root)
            {
                warning.path = Some(from_root.to_owned());
            }
        }
        Self {
            format: FORMAT,
            manifest_hash,
            inputs: provenance.inputs,
            library_files: provenance.library_files,
            fingerprints,
            kept_hash: hashing::of(&kept),
            kept,
            warnings,
        }
    }

    /// `None` unless the bytes are whole, of this format, and belong with the manifest.
    pub fn parse(mut bytes: Vec<u8>, manifest_hash: u64) -> Option<Self> {
        let line_end = memchr::memchr(b'\n', &bytes)?;
        let mut cache: Self = serde_json::from_slice(&bytes[..line_end]).ok()?;
        bytes.drain(..=line_end);
        cache.kept = bytes;
        let is_usable = cache.format == FORMAT && cache.manifest_hash == manifest_hash;
        is_usable.then_some(cache)
    }

    /// It is empty if the bytes are damaged. A run that finds nothing changed never asks.
    pub fn kept(&self) -> Vec<u8> {
        if hashing::of(&self.kept) != self.kept_hash {
            return Vec::new();
        }
        inflate::decompress_to_vec(&self.kept).unwrap_or_default()
    }

    /// JSON cannot hold a path that is not Unicode. The first line is then empty, and the next run
    /// does without a cache.
    pub fn to_bytes(&self) -> Vec<u8> {
        let line = serde_json::to_vec(self).unwrap_or_default();
        [&line[..], b"\n", &self.kept].concat()
    }

    /// The stored warnings, for a repository that now lies at `root`.
    pub fn warnings(&self, root: &Path) -> Vec<Diagnostic> {
        let mut warnings = self.warnings.clone();
        for warning in &mut warnings {
            if let Some(path) = &warning.path {
                warning.path = Some(root.join(path));
            }
        }
        warnings
    }
}
