//! Everything a run needs to know, resolved once: paths are absolute and defaults are filled in.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::file::Alias;
use super::ftp_site::FtpSite;
use crate::support::diagnostic::{Diagnostic, Position};
use crate::support::paths;

#[derive(Debug)]
pub struct Settings {
    pub config_path: Option<PathBuf>,
    /// Canonical.
    pub root: PathBuf,
    /// With the symlinks in its existing part resolved. An error only for the commands that need a site.
    pub output: Result<PathBuf, Diagnostic>,
    pub projects: Projects,
    pub with_libraries: bool,
    /// Values for the variables in ECFs that the environment does not set.
    pub variables: BTreeMap<String, String>,
    pub guides: Vec<PathBuf>,
    pub shows_readme: bool,
    pub static_dir: Option<PathBuf>,
    pub templates: Templates,
    pub logo: Option<PathBuf>,
    pub extra_css: Option<PathBuf>,
    pub site: SiteSettings,
    /// Where `check` writes Eiffel-View's report. An error only for `check`.
    pub link_report: Option<Result<PathBuf, Diagnostic>>,
    pub test_mode: bool,
    pub ftp_site: Option<FtpSite>,
}

/// What pages show or depend on. It holds no path, so its hash is the same on every machine.
#[derive(Debug, Hash)]
pub struct SiteSettings {
    /// `None` leaves it to the README's title, then to `fallback_name`.
    pub name: Option<String>,
    pub fallback_name: String,
    pub version: Option<String>,
    /// Without a final slash, like `github_url`.
    pub web_address: Option<String>,
    pub github_url: Option<String>,
    pub github_branch: String,
    pub ise_library: String,
    pub ise_contrib: String,
    pub include_notes: Vec<String>,
    pub max_examples: usize,
    pub classic_html: bool,
    pub accent: Option<String>,
}

#[derive(Debug)]
pub enum Projects {
    Discovered,
    Listed(Vec<ListedEcf>),
}

#[derive(Debug, Default)]
pub struct ListedEcf {
    pub path: PathBuf,
    /// A cluster's name, or a prefix and `*`.
    pub cluster: Option<String>,
    pub ignore: Vec<String>,
    pub description: Option<String>,
    pub aliases: Vec<Alias>,
    /// Where the config lists it.
    pub position: Option<Position>,
}

#[derive(Debug)]
pub enum Templates {
    /// The built-in theme, and a folder of Tera templates that extend it.
    Builtin(Option<PathBuf>),
    Evolicity(EvolicityFiles),
}

#[derive(Debug)]
pub struct EvolicityFiles {
    pub main: PathBuf,
    pub eiffel_source: PathBuf,
    pub site_map_content: PathBuf,
    pub directory_content: PathBuf,
    pub favicon_markup: Option<PathBuf>,
}

impl Settings {
    pub fn output(&self) -> Result<&Path, Diagnostic> {
        self.output.as_deref().map_err(Clone::clone)
    }

    /// The output folder, provided that it holds none of the inputs, which a build could then delete or read back.
    pub fn output_for_site(&self) -> Result<&Path, Diagnostic> {
        let output = self.output()?;
        let inputs = [&self.root]
            .into_iter()
            .chain(&self.guides)
            .chain(&self.static_dir);
        match inputs
            .map(|input| paths::resolve_existing_part(input))
            .find(|input| input.starts_with(output))
        {
            Some(input) => Err(Diagnostic::io(
                "use this as the output folder",
                output,
                format!("it holds {}", input.display()),
            )),
            None => Ok(output),
        }
    }

    /// Places a diagnostic in the config, when there is one.
    pub fn in_config(&self, diagnostic: Diagnostic, position: Option<Position>) -> Diagnostic {
        Diagnostic {
            path: self.config_path.clone(),
            position,
            ..diagnostic
        }
    }
}
