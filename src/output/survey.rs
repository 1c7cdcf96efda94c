//! Compares the output folder with the plan of a site, before anything is changed.

use rayon::prelude::*;

use super::Output;
use super::manifest::{self, Digest};
use super::plan::{FILES_PER_BATCH, Options, Renderer};
use crate::support::diagnostic::Diagnostic;

/// What is at a planned file's path.

#[derive(Clone, Copy, PartialEq)]
pub enum Found {
    Nothing,
    /// A file that may be out of date. Only rendering it will tell.
    MaybeStale(Digest),
    /// The file that the last run rendered from the same data.
    Current {
        digest: Digest,
        fingerprint: u64,
    },
}

/// What the last run recorded of one file.
struct Record<'a> {
    path: &'a str,
    digest: Digest,
    fingerprint: Option<u64>,
}

impl Output {
    /// Looks at the path of each of the site's files. Fails if one is taken by somebody else's file.
    pub(super) fn survey(
        &self,
        site: &impl Renderer,
        paths: &[&str],
    ) -> Result<Vec<Found>, Diagnostic> {
        if self.is_empty() {
            return Ok(vec![Found::Nothing; paths.len()]);
        }
        let records = self.records();
        let survey_one = |(index, &path): (usize, &&str)| {
            self.look_at(site, index, path, record_of(path, &records))
        };
        let files = paths.par_iter().enumerate().with_max_len(FILES_PER_BATCH);
        let findings: Vec<Result<Found, Diagnostic>> = files.map(survey_one).collect();
        // The first error is picked only now, so that it is the same whatever the threads did.
        findings.into_iter().collect()
    }

    /// A folder that does not exist, or cannot be listed, counts as empty.
    fn is_empty(&self) -> bool {
        match self.folder.read_dir() {
            Ok(mut entries) => entries.next().is_none(),
            Err(_) => true,
        }
    }

    /// The manifest's entries, sorted by path, each with its fingerprint from the cache.
    fn records(&self) -> Vec<Record<'_>> {
        let cached = self.cache.as_ref().map_or(&[][..], |it| &it.fingerprints);
        let entries = self.manifest.files.iter().enumerate();
        entries
            .map(|(index, (path, &digest))| Record {
                path,
                digest,
                fingerprint: cached.get(index).copied().flatten(),
            })
            .collect()
    }

    fn look_at(
        &self,
        site: &impl Renderer,
        index: usize,
        path: &str,
        record: Option<&Record>,
    ) -> Result<Found, Diagnostic> {
        let listed = record.map(|record| record.digest);
        let Some(digest) = self.digest_on_disk(path, listed) else {
            if self.is_blocked(path) {
                return Err(self.in_the_way(path));
            }
            return Ok(Found::Nothing);
        };
        if !self.owns(path) && self.owns_in_other_case(path) {
            return Ok(Found::Nothing);
        }
        if !self.owns(path) && !self.may_adopt(path, || rendered_digest(site, index)) {
            return Err(self.in_the_way(path));
        }
        let recorded = record.filter(|it| it.digest == digest);
        match recorded.and_then(|it| it.fingerprint) {
            Some(fingerprint) if site.fingerprint(index) == Some(fingerprint) => {
                Ok(Found::Current {
                    digest,
                    fingerprint,
                })
            }
            _ => Ok(Found::MaybeStale(digest)),
        }
    }

    /// For a path with no readable file: whether a symlink, or somebody else's folder or
    /// unreadable file, is there.
    fn is_blocked(&self, path: &str) -> bool {
        match self.folder.join(path).symlink_metadata() {
            Ok(metadata) if metadata.is_dir() => !self.owns_folder(path),
            Ok(metadata) => !metadata.is_file() || !self.owns(path),
            Err(_) => false,
        }
    }

    /// The files of earlier runs that are not among `paths`. Fails if they are most of the site.
    pub(super) fn stale_files(
        &self,
        paths: &[&str],
        options: Options,
    ) -> Result<Vec<String>, Diagnostic> {
        let is_planned = |path: &str| paths.binary_search(&path).is_ok();
        let listed = &self.manifest.files;
        let mut stale: Vec<String> = listed
            .keys()
            .filter(|path| !is_planned(path))
            .cloned()
            .collect();

        let deleted = stale.len();
        let total = listed.len();
        if manifest::is_mass_delete(deleted, total) && !options.allow_mass_delete {
            let message = format!(
                "this would delete {deleted} of the site's {total} files; \
                 if that is meant, pass --allow-mass-delete"
            );
            return Err(Diagnostic::error(message).in_file(&self.folder));
        }

        // What only an interrupted run wrote was never part of the site, so the guard ignores it.
        for path in self.journal.files.keys() {
            if !is_planned(path) && !listed.contains_key(path) {
                stale.push(path.clone());
            }
        }
        Ok(stale)
    }
}

/// `records` is sorted by path.
fn record_of<'a, 'r>(path: &str, records: &'a [Record<'r>]) -> Option<&'a Record<'r>> {
    let position = records.binary_search_by_key(&path, |record| record.path);
    Some(&records[position.ok()?])
}

/// The digest that the site's file at `index` is to have, unless it fails to render.
fn rendered_digest(site: &impl Renderer, index: usize) -> Option<Digest> {
    let mut bytes = Vec::new();
    site.render(index, &mut bytes).ok()?;
    Some(Digest::of(&bytes))
}
