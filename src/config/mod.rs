//! A YAML config, a Pyxis config, one ECF or a bare folder, resolved into one [`Settings`].

mod colour;
mod entry;
mod file;
mod from_pyxis;
pub mod ftp_site;
mod git;
mod git_index;
mod git_remote;
pub mod init;
mod origin;
mod repository;
mod request;
mod resolve;
mod selection;
mod settings;

use std::path::{Path, PathBuf};

pub use file::Alias;
pub use git::top_level as checkout_of;
pub use repository::Repository;
pub use request::Request;
pub use selection::{Selection, Verdict};
pub use settings::{
    EvolicityFiles, LibrarySite, ListedEcf, Projects, Settings, SiteSettings, Templates,
};

use crate::support::diagnostic::Diagnostic;
use crate::support::{paths, text, yaml};
use file::ConfigFile;
use origin::Origin;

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
            _ => without_config(&input, request),
        }
    } else if paths::has_extension(&input, &["ecf", "pecf"]) {
        for_one_ecf(&input, request)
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
fn without_config(folder: &Path, request: &Request) -> Result<Settings, Diagnostic> {
    let origin = Origin {
        path: None,
        text: "",
        folder,
        output_base: folder,
    };
    resolve::settings(ConfigFile::default(), &origin, request, &mut Vec::new())
}

/// The root is the checkout that holds the ECF, or else the ECF's own folder.
fn for_one_ecf(ecf: &Path, request: &Request) -> Result<Settings, Diagnostic> {
    let folder = ecf.parent().unwrap_or(ecf);
    let mut settings = without_config(git::top_level(folder).unwrap_or(folder), request)?;
    let listed = ListedEcf {
        path: paths::resolve_folder(ecf, &settings.root),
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
    let folder = path.parent().unwrap_or(path);
    let origin = Origin {
        path: Some(path),
        text: &text,
        folder,
        output_base: folder,
    };
    if !paths::has_extension(path, &["pyx"]) {
        // An empty file is a config with no keys.
        let file: Option<ConfigFile> = yaml::parse(&text).map_err(|it| it.in_file(path))?;
        return resolve::settings(file.unwrap_or_default(), &origin, request, warnings);
    }

    let (file, unknown_keys) = from_pyxis::read(&text).map_err(|it| it.in_file(path))?;
    warnings.extend(unknown_keys.into_iter().map(|it| it.in_file(path)));
    // Eiffel-View takes the output folder from the working folder.
    let output_base = &paths::absolute(Path::new("."))?;
    resolve::settings(
        file,
        &Origin {
            output_base,
            ..origin
        },
        request,
        warnings,
    )
}
