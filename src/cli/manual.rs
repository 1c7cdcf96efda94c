//! What is generated from the definition of the command line: the man page and shell completions.

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use super::args::Arguments;
use crate::support::diagnostic::Diagnostic;

/// The script that teaches `shell` to complete this program's arguments.
pub fn completions(shell: Shell) -> String {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "el_eiffel", &mut script);
    String::from_utf8_lossy(&script).into_owned()
}

/// One page for all commands, where `clap_mangen` alone would refer to a page for each.
pub fn man_page() -> Result<String, Diagnostic> {
    render_page().map_err(|cause| Diagnostic::error(format!("cannot make the man page: {cause}")))
}

fn render_page() -> io::Result<String> {
    let mut page = Vec::new();
    let program = Man::new(Arguments::command());
    program.render_title(&mut page)?;
    program.render_name_section(&mut page)?;
    program.render_synopsis_section(&mut page)?;
    program.render_options_section(&mut page)?;
    for command in Arguments::command()
        .get_subcommands()
        .filter(|it| !it.is_hide_set())
    {
        page.extend(render_command(command)?.bytes());
    }
    program.render_extra_section(&mut page)?;
    Ok(String::from_utf8_lossy(&page).into_owned())
}

/// One section about `command`, made of the three sections of a page of its own.
fn render_command(command: &clap::Command) -> io::Result<String> {
    let mut sections = Vec::new();
    let own_page = Man::new(command.clone().disable_help_flag(true));
    own_page.render_synopsis_section(&mut sections)?;
    own_page.render_description_section(&mut sections)?;
    own_page.render_options_section(&mut sections)?;

    // In roff, `.SH` starts a section and `.PP` a paragraph.
    let heading = format!(".SH \"COMMAND {}\"", command.get_name());
    Ok(String::from_utf8_lossy(&sections)
        .replace(".SH SYNOPSIS", &heading)
        .replace(".SH DESCRIPTION", ".PP")
        .replace(".SH OPTIONS", ".PP"))
}
