//! The `publish` command, which builds a site and uploads it, and `sync`, which only uploads.

use std::time::Instant;

use super::Session;
use crate::config::{Request, Settings};
use crate::output::{self, Output};
use crate::pipeline;
use crate::support::browser;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::text::counted;
use crate::sync::{self, Destination};

#[derive(Clone, Copy)]
pub struct Options {
    pub sync: sync::Options,
    pub no_sync: bool,
    pub strict: bool,
    /// Whether to show the site in the browser.
    pub open: bool,
}

/// Builds the site, syncs it if the config names a server, and prints one line about both.
pub fn publish(request: &Request, options: Options, session: &mut Session) -> Result<(), Failure> {
    let started = Instant::now();
    let settings = session.settings(request)?;
    let destination = if options.no_sync {
        None
    } else {
        destination(&settings)?
    };
    let sync::Options {
        dry_run,
        allow_mass_delete,
        ..
    } = options.sync;
    let build = pipeline::build(
        &settings,
        output::Options {
            dry_run,
            allow_mass_delete,
        },
        None,
        session.console,
        &mut session.warnings,
    )?;
    session.report_warnings();

    let console = session.console;
    let folder = settings.output()?;
    let mut outcomes = vec![build.changes.to_string()];
    if let Some(destination) = destination {
        if options.strict && console.warnings_reported() > 0 {
            outcomes.push("not synced, because of --strict".to_owned());
        } else {
            let summary = sync::run(
                folder,
                &build.output.manifest,
                settings.site.name.as_deref(),
                &destination,
                &options.sync,
                console,
            )?;
            outcomes.push(summary.to_string());
        }
    }
    if console.warnings_reported() > 0 {
        outcomes.push(counted(console.warnings_reported(), "warning"));
    }
    if !dry_run {
        outcomes.push(format!("open {}", console.shown(&build.front_page)));
    }

    console.print(&format!(
        "{} {} to {} in {:.2} s: {}",
        if dry_run {
            "Would publish"
        } else {
            "Published"
        },
        build.contents,
        console.shown(folder),
        started.elapsed().as_secs_f64(),
        outcomes.join("; "),
    ));
    if options.open && !dry_run {
        browser::open(&build.front_page, console);
    }
    Ok(())
}

/// Uploads the site that an earlier `publish` left in the output folder.
pub fn sync(
    request: &Request,
    options: sync::Options,
    session: &mut Session,
) -> Result<(), Failure> {
    let settings = session.settings(request)?;
    let Some(destination) = destination(&settings)? else {
        let error = Diagnostic::error("there is nowhere to sync to: the config needs `ftp_site`");
        return Err(settings.in_config(error, None).into());
    };
    let folder = settings.output()?;

    let output = Output::open(folder, session.console)?;
    if !output.is_complete() {
        return Err(
            Diagnostic::error("there is no finished site here; run `el_eiffel publish`")
                .in_file(folder)
                .into(),
        );
    }
    session.report_warnings();
    let summary = sync::run(
        folder,
        &output.manifest,
        settings.site.name.as_deref(),
        &destination,
        &options,
        session.console,
    )?;
    session.console.print(&format!(
        "Synced {}: {summary}",
        session.console.shown(folder)
    ));
    Ok(())
}

/// Where the settings say that the site goes, if anywhere. A faulty `ftp_site` is an error.
fn destination(settings: &Settings) -> Result<Option<Destination<'_>>, Diagnostic> {
    if settings.test_mode {
        let output = settings.output()?;
        let name = format!(
            "ftp.{}",
            output.file_name().unwrap_or_default().to_string_lossy()
        );
        return Ok(Some(Destination::Folder(output.with_file_name(name))));
    }
    let Some(site) = &settings.ftp_site else {
        return Ok(None);
    };
    sync::validate(site)
        .map_err(|error| settings.in_config(Diagnostic::error(error.to_string()), None))?;
    Ok(Some(Destination::Server(site)))
}
