//! Everything a run needs to know, resolved once: paths are absolute and defaults are filled in.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use ignore::gitignore::Gitignore;

use super::file::ClassAlias;
use super::ftp_site::FtpSite;
use super::relocation::Relocation;
use crate::markup::eiffel_view::Dialect;
use crate::support::diagnostic::{Diagnostic, Position};
use crate::support::paths;

#[derive(Debug)]
pub struct Settings {
    pub config_path: Option<PathBuf>,
    /// The repository's folder, with its symlinks resolved.
    pub root: PathBuf,
    /// The site's folder, with the symlinks in its existing part resolved. An error here stops
    /// only the commands that need a site.
    pub output: Result<PathBuf, Diagnostic>,
    pub projects: Projects,
    /// Whether the libraries that the projects reach get pages too.
    pub with_libraries: bool,
    pub library_sites: Vec<LibrarySite>,
    /// Values for the variables in ECFs that the environment does not set.
    pub variables: BTreeMap<String, String>,
    pub guides: Vec<PathBuf>,
    /// Whether `docs` and `doc` become guides, because the config says nothing of guides or
    /// projects.
    pub finds_guides: bool,
    /// Whether READMEs are shown: the root's on the front page, and others on their projects'
    /// pages.
    pub shows_readme: bool,
    /// Matches the files that get no page.
    pub exclude: Gitignore,
    pub static_dir: Option<PathBuf>,
    pub templates: Templates,
    pub logo: Option<PathBuf>,
    pub extra_css: Option<PathBuf>,
    pub site: SiteSettings,
    /// Where `check` writes Eiffel-View's report. An error here stops only `check`.
    pub link_report: Option<Result<PathBuf, Diagnostic>>,
    /// Whether a sync goes to a local folder in place of the server.
    pub test_mode: bool,
    pub ftp_site: Option<FtpSite>,
    pub changes_since: Option<ChangesSince>,
    /// Set where the root is a copy of another version, which stands for the working tree.
    pub relocation: Option<Relocation>,
    /// Whether projects go without their descriptions, as they do when versions are compared.
    pub skips_descriptions: bool,
    /// The folders below the root that hold other versions, as paths from the root.
    pub other_versions: Vec<String>,
}

/// What pages show or depend on. It holds no path, so its hash is the same on every machine.
#[derive(Debug, Hash)]
pub struct SiteSettings {
    /// `None` leaves it to the README's title, then to `fallback_name`.
    pub name: Option<String>,
    /// The name of the repository on its host, or else of the root folder.
    pub fallback_name: String,
    pub version: Option<String>,
    /// Without a final slash, like `github_url`.
    pub web_address: Option<String>,
    pub github_url: Option<String>,
    pub github_branch: String,
    /// The URL of an EiffelStudio class, with a `%S` for its library and one for its name.
    pub ise_library: String,
    /// What the URL of a class in EiffelStudio's `contrib` folder starts with.
    pub ise_contrib: String,
    /// The tags of the note fields that a class's pages show.
    pub include_notes: Vec<String>,
    /// Whether project pages show those fields too, which they do when the config names them.
    pub lists_notes: bool,
    /// The most client examples on one page.
    pub max_examples: usize,
    /// Whether markup in the built-in theme becomes the HTML that Eiffel-View's style sheets
    /// expect.
    pub classic_html: bool,
    /// Whether the site has contract pages and search. With Evolicity templates it has to ask.
    pub contract_pages: bool,
    /// A config that has Eiffel-View's templates has notes that were written for it, whichever
    /// theme shows them.
    pub dialect: Dialect,
    /// Whether pages may load images from other hosts.
    pub remote_images: bool,
    pub accent: Option<String>,
    /// What pages call the version that they show the changes since.
    pub changes_since: Option<String>,
    /// Whether every inherited feature is shown in full.
    pub flat_contracts: bool,
}

#[derive(Debug)]
pub enum Projects {
    /// Every ECF and class below the root.
    Discovered,
    Listed(Vec<ListedEcf>),
}

/// An item of `ecf_list`.
#[derive(Clone, Debug, Default)]
pub struct ListedEcf {
    pub path: PathBuf,
    /// A cluster's name, or a prefix and `*`.
    pub cluster: Option<String>,
    /// The names of clusters to leave out.
    pub ignore: Vec<String>,
    pub description: Option<String>,
    pub aliases: Vec<ClassAlias>,
    /// Where the config lists it.
    pub position: Option<Position>,
}

/// The earlier version that the site is compared with.
#[derive(Debug)]
pub struct ChangesSince {
    /// A git revision, or the whole path of a folder.
    pub version: String,
    /// The config's folder.
    pub base: PathBuf,
    /// Where the config names it.
    pub position: Option<Position>,
}

/// Another site of this program's, which documents the classes below `root`.
#[derive(Debug)]
pub struct LibrarySite {
    /// With its symlinks resolved.
    pub root: PathBuf,
    /// Without a final slash.
    pub url: String,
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
    /// The items of `ecf_list`. There are none when projects are discovered.
    pub fn listed_ecfs(&self) -> &[ListedEcf] {
        match &self.projects {
            Projects::Listed(list) => list,
            Projects::Discovered => &[],
        }
    }

    /// Whether an author has chosen the projects. Such a config is taken to say all that it wants,
    /// so little is guessed for it.
    pub fn config_lists_projects(&self) -> bool {
        self.config_path.is_some() && matches!(self.projects, Projects::Listed(_))
    }

    /// Keeps the classes of another version out of this one, if its `folder` lies below the root.
    pub fn leave_out(&mut self, folder: &Path) {
        let name = paths::below(&self.root, folder);
        self.other_versions.extend(name.filter(|it| !it.is_empty()));
    }

    /// Whether the file at `name`, a path from the root, is of another version or `exclude` matches
    /// it.
    pub fn excludes(&self, name: &str) -> bool {
        if self
            .other_versions
            .iter()
            .any(|it| Path::new(name).starts_with(it))
        {
            return true;
        }
        !self.exclude.is_empty()
            && self
                .exclude
                .matched_path_or_any_parents(name, false)
                .is_ignore()
    }

    pub fn output(&self) -> Result<&Path, Diagnostic> {
        self.output.as_deref().map_err(Diagnostic::clone)
    }

    /// Whether the output folder has a file of this name that is not empty.
    pub fn output_has_text_in(&self, name: &str) -> bool {
        let metadata = self
            .output()
            .ok()
            .and_then(|output| output.join(name).symlink_metadata().ok());
        metadata.is_some_and(|found| found.len() > 0)
    }

    /// The output folder, provided that it holds none of the inputs, which a build could then
    /// delete or read back.
    pub fn output_for_site(&self) -> Result<&Path, Diagnostic> {
        let output = self.output()?;
        let mut inputs = vec![&self.root];
        inputs.extend(&self.guides);
        inputs.extend(&self.static_dir);
        for input in inputs {
            let input = paths::resolve_existing_part(input);
            if input.starts_with(output) {
                let cause = format!("it holds {}", paths::with_slashes(&input));
                return Err(Diagnostic::io(
                    "use this as the output folder",
                    output,
                    cause,
                ));
            }
        }
        Ok(output)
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
