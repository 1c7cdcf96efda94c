//! `serve`: the site on loopback, rebuilt when an input changes. It never syncs.

mod files;
mod http;
mod response;
mod status;
mod watch;

use std::env;
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use crate::config::{self, Request, Settings};
use crate::site::Site;
use crate::support::console::Reporter;
use crate::support::diagnostic::{Diagnostic, Failure, Severity};
use crate::support::{browser, paths};
use crate::{output, pipeline};
use status::{Previews, Status, is_on_disk};
use watch::{InputWatcher, Wake};

/// The terminal has the others.
const MOST_IN_BANNER: usize = 3;

#[derive(Clone, Copy)]
pub struct Options {
    /// 0 takes any free port.
    pub port: u16,
    /// Look for changes on a timer, and not by the system's events.
    pub poll: bool,
    /// Show the site in the browser.
    pub open: bool,
    pub allow_mass_delete: bool,
}

/// Returns only if it cannot start. Once it runs, a failed build is shown and the next change is
/// awaited.
pub fn run(request: &Request, options: Options, console: &dyn Reporter) -> Result<(), Failure> {
    // Each build loads the config again, and reports its warnings then.
    let settings = config::load(request, &mut Vec::new())?;
    let port = options.port;
    let cannot_listen = |cause| {
        let message = format!("cannot listen on port {port}: {cause}; try --port");
        Failure::Run(Diagnostic::error(message))
    };
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(cannot_listen)?;
    let address = listener.local_addr().map_err(cannot_listen)?;
    let status = Arc::new(Status::new(settings.output_for_site()?));
    let mut watcher = InputWatcher::new(options.poll);
    watcher.watch(&settings, console);

    let mut builder = Builder {
        request,
        options,
        console,
        status: &status,
        reported: Vec::new(),
        working_folder: env::current_dir().ok(),
    };
    builder.rebuild();
    let server_status = Arc::clone(&status);
    thread::Builder::new()
        .spawn(move || http::serve(&listener, &server_status))
        .map_err(cannot_listen)?;
    console.print(&format!("Serving at http://{address}/ (Ctrl+C stops)"));
    if options.open {
        browser::open(format!("http://{address}/"), console);
    }
    loop {
        let wake = watcher.wait();
        let started = Instant::now();
        let generation = status.generation();
        let new_settings = builder.rebuild();
        if wake == Wake::Timer {
            if status.generation() == generation {
                watcher.found_nothing_in(started.elapsed());
            } else {
                watcher.missed_a_change();
            }
        }
        if let Some(settings) = new_settings {
            watcher.watch(&settings, console);
        }
    }
}

/// The building side of `serve`.
struct Builder<'a> {
    request: &'a Request,
    options: Options,
    console: &'a dyn Reporter,
    status: &'a Status,
    /// What the last build found, sorted. It is not reported again.
    reported: Vec<Diagnostic>,
    working_folder: Option<PathBuf>,
}

impl Builder<'_> {
    /// Loads the config and builds the site, and tells the user and the browsers how that went.
    /// Returns the settings, if the config can be read.
    fn rebuild(&mut self) -> Option<Settings> {
        let started = Instant::now();
        if let Some(folder) = &self.working_folder {
            // A process stays in a folder that was removed, even when a new one has its name.
            // While there is none, loading the config says so.
            let _ = env::set_current_dir(folder);
        }
        let mut diagnostics = Vec::new();
        let settings = config::load(self.request, &mut diagnostics);
        let built = match &settings {
            Ok(settings) => self.build(settings, started, &mut diagnostics),
            Err(error) => Err(Failure::Input(error.clone())),
        };
        if let Err(Failure::Input(error) | Failure::Run(error)) = built {
            let heading = "The build failed, so this page may be out of date.";
            self.status.fail(self.banner(heading, &[&error]));
            diagnostics.push(error);
        }
        self.report_new(diagnostics);
        settings.ok()
    }

    /// Builds the site, and announces a success.
    fn build(
        &self,
        settings: &Settings,
        started: Instant,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(), Failure> {
        let options = output::Options {
            dry_run: false,
            allow_mass_delete: self.options.allow_mass_delete,
        };
        let folder = settings.output_for_site()?;
        let preview = |site: &Site, so_far: &[Diagnostic]| self.preview(site, folder, so_far);
        let has_open_pages = !self.status.open_pages().is_empty();
        self.status.start_build();
        let build = pipeline::build(
            settings,
            options,
            has_open_pages.then_some(&preview),
            self.console,
            warnings,
        )?;
        let changes = build.changes;
        let files_changed = changes.written > 0 || changes.deleted > 0;
        let banner = self.banner_of_faults(warnings);
        self.status
            .succeed(settings.output()?, files_changed, banner);
        if files_changed {
            let seconds = started.elapsed().as_secs_f64();
            let summary = format!("Built in {seconds:.2} s: {changes}");
            self.console.print(&summary);
        }
        Ok(())
    }

    /// If an open page differs from its file in `folder`, it is served ahead of the rest of the site,
    /// with the files that a browser needs before it shows anything.
    fn preview(&self, site: &Site, folder: &Path, warnings: &[Diagnostic]) {
        let render = |path: String| site.preview(&path).map(|bytes| (path, bytes));
        let mut previews: Previews = self
            .status
            .open_pages()
            .into_iter()
            .filter_map(render)
            .collect();
        if previews
            .iter()
            .all(|(path, bytes)| is_on_disk(folder, path, bytes))
        {
            return;
        }
        previews.extend(site.theme_files().filter_map(render));
        self.status
            .preview(previews, self.banner_of_faults(warnings));
    }

    /// `None` if every class could be read.
    fn banner_of_faults(&self, warnings: &[Diagnostic]) -> Option<String> {
        let faults: Vec<_> = warnings.iter().filter(|it| is_fault_in_class(it)).collect();
        let heading = "A class has an error, so some pages may lack parts of it.";
        (!faults.is_empty()).then(|| self.banner(heading, &faults))
    }

    /// The text that browsers show over every page.
    fn banner(&self, heading: &str, diagnostics: &[&Diagnostic]) -> String {
        let mut banner = heading.to_owned();
        for &diagnostic in diagnostics.iter().take(MOST_IN_BANNER) {
            let mut shown = diagnostic.clone();
            shown.path = shown.path.map(|path| self.console.shown(&path).into());
            banner.extend(["\n", &shown.to_string()]);
        }
        if diagnostics.len() > MOST_IN_BANNER {
            banner.push_str(&format!(
                "\n… and {} more",
                diagnostics.len() - MOST_IN_BANNER
            ));
        }
        banner
    }

    /// Reports those of `diagnostics` that the build before did not have.
    fn report_new(&mut self, mut diagnostics: Vec<Diagnostic>) {
        diagnostics.sort();
        let mut new = diagnostics.clone();
        new.retain(|diagnostic| self.reported.binary_search(diagnostic).is_err());
        self.console.report_all(new);
        self.reported = diagnostics;
    }
}

/// Whether `diagnostic` is about the Eiffel of a class, as a syntax error is, and not about its links.
fn is_fault_in_class(diagnostic: &Diagnostic) -> bool {
    let is_in_class = diagnostic
        .path
        .as_ref()
        .is_some_and(|path| paths::has_extension(path, &["e"]));
    is_in_class && diagnostic.severity == Severity::Warning && diagnostic.link.is_none()
}
