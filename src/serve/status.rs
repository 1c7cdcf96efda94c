//! What the building thread and the serving threads tell each other.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;

use crate::support::locking::lock;

/// The pages that were last asked for are taken to be open.
const MOST_OPEN_PAGES: usize = 4;

/// The longest that a build waits for a browser to show a previewed page.
const LONGEST_HEAD_START: Duration = Duration::from_millis(300);

/// Files that a build has rendered ahead of the others, by their paths in the site.
pub type Previews = FxHashMap<String, Vec<u8>>;

pub struct Status {
    state: Mutex<State>,
    /// Signalled whenever the state changes.
    changed: Condvar,
}

struct State {
    outcome: Outcome,
    /// No file is read from the disk meanwhile, since it may be half written.
    is_building: bool,
    previews: Previews,
    /// The latest first.
    open_pages: VecDeque<String>,
    /// The generation that each waiting browser shows.
    waiting: Vec<u64>,
}

/// That of the latest build.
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
        let outcome = Outcome {
            generation: since_epoch.as_millis() as u64,
            folder: folder.to_owned(),
            error: None,
        };
        let state = State {
            outcome,
            is_building: false,
            previews: Previews::default(),
            open_pages: VecDeque::new(),
            waiting: Vec::new(),
        };
        Self {
            state: Mutex::new(state),
            changed: Condvar::new(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn generation(&self) -> u64 {
        self.state().outcome.generation
    }

    pub fn open_pages(&self) -> Vec<String> {
        self.state().open_pages.iter().cloned().collect()
    }

    /// The build lasts until [`Self::succeed`] or [`Self::fail`].
    pub fn start_build(&self) {
        self.state().is_building = true;
    }

    /// Serves `previews` for the rest of the build, and has the browsers reload. The build would
    /// slow them down, so this waits until one shows the new page.
    pub fn preview(&self, previews: Previews, error: Option<String>) {
        let mut state = self.state();
        state.previews = previews;
        state.outcome.error = error;
        state.outcome.generation += 1;
        self.changed.notify_all();
        if !state.waiting.is_empty() {
            let is_unseen = |state: &mut State| !state.waiting.contains(&state.outcome.generation);
            drop(
                self.changed
                    .wait_timeout_while(state, LONGEST_HEAD_START, is_unseen),
            );
        }
    }

    /// Runs `read` once the file at `path` can be had. It gets the file's preview during a build,
    /// and none between builds, when it may read the disk.
    pub fn with_file<T>(&self, path: &str, read: impl FnOnce(&Outcome, Option<&[u8]>) -> T) -> T {
        let mut state = self.state();
        if path.ends_with(".html") {
            state.open_pages.retain(|open| open != path);
            state.open_pages.push_front(path.to_owned());
            state.open_pages.truncate(MOST_OPEN_PAGES);
        }
        let must_wait = |state: &mut State| state.is_building && !state.previews.contains_key(path);
        let state = self
            .changed
            .wait_while(state, must_wait)
            .unwrap_or_else(PoisonError::into_inner);
        read(&state.outcome, state.previews.get(path).map(Vec::as_slice))
    }

    /// Records a build into `folder`. Browsers reload if they would now show something else.
    pub fn succeed(&self, folder: &Path, files_changed: bool, error: Option<String>) {
        let mut state = self.state();
        let previews = std::mem::take(&mut state.previews);
        let is_as_previewed = |(path, bytes): (&String, &Vec<u8>)| is_on_disk(folder, path, bytes);
        let is_stale = if previews.is_empty() {
            files_changed
        } else {
            !previews.iter().all(is_as_previewed)
        };
        let outcome = &mut state.outcome;
        if is_stale || outcome.error != error || outcome.folder != folder {
            outcome.generation += 1;
        }
        outcome.folder = folder.to_owned();
        outcome.error = error;
        state.is_building = false;
        self.changed.notify_all();
    }

    /// Records a failed build. Browsers reload unless they already show this error.
    pub fn fail(&self, error: String) {
        let mut state = self.state();
        let previews = std::mem::take(&mut state.previews);
        if state.outcome.error.as_ref() != Some(&error) || !previews.is_empty() {
            state.outcome.generation += 1;
        }
        state.outcome.error = Some(error);
        state.is_building = false;
        self.changed.notify_all();
    }

    /// Waits until the generation is no longer `seen`, or `timeout` has passed, and returns it.
    pub fn wait_past(&self, seen: u64, timeout: Duration) -> u64 {
        let mut state = self.state();
        state.waiting.push(seen);
        self.changed.notify_all();
        let is_seen = |state: &mut State| state.outcome.generation == seen;
        let waited = self.changed.wait_timeout_while(state, timeout, is_seen);
        let (mut state, _timed_out) = waited.unwrap_or_else(PoisonError::into_inner);
        if let Some(position) = state.waiting.iter().position(|&it| it == seen) {
            state.waiting.swap_remove(position);
        }
        state.outcome.generation
    }
}

/// Whether the site in `folder` has these bytes at `path`.
pub fn is_on_disk(folder: &Path, path: &str, bytes: &[u8]) -> bool {
    std::fs::read(folder.join(path)).is_ok_and(|on_disk| on_disk == bytes)
}
