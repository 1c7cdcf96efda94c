//! Brings a server's copy of the site in line with the local one.
//!
//! The server's own manifest, the `manifest`, says what is there, and a `survey` finds out the
//! rest. `plan` compares both with the site, and `deploy` carries the plan out through a
//! `pool` of connections to a `remote`. `job` has the whole order of events.

mod connection;
mod execution;
mod guards;
mod job;
mod manifest;
mod manifest_file;
mod names;
mod planning;
mod transport;

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use self::connection::client::Client;
use self::job::Job;
use self::planning::plan::Plan;
use self::transport::folder::Folder;
use self::transport::remote::{Fault, Host};
use self::transport::server;
use crate::config::ftp_site::FtpSite;
use crate::output::manifest::Manifest;
use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::text::counted;

pub use self::transport::server::validate;

pub enum Destination<'a> {
    Server(&'a FtpSite),
    /// Eiffel-View's `test_mode`: a local folder stands in for the server.
    Folder(PathBuf),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub dry_run: bool,
    pub verify: bool,
    /// Uploads every file, whatever the manifest says.
    pub all: bool,
    pub allow_mass_delete: bool,
}

#[derive(Debug, Default)]
pub struct Summary {
    uploaded: usize,
    deleted: usize,
    dry_run: bool,
}

impl Summary {
    fn of(plan: &Plan, options: &Options) -> Self {
        Self {
            uploaded: plan.uploads().count(),
            deleted: plan.deletions().count(),
            dry_run: options.dry_run,
        }
    }
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files = counted(self.uploaded, "file");
        let deleted = self.deleted;
        if self.uploaded == 0 && deleted == 0 {
            write!(f, "the server is up to date")
        } else if self.dry_run {
            write!(f, "would upload {files} and delete {deleted} on the server")
        } else {
            write!(f, "uploaded {files} and deleted {deleted} on the server")
        }
    }
}

/// Syncs the files that `site` lists. A dry run changes nothing, and does not need the files to be
/// in `site_dir`.
pub fn run(
    site_dir: &Path,
    site: &Manifest,
    site_name: Option<&str>,
    destination: &Destination,
    options: &Options,
    console: &dyn Console,
) -> Result<Summary, Failure> {
    if let Some(path) = site.files.keys().find(|path| !manifest::is_sendable(path)) {
        return Err(Fault::fatal(format!("the name {path:?} cannot be sent to a server")).into());
    }
    let host: Box<dyn Host> = match destination {
        Destination::Server(config) => {
            server::host(config, console).map_err(|error| Fault::fatal(error.to_string()))?
        }
        Destination::Folder(path) => Box::new(Folder(path.clone())),
    };
    let client = Client::new(host.as_ref(), console);
    let summary = Job {
        site_dir,
        site,
        site_name,
        options,
        client: &client,
    }
    .run()?;
    if let Some(warning) = host.warning() {
        console.advise(&Diagnostic::warning(warning));
    }
    Ok(summary)
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Run(Diagnostic::error(format!("sync failed: {fault}")))
    }
}
