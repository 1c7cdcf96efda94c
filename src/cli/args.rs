//! The command line. A doc comment on a command or an argument is also its text in `--help`.

use std::num::NonZeroU16;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::config::Request;
use crate::views;

/// Publishes the documentation of an Eiffel repository as a static site. No compiler is needed.
#[derive(Parser)]
#[command(name = "el_eiffel", version, arg_required_else_help = true, after_help = AFTER_HELP)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

const AFTER_HELP: &str = "Start with `el_eiffel publish` in a repository; it needs no config.
Eiffel-View's spellings work too: el_eiffel -publish_repository -config config.pyx -version 1.0

Exit codes: 0 done; 1 findings, or a failed write or sync; 2 bad usage or config, with nothing written.";

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Common {
    /// The repository's root, in place of the config's
    #[arg(long, global = true, value_name = "DIR")]
    root: Option<PathBuf>,
    /// The site's folder, in place of the config's
    #[arg(long, global = true, value_name = "DIR")]
    output: Option<PathBuf>,
    /// Discover the projects even if the folder has a config
    #[arg(long, global = true)]
    no_config: bool,
    /// Also take each library that the listed projects reach
    #[arg(long, global = true)]
    with_libraries: bool,
    /// Ignore the config's templates
    #[arg(long, global = true)]
    builtin_theme: bool,
    /// The version shown on the site map and written to version.txt
    #[arg(long, global = true, value_name = "V")]
    site_version: Option<String>,
    /// Open no connection
    #[arg(long, global = true)]
    pub no_sync: bool,
    /// Change nothing, here or on the server
    #[arg(long, global = true)]
    pub dry_run: bool,
    /// Warnings fail the run
    #[arg(long, global = true)]
    pub strict: bool,
    /// How diagnostics, and the changes of `diff`, are printed
    #[arg(long, global = true, value_enum, default_value_t)]
    pub format: Format,
    /// Worker threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroU16>,
    /// Show the time of each stage, how many files were rendered, and each transfer
    #[arg(long, short, global = true)]
    pub verbose: bool,
    /// Wait for Enter at the end, when a terminal is attached
    #[arg(long, global = true, hide = true)]
    pub ask_user_to_quit: bool,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    #[default]
    Text,
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// Release notes, for `diff` alone
    Markdown,
}

#[derive(Args)]
pub struct Input {
    /// A config (.yaml, .yml, .pyx), an ECF (.ecf, .pecf) or a folder
    #[arg(default_value = ".")]
    input: PathBuf,
}

#[derive(Args)]
pub struct Deployment {
    /// Also repair files that are missing or of the wrong size on the server
    #[arg(long)]
    pub verify: bool,
    /// Upload every file, whatever the server's list says
    #[arg(long)]
    pub all: bool,
    /// Go on even if more than half of the site would be deleted, or the server holds another site
    #[arg(long)]
    pub allow_mass_delete: bool,
}

#[derive(Args)]
pub struct Preview {
    /// 0 takes any free port
    #[arg(long, default_value_t = 8000)]
    pub port: u16,
    /// Look for changes on a timer, for mounted folders that send no events
    #[arg(long)]
    pub poll: bool,
    /// Show the site in the browser
    #[arg(long)]
    pub open: bool,
    /// Go on even if more than half of the site would be deleted
    #[arg(long)]
    pub allow_mass_delete: bool,
}

#[derive(Args)]
pub struct Presentation {
    /// What to show of a class
    #[arg(long, value_enum, default_value_t)]
    pub view: View,
    /// A file in the Eiffel Filter Format, or one of text, markdown, html and latex
    #[arg(long, value_name = "FILE.fil")]
    pub filter: Option<PathBuf>,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum View {
    /// The file as it is
    Text,
    /// The class's own exported features, with their contracts
    #[default]
    Contract,
    /// Every feature, inherited or not, with its body
    Flat,
    /// The contract, with all that is inherited
    FlatContract,
}

impl From<View> for views::View {
    fn from(view: View) -> Self {
        match view {
            View::Text => Self::Text,
            View::Contract => Self::Contract,
            View::Flat => Self::Flat,
            View::FlatContract => Self::FlatContract,
        }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Build the site, then sync it if the config names a server
    Publish {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        deployment: Deployment,
        /// Show the site in the browser when it is built
        #[arg(long)]
        open: bool,
    },
    /// Report broken links; write no site
    Check {
        #[command(flatten)]
        input: Input,
        /// List the share of classes and exported features that have a description
        #[arg(long)]
        coverage: bool,
    },
    /// Upload a site that is already built
    Sync {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        deployment: Deployment,
    },
    /// Preview on loopback, rebuilding on change
    Serve {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        preview: Preview,
    },
    /// Print a class, or one feature
    Show {
        /// CLASS or CLASS.feature, in any letter case. A class's file may stand for its name
        name: String,
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        presentation: Presentation,
    },
    /// Write every class through a filter, to the folder that --output names
    Export {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        presentation: Presentation,
        /// Go on even if more than half of an earlier export would be deleted
        #[arg(long)]
        allow_mass_delete: bool,
    },
    /// Print the class model as JSON
    Api {
        #[command(flatten)]
        input: Input,
        /// Add the comments and the assertions
        #[arg(long)]
        contracts: bool,
    },
    /// Report what has changed for clients since an earlier version; fail if that breaks them
    Diff {
        /// A git revision, or a folder that stands for the root
        old: String,
        #[command(flatten)]
        input: Input,
        /// Compare with this revision or folder, instead of the working tree
        #[arg(long, value_name = "NEW")]
        to: Option<String>,
    },
    /// Write a class's descendant tree as an Eiffel note
    Descendants {
        class: String,
        #[command(flatten)]
        input: Input,
        /// Write Descendants-CLASS.txt in this folder, instead of printing
        #[arg(long, value_name = "DIR")]
        out_dir: Option<PathBuf>,
    },
    /// Turn an article's class links into web links, in NAME.expanded.txt
    ExpandLinks {
        file: PathBuf,
        #[command(flatten)]
        input: Input,
    },
    /// Turn a Pyxis ECF into XML
    Pecf {
        file: PathBuf,
        /// Where to write [default: FILE with the extension .ecf]
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
        /// Replace an ECF that was not generated from Pyxis
        #[arg(long)]
        force: bool,
    },
    /// Write a starter config, el_eiffel.yaml
    Init {
        #[arg(default_value = ".")]
        dir: PathBuf,
        /// Write the equivalent of this Eiffel-View config instead
        #[arg(long, value_name = "FILE.pyx")]
        from: Option<PathBuf>,
        /// Write the small library that the tutorial starts from instead
        #[arg(long, conflicts_with = "from")]
        example: bool,
    },
    /// Print a shell's completion script
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
    /// Make the built-in libraries from a checkout of es-libraries
    #[command(hide = true)]
    DeriveLibraries { checkout: PathBuf, out: PathBuf },
}

impl Common {
    /// What the user asks of the config loader: `input`, and the options that override its config.
    pub fn request(&self, input: &Input) -> Request {
        Request {
            input: input.input.clone(),
            no_config: self.no_config,
            root: self.root.clone(),
            output: self.output.clone(),
            site_version: self.site_version.clone(),
            builtin_theme: self.builtin_theme,
            with_libraries: self.with_libraries,
        }
    }
}
