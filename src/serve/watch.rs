//! Waits until an input may have changed. A needless build costs little, so this errs on that side.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

use crate::config::{Settings, Templates};
use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Severity};

const POLL_INTERVAL: Duration = Duration::from_millis(400);
/// An editor saves in several steps.
const SETTLING: Duration = Duration::from_millis(30);

pub struct Changes {
    /// `None` when polling.
    watcher: Option<RecommendedWatcher>,
    polls: bool,
    /// The watched folders, and the output folder, whose events mean nothing.
    watched: (Vec<PathBuf>, PathBuf),
    sender: Sender<()>,
    events: Receiver<()>,
}

impl Changes {
    pub fn new(polls: bool) -> Self {
        let (sender, events) = mpsc::channel();
        Self {
            watcher: None,
            polls,
            watched: <_>::default(),
            sender,
            events,
        }
    }

    /// Falls back to polling when the system will not watch so many folders.
    pub fn watch(&mut self, settings: &Settings, console: &dyn Console) {
        let wanted = (
            input_folders(settings),
            settings.output.clone().unwrap_or_default(),
        );
        if self.polls || wanted == self.watched {
            return;
        }
        self.watcher = self
            .start(&wanted.0, wanted.1.clone(), settings.config_path.as_deref())
            .map_or_else(
                |cause| {
                    console.report(&Diagnostic::new(
                        Severity::Note,
                        format!("cannot watch for changes ({cause}); polling instead"),
                    ));
                    None
                },
                Some,
            );
        (self.polls, self.watched) = (self.watcher.is_none(), wanted);
    }

    fn start(
        &self,
        folders: &[PathBuf],
        output: PathBuf,
        config: Option<&Path>,
    ) -> notify::Result<RecommendedWatcher> {
        let sender = self.sender.clone();
        let is_input = move |path: &PathBuf| {
            (*path == output || !path.starts_with(&output))
                && !path.iter().any(|step| step == ".git" || step == "EIFGENs")
        };
        let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
            // A build reads every input, so reading must not count as a change.
            if event.is_ok_and(|it| {
                !it.kind.is_access() && (it.need_rescan() || it.paths.iter().any(&is_input))
            }) {
                let _ = sender.send(());
            }
        })?;
        folders
            .iter()
            .try_for_each(|folder| watcher.watch(folder, RecursiveMode::Recursive))?;
        let config_folder = config
            .and_then(Path::parent)
            .filter(|it| !folders.iter().any(|folder| it.starts_with(folder)));
        config_folder.map_or(Ok(()), |folder| {
            watcher.watch(folder, RecursiveMode::NonRecursive)
        })?;
        Ok(watcher)
    }

    /// Polling is just building again: a build that finds nothing changed stops early.
    pub fn wait(&self) {
        if self.polls || self.events.recv().is_err() {
            return std::thread::sleep(POLL_INTERVAL);
        }
        std::thread::sleep(SETTLING);
        self.events.try_iter().for_each(drop);
    }
}

fn input_folders(settings: &Settings) -> Vec<PathBuf> {
    let templates = match &settings.templates {
        Templates::Builtin(folder) => folder.as_deref(),
        Templates::Evolicity(files) => files.main.parent(),
    };
    let others = [&settings.static_dir, &settings.logo, &settings.extra_css]
        .map(Option::as_deref)
        .into_iter()
        .chain([templates]);
    let outside = others
        .flatten()
        .filter(|path| !path.starts_with(&settings.root));
    [settings.root.as_path()]
        .into_iter()
        .chain(outside)
        .map(Path::to_owned)
        .collect()
}
