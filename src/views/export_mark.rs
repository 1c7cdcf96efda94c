//! The file that tells an export's folder from a site's, since both have a manifest.

use std::fs;
use std::path::Path;

use crate::support::diagnostic::Diagnostic;

const FILE_NAME: &str = ".el_eiffel.export";

pub fn set(folder: &Path) -> Result<(), Diagnostic> {
    let path = folder.join(FILE_NAME);
    if path.symlink_metadata().is_ok() {
        return Ok(());
    }
    fs::write(&path, "").map_err(|cause| Diagnostic::io("write", &path, cause))
}

/// A site would delete the export's files, as those of an earlier run.
pub fn refuse_for_site(folder: &Path) -> Result<(), Diagnostic> {
    if !folder.join(FILE_NAME).exists() {
        return Ok(());
    }
    let message = "this folder holds an export, which a site would replace; \
                   choose another, or delete the folder";
    Err(Diagnostic::error(message).in_file(folder))
}
