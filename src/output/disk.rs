//! Writing one file safely.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

/// Writes `bytes` to `path`, and makes its folders if need be.
///
/// The file is always a new one, so that nothing is written through a symlink or into a
/// hard-linked copy of the site.
pub fn write_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    create_afresh(path)?.write_all(bytes)
}

/// Tries first and clears the way only on failure, so that a new file costs one system call.
fn create_afresh(path: &Path) -> io::Result<File> {
    let obstacle = match File::create_new(path) {
        Ok(file) => return Ok(file),
        Err(cause) => cause,
    };
    match (obstacle.kind(), path.parent()) {
        (ErrorKind::AlreadyExists, _) => fs::remove_file(path)?,
        (ErrorKind::NotFound, Some(folder)) => fs::create_dir_all(folder)?,
        _ => return Err(obstacle),
    }
    File::create_new(path)
}
