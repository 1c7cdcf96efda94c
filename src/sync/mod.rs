//! Brings a server's copy of the site in line with the local one.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use crate::config::ftp_site::FtpSite;
use crate::console::Console;
use crate::diagnostic::{Diagnostic, Failure};
use crate::output::manifest::Manifest;

pub enum Destination<'a> {
    Ftp(&'a FtpSite),
    /// Eiffel-View's `test_mode`: a local folder stands in for the server.
    Folder(PathBuf),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub dry_run: bool,
    pub verify: bool,
    pub allow_mass_delete: bool,
}

#[derive(Debug, Default)]
pub struct Summary {
    pub uploaded: usize,
    pub deleted: usize,
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} uploaded, {} deleted on the server", self.uploaded, self.deleted)
    }
}

pub fn run(
    _site_dir: &Path,
    _manifest: &Manifest,
    _destination: &Destination,
    _options: &Options,
    _console: &dyn Console,
) -> Result<Summary, Failure> {
    Err(Failure::Run(Diagnostic::error("this build has no transport")))
}
