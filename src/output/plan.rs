//! What the output folder is asked to hold, and how far a run may go to get there.

use crate::support::diagnostic::Diagnostic;

/// A file of the site, before it is rendered.
pub struct PlannedFile<'a> {
    /// From the site's folder, with `/` between steps.
    pub path: &'a str,
    /// A hash of all that the file is rendered from.
    pub recipe: u64,
}

/// A site that can list its files, and render any one of them on demand.
pub trait Renderer: Sync {
    /// Sorted by path.
    fn files(&self) -> Vec<PlannedFile<'_>>;
    /// Fills the empty `bytes` with the file at `index` in [`Self::files`].
    fn render(&self, index: usize, bytes: &mut Vec<u8>) -> Result<(), Diagnostic>;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Count the changes, but make none.
    pub dry_run: bool,
    /// Go on even if more than half of the site would be deleted.
    pub allow_mass_delete: bool,
}
