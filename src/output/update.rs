//! Brings the output folder in line with the plan of a site.

use std::fmt::{self, Display};
use std::fs;

use rayon::prelude::*;

use super::cache::Provenance;
use super::manifest::{Digest, Manifest};
use super::plan::{FILES_PER_BATCH, Options, Renderer};
use super::survey::Found;
use super::{Output, disk};
use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::text::counted;

/// The starting size of the buffer that the files of a batch are rendered into.
const BUFFER_BYTES: usize = 256 * 1024;

/// What a run did, or a dry run would do, in numbers of files.
#[derive(Clone, Copy, Debug, Default)]
pub struct Changes {
    /// Includes the files that came out as they were, and so were not written.
    pub rendered: usize,
    pub written: usize,
    pub deleted: usize,
}

impl Display for Changes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let written = counted(self.written, "file");
        write!(f, "{written} written, {} deleted", self.deleted)
    }
}

/// What became of one planned file.
struct Outcome {
    digest: Digest,
    fingerprint: Option<u64>,
    was_rendered: bool,
    was_written: bool,
}

impl Output {
    /// Makes the folder hold the files of `site`, and no other file of the tool's.
    pub fn update(
        &mut self,
        site: &impl Renderer,
        provenance: Provenance,
        options: Options,
        console: &dyn Console,
    ) -> Result<Changes, Failure> {
        if self.lock.is_none() && !options.dry_run {
            self.create_folder(console)?;
        }
        let files = site.paths();
        let surveyed = self.survey(site, &files)?;
        let stale = self.stale_files(&files, options)?;
        let due = paths_to_render(&files, &surveyed);
        self.check_folders(&due)?;
        self.report_leftovers(&files, console);

        let has_work = !due.is_empty() || !stale.is_empty();
        if has_work && !options.dry_run {
            self.write_journal(&due)?;
        }
        // Deleting comes first. On a disk that ignores letter case, the old path of a renamed file
        // may also be its new one.
        self.delete_all(&stale, options, console)?;
        console.begin("Writing", due.len() as u64, None);
        let outcomes = self.write_all(site, &files, &surveyed, options, console);
        console.end();
        let outcomes = outcomes.map_err(Failure::Run)?;

        let changes = Changes {
            rendered: outcomes.iter().filter(|file| file.was_rendered).count(),
            written: outcomes.iter().filter(|file| file.was_written).count(),
            deleted: stale.len(),
        };
        let manifest = manifest_of(&files, &outcomes);
        if !options.dry_run {
            let fingerprints = outcomes.iter().map(|file| file.fingerprint).collect();
            let has_written = changes.written > 0;
            self.commit(&manifest, fingerprints, provenance, has_written)?;
            self.journal = Manifest::default();
        }
        self.manifest = manifest;
        Ok(changes)
    }

    /// Makes the folder and opens it again, since another run may have got there first.
    fn create_folder(&mut self, console: &dyn Console) -> Result<(), Failure> {
        fs::create_dir_all(&self.folder)
            .map_err(|cause| Failure::Run(Diagnostic::io("create", &self.folder, cause)))?;
        *self = Self::open(&self.folder, console)?;
        Ok(())
    }

    fn delete_all(
        &self,
        stale: &[String],
        options: Options,
        console: &dyn Console,
    ) -> Result<(), Failure> {
        for path in stale {
            if options.dry_run {
                console.detail(&format!("would delete {path}"));
            } else {
                self.prune(path, console).map_err(Failure::Run)?;
            }
        }
        Ok(())
    }

    /// Renders each file that is not current, and writes those that came out different. A file
    /// that fails does not keep the others from being written.
    fn write_all(
        &self,
        site: &impl Renderer,
        files: &[&str],
        surveyed: &[Found],
        options: Options,
        console: &dyn Console,
    ) -> Result<Vec<Outcome>, Diagnostic> {
        let new_buffer = || Vec::with_capacity(BUFFER_BYTES);
        let indices = (0..files.len()).into_par_iter();
        let outcomes: Vec<_> = indices
            .with_max_len(FILES_PER_BATCH)
            .map_init(new_buffer, |bytes, index| {
                let found = surveyed[index];
                if let Found::Current {
                    digest,
                    fingerprint,
                } = found
                {
                    return Ok(Outcome {
                        digest,
                        fingerprint: Some(fingerprint),
                        was_rendered: false,
                        was_written: false,
                    });
                }
                bytes.clear();
                let fingerprint = site.render(index, bytes)?;
                let digest = Digest::of(bytes);
                let differs = found != Found::MaybeStale(digest);
                if differs {
                    self.write(files[index], bytes, options, console)?;
                }
                console.advance(1, 0);
                Ok(Outcome {
                    digest,
                    fingerprint,
                    was_rendered: true,
                    was_written: differs,
                })
            })
            .collect();
        outcomes.into_iter().collect()
    }

    fn write(
        &self,
        path: &str,
        bytes: &[u8],
        options: Options,
        console: &dyn Console,
    ) -> Result<(), Diagnostic> {
        if options.dry_run {
            console.detail(&format!("would write {path}"));
            return Ok(());
        }
        let file = self.folder.join(path);
        disk::write_file(&file, bytes).map_err(|cause| Diagnostic::io("write", &file, cause))
    }
}

fn paths_to_render<'a>(files: &[&'a str], surveyed: &[Found]) -> Vec<&'a str> {
    let mut paths = Vec::new();
    for (&path, found) in files.iter().zip(surveyed) {
        if !matches!(found, Found::Current { .. }) {
            paths.push(path);
        }
    }
    paths
}

fn manifest_of(files: &[&str], outcomes: &[Outcome]) -> Manifest {
    let paths = files.iter().map(|&path| path.to_owned());
    let digests = outcomes.iter().map(|outcome| outcome.digest);
    Manifest {
        files: paths.zip(digests).collect(),
    }
}
