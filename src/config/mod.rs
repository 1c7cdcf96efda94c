//! A YAML config, a Pyxis config, one ECF or a bare folder, resolved into one [`Settings`].

mod entry;
mod file;
mod from_pyxis;
pub mod ftp_site;
mod git;
pub mod init;
mod resolve;
mod settings;

use std::path::{Path, PathBuf};

pub use settings::{EvolicityFiles, ListedEcf, Projects, Settings, SiteSettings, Templates};

use crate::support::diagnostic::Diagnostic;
use crate::support::{paths, text, yaml};
use file::ConfigFile;
use resolve::Origin;

pub const DEFAULT_FILE: &str = "el_eiffel.yaml";

/// What the command line asks for.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub input: PathBuf,
    pub no_config: bool,
    pub root: Option<PathBuf>,
    pub output: Option<PathBuf>,
    pub site_version: Option<String>,
    pub builtin_theme: bool,
    pub with_libraries: bool,
}

pub fn load(request: &Request, warnings: &mut Vec<Diagnostic>) -> Result<Settings, Diagnostic> {
    let input = paths::absolute(&request.input)?;
    let metadata = input
        .metadata()
        .map_err(|cause| Diagnostic::io("open", &input, cause))?;
    if metadata.is_dir() {
        let candidates = [
            DEFAULT_FILE,
            "el_eiffel.yml",
            "doc-config/config.yaml",
            "doc-config/config.pyx",
        ];
        match candidates
            .iter()
            .map(|name| input.join(name))
            .find(|path| !request.no_config && path.is_file())
        {
            Some(config) => from_file(&config, request, warnings),
            None => without_config(&input, request),
        }
    } else if paths::has_extension(&input, &["ecf", "pecf"]) {
        let folder = input.parent().unwrap_or(&input);
        let settings = without_config(git::top_level(folder).unwrap_or(folder), request)?;
        let listed = ListedEcf {
            path: paths::resolve_folder(&input, &settings.root),
            ..ListedEcf::default()
        };
        Ok(Settings {
            projects: Projects::Listed(vec![listed]),
            ..settings
        })
    } else if paths::has_extension(&input, &["yaml", "yml", "pyx"]) {
        from_file(&input, request, warnings)
    } else {
        Err(Diagnostic::error(
            "expected a folder, a config (.yaml, .yml, .pyx) or an ECF (.ecf, .pecf)",
        )
        .in_file(input))
    }
}

fn without_config(folder: &Path, request: &Request) -> Result<Settings, Diagnostic> {
    resolve::settings(
        ConfigFile::default(),
        &Origin {
            path: None,
            text: "",
            folder,
            output_base: folder,
        },
        request,
    )
}

fn from_file(
    path: &Path,
    request: &Request,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Settings, Diagnostic> {
    let text = text::read_prose(path)?;
    let folder = path.parent().unwrap_or(path);
    let (file, output_base) = if paths::has_extension(path, &["pyx"]) {
        let (file, unknown) = from_pyxis::read(&text).map_err(|error| error.in_file(path))?;
        warnings.extend(unknown.into_iter().map(|warning| warning.in_file(path)));
        (file, paths::absolute(Path::new("."))?)
    } else {
        let file: Option<ConfigFile> = yaml::parse(&text).map_err(|error| error.in_file(path))?;
        (file.unwrap_or_default(), folder.to_owned())
    };
    resolve::settings(
        file,
        &Origin {
            path: Some(path),
            text: &text,
            folder,
            output_base: &output_base,
        },
        request,
    )
}
