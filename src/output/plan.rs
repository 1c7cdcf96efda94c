//! What the output folder is asked to hold, and how far a run may go to get there.

use crate::support::diagnostic::Diagnostic;

/// The most files that a thread takes at once. Pages differ widely in cost, so long batches would
/// leave threads idle.
pub(super) const FILES_PER_BATCH: usize = 16;

/// A site that can list its files, and render any one of them on demand. An `index` is a position
/// in [`Self::paths`].
pub trait Renderer: Sync {
    /// Sorted, from the site's folder, and with `/` between steps.
    fn paths(&self) -> Vec<&str>;
    /// A hash of all the data that the file is rendered from. A file whose fingerprint is that of
    /// the last run is not rendered again, and one without a fingerprint always is.
    fn fingerprint(&self, index: usize) -> Option<u64>;
    /// Fills the empty `bytes` with the file, and returns its fingerprint.
    fn render(&self, index: usize, bytes: &mut Vec<u8>) -> Result<Option<u64>, Diagnostic>;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Count the changes, but make none.
    pub dry_run: bool,
    /// Go on even if more than half of the site would be deleted.
    pub allow_mass_delete: bool,
}
