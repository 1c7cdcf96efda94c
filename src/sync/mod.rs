//! Brings a server's copy of the site in line with the local one.
//!
//! The server's own manifest, the [`ledger`], says what is there. [`plan`] compares it with the site, and [`deploy`]
//! carries the plan out through a [`pool`] of connections to a [`remote`].

mod deploy;
mod folder;
mod ftp;
mod ledger;
mod ledger_file;
mod plan;
mod pool;
mod remote;
mod upload;

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use self::folder::Folder;
use self::ledger::Ledger;
use self::plan::Plan;
use self::pool::Pool;
use self::remote::{Fault, Host};
use crate::config::ftp_site::FtpSite;
use crate::output::manifest::{Manifest, is_mass_delete};
use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::text::counted;

pub use self::ftp::validate;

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

#[derive(Debug)]
pub struct Summary {
    uploaded: usize,
    deleted: usize,
    dry_run: bool,
}

impl Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (files, deleted) = (counted(self.uploaded, "file"), self.deleted);
        match (self.uploaded + deleted, self.dry_run) {
            (0, _) => write!(f, "the server is up to date"),
            (_, true) => write!(f, "would upload {files} and delete {deleted} on the server"),
            (_, false) => write!(f, "uploaded {files} and deleted {deleted} on the server"),
        }
    }
}

/// Syncs the files that `site` lists. A dry run only reads from the server, and opens no file in `site_dir`.
pub fn run(
    site_dir: &Path,
    site: &Manifest,
    destination: &Destination,
    options: &Options,
    console: &dyn Console,
) -> Result<Summary, Failure> {
    if let Some(path) = site.files.keys().find(|path| !ledger::is_sendable(path)) {
        return Err(Fault::fatal(format!("the name {path:?} cannot be sent to a server")).into());
    }
    let host: Box<dyn Host> = match destination {
        Destination::Ftp(config) => {
            Box::new(ftp::Server::new(config, console).map_err(Fault::fatal)?)
        }
        Destination::Folder(path) => Box::new(Folder(path.clone())),
    };
    let pool = Pool::new(host.as_ref(), console);

    let mut ledger = ledger_file::load(&pool, options.dry_run, console)?;
    if options.verify {
        deploy::verify(&mut ledger, site, &pool, console)?;
    }
    let plan = Plan::new(&ledger, site);
    if options.dry_run {
        plan.lines().for_each(|line| console.print(&line));
    }
    if !options.allow_mass_delete {
        refuse_mass_delete(&plan, &ledger)?;
    }
    if !options.dry_run && !plan.is_empty() {
        deploy::carry_out(&plan, ledger, site_dir, &pool, console)?;
    }
    Ok(Summary {
        uploaded: plan.uploads().count(),
        deleted: plan.deletions().count(),
        dry_run: options.dry_run,
    })
}

fn refuse_mass_delete(plan: &Plan, ledger: &Ledger) -> Result<(), Fault> {
    let (deleted, total) = (plan.deletions().count(), ledger.files.len());
    if is_mass_delete(deleted, total) {
        return Err(Fault::fatal(format!(
            "this would delete {deleted} of the {total} files on the server; pass --allow-mass-delete if that is meant"
        )));
    }
    Ok(())
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Run(Diagnostic::error(format!("sync failed: {fault}")))
    }
}
