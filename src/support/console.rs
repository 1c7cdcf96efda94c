//! What the stages need from a terminal, without knowing whether there is one.

use std::path::Path;
use std::time::Instant;

use crate::support::diagnostic::Diagnostic;

/// Where a stage shows its progress, and asks its questions.
pub trait Console: Sync {
    /// Starts a progress bar. Its length stands for `bytes` if they are given, or else for `files`.
    fn begin(&self, label: &str, files: u64, bytes: Option<u64>);
    /// Moves the progress bar on by this much.
    fn advance(&self, files: u64, bytes: u64);
    /// Removes the progress bar.
    fn end(&self);
    /// Shows a diagnostic at once. This is for what cannot wait until a stage returns, such as the
    /// reason for a pause.
    fn report(&self, diagnostic: &Diagnostic);
    /// Like `report`, for a warning that must not fail a `--strict` run: it is about the server,
    /// and no change to the repository would prevent it.
    fn advise(&self, diagnostic: &Diagnostic);
    /// One line of a command's result.
    fn print(&self, line: &str);
    /// One line that only `--verbose` shows.
    fn detail(&self, line: &str);
    /// Asks the user. `None` at once when no terminal is attached.
    fn ask(&self, prompt: &str) -> Option<String>;
    /// Like `ask`, without echo.
    fn ask_secret(&self, prompt: &str) -> Option<String>;
}

/// What stdout leads to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Screen {
    /// A file or a pipe.
    None,
    Monochrome,
    Colour,
}

/// What whole commands need beyond a [`Console`].
pub trait Reporter: Console {
    fn screen(&self) -> Screen;
    /// Like `print`, with no line end added.
    fn print_exactly(&self, text: &str);
    /// How many warnings have been reported so far.
    fn warnings_reported(&self) -> usize;
    /// Adds a key to the JSON document of `--format json`.
    fn attach(&self, key: &str, value: serde_json::Value);
    /// A path as the user would write it.
    fn shown(&self, path: &Path) -> String;
    /// Reports diagnostics that are sorted. On a terminal, a flood of them is summed up.
    fn report_in_order(&self, diagnostics: &[Diagnostic]);

    /// Reports each diagnostic once, in the order of files and lines, whatever order the threads
    /// found them in.
    fn report_all(&self, mut diagnostics: Vec<Diagnostic>) {
        diagnostics.sort();
        diagnostics.dedup();
        self.report_in_order(&diagnostics);
    }
}

/// Times the stages of a build, for `--verbose` and the benchmark.
pub struct Stages<'a> {
    console: &'a dyn Console,
    stage_start: Instant,
}

impl<'a> Stages<'a> {
    pub fn start(console: &'a dyn Console) -> Self {
        Self {
            console,
            stage_start: Instant::now(),
        }
    }

    /// Ends the stage called `stage`, shows its time, and starts the next.
    pub fn done(&mut self, stage: &str) {
        let milliseconds = self.stage_start.elapsed().as_secs_f64() * 1000.0;
        self.stage_start = Instant::now();
        let line = format!("stage {stage}: {milliseconds:.1} ms");
        self.console.detail(&line);
    }
}
