//! From a config as written, and the command line, to [`Settings`].

use std::path::{Path, PathBuf};

use super::file::{ConfigFile, EcfItem, TemplateFiles};
use super::settings::{EvolicityFiles, ListedEcf, Projects, Settings, SiteSettings, Templates};
use super::{Request, git};
use crate::support::diagnostic::{Diagnostic, Position};
use crate::support::text::Locator;
use crate::support::{paths, variables};

const ISE_LIBRARY: &str =
    "https://www.eiffel.org/files/doc/static/trunk/libraries/%S/%S_chart.html";
const ISE_CONTRIB: &str = "https://github.com/EiffelSoftware/EiffelStudio/blob/main/Src/contrib/";
const NOTES: [&str; 6] = [
    "description",
    "descendants",
    "instructions",
    "notes",
    "tests",
    "warning",
];

/// Where a config came from, to resolve its paths and to place its errors.
pub struct Origin<'a> {
    pub path: Option<&'a Path>,
    pub text: &'a str,
    pub folder: &'a Path,
    /// Where a relative `output_dir` starts.
    pub output_base: &'a Path,
}

pub fn settings(
    file: ConfigFile,
    origin: &Origin,
    request: &Request,
) -> Result<Settings, Diagnostic> {
    let root = origin.root(file.root_dir.as_deref(), request)?;
    let theme = file.theme.unwrap_or_default();
    let existing = |key, written: Option<String>| {
        written
            .map(|path| origin.existing(key, origin.folder, &path))
            .transpose()
    };
    let templates = match file.templates {
        _ if request.builtin_theme => Templates::Builtin(None),
        Some(files) => Templates::Evolicity(origin.evolicity(files)?),
        None => Templates::Builtin(existing("dir", theme.dir)?),
    };
    let output = match (&request.output, &file.output_dir) {
        (Some(given), _) => paths::absolute(given),
        (None, Some(written)) => origin.expand("output_dir", origin.output_base, written),
        (None, None) => Ok(origin
            .path
            .map_or(root.as_path(), |_| origin.folder)
            .join("site")),
    };
    let is_discovered = file.ecf_list.is_none();
    let github_url = origin
        .web_url("github_url", file.github_url)?
        .map(|url| url.trim_end_matches(".git").to_owned());
    let mut ftp_site = file.ftp_site;
    ftp_site
        .iter_mut()
        .for_each(|site| site.resolve_paths(origin.folder));
    Ok(Settings {
        config_path: origin.path.map(Path::to_owned),
        output: output.map(|path| paths::resolve_existing_part(&path)),
        projects: file
            .ecf_list
            .map_or(Ok(Projects::Discovered), |list| origin.listed(list, &root))?,
        with_libraries: request.with_libraries,
        variables: file.variables.unwrap_or_default(),
        guides: file
            .guides
            .iter()
            .flatten()
            .map(|folder| origin.guides(&root, folder))
            .collect::<Result<_, _>>()?,
        shows_readme: file.readme.unwrap_or(is_discovered),
        static_dir: existing("static_dir", file.static_dir)?,
        logo: existing("logo", theme.logo)?,
        extra_css: existing("extra_css", theme.extra_css)?,
        site: SiteSettings {
            name: file.name,
            fallback_name: root
                .file_name()
                .map_or("Eiffel".into(), |name| name.to_string_lossy().into_owned()),
            version: request.site_version.clone(),
            web_address: origin.web_url("web_address", file.web_address)?,
            github_url: github_url.or_else(|| {
                (is_discovered || origin.path.is_none()).then(|| git::web_address(&root))?
            }),
            github_branch: file.github_branch.unwrap_or_else(|| "HEAD".to_owned()),
            ise_library: origin
                .web_url("ise_library", file.ise_library)?
                .unwrap_or_else(|| ISE_LIBRARY.to_owned()),
            ise_contrib: origin
                .web_url("ise_contrib", file.ise_contrib)?
                .unwrap_or_else(|| ISE_CONTRIB.to_owned()),
            include_notes: file
                .include_notes
                .unwrap_or_else(|| NOTES.map(str::to_owned).into()),
            max_examples: file.max_usage_examples_count.unwrap_or(20),
            classic_html: file.classic_html.unwrap_or(false)
                || matches!(templates, Templates::Evolicity(_)),
            accent: origin.colour(theme.accent)?,
        },
        templates,
        link_report: file
            .invalid_names_output_path
            .map(|written| origin.expand("invalid_names_output_path", origin.folder, &written)),
        test_mode: file.test_mode.unwrap_or(false),
        ftp_site,
        root,
    })
}

impl Origin<'_> {
    fn root(&self, written: Option<&str>, request: &Request) -> Result<PathBuf, Diagnostic> {
        let root = match (&request.root, written) {
            (Some(given), _) => paths::absolute(given)?,
            (None, Some(written)) => self.existing("root_dir", self.folder, written)?,
            (None, None) => self.folder.to_owned(),
        };
        match root.canonicalize() {
            Ok(real) if real.is_dir() => Ok(real),
            Ok(_) => Err(Diagnostic::io(
                "use this as the root",
                &root,
                "not a folder",
            )),
            Err(cause) => Err(Diagnostic::io("use this as the root", &root, cause)),
        }
    }

    fn listed(&self, list: Vec<EcfItem>, root: &Path) -> Result<Projects, Diagnostic> {
        let mut locator = Locator::new(self.text);
        let mut searched = 0;
        let entries = list.into_iter().map(|EcfItem(keys)| {
            let offset = self.find(&keys.path, searched);
            searched = offset.map_or(searched, |offset| offset + keys.path.len());
            let (path, cluster) = split_cluster(&keys.path);
            Ok(ListedEcf {
                path: paths::resolve_folder(&self.expand("ecf_list", root, path)?, root),
                cluster: cluster.map(str::to_owned).or(keys.cluster),
                ignore: keys.ignore,
                description: keys.description,
                aliases: keys.alias_map,
                position: offset.map(|offset| locator.position(offset)),
            })
        });
        entries.collect::<Result<_, _>>().map(Projects::Listed)
    }

    fn guides(&self, root: &Path, written: &str) -> Result<PathBuf, Diagnostic> {
        let folder = self.existing("guides", root, written)?;
        if !paths::stays_inside(root, &folder) {
            return Err(self.error(
                written,
                format!("`guides`: `{written}` is outside the root"),
            ));
        }
        Ok(paths::resolve_folder(&folder, root))
    }

    fn evolicity(&self, files: TemplateFiles) -> Result<EvolicityFiles, Diagnostic> {
        let required = |key: &str, written: Option<String>| {
            let written = written
                .ok_or_else(|| self.error("templates", format!("`templates` needs `{key}`")))?;
            self.existing(key, self.folder, &written)
        };
        Ok(EvolicityFiles {
            main: required("main", files.main)?,
            eiffel_source: required("eiffel_source", files.eiffel_source)?,
            site_map_content: required("site_map_content", files.site_map_content)?,
            directory_content: required("directory_content", files.directory_content)?,
            favicon_markup: files
                .favicon_markup
                .map(|path| required("favicon_markup", Some(path)))
                .transpose()?,
        })
    }

    /// A bare host name means HTTPS. Any other scheme is refused, because these go into links.
    fn web_url(&self, key: &str, written: Option<String>) -> Result<Option<String>, Diagnostic> {
        let Some(written) = written.filter(|url| !url.trim().is_empty()) else {
            return Ok(None);
        };
        match written.trim().trim_end_matches('/') {
            url if url.starts_with("http://") || url.starts_with("https://") => {
                Ok(Some(url.to_owned()))
            }
            url if !url.contains(':') => Ok(Some(format!("https://{url}"))),
            _ => Err(self.error(
                &written,
                format!("`{key}` must start with http:// or https://"),
            )),
        }
    }

    fn colour(&self, written: Option<String>) -> Result<Option<String>, Diagnostic> {
        match written {
            Some(colour)
                if !colour
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "#(),.% ".contains(c)) =>
            {
                Err(self.error(
                    "accent",
                    "`accent` must be a CSS colour, such as \"#0a6b5c\"".to_owned(),
                ))
            }
            colour => Ok(colour),
        }
    }

    fn expand(&self, key: &str, base: &Path, written: &str) -> Result<PathBuf, Diagnostic> {
        let advice = match key {
            "root_dir" => "; set it, or pass --root",
            "output_dir" => "; set it, or pass --output",
            _ => "",
        };
        variables::expand(written, &variables::from_environment)
            .map(|path| paths::join(base, &path))
            .map_err(|cause| self.error(written, format!("`{key}`: {cause}{advice}")))
    }

    fn existing(&self, key: &str, base: &Path, written: &str) -> Result<PathBuf, Diagnostic> {
        let path = self.expand(key, base, written)?;
        match path.metadata() {
            Ok(_) => Ok(path),
            Err(cause) => Err(self.error(
                written,
                format!("`{key}`: cannot open {}: {cause}", path.display()),
            )),
        }
    }

    fn error(&self, written: &str, message: String) -> Diagnostic {
        let position: Option<Position> = self
            .find(written, 0)
            .map(|offset| Locator::new(self.text).position(offset));
        Diagnostic {
            path: self.path.map(Path::to_owned),
            position,
            ..Diagnostic::error(message)
        }
    }

    /// Neither parser keeps the places of values, so a value is found again by its text, as a whole word
    /// outside comments.
    fn find(&self, written: &str, from: usize) -> Option<usize> {
        self.text[from..]
            .match_indices(written)
            .map(|(offset, _)| from + offset)
            .find(|&offset| {
                let line = self.text[..offset].rsplit('\n').next().unwrap_or_default();
                !line.trim_start().starts_with('#')
                    && !line.ends_with(|c: char| c.is_alphanumeric() || "_/.".contains(c))
            })
    }
}

/// Splits `base.ecf#math`. A `#` elsewhere is part of the path.
fn split_cluster(written: &str) -> (&str, Option<&str>) {
    match written.rsplit_once('#') {
        Some((path, cluster)) if paths::has_extension(path, &["ecf", "pecf"]) => {
            (path, Some(cluster))
        }
        _ => (written, None),
    }
}
