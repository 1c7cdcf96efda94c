//! The only code that prints: results, diagnostics in their three formats, progress and prompts.

use std::io::{self, BufRead, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::{ProgressBar, ProgressStyle};
use serde_json::{Value, json};

use super::args::Format;
use crate::support::console::{Console, Reporter};
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::paths;

pub struct Terminal {
    format: Format,
    is_verbose: bool,
    /// For `check`, diagnostics in a format for machines are the result, and so go to stdout.
    diagnostics_are_results: bool,
    working_folder: PathBuf,
    shows_progress: bool,
    warnings: AtomicUsize,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    progress: Option<Progress>,
    /// JSON is printed as one document at the end.
    json_diagnostics: Vec<Value>,
    json_extras: serde_json::Map<String, Value>,
    output_error: Option<io::Error>,
}

struct Progress {
    bar: ProgressBar,
    files_done: u64,
    files: u64,
    counts_bytes: bool,
}

impl Terminal {
    pub fn new(format: Format, is_verbose: bool, diagnostics_are_results: bool) -> Self {
        Self {
            format,
            is_verbose,
            diagnostics_are_results: diagnostics_are_results && format != Format::Text,
            working_folder: std::env::current_dir().unwrap_or_default(),
            shows_progress: format == Format::Text && io::stderr().is_terminal(),
            warnings: AtomicUsize::new(0),
            state: Mutex::default(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns whether every result could be written. A reader that left early, as `head` does, is no failure.
    pub fn finish(&self) -> bool {
        let (diagnostics, extras) = {
            let mut state = self.state();
            (
                std::mem::take(&mut state.json_diagnostics),
                std::mem::take(&mut state.json_extras),
            )
        };
        if self.format == Format::Json {
            let mut document = json!({ "format": 1, "diagnostics": diagnostics });
            extras
                .into_iter()
                .for_each(|(key, value)| document[key] = value);
            self.write_diagnostic_line(&document.to_string());
        }
        let error = self
            .state()
            .output_error
            .take()
            .filter(|error| error.kind() != ErrorKind::BrokenPipe);
        error
            .inspect(|cause| self.write_error(&format!("error: cannot write to stdout: {cause}")))
            .is_none()
    }

    fn write_diagnostic_line(&self, line: &str) {
        if self.diagnostics_are_results {
            self.write_result(line)
        } else {
            self.write_error(line)
        }
    }

    fn write_result(&self, line: &str) {
        let mut state = self.state();
        let write = || writeln!(io::stdout().lock(), "{line}");
        let written = state
            .progress
            .as_ref()
            .map_or_else(write, |progress| progress.bar.suspend(write));
        state.output_error = state.output_error.take().or(written.err());
    }

    fn write_error(&self, line: &str) {
        // One write, since stderr has no buffer. If it fails there is nowhere left to say so.
        let write = || drop(io::stderr().write_all(format!("{line}\n").as_bytes()));
        self.state()
            .progress
            .as_ref()
            .map_or_else(write, |progress| progress.bar.suspend(write));
    }

    fn is_attended() -> bool {
        io::stdin().is_terminal() && io::stderr().is_terminal()
    }
}

impl Console for Terminal {
    fn begin(&self, label: &str, files: u64, bytes: u64) {
        let template = if bytes > 0 {
            "{prefix} [{bar:30}] {msg}, {bytes}/{total_bytes}"
        } else {
            "{prefix} [{bar:30}] {msg}"
        };
        let style = ProgressStyle::with_template(template)
            .ok()
            .filter(|_| self.shows_progress && files > 0);
        self.state().progress = style.map(|style| {
            let bar = ProgressBar::new(if bytes > 0 { bytes } else { files })
                .with_style(style.progress_chars("=> "));
            Progress {
                bar: bar.with_prefix(label.to_owned()),
                files_done: 0,
                files,
                counts_bytes: bytes > 0,
            }
        });
    }

    fn advance(&self, files: u64, bytes: u64) {
        if self.shows_progress
            && let Some(progress) = &mut self.state().progress
        {
            progress.files_done += files;
            progress
                .bar
                .set_message(format!("{}/{} files", progress.files_done, progress.files));
            progress
                .bar
                .inc(if progress.counts_bytes { bytes } else { files });
        }
    }

    fn end(&self) {
        self.state()
            .progress
            .take()
            .inspect(|progress| progress.bar.finish_and_clear());
    }

    fn report(&self, diagnostic: &Diagnostic) {
        self.warnings.fetch_add(
            usize::from(diagnostic.severity == Severity::Warning),
            Relaxed,
        );
        let path = diagnostic.path.as_deref().map(|path| self.shown(path));
        match self.format {
            Format::Text => {
                let shown = Diagnostic {
                    path: path.map(Into::into),
                    ..diagnostic.clone()
                };
                self.write_error(&printable(&shown.to_string()));
            }
            Format::Github => self.write_diagnostic_line(&annotation(diagnostic, path)),
            Format::Json => self.state().json_diagnostics.push(json!({
                "severity": diagnostic.severity,
                "path": path,
                "line": diagnostic.position.map(|at| at.line),
                "column": diagnostic.position.map(|at| at.column),
                "kind": diagnostic.link.as_ref().map(|(fault, _)| fault),
                "target": diagnostic.link.as_ref().map(|(_, target)| target),
                "message": diagnostic.message,
            })),
        }
    }

    fn print(&self, line: &str) {
        if !(self.diagnostics_are_results && self.format == Format::Json) {
            self.write_result(line);
        }
    }

    fn detail(&self, line: &str) {
        if self.is_verbose && self.format != Format::Json {
            self.write_error(&printable(line));
        }
    }

    fn ask(&self, prompt: &str) -> Option<String> {
        Self::is_attended().then(|| io::stderr().write_all(prompt.as_bytes()).ok())??;
        io::stdin().lock().lines().next()?.ok()
    }

    fn ask_secret(&self, prompt: &str) -> Option<String> {
        Self::is_attended().then(|| rpassword::prompt_password(prompt).ok())?
    }
}

impl Reporter for Terminal {
    fn warnings_reported(&self) -> usize {
        self.warnings.load(Relaxed)
    }

    fn attach(&self, key: &str, value: Value) {
        self.state().json_extras.insert(key.to_owned(), value);
    }

    fn shown(&self, path: &Path) -> String {
        match paths::below(&self.working_folder, path) {
            Some(relative) if relative.is_empty() => ".".to_owned(),
            Some(relative) => relative,
            None => path.to_string_lossy().into_owned(),
        }
    }
}

/// A file's name or text must not break the line, or send commands to the terminal.
fn printable(line: &str) -> String {
    line.chars()
        .flat_map(|c| {
            if c.is_control() {
                c.escape_debug().collect()
            } else {
                vec![c]
            }
        })
        .collect()
}

fn annotation(diagnostic: &Diagnostic, path: Option<String>) -> String {
    let escape = |text: &str| {
        printable(
            &text
                .replace('%', "%25")
                .replace('\r', "%0D")
                .replace('\n', "%0A"),
        )
    };
    let level = if diagnostic.severity == Severity::Note {
        "notice".to_owned()
    } else {
        diagnostic.severity.to_string()
    };
    let file = path.map(|path| {
        format!(
            " file={}",
            escape(&path).replace(':', "%3A").replace(',', "%2C")
        )
    });
    let place = diagnostic
        .position
        .filter(|_| file.is_some())
        .map(|at| format!(",line={},col={}", at.line, at.column));
    format!(
        "::{level}{}{}::{}",
        file.unwrap_or_default(),
        place.unwrap_or_default(),
        escape(&diagnostic.message)
    )
}
