//! `serve`: the site on loopback, rebuilt when an input changes. It never syncs.

mod http;
mod status;
mod watch;

use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::Instant;

use crate::config::{self, Request, Settings};
use crate::output;
use crate::pipeline;
use crate::support::console::Reporter;
use crate::support::diagnostic::{Diagnostic, Failure};
use status::Status;
use watch::Changes;

#[derive(Clone, Copy)]
pub struct Options {
    pub port: u16,
    pub poll: bool,
    pub allow_mass_delete: bool,
}

/// Returns only if it cannot start. Once it runs, a failed build is shown and the next change is awaited.
pub fn run(request: &Request, options: Options, console: &dyn Reporter) -> Result<(), Failure> {
    let settings = config::load(request, &mut Vec::new())?;
    let cannot_listen = |cause| {
        Failure::Run(Diagnostic::error(format!(
            "cannot listen on port {}: {cause}; try --port",
            options.port
        )))
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, options.port)).map_err(cannot_listen)?;
    let address = listener.local_addr().map_err(cannot_listen)?;
    let status = Arc::new(Status::new(settings.output_for_site()?));
    let mut changes = Changes::new(options.poll);
    changes.watch(&settings, console);

    let mut preview = Preview {
        request,
        options,
        console,
        status: &status,
        reported: Vec::new(),
    };
    preview.rebuild();
    let shared = Arc::clone(&status);
    std::thread::Builder::new()
        .spawn(move || http::serve(&listener, &shared))
        .map_err(cannot_listen)?;
    console.print(&format!("Serving at http://{address}/ (Ctrl+C stops)"));
    loop {
        changes.wait();
        if let Some(settings) = preview.rebuild() {
            changes.watch(&settings, console);
        }
    }
}

struct Preview<'a> {
    request: &'a Request,
    options: Options,
    console: &'a dyn Reporter,
    status: &'a Status,
    /// What the last build reported, which is not said again.
    reported: Vec<Diagnostic>,
}

impl Preview<'_> {
    /// Returns the settings, if the config can be read.
    fn rebuild(&mut self) -> Option<Settings> {
        let started = Instant::now();
        let mut diagnostics = Vec::new();
        let settings = config::load(self.request, &mut diagnostics);
        let options = output::Options {
            dry_run: false,
            allow_mass_delete: self.options.allow_mass_delete,
        };
        let built = self.status.while_building(|| {
            let settings = settings.as_ref().map_err(Clone::clone)?;
            let build = pipeline::build(settings, options, self.console, &mut diagnostics)?;
            Ok((settings.output()?, build))
        });
        match built {
            Ok((folder, build)) => {
                let has_changed = build.changes.written + build.changes.deleted > 0;
                self.status.succeed(folder, has_changed);
                if has_changed {
                    self.console.print(&format!(
                        "Built in {:.2} s: {}",
                        started.elapsed().as_secs_f64(),
                        build.changes
                    ));
                }
            }
            Err(Failure::Input(error) | Failure::Run(error)) => {
                self.status.fail(error.to_string());
                diagnostics.push(error);
            }
        }
        diagnostics.sort();
        self.console.report_all(
            diagnostics
                .iter()
                .filter(|it| self.reported.binary_search(it).is_err())
                .cloned()
                .collect(),
        );
        self.reported = diagnostics;
        settings.ok()
    }
}
