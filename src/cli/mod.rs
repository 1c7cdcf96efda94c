//! From arguments to a command, and from its outcome to an exit code.

mod args;
mod old_spellings;
mod terminal;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::commands::{self, Session, Verdict};
use crate::support::console::{Console, Reporter};
use crate::support::diagnostic::{Diagnostic, Failure};
use crate::{serve, sync};
use args::{Arguments, Command, Common, Deployment};
use terminal::Terminal;

/// Runs the `el_eiffel` command. The first argument is the program's name, as in [`std::env::args_os`].
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let Arguments { command, common } =
        match Arguments::try_parse_from(old_spellings::rewrite(arguments)) {
            Ok(arguments) => arguments,
            Err(usage) => {
                let _ = usage.print();
                return ExitCode::from(if usage.use_stderr() { 2 } else { 0 });
            }
        };
    let terminal = Terminal::new(
        common.format,
        common.verbose,
        matches!(command, Command::Check { .. }),
    );
    let mut session = Session::new(&terminal, common.dry_run);
    let threads = common
        .threads
        .map_or(0, |threads| usize::from(threads.get()).min(256));
    let outcome = match rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .stack_size(8 << 20)
        .build()
    {
        Ok(pool) => pool.install(|| dispatch(&command, &common, &mut session)),
        Err(cause) => Err(Failure::Run(Diagnostic::error(format!(
            "cannot start the worker threads: {cause}"
        )))),
    };
    session.report_warnings();
    let code = match outcome {
        Ok(Verdict::Fine) => u8::from(common.strict && terminal.warnings_reported() > 0),
        Ok(Verdict::Findings) => 1,
        Err(Failure::Run(error)) => {
            terminal.report(&error);
            1
        }
        Err(Failure::Input(error)) => {
            terminal.report(&error);
            2
        }
    };
    let code = if terminal.finish() { code } else { code.max(1) };
    if common.ask_user_to_quit {
        terminal.ask("Press <return> to quit ");
    }
    ExitCode::from(code)
}

fn dispatch(command: &Command, common: &Common, session: &mut Session) -> Result<Verdict, Failure> {
    let sync_options = |it: &Deployment| sync::Options {
        dry_run: common.dry_run,
        verify: it.verify,
        allow_mass_delete: it.allow_mass_delete,
    };
    match command {
        Command::Publish { input, deployment } => {
            let options = commands::publish::Options {
                sync: sync_options(deployment),
                no_sync: common.no_sync,
                strict: common.strict,
            };
            commands::publish::publish(&common.request(input), options, session)?;
        }
        Command::Sync { .. } if common.no_sync => {
            return Err(Diagnostic::error("`sync` cannot run with --no-sync").into());
        }
        Command::Sync { input, deployment } => {
            commands::publish::sync(&common.request(input), sync_options(deployment), session)?
        }
        Command::Check { input, coverage } => {
            return commands::check::run(&common.request(input), *coverage, session);
        }
        Command::Serve { .. } if common.dry_run => {
            return Err(Diagnostic::error("`serve` cannot run with --dry-run").into());
        }
        &Command::Serve {
            ref input,
            port,
            poll,
            allow_mass_delete,
        } => {
            serve::run(
                &common.request(input),
                serve::Options {
                    port,
                    poll,
                    allow_mass_delete,
                },
                session.console,
            )?;
        }
        Command::Api { input } => commands::api::run(&common.request(input), session)?,
        Command::Descendants {
            class,
            input,
            out_dir,
        } => {
            commands::descendants::run(class, &common.request(input), out_dir.as_deref(), session)?;
        }
        Command::ExpandLinks { file, input } => {
            commands::expand_links::run(file, &common.request(input), session)?
        }
        Command::Pecf { file, out, force } => {
            commands::convert::pecf(file, out.as_deref(), *force, session)?
        }
        Command::Init { dir, from } => commands::convert::init(dir, from.as_deref(), session)?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "el_eiffel", &mut script);
            session.console.print(&String::from_utf8_lossy(&script));
        }
        Command::Man => {
            let page = man_page()
                .map_err(|cause| Diagnostic::error(format!("cannot make the man page: {cause}")))?;
            session.console.print(&String::from_utf8_lossy(&page));
        }
    }
    Ok(Verdict::Fine)
}

/// One page for all commands, where `clap_mangen` alone would refer to a page for each.
fn man_page() -> std::io::Result<Vec<u8>> {
    let mut page = Vec::new();
    let whole = clap_mangen::Man::new(Arguments::command());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    for command in Arguments::command().get_subcommands() {
        let mut section = Vec::new();
        let part = clap_mangen::Man::new(command.clone().disable_help_flag(true));
        part.render_synopsis_section(&mut section)?;
        part.render_description_section(&mut section)?;
        part.render_options_section(&mut section)?;
        let heading = format!(".SH \"COMMAND {}\"", command.get_name());
        let text = String::from_utf8_lossy(&section).replace(".SH SYNOPSIS", &heading);
        page.extend(
            text.replace(".SH DESCRIPTION", ".PP")
                .replace(".SH OPTIONS", ".PP")
                .bytes(),
        );
    }
    whole.render_extra_section(&mut page)?;
    Ok(page)
}
