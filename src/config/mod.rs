//! A YAML config, a Pyxis config, one ECF or a bare folder, resolved into one [`Settings`].

mod colour;
mod entry;
mod file;
mod from_pyxis;
pub mod ftp_site;
mod git;
mod git_config;
mod git_index;
mod git_remote;
pub mod init;
mod origin;
mod relocation;
mod repository;
mod request;
mod resolve;
mod selection;
mod settings;

use std::path::{Path, PathBuf};

pub use file::ClassAlias;
pub use git::top_level as checkout_of;
pub use relocation::Relocation;
pub use repository::Repository;
pub use request::Request;
pub use selection::{Inclusion, Selection};
pub use settings::{
    EvolicityFiles, LibrarySite, ListedEcf, Projects, Settings, SiteSettings, Templates,
};

use crate::support::diagnostic::Diagnostic;
use crate::support::{paths, text, yaml};
use file::ConfigFile;
use origin::ConfigOrigin;

pub const DEFAULT_FILE: &str = "el_eiffel.yaml";

/// Where a folder may keep its config. The first that exists is used.
const USUAL_PLACES: [&str; 4] = [
    DEFAULT_FILE,
    "el_eiffel.yml",
    "doc-config/config.yaml",
    "doc-config/config.pyx",
];

/// The settings for the input that `request` names.
pub fn load(request: &Request, warnings: &mut Vec<Diagnostic>) -> Result<Settings, Diagnostic> {
    let input = paths::absolute(&request.input)?;
    let metadata = input
        .metadata()
        .map_err(|cause| Diagnostic::io("open", &input, cause))?;
    if metadata.is_dir() {
        match config_in(&input) {
            Some(config) if !request.no_config => from_config(&config, request, warnings),
            _ => without_config(&input, request, warnings),
        }
    } else if paths::has_extension(&input, &["ecf", "pecf"]) {
        for_one_ecf(&input, request, warnings)
    } else if paths::has_extension(&input, &["yaml", "yml", "pyx"]) {
        from_config(&input, request, warnings)
    } else {
        let message = "expected a folder, a config (.yaml, .yml, .pyx) or an ECF (.ecf, .pecf)";
        Err(Diagnostic::error(message).in_file(input))
    }
}

fn config_in(folder: &Path) -> Option<PathBuf> {
    let mut candidates = USUAL_PLACES.iter().map(|place| folder.join(place));
    candidates.find(|path| path.is_file())
}

/// The default settings for the repository in `folder`.
fn without_config(
    folder: &Path,
    request: &Request,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Settings, Diagnostic> {
    let origin = ConfigOrigin {
        path: None,
        text: "",
        folder,
        output_base: folder,
    };
    resolve::settings(ConfigFile::default(), &origin, request, warnings)
}

/// The root is the checkout that holds the ECF, or else the ECF's own folder.
fn for_one_ecf(
    ecf: &Path,
    request: &Request,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Settings, Diagnostic> {
    let folder = ecf.parent().unwrap_or(ecf);
    let mut settings = without_config(git::top_level(folder).unwrap_or(folder), request, warnings)?;
    let listed = ListedEcf {
        path: paths::resolve_folder(&paths::as_on_disk(&settings.root, ecf), &settings.root),
        ..ListedEcf::default()
    };
    settings.projects = Projects::Listed(vec![listed]);
    Ok(settings)
}

fn from_config(
    path: &Path,
    request: &Request,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Settings, Diagnostic> {
    let text = text::read_prose(path, warnings)?;
    let file = parse(path, &text, warnings)?;
    let folder = path.parent().unwrap_or(path);
    // Eiffel-View takes the output folder from the working folder.
    let output_base = if paths::has_extension(path, &["pyx"]) {
        &paths::absolute(Path::new("."))?
    } else {
        folder
    };
    let origin = ConfigOrigin {
        path: Some(path),
        text: &text,
        folder,
        output_base,
    };
    resolve::settings(file, &origin, request, warnings)
}

fn parse(
    path: &Path,
    text: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<ConfigFile, Diagnostic> {
    if !paths::has_extension(path, &["pyx"]) {
        // An empty file is a config with no keys.
        let file: Option<ConfigFile> = yaml::parse(text).map_err(|it| it.in_file(path))?;
        return Ok(file.unwrap_or_default());
    }
    let (file, unknown_keys) = from_pyxis::read(text).map_err(|it| it.in_file(path))?;
    warnings.extend(unknown_keys.into_iter().map(|it| it.in_file(path)));
    Ok(file)
}

/// The settings for reading the classes of another version, which is called `label`.
///
/// ECFs come and go, so that version's own config lists them, if it has one that can be read. All
/// else is as in `current`, so that an edit of the config does not look like one of the classes.
pub fn for_other_version(
    current: &Settings,
    relocation: Relocation,
    label: &str,
) -> Result<Settings, Diagnostic> {
    let root = relocation.to_copy(&current.root);
    let request = Request {
        root: Some(root.clone()),
        output: current.output().ok().map(|it| relocation.to_copy(it)),
        with_libraries: current.with_libraries,
        ..Request::default()
    };
    let mut settings = without_config(&root, &request, &mut Vec::new())?;
    if let Projects::Listed(current_list) = &current.projects {
        let config = current.config_path.as_deref();
        let config = config.map(|it| relocation.to_copy(&paths::resolve_existing_part(it)));
        let own_list = config.and_then(|config| ecf_list_in(&config, &request));
        let mut list = own_list.unwrap_or_else(|| current_list.clone());
        for ecf in &mut list {
            ecf.path = relocation.to_copy(&ecf.path);
            ecf.position = None;
        }
        list.retain(|ecf| ecf.path.is_file());
        if list.is_empty() && !current_list.is_empty() {
            return Err(Diagnostic::error(format!(
                "`{label}` has none of the ECFs that are asked for; \
                 to compare all libraries, name the repository's folder and pass --no-config"
            )));
        }
        settings.projects = Projects::Listed(list);
    }
    settings.config_path = current.config_path.clone();
    settings.variables = current.variables.clone();
    settings.other_versions = current.other_versions.clone();
    settings.exclude = current.exclude.clone();
    settings.site.fallback_name = current.site.fallback_name.clone();
    settings.relocation = Some(relocation);
    settings.skips_descriptions = true;
    Ok(settings)
}

/// `None` if the config lists no ECFs, or cannot be read.
fn ecf_list_in(config: &Path, request: &Request) -> Option<Vec<ListedEcf>> {
    let unheeded = &mut Vec::new();
    let text = text::read_prose(config, unheeded).ok()?;
    let file = ConfigFile {
        ecf_list: parse(config, &text, unheeded).ok()?.ecf_list,
        ..ConfigFile::default()
    };
    let folder = config.parent()?;
    let origin = ConfigOrigin {
        path: Some(config),
        text: &text,
        folder,
        output_base: folder,
    };
    match resolve::settings(file, &origin, request, unheeded)
        .ok()?
        .projects
    {
        Projects::Listed(list) => Some(list),
        Projects::Discovered => None,
    }
}
