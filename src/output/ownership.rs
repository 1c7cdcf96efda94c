//! Which files in the output folder the tool may replace or delete.

use std::collections::BTreeSet;
use std::fs;

use super::manifest::Digest;
use super::{Output, stamp};
use crate::support::diagnostic::Diagnostic;
use crate::support::paths;

/// Eiffel-View writes these without any mark.
const UNMARKED: [&str; 2] = ["Contents.md", "version.txt"];

impl Output {
    pub(super) fn owns(&self, path: &str) -> bool {
        self.manifest.files.contains_key(path) || self.journal.files.contains_key(path)
    }

    /// Whether a file that no manifest lists may be replaced. `wanted` gives the digest that it is to have.
    pub(super) fn may_adopt(&self, path: &str, wanted: impl FnOnce() -> Option<Digest>) -> bool {
        let read = |path: &str| fs::read(self.folder.join(path)).ok();
        let Some(bytes) = read(path) else {
            return false;
        };
        // A generated site without a manifest is Eiffel-View's, or one whose manifest was lost.
        let is_unlisted_site = || {
            self.written_at.is_none()
                && read("index.html").is_some_and(|map| stamp::is_generated("index.html", &map))
        };
        stamp::is_generated(path, &bytes)
            || is_unlisted_site()
                && (UNMARKED.contains(&path) || wanted() == Some(Digest::of(&bytes)))
    }

    /// Refuses a symlink or a file where a folder is needed: writing through a link would leave the output folder.
    pub(super) fn check_folders<'a>(
        &self,
        files: impl Iterator<Item = &'a str>,
    ) -> Result<(), Diagnostic> {
        let folders: BTreeSet<_> = files
            .flat_map(|path| path.match_indices('/').map(|(end, _)| &path[..end]))
            .collect();
        let mut absent = None;
        for folder in folders {
            if absent.is_some_and(|absent| {
                folder
                    .strip_prefix(absent)
                    .is_some_and(|rest| rest.starts_with('/'))
            }) {
                continue;
            }
            match self.folder.join(folder).symlink_metadata() {
                Ok(found) if !found.is_dir() && !self.owns(folder) => {
                    return Err(self.in_the_way(folder));
                }
                Ok(_) => {}
                Err(_) => absent = Some(folder),
            }
        }
        Ok(())
    }

    pub(super) fn in_the_way(&self, path: &str) -> Diagnostic {
        let message = "the site needs this path, but el_eiffel did not write what is there; move it, or choose another output folder";
        Diagnostic::error(message).in_file(self.folder.join(path))
    }

    /// Deletes a file that is no longer part of the site, and the folders that this leaves empty.
    /// Returns a warning instead when somebody has put their own file in its place.
    pub(super) fn prune(&self, path: &str) -> Result<Option<Diagnostic>, Diagnostic> {
        let file = self.folder.join(path);
        let listed = self.manifest.files.get(path).copied();
        let is_inside = paths::stays_inside(&self.folder, &self.folder.join(paths::folder(path)));
        if let Some(found) = self.digest_on_disk(path, listed).filter(|_| is_inside) {
            let is_ours = Some(found) == listed
                || self.journal.files.contains_key(path)
                || fs::read(&file).is_ok_and(|bytes| stamp::is_generated(path, &bytes));
            if !is_ours {
                return Ok(Some(
                    Diagnostic::warning(
                        "no longer part of the site, but kept: it was changed by hand",
                    )
                    .in_file(file),
                ));
            }
            fs::remove_file(&file).map_err(|cause| Diagnostic::io("delete", &file, cause))?;
        }
        // From the top down to the first link, and then removed from the bottom up while they are empty.
        let folders = path
            .match_indices('/')
            .map(|(end, _)| self.folder.join(&path[..end]));
        let real: Vec<_> = folders
            .take_while(|it| it.symlink_metadata().is_ok_and(|found| found.is_dir()))
            .collect();
        let _ = real.iter().rev().try_for_each(fs::remove_dir);
        Ok(None)
    }
}
