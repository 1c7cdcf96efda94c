//! What the output folder is asked to hold, and how far a run may go to get there.

use crate::support::diagnostic::Diagnostic;

/// A site that can list its files, and render any one of them on demand. An `index` is a position
/// in [`Self::paths`].
pub trait Renderer: Sync {
    /// Sorted, from the site's folder, and with `/` between steps.
    fn paths(&self) -> Vec<&str>;
    /// Fills the empty `bytes` with the file. Returns its recipe, which only the site can read.
    fn render(&self, index: usize, bytes: &mut Vec<u8>) -> Result<Vec<u8>, Diagnostic>;
    /// Whether the file would come out as it did when an earlier run got `recipe` for its path.
    fn is_current(&self, index: usize, recipe: &[u8]) -> bool;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Count the changes, but make none.
    pub dry_run: bool,
    /// Go on even if more than half of the site would be deleted.
    pub allow_mass_delete: bool,
}
