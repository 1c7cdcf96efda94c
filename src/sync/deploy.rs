//! Carries out a plan so that a stop at any moment loses nothing.
//!
//! Before a path is touched, the server's ledger marks it as in doubt. The marks are lifted as the work gets done, and
//! the next run repeats whatever is still marked.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Mutex;

use super::ledger::{Entry, Ledger, State, temporary_path};
use super::ledger_file;
use super::plan::{Plan, Put, Removal};
use super::pool::{Pool, lock};
use super::remote::{Fault, Remote};
use super::upload::{Upload, open_checked};
use crate::output::manifest::Manifest;
use crate::support::console::Console;

/// What the round trips of one upload cost, in bytes that could have been sent instead.
const UPLOAD_OVERHEAD: u64 = 16 * 1024;
/// Progress is saved whenever the unsaved work has cost this many times as much as a save.
const WORK_PER_SAVE: u64 = 10;

/// Puts in doubt each file that the site keeps and that the server lacks or holds at another size.
pub fn verify(
    ledger: &mut Ledger,
    site: &Manifest,
    pool: &Pool,
    console: &dyn Console,
) -> Result<(), Fault> {
    let kept: Vec<_> = site
        .files
        .iter()
        .filter(|&(path, &digest)| ledger.files.get(path) == Some(&Entry::stored(digest)))
        .collect();
    let ledger = Mutex::new(ledger);
    console.begin("Verifying", kept.len() as u64, 0);
    let outcome = pool.for_each(&kept, |&(path, &digest)| {
        if pool.attempt(&format!("verify {path}"), |remote| remote.size(path))?
            != Some(digest.length)
        {
            console.detail(&format!("missing or of another size: {path}"));
            lock(&ledger).announce(path, digest);
        }
        console.advance(1, 0);
        Ok(())
    });
    console.end();
    outcome
}

/// Does all that `plan` says. `ledger` is what the server holds before.
pub fn carry_out(
    plan: &Plan,
    ledger: Ledger,
    site_dir: &Path,
    pool: &Pool,
    console: &dyn Console,
) -> Result<(), Fault> {
    let progress = Mutex::new(Progress {
        ledger,
        unsaved_work: 0,
        save_cost: 0,
    });
    let deployment = Deployment {
        site_dir,
        pool,
        console,
        progress,
        saving: Mutex::new(()),
    };
    let files = plan.uploads().count() + plan.deletions().count();
    console.begin(
        "Syncing",
        files as u64,
        plan.uploads()
            .map(|put| put.digest.length)
            .fold(0, u64::saturating_add),
    );
    let outcome = deployment.run(plan);
    if outcome.is_err() && lock(&deployment.progress).unsaved_work > 0 {
        // Only spares the next run some uploads, so the fault to report is still the first one.
        let _ = deployment.save();
    }
    console.end();
    outcome
}

struct Deployment<'a, 'host> {
    site_dir: &'a Path,
    pool: &'a Pool<'host>,
    console: &'a dyn Console,
    progress: Mutex<Progress>,
    /// Held by the one worker that is saving the ledger.
    saving: Mutex<()>,
}

struct Progress {
    ledger: Ledger,
    unsaved_work: u64,
    save_cost: u64,
}

impl Deployment<'_, '_> {
    fn run(&self, plan: &Plan) -> Result<(), Fault> {
        // First, because the announcement overwrites the entries that their names follow from.
        self.pool.for_each(&plan.strays, |path| {
            self.step("delete", path, |remote| remote.delete(path))
        })?;
        self.announce(plan)?;

        if !plan.obstacles.files.is_empty() {
            self.delete_files(&plan.obstacles)?;
            self.forget(&plan.obstacles)?;
            self.save()?;
        }
        for level in by_depth(&plan.new_folders) {
            self.pool.for_each(&level, |path| {
                self.step("create", path, |remote| remote.make_folder(path))
            })?;
        }
        for wave in &plan.waves {
            self.pool.for_each(wave, |put| {
                self.upload(put)?;
                self.console.detail(&format!("upload {}", put.path));
                self.console.advance(1, put.digest.length);
                if put.has_twin {
                    Ok(())
                } else {
                    self.settle(put)
                }
            })?;
        }
        self.delete_files(&plan.obsolete)?;
        let twins: Vec<_> = plan.uploads().filter(|put| put.has_twin).collect();
        self.pool.for_each(&twins, |put| {
            self.upload(put).and_then(|()| self.settle(put))
        })?;
        self.forget(&plan.obsolete)?;
        self.save()
    }

    /// Marks each path of the plan as in doubt, on the server.
    fn announce(&self, plan: &Plan) -> Result<(), Fault> {
        let mut progress = lock(&self.progress);
        for put in plan.uploads() {
            progress.ledger.announce(&put.path, put.digest);
        }
        for (path, entry) in plan.deletions() {
            progress.ledger.announce(path, entry.digest);
        }
        drop(progress);
        self.save()
    }

    fn upload(&self, Put { path, digest, .. }: &Put) -> Result<(), Fault> {
        let temporary = temporary_path(path, *digest);
        let file = open_checked(&self.site_dir.join(path), *digest)?;
        let mut upload = Upload::new(path, &temporary, digest.length, file);
        self.step("upload", path, |remote| upload.send(remote))
    }

    /// Lifts the doubt from an uploaded file, and saves the ledger when enough work is at stake.
    fn settle(&self, put: &Put) -> Result<(), Fault> {
        let mut progress = lock(&self.progress);
        progress
            .ledger
            .files
            .insert(put.path.clone(), Entry::stored(put.digest));
        progress.unsaved_work += put.digest.length + UPLOAD_OVERHEAD;
        let is_due = progress.unsaved_work >= WORK_PER_SAVE * progress.save_cost;
        drop(progress);
        if is_due && let Ok(_turn) = self.saving.try_lock() {
            self.save()?;
        }
        Ok(())
    }

    fn delete_files(&self, removal: &Removal) -> Result<(), Fault> {
        self.pool.for_each(&removal.files, |(path, entry)| {
            self.step("delete", path, |remote| {
                let is_ours =
                    entry.state != State::Adding || remote.size(path)? == Some(entry.digest.length);
                if is_ours { remote.delete(path) } else { Ok(()) }
            })?;
            self.console.detail(&format!("delete {path}"));
            self.console.advance(1, 0);
            Ok(())
        })
    }

    /// Removes the folders of deleted files before their entries, which are the only record of those folders.
    fn forget(&self, removal: &Removal) -> Result<(), Fault> {
        for level in by_depth(&removal.folders).rev() {
            self.pool.for_each(&level, |path| {
                self.step("remove", path, |remote| remote.remove_folder(path))
            })?;
        }
        let mut progress = lock(&self.progress);
        for (path, _) in &removal.files {
            progress.ledger.files.remove(path);
        }
        Ok(())
    }

    fn save(&self) -> Result<(), Fault> {
        let mut progress = lock(&self.progress);
        let text = progress.ledger.to_text();
        let saved_work = progress.unsaved_work;
        progress.save_cost = text.len() as u64 + UPLOAD_OVERHEAD;
        drop(progress);
        ledger_file::save(self.pool, &text)?;
        lock(&self.progress).unsaved_work -= saved_work;
        Ok(())
    }

    fn step(
        &self,
        verb: &str,
        path: &str,
        step: impl FnMut(&mut dyn Remote) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.pool.attempt(&format!("{verb} {path}"), step)
    }
}

/// Groups folders so that none is handled at the same time as its parent, outermost first.
fn by_depth(folders: &[String]) -> impl DoubleEndedIterator<Item = Vec<&str>> {
    let mut levels = BTreeMap::<usize, Vec<&str>>::new();
    for folder in folders {
        levels
            .entry(folder.matches('/').count())
            .or_default()
            .push(folder);
    }
    levels.into_values()
}
