//! What the last run was made from, so that this one can skip work. Deleting it only costs time.

use std::path::Path;

use serde::{Deserialize, Serialize, Serializer};

use crate::support::diagnostic::Diagnostic;
use crate::support::hashing;

pub const FILE_NAME: &str = ".el_eiffel.cache";
const FORMAT: u32 = 4;

/// The content of the cache file: a line of JSON, and then the [`Records`].
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Cache {
    format: u32,
    /// The hash of the manifest that was written with this cache.
    manifest_hash: u64,
    /// A hash of every input of the run.
    pub inputs: Option<u64>,
    /// See [`Provenance::library_files`].
    pub library_files: Vec<(usize, u64)>,
    /// A run that finds nothing changed need not decode these.
    #[serde(skip)]
    records: Vec<u8>,
    records_hash: u64,
    /// A run with the same inputs stops before it would find these, so it repeats them from here.
    /// Their paths start at the root, so that the repository may move.
    warnings: Vec<Diagnostic>,
}

/// What the site and the model have stored for the next run. To the output they are mere bytes.
#[derive(Default, Serialize, Deserialize)]
pub struct Records<'a> {
    /// For each file in the manifest, in order, what it was rendered from.
    #[serde(borrow)]
    pub recipes: Vec<Blob<'a>>,
    /// See [`Provenance::kept_calls`].
    pub kept_calls: Vec<Blob<'a>>,
}

#[derive(Clone, Copy, Deserialize)]
pub struct Blob<'a>(pub &'a [u8]);

/// Serde would write a slice byte by byte.
impl Serialize for Blob<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

/// What a run was made from, and what it found there.
pub struct Provenance<'a> {
    /// A hash of every input. With `None`, the next run cannot stop early.
    pub inputs: Option<u64>,
    /// The libraries' files that were read, each as its index and the hash of its text.
    pub library_files: Vec<(usize, u64)>,
    /// What the model has worked out about the calls in each class.
    pub kept_calls: Vec<Vec<u8>>,
    pub warnings: &'a [Diagnostic],
    /// The repository's root.
    pub root: &'a Path,
}

impl Records<'_> {
    fn to_bytes(&self) -> Vec<u8> {
        // They are written when the run holds the most memory, so the buffer is not to grow.
        let all = self.recipes.iter().chain(&self.kept_calls);
        let room = all.map(|it| it.0.len() + size_of::<usize>()).sum();
        postcard::to_extend(self, Vec::with_capacity(room)).unwrap_or_default()
    }
}

impl Cache {
    pub fn new(manifest_hash: u64, recipes: &[&[u8]], provenance: Provenance) -> Self {
        let records = Records {
            recipes: recipes.iter().map(|it| Blob(it)).collect(),
            kept_calls: provenance.kept_calls.iter().map(|it| Blob(it)).collect(),
        }
        .to_bytes();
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
            records_hash: hashing::of(&records),
            records,
            warnings,
        }
    }

    /// `None` unless the bytes are whole, of this format, and belong with the manifest.
    pub fn parse(mut bytes: Vec<u8>, manifest_hash: u64) -> Option<Self> {
        let line_end = memchr::memchr(b'\n', &bytes)?;
        let mut cache: Self = serde_json::from_slice(&bytes[..line_end]).ok()?;
        bytes.drain(..=line_end);
        cache.records = bytes;
        let is_whole = cache.records_hash == hashing::of(&cache.records);
        let is_usable = is_whole && cache.format == FORMAT && cache.manifest_hash == manifest_hash;
        is_usable.then_some(cache)
    }

    pub fn records(&self) -> Records<'_> {
        postcard::from_bytes(&self.records).unwrap_or_default()
    }

    /// The content of the file, in pieces that `write` is to put one after the other.
    ///
    /// JSON cannot hold a path that is not Unicode. The first line is then empty, and the next run
    /// does without a cache.
    pub fn write_with<T>(&self, write: impl FnOnce(&[&[u8]]) -> T) -> T {
        let line = serde_json::to_vec(self).unwrap_or_default();
        write(&[&line, b"\n", &self.records])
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
