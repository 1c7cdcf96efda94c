//! The only code that prints: results, diagnostics in their three formats, progress and prompts.

use std::io::{self, BufRead, ErrorKind, IsTerminal, Write};
use std::mem;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard};

use serde_json::{Value, json};

use super::args::Format;
use super::printable::{printable, without_workflow_commands};
use super::progress::Progress;
use super::{annotation, excerpts};
use crate::support::console::{Console, Reporter, Screen};
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::locking::lock;
use crate::support::paths;

/// The version of the document that `--format json` prints.
const JSON_FORMAT: u32 = 1;

/// The program's stdin, stdout and stderr, shared by all threads.
pub struct Terminal {
    format: Format,
    is_verbose: bool,
    /// For `check` and `diff`, diagnostics in a format for machines are the result, and so go to
    /// stdout.
    diagnostics_are_results: bool,
    working_folder: PathBuf,
    /// Whether a person reads stderr as it is written. Progress and source lines are for them
    /// alone.
    is_watched: bool,
    state: Mutex<State>,
}

/// The part of a [`Terminal`] that changes. A thread holds it while it prints.
#[derive(Default)]
struct State {
    progress: Option<Progress>,
    warnings_reported: usize,
    /// JSON is printed as one document at the end, so its diagnostics wait here.
    json_diagnostics: Vec<Value>,
    /// The other keys of that document.
    json_extras: serde_json::Map<String, Value>,
    /// The first failure to write to stdout.
    output_error: Option<io::Error>,
}

impl State {
    /// Runs `print` with no progress bar in its way.
    fn without_bar<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.progress {
            Some(progress) => progress.hidden_during(print),
            None => print(),
        }
    }
}

impl Terminal {
    /// `has_findings` says whether the command's purpose is to find something.
    pub fn new(format: Format, is_verbose: bool, has_findings: bool) -> Self {
        Self {
            format,
            is_verbose,
            diagnostics_are_results: has_findings
                && matches!(format, Format::Json | Format::Github),
            working_folder: paths::working_folder(),
            is_watched: format == Format::Text && io::stderr().is_terminal(),
            state: Mutex::default(),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// Prints what was held back until the end. Returns whether every result could be written.
    pub fn finish(&self) -> bool {
        if self.format == Format::Json {
            let document = self.take_json_document();
            self.write_diagnostic_line(&without_workflow_commands(&document.to_string()));
        }
        let output_error = self.state().output_error.take();
        match output_error {
            None => true,
            // A reader that left early, as `head` does, is no failure.
            Some(cause) if cause.kind() == ErrorKind::BrokenPipe => true,
            Some(cause) => {
                self.write_stderr(&format!("error: cannot write to stdout: {cause}"));
                false
            }
        }
    }

    fn take_json_document(&self) -> Value {
        let mut state = self.state();
        let diagnostics = mem::take(&mut state.json_diagnostics);
        let mut document = json!({ "format": JSON_FORMAT, "diagnostics": diagnostics });
        for (key, value) in mem::take(&mut state.json_extras) {
            document[key] = value;
        }
        document
    }

    fn count(&self, diagnostic: &Diagnostic) {
        if diagnostic.severity == Severity::Warning {
            self.state().warnings_reported += 1;
        }
    }

    /// The diagnostic without the working folder in the paths that its message quotes.
    fn with_short_paths(&self, diagnostic: &Diagnostic) -> Diagnostic {
        let mut shortened = diagnostic.clone();
        if self.working_folder.parent().is_some() {
            let prefix = format!(" {}/", paths::with_slashes(&self.working_folder));
            shortened.message = diagnostic.message.replace(&prefix, " ");
        }
        shortened
    }

    fn excerpt(&self, diagnostic: &Diagnostic, path: &str) -> Option<String> {
        if !self.is_watched {
            return None;
        }
        excerpts::render(diagnostic, path, allows_colour())
    }

    /// How a diagnostic names its file.
    fn in_diagnostic(&self, file: &Path) -> String {
        if self.format == Format::Github
            && let Some(path) = annotation::path_in_checkout(file, &self.working_folder)
        {
            return path;
        }
        self.shown(file)
    }

    fn write_diagnostic_line(&self, line: &str) {
        if self.diagnostics_are_results {
            self.write_stdout(line);
        } else {
            self.write_stderr(line);
        }
    }

    fn write_stdout(&self, line: &str) {
        self.write_stdout_with(|stdout| writeln!(stdout, "{line}"));
    }

    /// A failure is kept for [`Self::finish`] to report.
    fn write_stdout_with(&self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        let mut state = self.state();
        let written = state.without_bar(|| write(&mut io::stdout().lock()));
        if state.output_error.is_none() {
            state.output_error = written.err();
        }
    }

    fn write_stderr(&self, line: &str) {
        // Stderr has no buffer, so the line and its end go in one write.
        let whole_line = format!("{line}\n");
        let state = self.state();
        // If this fails, there is nowhere left to say so.
        let _ = state.without_bar(|| io::stderr().write_all(whole_line.as_bytes()));
    }
}

impl Console for Terminal {
    fn begin(&self, label: &str, files: u64, bytes: Option<u64>) {
        if self.is_watched {
            self.state().progress = Progress::start(label, files, bytes);
        }
    }

    fn advance(&self, files: u64, bytes: u64) {
        // Asked first, so that the threads do not contend for the state when there is no bar.
        if !self.is_watched {
            return;
        }
        if let Some(progress) = &mut self.state().progress {
            progress.advance(files, bytes);
        }
    }

    fn end(&self) {
        let progress = self.state().progress.take();
        if let Some(progress) = progress {
            progress.finish();
        }
    }

    fn report(&self, diagnostic: &Diagnostic) {
        self.count(diagnostic);
        self.advise(diagnostic);
    }

    fn advise(&self, diagnostic: &Diagnostic) {
        let diagnostic = &self.with_short_paths(diagnostic);
        let shown_path = diagnostic
            .path
            .as_deref()
            .map(|path| self.in_diagnostic(path));
        let path = shown_path.as_deref();
        match self.format {
            Format::Text | Format::Markdown => {
                let excerpt = path.and_then(|path| self.excerpt(diagnostic, path));
                let text = excerpt.unwrap_or_else(|| as_text(diagnostic, path));
                self.write_stderr(&without_workflow_commands(&text));
            }
            Format::Github => self.write_diagnostic_line(&annotation::line(diagnostic, path)),
            Format::Json => {
                let entry = as_json(diagnostic, path);
                self.state().json_diagnostics.push(entry);
            }
        }
    }

    fn print(&self, line: &str) {
        let stdout_is_for_json = self.diagnostics_are_results && self.format == Format::Json;
        if !stdout_is_for_json {
            self.write_stdout(&without_workflow_commands(line));
        }
    }

    fn detail(&self, line: &str) {
        if self.is_verbose && self.format != Format::Json {
            self.write_stderr(&without_workflow_commands(&printable(line)));
        }
    }

    fn ask(&self, prompt: &str) -> Option<String> {
        if !is_attended() {
            return None;
        }
        io::stderr().write_all(prompt.as_bytes()).ok()?;
        let answer = io::stdin().lock().lines().next()?;
        answer.ok()
    }

    fn ask_secret(&self, prompt: &str) -> Option<String> {
        if !is_attended() {
            return None;
        }
        rpassword::prompt_password(prompt).ok()
    }
}

impl Reporter for Terminal {
    fn screen(&self) -> Screen {
        if !io::stdout().is_terminal() {
            Screen::None
        } else if allows_colour() {
            Screen::Colour
        } else {
            Screen::Monochrome
        }
    }

    fn print_exactly(&self, text: &str) {
        // A class's text must stay as it is, except where a runner would obey it.
        let text = if std::env::var_os("GITHUB_ACTIONS").is_some() {
            without_workflow_commands(text)
        } else {
            text.into()
        };
        self.write_stdout_with(|stdout| {
            stdout.write_all(text.as_bytes())?;
            stdout.flush()
        });
    }

    fn warnings_reported(&self) -> usize {
        self.state().warnings_reported
    }

    fn attach(&self, key: &str, value: Value) {
        self.state().json_extras.insert(key.to_owned(), value);
    }

    fn shown(&self, path: &Path) -> String {
        // A way that leads over the top of the file system is no easier to read than the whole
        // path.
        let mut folders = self.working_folder.ancestors();
        let shared = folders.find(|folder| path.starts_with(folder));
        if shared.is_some_and(|it| it == self.working_folder || it.parent().is_some()) {
            paths::relative(&self.working_folder, path)
        } else {
            paths::with_slashes(path)
        }
    }

    fn report_in_order(&self, diagnostics: &[Diagnostic]) {
        if !self.is_watched || self.is_verbose {
            diagnostics.iter().for_each(|it| self.report(it));
            return;
        }
        for group in excerpts::groups(diagnostics) {
            group.shown.iter().for_each(|it| self.report(it));
            group.others.iter().for_each(|it| self.count(it));
            if let Some(line) = group.line_for_others() {
                self.write_stderr(&line);
            }
        }
    }
}

fn allows_colour() -> bool {
    let is_dumb = std::env::var_os("TERM").is_some_and(|it| it == "dumb");
    std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty()) && !is_dumb
}

/// Whether a person is there to see a question and to answer it.
fn is_attended() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

/// One line for a person to read, which names the diagnostic's file as `path`.
fn as_text(diagnostic: &Diagnostic, path: Option<&str>) -> String {
    let shown = Diagnostic {
        path: path.map(PathBuf::from),
        ..diagnostic.clone()
    };
    printable(&shown.to_string())
}

/// One entry of the JSON document, which names the diagnostic's file as `path`.
fn as_json(diagnostic: &Diagnostic, path: Option<&str>) -> Value {
    json!({
        "severity": diagnostic.severity,
        "path": path,
        "line": diagnostic.position.map(|at| at.line),
        "column": diagnostic.position.map(|at| at.column),
        "kind": diagnostic.link.as_ref().map(|(fault, _)| fault),
        "target": diagnostic.link.as_ref().map(|(_, target)| target),
        "message": diagnostic.message,
    })
}
