//! `publish` and `sync`.

use std::time::Instant;

use super::Session;
use crate::config::{Request, Settings};
use crate::output::{self, Output};
use crate::pipeline;
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::text::counted;
use crate::sync::{self, Destination};

#[derive(Clone, Copy)]
pub struct Options {
    pub sync: sync::Options,
    pub no_sync: bool,
    pub strict: bool,
}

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
        session.console,
        &mut session.warnings,
    )?;
    session.report_warnings();

    let (console, folder) = (session.console, settings.output()?);
    let is_held_back = options.strict && console.warnings_reported() > 0;
    let synced = match destination {
        Some(_) if is_held_back => "; not synced, because of --strict".to_owned(),
        Some(destination) => {
            format!(
                "; {}",
                sync::run(
                    folder,
                    &build.output.manifest,
                    &destination,
                    &options.sync,
                    console
                )?
            )
        }
        None => String::new(),
    };
    let warnings = match console.warnings_reported() {
        0 => String::new(),
        count => format!("; {}", counted(count, "warning")),
    };
    console.print(&format!(
        "{} {} to {} in {:.2} s: {}{synced}{warnings}",
        if dry_run {
            "Would publish"
        } else {
            "Published"
        },
        build.contents,
        console.shown(folder),
        started.elapsed().as_secs_f64(),
        build.changes,
    ));
    Ok(())
}

pub fn sync(
    request: &Request,
    options: sync::Options,
    session: &mut Session,
) -> Result<(), Failure> {
    let settings = session.settings(request)?;
    let no_server = || {
        settings.in_config(
            Diagnostic::error("there is nowhere to sync to: the config needs `ftp_site`"),
            None,
        )
    };
    let (destination, folder) = (
        destination(&settings)?.ok_or_else(no_server)?,
        settings.output()?,
    );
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
    site.validate()
        .map_err(|message| settings.in_config(Diagnostic::error(message), None))?;
    Ok(Some(Destination::Ftp(site)))
}
