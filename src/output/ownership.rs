//! Which files in the output folder the tool may replace or delete.
//!
//! The manifest lists the files that the last finished run wrote. The journal lists those that an
//! interrupted run may have written.

use std::collections::BTreeSet;
use std::fs;

use super::manifest::Digest;
use super::{Output, disk, stamp};
use crate::support::console::Console;
use crate::support::diagnostic::Diagnostic;
use crate::support::paths::{self, folders_above};

const SITE_MAP: &str = "index.html";

impl Output {
    /// Whether an earlier run, finished or not, recorded `path` as its own.
    pub(super) fn owns(&self, path: &str) -> bool {
        self.manifest.files.contains_key(path) || self.journal.files.contains_key(path)
    }

    /// Whether the file at `path` is one of an earlier run's, in another letter case. A disk that
    /// ignores case finds it under its new name, but it is deleted before that one is written.
    pub(super) fn owns_in_other_case(&self, path: &str) -> bool {
        let on_disk = paths::as_on_disk(&self.folder, &self.folder.join(path));
        paths::below(&self.folder, &on_disk).is_some_and(|it| it != path && self.owns(&it))
    }

    /// Whether the folder at `path` holds only files of earlier runs, and so goes when they do.
    pub(super) fn owns_folder(&self, path: &str) -> bool {
        let Ok(entries) = fs::read_dir(self.folder.join(path)) else {
            return false;
        };
        let entries: Vec<_> = entries.flatten().collect();
        let is_own = |entry: &fs::DirEntry| {
            let inner = format!("{path}/{}", entry.file_name().to_string_lossy());
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => self.owns_folder(&inner),
                Ok(kind) => kind.is_file() && self.owns(&inner),
                Err(_) => false,
            }
        };
        !entries.is_empty() && entries.iter().all(is_own)
    }

    /// Whether the file at `path`, which no run has recorded, may be replaced all the same.
    /// `wanted_digest` gives the digest that it is to have.
    pub(super) fn may_adopt(
        &self,
        path: &str,
        wanted_digest: impl FnOnce() -> Option<Digest>,
    ) -> bool {
        let Ok(bytes) = fs::read(self.folder.join(path)) else {
            return false;
        };
        if stamp::is_generated(path, &bytes) {
            return true;
        }
        if !self.is_site_without_manifest() {
            return false;
        }
        // Nothing is lost by taking over a file that already has the wanted bytes.
        stamp::UNMARKED.contains(&path) || wanted_digest() == Some(Digest::of(&bytes))
    }

    /// Such a site is Eiffel-View's, or one of this tool's whose manifest was lost.
    fn is_site_without_manifest(&self) -> bool {
        let has_manifest = self.manifest_time.is_some();
        !has_manifest && self.is_marked_as_generated(SITE_MAP)
    }

    pub(super) fn is_marked_as_generated(&self, path: &str) -> bool {
        fs::read(self.folder.join(path)).is_ok_and(|bytes| stamp::is_generated(path, &bytes))
    }

    /// Refuses a symlink, or somebody's file, where one of `files` needs a folder. Writing through
    /// a link would leave the output folder. A file of an earlier run passes, since it is deleted
    /// first.
    pub(super) fn check_folders(&self, files: &[&str]) -> Result<(), Diagnostic> {
        let one_per_folder = files.chunk_by(|a, b| paths::folder(a) == paths::folder(b));
        let folders: BTreeSet<&str> = one_per_folder.flat_map(|it| folders_above(it[0])).collect();
        let mut last_absent = None;
        for folder in folders {
            // There is nothing to look at below a folder that does not exist.
            if last_absent.is_some_and(|absent| is_below(folder, absent)) {
                continue;
            }
            match self.folder.join(folder).symlink_metadata() {
                Ok(found) if found.is_dir() || self.owns(folder) => {}
                Ok(_) => return Err(self.in_the_way(folder)),
                Err(_) => last_absent = Some(folder),
            }
        }
        Ok(())
    }

    /// The error for a path of the site that somebody else has taken.
    pub(super) fn in_the_way(&self, path: &str) -> Diagnostic {
        let message = "the site needs this path, but el_eiffel did not write what is there; \
                       move it, or choose another output folder";
        Diagnostic::error(message).in_file(self.folder.join(path))
    }

    /// Deletes a file that is no longer part of the site, and the folders that this leaves empty.
    /// If somebody has put their own file in its place, that stays, with a warning.
    pub(super) fn prune(&self, path: &str, console: &dyn Console) -> Result<(), Diagnostic> {
        let file = self.folder.join(path);
        let parent = self.folder.join(paths::folder(path));
        let listed_digest = self.manifest.files.get(path).copied();
        if paths::stays_inside(&self.folder, &parent)
            && let Some(digest) = self.digest_on_disk(path, listed_digest)
        {
            if !self.is_still_ours(path, digest) {
                let message = "no longer part of the site, but kept: it was changed by hand";
                console.report(&Diagnostic::warning(message).in_file(file));
                return Ok(());
            }
            disk::patiently(|| fs::remove_file(&file))
                .map_err(|cause| Diagnostic::io("delete", &file, cause))?;
        }
        self.remove_empty_folders_above(path);
        Ok(())
    }

    /// Whether the file at `path`, which now has `digest`, is as a run of this tool left it.
    fn is_still_ours(&self, path: &str, digest: Digest) -> bool {
        self.manifest.files.get(path) == Some(&digest)
            || self.journal.files.contains_key(path)
            || self.is_marked_as_generated(path)
    }

    /// Leaves alone whatever lies behind a symlink.
    fn remove_empty_folders_above(&self, path: &str) {
        let mut real_folders = Vec::new();
        for folder in folders_above(path) {
            let folder = self.folder.join(folder);
            if !folder.symlink_metadata().is_ok_and(|found| found.is_dir()) {
                break;
            }
            real_folders.push(folder);
        }
        for folder in real_folders.iter().rev() {
            let removal = fs::remove_dir(folder);
            // The folder still holds something, and so do all above it.
            if removal.is_err() {
                break;
            }
        }
    }
}

fn is_below(path: &str, folder: &str) -> bool {
    path.strip_prefix(folder)
        .is_some_and(|rest| rest.starts_with('/'))
}
