//! What the stages need from a terminal, without knowing whether there is one.

use crate::diagnostic::Diagnostic;

pub trait Console: Sync {
    /// Starts a progress bar. `bytes` is 0 when only files are counted.
    fn begin(&self, label: &str, files: u64, bytes: u64);
    fn advance(&self, files: u64, bytes: u64);
    fn end(&self);
    /// For what cannot wait until a stage returns, such as the reason for a pause.
    fn report(&self, diagnostic: &Diagnostic);
    /// One line of a command's result.
    fn print(&self, line: &str);
    /// One line that only `--verbose` shows.
    fn detail(&self, line: &str);
    /// Asks the user. `None` at once when no terminal is attached.
    fn ask(&self, prompt: &str) -> Option<String>;
    /// Like `ask`, without echo.
    fn ask_secret(&self, prompt: &str) -> Option<String>;
}
