//! The temporary folder that holds a revision's files.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

use rayon::prelude::*;
use tempfile::TempDir;

/// Linux keeps this folder in memory, where thousands of small files come and go much faster.
const IN_MEMORY: &str = "/dev/shm";

/// It is deleted when it is dropped.
pub struct Scratch(TempDir);

impl Scratch {
    /// The folder to try before the system's temporary one, unless the user has chosen that.
    pub fn faster_place() -> Option<PathBuf> {
        let is_usable = env::var_os("TMPDIR").is_none() && Path::new(IN_MEMORY).is_dir();
        is_usable.then(|| IN_MEMORY.into())
    }

    pub fn new_in(place: &Path) -> io::Result<Self> {
        TempDir::with_prefix_in("el_eiffel-", place).map(Self)
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }
}

impl Drop for Scratch {
    /// `TempDir` deletes one file at a time, so it gets only what this leaves.
    fn drop(&mut self) {
        let _ = empty_in_parallel(self.path());
    }
}

/// A link is deleted, and not followed.
fn empty_in_parallel(folder: &Path) -> io::Result<()> {
    let mut inner_folders = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            inner_folders.push(entry.path());
        } else {
            fs::remove_file(entry.path())?;
        }
    }
    inner_folders.par_iter().try_for_each(|inner| {
        empty_in_parallel(inner)?;
        fs::remove_dir(inner)
    })
}
