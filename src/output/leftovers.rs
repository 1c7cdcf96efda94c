//! Finds the pages that a lost manifest would have had deleted.

use walkdir::{DirEntry, WalkDir};

use super::{Output, cache, manifest};
use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::paths;

impl Output {
    /// Names each generated file that is not among `planned`, if the manifest is damaged or gone.
    /// None is deleted, since nothing shows any more that this site is the one that wrote it.
    pub(super) fn report_leftovers(&self, planned: &[&str], console: &dyn Console) {
        let has = |name| self.folder.join(name).exists();
        let had_manifest = has(manifest::FILE_NAME) || has(cache::FILE_NAME);
        if self.manifest_time.is_some() || !had_manifest {
            return;
        }
        let is_other_site =
            |entry: &DirEntry| entry.depth() > 0 && entry.path().join(manifest::FILE_NAME).exists();
        let walk = WalkDir::new(&self.folder).sort_by_file_name().into_iter();
        for entry in walk.filter_entry(|it| !is_other_site(it)).flatten() {
            let path = paths::below(&self.folder, entry.path()).unwrap_or_default();
            let is_unlisted = planned.binary_search(&path.as_str()).is_err() && !self.owns(&path);
            if is_unlisted
                && entry.file_type().is_file()
                && manifest::is_safe_path(&path)
                && self.is_marked_as_generated(&path)
            {
                let message = "no longer part of the site, but kept, since the manifest was lost; delete it by hand";
                console.report(&Diagnostic::new(Severity::Note, message).in_file(entry.path()));
            }
        }
    }
}
