//! Carries out a plan so that a stop at any moment loses nothing.
//!
//! Before a path is touched, the server's manifest marks it as in doubt. The marks are lifted as
//! the work gets done, and the next run repeats whatever is still marked.

use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::checkpoints::Checkpoints;
use super::stage::{self, Stage};
use crate::support::diagnostic::Diagnostic;
use crate::support::locking::lock;
use crate::sync::connection::client::Client;
use crate::sync::connection::upload::{Upload, open_checked};
use crate::sync::manifest::ServerManifest;
use crate::sync::planning::existing::{self, ExistingFile};
use crate::sync::planning::plan::{NewFolder, Plan, Put, Removal};
use crate::sync::transport::remote::Fault;
use crate::sync::{manifest_file, names};

/// Does all that `plan` says. `manifest` is what the server holds before.
pub fn carry_out(
    plan: &Plan,
    manifest: ServerManifest,
    site_dir: &Path,
    client: &Client,
) -> Result<(), Fault> {
    let deployment = Deployment {
        plan,
        site_dir,
        client,
        checkpoints: Checkpoints::new(manifest, client),
    };
    let files = plan.uploads().count() + plan.deletions().count();
    // A sync that only deletes has no bytes to measure its progress by.
    let bytes = Some(plan.bytes_to_upload()).filter(|&bytes| bytes > 0);
    client.console.begin("Syncing", files as u64, bytes);
    let outcome = deployment.run();
    if outcome.is_err() && deployment.checkpoints.has_unsaved_work() {
        // This only spares the next run some uploads, so the fault to report is still the first
        // one.
        let _ = deployment.checkpoints.save();
    }
    client.console.end();
    outcome
}

/// Does the plan's deletions ahead of their turn, on a server that is too full even to note them in
/// its manifest.
pub fn free_space(plan: &Plan, client: &Client) -> Result<(), Fault> {
    manifest_file::set_aside(client)?;
    remove(&plan.obstacles, client)?;
    remove(&plan.obsolete, client)
}

/// Deletes the files, and then their folders from the inside out.
fn remove(removal: &Removal, client: &Client) -> Result<(), Fault> {
    client.pool.for_each(&removal.files, |path| {
        client.attempt(&format!("delete {path}"), |remote| remote.delete(path))?;
        client.console.detail(&format!("delete {path}"));
        client.console.advance(1, 0);
        Ok(())
    })?;
    for level in names::by_depth(&removal.folders, |folder| folder)
        .iter()
        .rev()
    {
        client.pool.for_each(level, |path| {
            client.attempt(&format!("remove {path}"), |remote| {
                remote.remove_folder(path)
            })
        })?;
    }
    Ok(())
}

struct Deployment<'a, 'host> {
    plan: &'a Plan,
    site_dir: &'a Path,
    client: &'a Client<'host>,
    checkpoints: Checkpoints<'a, 'host>,
}

/// A new folder that is being filled.
struct Filling<'a> {
    stage: Stage<'a>,
    files_to_go: AtomicUsize,
}

impl Deployment<'_, '_> {
    fn run(&self) -> Result<(), Fault> {
        let plan = self.plan;
        self.delete_strays()?;
        self.checkpoints.announce(plan)?;
        if plan.obstacles.paths().next().is_some() {
            remove(&plan.obstacles, self.client)?;
            self.keep_remaining_obstacles()?;
            self.checkpoints.forget(&plan.obstacles);
            self.checkpoints.save()?;
        }

        self.upload_each(&plan.assets)?;
        for level in names::by_depth(&plan.new_folders, |folder| &folder.path) {
            self.add_folders(&level)?;
        }
        self.upload_each(&plan.new_pages)?;
        self.upload_each(&plan.live_pages)?;

        remove(&plan.obsolete, self.client)?;
        self.upload_case_clashes_again()?;
        // The entries go last, since they are the only record of the folders that had to be
        // removed.
        self.checkpoints.forget(&plan.obsolete);
        self.checkpoints.save()
    }

    fn delete_strays(&self) -> Result<(), Fault> {
        let client = self.client;
        client.pool.for_each(&self.plan.stray_files, |path| {
            client.attempt(&format!("delete {path}"), |remote| remote.delete(path))
        })?;
        client.pool.for_each(&self.plan.stray_folders, |path| {
            client.attempt(&format!("remove {path}"), |remote| {
                stage::discard(remote, path)
            })
        })
    }

    /// Moves aside each folder that stays where the site needs a file, because somebody else has
    /// put something in it.
    fn keep_remaining_obstacles(&self) -> Result<(), Fault> {
        for folder in &self.plan.obstacles.folders {
            if !self.plan.uploads().any(|put| put.path == *folder) {
                continue;
            }
            self.client.attempt(&format!("keep {folder}"), |remote| {
                if !remote.has_name(folder)? {
                    return Ok(());
                }
                let kept = existing::free_kept_name(remote, folder)?;
                let warning = existing::warning([(folder, &kept)]);
                self.client.console.advise(&Diagnostic::warning(warning));
                remote.rename(folder, &kept)
            })?;
        }
        Ok(())
    }

    /// Uploads files into folders that exist.
    fn upload_each(&self, puts: &[Put]) -> Result<(), Fault> {
        self.client.pool.for_each(puts, |put| {
            self.upload(put)?;
            self.count_as_sent(put);
            self.settle(std::slice::from_ref(put))
        })
    }

    fn upload(&self, put: &Put) -> Result<(), Fault> {
        let Put { path, digest, .. } = put;
        let temporary = names::temporary(path, *digest);
        let file = open_checked(&self.site_dir.join(path), *digest)?;
        let kept = self.plan.kept.get(path).map(String::as_str);
        let mut upload =
            Upload::new(path, &temporary, digest.length, file).keeping_old_file_as(kept);
        self.client.attempt(&format!("upload {path}"), |remote| {
            upload.send(remote, self.client)
        })
    }

    fn upload_case_clashes_again(&self) -> Result<(), Fault> {
        let clashes: Vec<&Put> = self
            .plan
            .uploads()
            .filter(|put| put.has_case_clash)
            .collect();
        self.client.pool.for_each(&clashes, |put| {
            self.upload(put)?;
            self.checkpoints.settle(put);
            Ok(())
        })
    }

    /// Makes and fills folders whose parents exist. All connections share the files of each folder,
    /// and the one that stores the last file publishes it.
    fn add_folders(&self, folders: &[&NewFolder]) -> Result<(), Fault> {
        let client = self.client;
        let fillings = Mutex::new(Vec::new());
        client.pool.for_each(folders, |folder| {
            self.clear_place_of(folder)?;
            if folder.files.is_empty() {
                return client.attempt(&format!("create {}", folder.path), |remote| {
                    remote.make_folder(&folder.path)
                });
            }
            let stage = Stage::open(folder, client)?;
            lock(&fillings).push(Filling {
                stage,
                files_to_go: AtomicUsize::new(folder.files.len()),
            });
            Ok(())
        })?;

        let fillings = lock(&fillings);
        let mut files = Vec::new();
        for filling in fillings.iter() {
            files.extend(filling.stage.folder.files.iter().map(|put| (filling, put)));
        }
        client.pool.for_each(&files, |&(filling, put)| {
            filling.stage.store(put, self.site_dir, client)?;
            self.count_as_sent(put);
            let files_to_go = filling.files_to_go.fetch_sub(1, Ordering::SeqCst) - 1;
            if files_to_go == 0 {
                self.publish(&filling.stage)?;
            }
            Ok(())
        })
    }

    /// Moves aside somebody else's file that has the name of `folder`.
    fn clear_place_of(&self, folder: &NewFolder) -> Result<(), Fault> {
        let Some(kept) = self.plan.kept.get(&folder.path) else {
            return Ok(());
        };
        self.client
            .attempt(&format!("keep {}", folder.path), |remote| {
                if !remote.has_name(kept)? {
                    remote.rename(&folder.path, kept)?;
                }
                Ok(())
            })
    }

    fn publish(&self, stage: &Stage) -> Result<(), Fault> {
        let folder = stage.folder;
        stage.check(self.site_dir, self.client)?;
        if !stage.publish(self.client)? {
            let action = format!("create {}", folder.path);
            self.client
                .attempt(&action, |remote| remote.make_folder(&folder.path))?;
            for put in &folder.files {
                self.move_out(stage, put)?;
            }
            self.client
                .attempt(&action, |remote| stage::discard(remote, &folder.stage))?;
        }
        self.settle(&folder.files)
    }

    /// Moves one file from a stage that could not be renamed. The folder may have been there all
    /// along, unlisted, so the file's place has yet to be looked at.
    fn move_out(&self, stage: &Stage, put: &Put) -> Result<(), Fault> {
        let Put { path, digest, .. } = put;
        let action = format!("upload {path}");
        let kept = self.client.attempt(&action, |remote| {
            match existing::inspect(remote, path, digest.length, None)? {
                ExistingFile::Nobody
                | ExistingFile::Read {
                    is_generated: true, ..
                } => Ok(None),
                ExistingFile::Read { digest: found, .. } if found == *digest => Ok(None),
                _ => existing::free_kept_name(remote, path).map(Some),
            }
        })?;
        if let Some(kept) = &kept {
            self.client
                .console
                .advise(&Diagnostic::warning(existing::warning([(path, kept)])));
        }
        let temporary = stage.path_of(put);
        let file = open_checked(&self.site_dir.join(path), *digest)?;
        let mut upload = Upload::new(path, &temporary, digest.length, file)
            .already_stored()
            .keeping_old_file_as(kept.as_deref());
        self.client
            .attempt(&action, |remote| upload.send(remote, self.client))
    }

    fn count_as_sent(&self, put: &Put) {
        self.client.console.detail(&format!("upload {}", put.path));
        self.client.console.advance(1, put.digest.length);
    }

    /// Notes files that are in place. One with a case clash stays in doubt until its second upload.
    fn settle(&self, puts: &[Put]) -> Result<(), Fault> {
        for put in puts.iter().filter(|put| !put.has_case_clash) {
            self.checkpoints.settle(put);
        }
        self.checkpoints.save_if_due()
    }
}
