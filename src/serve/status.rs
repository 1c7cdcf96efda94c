//! What the building thread tells the serving threads.

use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, RwLock};
use std::time::{Duration, SystemTime};

use crate::support::locking::lock;

/// The outcome of the latest build, shared between threads.
pub struct Status {
    latest: Mutex<Outcome>,
    /// Signalled after each build.
    changed: Condvar,
    /// Held for writing during a build, so that no half-written file is served.
    files: RwLock<()>,
}

#[derive(Clone)]
pub struct Outcome {
    /// Rises whenever a browser should reload.
    pub generation: u64,
    /// Where the site is.
    pub folder: PathBuf,
    /// Why the build failed, or which classes it could not read.
    pub error: Option<String>,
}

impl Status {
    pub fn new(folder: &Path) -> Self {
        // Starting from the clock makes a page that was left open across a restart reload too.
        let since_epoch = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let first = Outcome {
            generation: since_epoch.as_millis() as u64,
            folder: folder.to_owned(),
            error: None,
        };
        Self {
            latest: Mutex::new(first),
            changed: Condvar::new(),
            files: RwLock::new(()),
        }
    }

    fn latest(&self) -> MutexGuard<'_, Outcome> {
        lock(&self.latest)
    }

    pub fn generation(&self) -> u64 {
        self.latest().generation
    }

    /// Runs `build` while no file is being served.
    pub fn while_building<T>(&self, build: impl FnOnce() -> T) -> T {
        let _exclusive = self.files.write();
        build()
    }

    /// Runs `read` on the latest outcome while no build is under way.
    pub fn between_builds<T>(&self, read: impl FnOnce(Outcome) -> T) -> T {
        let _shared = self.files.read();
        let outcome = self.latest().clone();
        read(outcome)
    }

    /// Records a build into `folder`. Browsers reload if they would now show something else.
    pub fn succeed(&self, folder: &Path, files_changed: bool, error: Option<String>) {
        let mut latest = self.latest();
        if files_changed || latest.error != error || latest.folder != folder {
            latest.generation += 1;
        }
        latest.folder = folder.to_owned();
        latest.error = error;
        self.changed.notify_all();
    }

    /// Records a failed build. Browsers reload unless they already show this error.
    pub fn fail(&self, error: String) {
        let mut latest = self.latest();
        if latest.error.as_ref() != Some(&error) {
            latest.generation += 1;
        }
        latest.error = Some(error);
        self.changed.notify_all();
    }

    /// Waits until the generation is no longer `seen`, or `timeout` has passed, and returns it.
    pub fn wait_past(&self, seen: u64, timeout: Duration) -> u64 {
        let (latest, _timed_out) = self
            .changed
            .wait_timeout_while(self.latest(), timeout, |latest| latest.generation == seen)
            .unwrap_or_else(PoisonError::into_inner);
        latest.generation
    }
}
