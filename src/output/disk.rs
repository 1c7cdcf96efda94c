//! Writing one file safely.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::thread;
use std::time::Duration;

/// Writes `bytes` to `path`, and makes its folders if need be.
///
/// The file is always a new one, so that nothing is written through a symlink or into a
/// hard-linked copy of the site.
pub fn write_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    create_afresh(path)?.write_all(bytes)
}

/// Tries `change` again for two seconds while another program holds the file open, as virus
/// scanners and web servers do. Only on Windows does that keep a file from being deleted or
/// replaced.
pub fn patiently(change: impl Fn() -> io::Result<()>) -> io::Result<()> {
    const ACCESS_DENIED: i32 = 5;
    const SHARING_VIOLATION: i32 = 32;
    const PAUSES_IN_MILLISECONDS: [u64; 6] = [10, 40, 150, 300, 500, 1000];
    let is_held = |cause: &io::Error| {
        cfg!(windows)
            && matches!(
                cause.raw_os_error(),
                Some(ACCESS_DENIED | SHARING_VIOLATION)
            )
    };
    for pause in PAUSES_IN_MILLISECONDS {
        match change() {
            Err(cause) if is_held(&cause) => thread::sleep(Duration::from_millis(pause)),
            outcome => return outcome,
        }
    }
    change()
}

/// Tries first and clears the way only on failure, so that a new file costs one system call.
fn create_afresh(path: &Path) -> io::Result<File> {
    let obstacle = match File::create_new(path) {
        Ok(file) => return Ok(file),
        Err(cause) => cause,
    };
    match (obstacle.kind(), path.parent()) {
        (ErrorKind::AlreadyExists, _) => patiently(|| fs::remove_file(path))?,
        (ErrorKind::NotFound, Some(folder)) => fs::create_dir_all(folder)?,
        _ => return Err(obstacle),
    }
    File::create_new(path)
}
