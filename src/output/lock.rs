//! Keeps two runs from working in one output folder at the same time.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Failure, Severity};

/// Waits until no other run holds `folder`. The lock lasts until the returned file is dropped.
pub fn acquire(folder: &Path, console: &dyn Console) -> Result<File, Failure> {
    const ACTION: &str = "use this as the output folder";
    if !folder.is_dir() {
        return Err(Diagnostic::io(ACTION, folder, "it is a file").into());
    }
    let failure = |cause| Failure::Run(Diagnostic::io(ACTION, folder, cause));
    let file = open_lock_file(folder).map_err(failure)?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            let note = Diagnostic::new(Severity::Note, "waiting for another run to finish here");
            console.report(&note.in_file(folder));
            file.lock().map_err(failure)?;
        }
        // The file system has no locks. Going on without one is better than refusing to run.
        Err(TryLockError::Error(_)) => {}
    }
    Ok(file)
}

/// Unix can lock the folder itself, which leaves no file behind. Elsewhere the file lies among the
/// temporary ones, so that it neither changes the folder in a dry run nor is deployed with it.
fn open_lock_file(folder: &Path) -> io::Result<File> {
    if cfg!(unix) {
        File::open(folder)
    } else {
        let id = crc32fast::hash(folder.to_string_lossy().to_lowercase().as_bytes());
        File::create(std::env::temp_dir().join(format!("el_eiffel-{id:08x}.lock")))
    }
}
