//! Brings the output folder in line with a plan of the site.

use std::fmt::{self, Display};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use rayon::prelude::*;

use super::cache::{self, Cache, Provenance};
use super::manifest::{self, Digest, Manifest};
use super::{JOURNAL, Output};
use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::hashing;
use crate::support::text::counted;

pub struct PlannedFile<'a> {
    pub path: &'a str,
    /// A hash of all that the file is rendered from.
    pub recipe: u64,
}

pub trait Renderer: Sync {
    /// Sorted by path.
    fn files(&self) -> Vec<PlannedFile<'_>>;
    /// Fills the empty `bytes` with the file at `index` in [`Self::files`].
    fn render(&self, index: usize, bytes: &mut Vec<u8>) -> Result<(), Diagnostic>;
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub dry_run: bool,
    pub allow_mass_delete: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Changes {
    pub written: usize,
    pub deleted: usize,
}

/// What is at a planned file's path.
#[derive(Clone, Copy)]
struct Found {
    digest: Option<Digest>,
    /// The last run rendered the same recipe to it.
    is_current: bool,
}

impl Output {
    pub fn update(
        &mut self,
        site: &impl Renderer,
        provenance: Provenance,
        options: Options,
        console: &dyn Console,
    ) -> Result<Changes, Failure> {
        if self.lock.is_none() && !options.dry_run {
            fs::create_dir_all(&self.folder)
                .map_err(|cause| Failure::Run(Diagnostic::io("create", &self.folder, cause)))?;
            *self = Self::open(&self.folder, console)?;
        }
        let files = site.files();
        let found = self.survey(site, &files)?;
        let stale = self.stale_files(&files, options)?;
        let due = || {
            files
                .iter()
                .zip(&found)
                .filter(|(_, found)| !found.is_current)
                .map(|(file, _)| file.path)
        };
        self.check_folders(due())?;

        if !options.dry_run && (due().next().is_some() || !stale.is_empty()) {
            let claimed = due().chain(self.journal.files.keys().map(String::as_str));
            let journal = Manifest {
                files: claimed
                    .map(|path| (path.to_owned(), Digest::default()))
                    .collect(),
            };
            self.replace(JOURNAL, journal.to_text().as_bytes())?;
        }
        // Deleting comes first: where case does not count, a renamed file's old path is also its new one.
        for path in &stale {
            match options.dry_run {
                true => console.detail(&format!("would delete {path}")),
                false => self
                    .prune(path)
                    .map_err(Failure::Run)?
                    .iter()
                    .for_each(|kept| console.report(kept)),
            }
        }
        console.begin("Writing", due().count() as u64, 0);
        let digests = self.write_all(site, &files, &found, options, console);
        console.end();
        let digests = digests.map_err(Failure::Run)?;

        let written = digests
            .iter()
            .zip(&found)
            .filter(|(new, old)| Some(**new) != old.digest)
            .count();
        let changes = Changes {
            written,
            deleted: stale.len(),
        };
        let manifest = Manifest {
            files: files
                .iter()
                .map(|file| file.path.to_owned())
                .zip(digests)
                .collect(),
        };
        if !options.dry_run {
            let text = manifest.to_text();
            let recipes = files.iter().map(|file| file.recipe).collect();
            let cache = Cache::new(hashing::of(text.as_bytes()), recipes, provenance);
            self.commit(
                (written > 0 || manifest != self.manifest || !self.is_complete()).then_some(&text),
                &cache,
            )?;
        }
        self.manifest = manifest;
        Ok(changes)
    }

    /// Looks at each planned path, and stops at a file that is somebody else's.
    fn survey(
        &self,
        site: &impl Renderer,
        files: &[PlannedFile],
    ) -> Result<Vec<Found>, Diagnostic> {
        if self
            .folder
            .read_dir()
            .map_or(true, |mut entries| entries.next().is_none())
        {
            return Ok(vec![
                Found {
                    digest: None,
                    is_current: false
                };
                files.len()
            ]);
        }
        let listed: Vec<_> = self.manifest.files.iter().collect();
        let look = |(index, file): (usize, &PlannedFile)| {
            let entry = listed
                .binary_search_by_key(&file.path, |(path, _)| path)
                .ok();
            let listed_digest = entry.map(|entry| *listed[entry].1);
            let digest = self.digest_on_disk(file.path, listed_digest);
            let wanted = || {
                let mut bytes = Vec::new();
                site.render(index, &mut bytes)
                    .ok()
                    .map(|()| Digest::of(&bytes))
            };
            let is_free = match digest {
                Some(_) => self.owns(file.path) || self.may_adopt(file.path, wanted),
                None => self
                    .folder
                    .join(file.path)
                    .symlink_metadata()
                    .map_or(true, |it| it.is_file() && self.owns(file.path)),
            };
            let recipe = entry
                .zip(self.cache.as_ref())
                .and_then(|(entry, cache)| cache.recipes.get(entry));
            let is_current = recipe == Some(&file.recipe) && digest == listed_digest;
            if is_free {
                Ok(Found { digest, is_current })
            } else {
                Err(self.in_the_way(file.path))
            }
        };
        // Collected first, so that the same file is named whatever the number of threads.
        files
            .par_iter()
            .enumerate()
            .map(look)
            .collect::<Vec<_>>()
            .into_iter()
            .collect()
    }

    fn stale_files(
        &self,
        files: &[PlannedFile],
        options: Options,
    ) -> Result<Vec<String>, Diagnostic> {
        let is_stale = |path: &&String| {
            files
                .binary_search_by_key(&path.as_str(), |file| file.path)
                .is_err()
        };
        let mut stale: Vec<_> = self
            .manifest
            .files
            .keys()
            .filter(is_stale)
            .cloned()
            .collect();
        let (deleted, total) = (stale.len(), self.manifest.files.len());
        if manifest::is_mass_delete(deleted, total) && !options.allow_mass_delete {
            let message = format!(
                "this would delete {deleted} of the site's {total} files; if that is meant, pass --allow-mass-delete"
            );
            return Err(Diagnostic::error(message).in_file(&self.folder));
        }
        stale.extend(
            self.journal
                .files
                .keys()
                .filter(is_stale)
                .filter(|it| !self.manifest.files.contains_key(*it))
                .cloned(),
        );
        Ok(stale)
    }

    fn write_all(
        &self,
        site: &impl Renderer,
        files: &[PlannedFile],
        found: &[Found],
        options: Options,
        console: &dyn Console,
    ) -> Result<Vec<Digest>, Diagnostic> {
        let write = |bytes: &mut Vec<u8>,
                     (index, (file, found)): (usize, (&PlannedFile, &Found))| {
            if let Some(digest) = found.digest.filter(|_| found.is_current) {
                return Ok(digest);
            }
            bytes.clear();
            site.render(index, bytes)?;
            let digest = Digest::of(bytes);
            if found.digest != Some(digest) && options.dry_run {
                console.detail(&format!("would write {}", file.path));
            } else if found.digest != Some(digest) {
                let path = self.folder.join(file.path);
                write_file(&path, bytes).map_err(|cause| Diagnostic::io("write", &path, cause))?;
            }
            console.advance(1, 0);
            Ok(digest)
        };
        files
            .par_iter()
            .zip(found)
            .enumerate()
            .with_max_len(64)
            .map_init(|| Vec::with_capacity(256 << 10), write)
            .collect()
    }

    fn commit(&mut self, manifest: Option<&String>, cache: &Cache) -> Result<(), Failure> {
        manifest.map_or(Ok(()), |text| {
            self.replace(manifest::FILE_NAME, text.as_bytes())
        })?;
        if self.cache.as_ref() != Some(cache) {
            // A path that is not Unicode cannot be stored; an empty cache is merely ignored.
            self.replace(
                cache::FILE_NAME,
                &serde_json::to_vec(cache).unwrap_or_default(),
            )?;
        }
        self.journal = Manifest::default();
        for leftover in [TEMPORARY, JOURNAL].map(|name| self.folder.join(name)) {
            match fs::remove_file(&leftover) {
                Err(cause) if cause.kind() != ErrorKind::NotFound => {
                    return Err(Failure::Run(Diagnostic::io("delete", &leftover, cause)));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Replaces a state file in one step.
    fn replace(&self, name: &str, bytes: &[u8]) -> Result<(), Failure> {
        let (temporary, path) = (self.folder.join(TEMPORARY), self.folder.join(name));
        let replaced = write_file(&temporary, bytes).and_then(|()| fs::rename(&temporary, &path));
        replaced.map_err(|cause| Failure::Run(Diagnostic::io("write", &path, cause)))
    }
}

const TEMPORARY: &str = ".el_eiffel.new";

/// Always makes a new file, so that nothing is written through a symlink or into a hard-linked copy of the site.
fn write_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let created = File::create_new(path).or_else(|cause| {
        match (cause.kind(), path.parent()) {
            (ErrorKind::AlreadyExists, _) => fs::remove_file(path)?,
            (ErrorKind::NotFound, Some(folder)) => fs::create_dir_all(folder)?,
            _ => return Err(cause),
        }
        File::create_new(path)
    });
    created?.write_all(bytes)
}

impl Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} written, {} deleted",
            counted(self.written, "file"),
            self.deleted
        )
    }
}
