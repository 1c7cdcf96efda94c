//! The manifest while a sync changes it, and when to save it.

use std::sync::Mutex;

use crate::support::locking::lock;
use crate::sync::connection::client::Client;
use crate::sync::manifest::{ServerFile, ServerManifest};
use crate::sync::manifest_file;
use crate::sync::planning::plan::{Plan, Put, Removal};
use crate::sync::transport::remote::Fault;

/// What the round trips of one upload cost, in bytes that could have been sent instead.
const UPLOAD_OVERHEAD: u64 = 16 * 1024;
/// Progress is saved whenever the unsaved work has cost this many times as much as a save.
const WORK_PER_SAVE: u64 = 10;

pub struct Checkpoints<'a, 'host> {
    client: &'a Client<'host>,
    state: Mutex<Unsaved>,
    /// Held by the one worker that is saving the manifest.
    saving: Mutex<()>,
}

struct Unsaved {
    manifest: ServerManifest,
    /// This and the cost of a save are in bytes, with [`UPLOAD_OVERHEAD`] added for each file.
    unsaved_work: u64,
    save_cost: u64,
}

impl<'a, 'host> Checkpoints<'a, 'host> {
    pub fn new(manifest: ServerManifest, client: &'a Client<'host>) -> Self {
        let state = Unsaved {
            manifest,
            unsaved_work: 0,
            save_cost: 0,
        };
        Self {
            client,
            state: Mutex::new(state),
            saving: Mutex::new(()),
        }
    }

    /// Marks each path of the plan as in doubt, on the server.
    pub fn announce(&self, plan: &Plan) -> Result<(), Fault> {
        let mut state = lock(&self.state);
        for put in plan.uploads() {
            state.manifest.announce(&put.path, put.digest);
        }
        for path in plan.deletions() {
            let digest = state.manifest.files[path].digest;
            state.manifest.announce(path, digest);
        }
        drop(state);
        self.save()
    }

    /// Lifts the doubt from an uploaded file.
    pub fn settle(&self, put: &Put) {
        let mut state = lock(&self.state);
        state
            .manifest
            .files
            .insert(put.path.clone(), ServerFile::stored(put.digest));
        state.unsaved_work += put.digest.length + UPLOAD_OVERHEAD;
    }

    /// Drops the entries of deleted files.
    pub fn forget(&self, removal: &Removal) {
        let mut state = lock(&self.state);
        for path in removal.paths() {
            state.manifest.files.remove(path);
        }
    }

    pub fn has_unsaved_work(&self) -> bool {
        lock(&self.state).unsaved_work > 0
    }

    /// Saves the manifest when enough work is at stake, unless another worker is at it.
    pub fn save_if_due(&self) -> Result<(), Fault> {
        let state = lock(&self.state);
        let is_due = state.unsaved_work >= WORK_PER_SAVE * state.save_cost;
        drop(state);
        if !is_due {
            return Ok(());
        }
        let Ok(_saving) = self.saving.try_lock() else {
            return Ok(());
        };
        self.save()
    }

    pub fn save(&self) -> Result<(), Fault> {
        let mut state = lock(&self.state);
        let text = state.manifest.to_text();
        let saved_work = state.unsaved_work;
        state.save_cost = text.len() as u64 + UPLOAD_OVERHEAD;
        drop(state);
        manifest_file::save(self.client, &text)?;
        lock(&self.state).unsaved_work -= saved_work;
        Ok(())
    }
}
