//! From arguments to a command, and from its outcome to an exit code.

mod annotation;
mod args;
mod excerpts;
mod manual;
mod old_spellings;
mod printable;
mod progress;
mod terminal;

use std::ffi::OsString;
use std::num::NonZeroU16;
use std::process::ExitCode;

use clap::Parser;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::commands::{self, Session, Verdict};
use crate::support::console::{Console, Reporter};
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::support::limits::MIB;
use crate::{output, serve, sync};
use args::{Arguments, Command, Common, Deployment, Format, Preview};
use terminal::Terminal;

const MOST_THREADS: usize = 256;
/// As much as a main thread has. The readers recurse as deep as their input nests.
const WORKER_STACK_BYTES: usize = 8 * MIB;

/// How the program ends, from best to worst. The numbers are the exit codes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    Done = 0,
    /// There are findings, or a write or a sync failed.
    Failed = 1,
    /// The usage or the config is bad, and nothing was written.
    Refused = 2,
}

/// Runs the `el_eiffel` command. The first argument is the program's name, as in
/// [`std::env::args_os`].
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let exit = match Arguments::try_parse_from(old_spellings::rewrite(arguments)) {
        Ok(arguments) => execute(&arguments.command, &arguments.common),
        Err(usage) => print_usage(&usage),
    };
    ExitCode::from(exit as u8)
}

/// `clap` gives the answers to `--help` and `--version` as errors too. Only they go to stdout.
fn print_usage(usage: &clap::Error) -> Exit {
    // If this fails, there is nowhere left to say so.
    let _ = usage.print();
    if usage.use_stderr() {
        Exit::Refused
    } else {
        Exit::Done
    }
}

/// Runs `command` on the worker threads, and reports how it went.
fn execute(command: &Command, common: &Common) -> Exit {
    let has_findings = matches!(command, Command::Check { .. } | Command::Diff { .. });
    let terminal = Terminal::new(common.format, common.verbose, has_findings);
    let mut session = Session::new(&terminal, common.dry_run);
    let outcome = match worker_pool(common.threads) {
        Ok(pool) => pool.install(|| dispatch(command, common, &mut session)),
        Err(failure) => Err(failure),
    };
    session.report_warnings();

    let mut exit = match outcome {
        Ok(Verdict::Fine) if common.strict && terminal.warnings_reported() > 0 => Exit::Failed,
        Ok(Verdict::Fine) => Exit::Done,
        Ok(Verdict::Findings) => Exit::Failed,
        Err(Failure::Run(error)) => {
            terminal.report(&error);
            Exit::Failed
        }
        Err(Failure::Input(error)) => {
            terminal.report(&error);
            Exit::Refused
        }
    };
    let results_were_written = terminal.finish();
    if !results_were_written {
        exit = exit.max(Exit::Failed);
    }
    if common.ask_user_to_quit {
        terminal.ask("Press <return> to quit ");
    }
    exit
}

/// Without a number of `threads`, there is one for each core.
fn worker_pool(threads: Option<NonZeroU16>) -> Result<ThreadPool, Failure> {
    let mut builder = ThreadPoolBuilder::new().stack_size(WORKER_STACK_BYTES);
    if let Some(threads) = threads {
        builder = builder.num_threads(usize::from(threads.get()).min(MOST_THREADS));
    }
    builder.build().map_err(|cause| {
        let message = format!("cannot start the worker threads: {cause}");
        Failure::Run(Diagnostic::error(message))
    })
}

/// Hands `command` to the module that carries it out.
fn dispatch(command: &Command, common: &Common, session: &mut Session) -> Result<Verdict, Failure> {
    match command {
        Command::Diff { old, input, to } => {
            let options = commands::diff::Options {
                old,
                new: to.as_deref(),
                layout: diff_layout(common.format),
                strict: common.strict,
            };
            return commands::diff::run(&common.request(input), &options, session);
        }
        _ if common.format == Format::Markdown => {
            return Err(Diagnostic::error("only `diff` takes --format markdown").into());
        }
        Command::Publish {
            input,
            deployment,
            open,
        } => {
            let options = commands::publish::Options {
                sync: sync_options(deployment, common),
                no_sync: common.no_sync,
                strict: common.strict,
                open: *open,
            };
            commands::publish::publish(&common.request(input), options, session)?;
        }
        Command::Sync { .. } if common.no_sync => {
            return Err(Diagnostic::error("`sync` cannot run with --no-sync").into());
        }
        Command::Sync { input, deployment } => {
            let options = sync_options(deployment, common);
            commands::publish::sync(&common.request(input), options, session)?;
        }
        Command::Check { input, coverage } => {
            return commands::check::run(&common.request(input), *coverage, session);
        }
        Command::Serve { .. } if common.dry_run => {
            return Err(Diagnostic::error("`serve` cannot run with --dry-run").into());
        }
        Command::Serve { input, preview } => {
            let options = serve_options(preview);
            serve::run(&common.request(input), options, session.console)?;
        }
        Command::Show {
            name,
            input,
            presentation,
        } => {
            let (view, filter) = (presentation.view.into(), presentation.filter.as_deref());
            commands::show::run(name, view, filter, &common.request(input), session)?;
        }
        Command::Export {
            input,
            presentation,
            allow_mass_delete,
        } => {
            let (view, filter) = (presentation.view.into(), presentation.filter.as_deref());
            let options = output::Options {
                dry_run: common.dry_run,
                allow_mass_delete: *allow_mass_delete,
            };
            commands::export::run(view, filter, options, &common.request(input), session)?;
        }
        Command::Api { input, contracts } => {
            commands::api::run(&common.request(input), *contracts, session)?;
        }
        Command::Descendants {
            class,
            input,
            out_dir,
        } => {
            commands::descendants::run(class, &common.request(input), out_dir.as_deref(), session)?;
        }
        Command::ExpandLinks { file, input } => {
            commands::expand_links::run(file, &common.request(input), session)?;
        }
        Command::Pecf { file, out, force } => {
            commands::convert::pecf(file, out.as_deref(), *force, session)?;
        }
        Command::Init {
            dir, example: true, ..
        } => commands::convert::init_example(dir, session)?,
        Command::Init { dir, from, .. } => commands::convert::init(dir, from.as_deref(), session)?,
        Command::DeriveLibraries { checkout, out } => {
            commands::derive_libraries::run(checkout, out, session)?;
        }
        Command::Completions { shell } => session.console.print(&manual::completions(*shell)),
        Command::Man => session.console.print(&manual::man_page()?),
    }
    Ok(Verdict::Fine)
}

fn diff_layout(format: Format) -> commands::diff::Layout {
    use commands::diff::Layout;
    match format {
        Format::Text => Layout::Text,
        Format::Json => Layout::Json,
        Format::Github => Layout::Annotations,
        Format::Markdown => Layout::Markdown,
    }
}

fn sync_options(deployment: &Deployment, common: &Common) -> sync::Options {
    sync::Options {
        dry_run: common.dry_run,
        verify: deployment.verify,
        all: deployment.all,
        allow_mass_delete: deployment.allow_mass_delete,
    }
}

fn serve_options(preview: &Preview) -> serve::Options {
    serve::Options {
        port: preview.port,
        poll: preview.poll,
        open: preview.open,
        allow_mass_delete: preview.allow_mass_delete,
    }
}
