//! Shows a page in the user's browser.

use std::ffi::{OsStr, OsString};
use std::process::{Command, Stdio};

use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Severity};

/// Starts the program that `BROWSER` names, or else the system's own. A failure is only a note, since
/// the site is there all the same.
pub fn open(page: impl AsRef<OsStr>, console: &dyn Console) {
    let chosen = std::env::var_os("BROWSER").filter(|program| !program.is_empty());
    let program = chosen.unwrap_or_else(system_opener);
    let mut command = Command::new(&program);
    command
        .arg(page)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null());
    // The browser may run for hours, so it is not waited for.
    if let Err(cause) = command.spawn() {
        let message = format!(
            "cannot start `{}`: {cause}; name a browser in BROWSER",
            program.display()
        );
        console.report(&Diagnostic::new(Severity::Note, message));
    }
}

fn system_opener() -> OsString {
    match std::env::consts::OS {
        "macos" => "open".into(),
        "windows" => "explorer".into(),
        _ => "xdg-open".into(),
    }
}
