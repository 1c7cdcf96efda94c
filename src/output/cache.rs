//! What the last run was made from, so that this one can skip work. Deleting it only costs time.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::support::diagnostic::Diagnostic;

pub const FILE_NAME: &str = ".el_eiffel.cache";
const FORMAT: u32 = 1;

#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct Cache {
    format: u32,
    /// Of the manifest that was written with it.
    manifest_hash: u64,
    pub inputs: Option<u64>,
    /// For each file in the manifest, in order, a hash of what it was rendered from.
    pub recipes: Vec<u64>,
    /// What the stages that a run with the same inputs skips would report. Paths start at the root.
    warnings: Vec<Diagnostic>,
}

/// What a run was made from, kept for `Output::unchanged_since`.
pub struct Provenance<'a> {
    /// A hash of every input. With `None`, the next run cannot stop early.
    pub inputs: Option<u64>,
    pub warnings: &'a [Diagnostic],
    pub root: &'a Path,
}

impl Cache {
    pub fn new(
        manifest_hash: u64,
        recipes: Vec<u64>,
        Provenance {
            inputs,
            warnings,
            root,
        }: Provenance,
    ) -> Self {
        let from_root = |warning: &Diagnostic| Diagnostic {
            path: warning
                .path
                .as_deref()
                .map(|path| path.strip_prefix(root).unwrap_or(path).to_owned()),
            ..warning.clone()
        };
        Self {
            format: FORMAT,
            manifest_hash,
            inputs,
            recipes,
            warnings: warnings.iter().map(from_root).collect(),
        }
    }

    /// `None` unless the bytes are whole, of this format, and belong with the manifest.
    pub fn parse(bytes: &[u8], manifest_hash: u64) -> Option<Self> {
        let cache: Self = serde_json::from_slice(bytes).ok()?;
        (cache.format == FORMAT && cache.manifest_hash == manifest_hash).then_some(cache)
    }

    pub fn warnings(&self, root: &Path) -> impl Iterator<Item = Diagnostic> {
        let placed = |it: &Diagnostic| Diagnostic {
            path: it.path.as_ref().map(|path| root.join(path)),
            ..it.clone()
        };
        self.warnings.iter().map(placed)
    }
}
