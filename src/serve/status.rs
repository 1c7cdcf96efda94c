//! What the building thread tells the serving threads.

use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError, RwLock};
use std::time::{Duration, SystemTime};

pub struct Status {
    latest: Mutex<Outcome>,
    changed: Condvar,
    /// Held for writing during a build, so that no half-written file is served.
    files: RwLock<()>,
}

#[derive(Clone)]
pub struct Outcome {
    /// Rises whenever a browser should reload.
    pub generation: u64,
    pub folder: PathBuf,
    pub error: Option<String>,
}

impl Status {
    pub fn new(folder: &Path) -> Self {
        // From the clock, so that a page left open across a restart reloads too.
        let generation = SystemTime::UNIX_EPOCH
            .elapsed()
            .map_or(0, |since| since.as_millis() as u64);
        let latest = Mutex::new(Outcome {
            generation,
            folder: folder.to_owned(),
            error: None,
        });
        Self {
            latest,
            changed: Condvar::new(),
            files: RwLock::new(()),
        }
    }

    fn lock(&self) -> MutexGuard<'_, Outcome> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn while_building<T>(&self, build: impl FnOnce() -> T) -> T {
        let _exclusive = self.files.write();
        build()
    }

    pub fn between_builds<T>(&self, read: impl FnOnce(Outcome) -> T) -> T {
        let _shared = self.files.read();
        let outcome = self.lock().clone();
        read(outcome)
    }

    pub fn succeed(&self, folder: &Path, has_changed: bool) {
        let mut latest = self.lock();
        latest.generation +=
            u64::from(has_changed || latest.error.is_some() || latest.folder != folder);
        (latest.folder, latest.error) = (folder.to_owned(), None);
        self.changed.notify_all();
    }

    pub fn fail(&self, error: String) {
        let mut latest = self.lock();
        latest.generation += u64::from(latest.error.as_ref() != Some(&error));
        latest.error = Some(error);
        self.changed.notify_all();
    }

    /// The generation, once it is not `seen` or `longest` has passed.
    pub fn wait_past(&self, seen: u64, longest: Duration) -> u64 {
        let waited = self
            .changed
            .wait_timeout_while(self.lock(), longest, |latest| latest.generation == seen);
        waited.unwrap_or_else(PoisonError::into_inner).0.generation
    }
}
