//! Waits until an input may have changed. A needless build costs little, so this errs on that side.
//!
//! Events cannot cover every input. An ECF may lead to classes anywhere, and a watch dies with the
//! file or folder that it is on. So a slow timer runs beside them.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::config::{Settings, Templates};
use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Severity};

const POLL_INTERVAL: Duration = Duration::from_millis(400);
/// An editor saves in several steps, so a build waits this long after the first.
const SETTLING_TIME: Duration = Duration::from_millis(15);
/// The shortest time between two builds that no event asked for.
const SHORTEST_RECHECK: Duration = Duration::from_secs(1);
/// Such builds take at most one part in this many of the time.
const IDLE_TIME_PER_BUILD_TIME: u32 = 20;

/// Why it is time to build.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wake {
    Event,
    Timer,
}

/// Learns of changes to the inputs from the system's events, and assumes them on a timer.
pub struct InputWatcher {
    /// Sends events for as long as it is kept. `None` when polling.
    system_watcher: Option<RecommendedWatcher>,
    polls: bool,
    watched: Places,
    /// How long to wait for an event before building without one.
    recheck_after: Duration,
    change_sender: Sender<()>,
    changes: Receiver<()>,
}

/// Where changes count, and where they do not.
#[derive(Default, PartialEq)]
struct Places {
    /// Each is watched with all that is below it.
    inputs: Vec<PathBuf>,
    /// The build's own writes here are no change.
    output: PathBuf,
}

impl InputWatcher {
    /// It watches nothing until [`Self::watch`] is called.
    pub fn new(polls: bool) -> Self {
        let (change_sender, changes) = mpsc::channel();
        Self {
            system_watcher: None,
            polls,
            watched: Places::default(),
            recheck_after: SHORTEST_RECHECK,
            change_sender,
            changes,
        }
    }

    /// Watches the inputs of `settings`, in place of any earlier ones. Falls back to polling when
    /// the system will not watch so many folders.
    pub fn watch(&mut self, settings: &Settings, console: &dyn Console) {
        let places = Places {
            inputs: input_paths(settings),
            output: settings.output.clone().unwrap_or_default(),
        };
        if self.polls || places == self.watched {
            return;
        }
        match self.start(&places, settings.config_path.as_deref()) {
            Ok(watcher) => self.system_watcher = Some(watcher),
            // An input has just gone. The timer covers that, and the next call tries again.
            Err(_) if places.inputs.iter().any(|input| !input.exists()) => return,
            Err(cause) => {
                let message = format!("cannot watch for changes ({cause}); polling instead");
                console.report(&Diagnostic::new(Severity::Note, message));
                self.system_watcher = None;
                self.polls = true;
            }
        }
        self.watched = places;
    }

    /// Asks the system for the events in `places`, and in the folder of the `config` file.
    fn start(&self, places: &Places, config: Option<&Path>) -> notify::Result<RecommendedWatcher> {
        let sender = self.change_sender.clone();
        let output = places.output.clone();
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            if event.is_ok_and(|event| is_change(&event, &output)) {
                // This fails only when the program is ending.
                let _ = sender.send(());
            }
        })?;
        for input in &places.inputs {
            watcher.watch(input, RecursiveMode::Recursive)?;
        }
        if let Some(folder) = config.and_then(Path::parent) {
            let is_watched = places.inputs.iter().any(|input| folder.starts_with(input));
            if !is_watched {
                watcher.watch(folder, RecursiveMode::NonRecursive)?;
            }
        }
        Ok(watcher)
    }

    /// Returns when it is time to build again. A build that finds nothing changed stops early.
    pub fn wait(&self) -> Wake {
        if self.polls {
            thread::sleep(POLL_INTERVAL);
            return Wake::Timer;
        }
        if self.changes.recv_timeout(self.recheck_after).is_err() {
            return Wake::Timer;
        }
        thread::sleep(SETTLING_TIME);
        // One build serves all the changes that have come in by now.
        self.changes.try_iter().for_each(drop);
        Wake::Event
    }

    /// Slows the timer to suit a build that found no change, and took `build_time`.
    pub fn found_nothing_in(&mut self, build_time: Duration) {
        self.recheck_after = SHORTEST_RECHECK.max(build_time * IDLE_TIME_PER_BUILD_TIME);
    }

    /// Has the next [`Self::watch`] start afresh, since a change came without an event.
    pub fn missed_a_change(&mut self) {
        self.watched = Places::default();
    }
}

/// Whether `event` may mean that an input has changed.
fn is_change(event: &Event, output: &Path) -> bool {
    // A build reads every input, so reading must not count as a change.
    if event.kind.is_access() {
        return false;
    }
    event.need_rescan() || event.paths.iter().any(|path| may_be_input(path, output))
}

/// What Git, the compiler and this tool write is no input. The output folder itself counts, so
/// that the site is built again when somebody deletes it.
fn may_be_input(path: &Path, output: &Path) -> bool {
    let is_below_output = path != output && path.starts_with(output);
    let is_in_tool_folder = path.iter().any(|step| step == ".git" || step == "EIFGENs");
    !is_below_output && !is_in_tool_folder
}

/// The root, and each file or folder outside it that the config names.
fn input_paths(settings: &Settings) -> Vec<PathBuf> {
    let templates = match &settings.templates {
        Templates::Builtin(folder) => folder.as_deref(),
        Templates::Evolicity(files) => files.main.parent(),
    };
    let named = [
        settings.static_dir.as_deref(),
        settings.logo.as_deref(),
        settings.extra_css.as_deref(),
        templates,
    ];
    let mut inputs = vec![settings.root.clone()];
    for path in named.into_iter().flatten() {
        if !path.starts_with(&settings.root) {
            inputs.push(path.to_owned());
        }
    }
    inputs
}
