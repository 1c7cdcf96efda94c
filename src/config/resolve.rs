//! From a config as written, and the command line, to [`Settings`].

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::file::{ConfigFile, EcfItem, TemplateFiles};
use super::origin::ConfigOrigin;
use super::repository::DEFAULT_BRANCH;
use super::request::Request;
use super::settings::{
    ChangesSince, EvolicityFiles, LibrarySite, ListedEcf, Projects, Settings, SiteSettings,
    Templates,
};
use super::{colour, git};
use crate::markup::eiffel_view::Dialect;
use crate::support::diagnostic::{Diagnostic, Severity, did_you_mean};
use crate::support::text::Locator;
use crate::support::{paths, variables};

const DEFAULT_ISE_LIBRARY: &str =
    "https://www.eiffel.org/files/doc/static/trunk/libraries/%S/%S_chart.html";
const DEFAULT_ISE_CONTRIB: &str =
    "https://github.com/EiffelSoftware/EiffelStudio/blob/main/Src/contrib/";
const DEFAULT_NOTES: &[&str] = &[
    "description",
    "bugs",
    "caution",
    "descendants",
    "design",
    "details",
    "eis",
    "example",
    "examples",
    "explanation",
    "instructions",
    "known_bugs",
    "limitations",
    "notes",
    "overview",
    "purpose",
    "rationale",
    "remark",
    "remarks",
    "see_also",
    "seealso",
    "specification",
    "standards",
    "summary",
    "synopsis",
    "tests",
    "usage",
    "warning",
];
const DEFAULT_MAX_EXAMPLES: usize = 20;

pub fn settings(
    file: ConfigFile,
    origin: &ConfigOrigin,
    request: &Request,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Settings, Diagnostic> {
    let resolver = SettingsResolver {
        root: root(&file, origin, request)?,
        file: &file,
        origin,
        request,
    };
    let templates = resolver.templates()?;
    let theme = file.theme.clone().unwrap_or_default();
    let mut ftp_site = file.ftp_site.clone();
    if let Some(site) = &mut ftp_site {
        site.resolve_paths(origin.folder);
    }
    let changes_since = resolver.changes_since()?;
    let mut settings = Settings {
        config_path: origin.path.map(Path::to_owned),
        output: resolver.output(),
        projects: resolver.projects()?,
        with_libraries: request.with_libraries || file.with_libraries.unwrap_or(false),
        library_sites: resolver.library_sites(warnings)?,
        variables: file.variables.clone().unwrap_or_default(),
        guides: resolver.guides()?,
        finds_guides: file.guides.is_none() && resolver.discovers_projects(),
        exclude: resolver.exclude()?,
        shows_readme: file.readme.unwrap_or(resolver.discovers_projects()),
        static_dir: origin.optional_path("static_dir", file.static_dir.as_deref())?,
        logo: origin.optional_path("logo", theme.logo.as_deref())?,
        extra_css: origin.optional_path("extra_css", theme.extra_css.as_deref())?,
        site: resolver.site(&templates, warnings)?,
        templates,
        link_report: resolver.link_report(),
        test_mode: file.test_mode.unwrap_or(false),
        ftp_site,
        relocation: None,
        skips_descriptions: false,
        other_versions: Vec::new(),
        changes_since: None,
        root: resolver.root,
    };
    if let Some(since) = changes_since {
        // The path of a folder would differ from one machine to the next.
        let folder = Some(Path::new(&since.version)).filter(|it| it.is_absolute());
        let name = folder
            .and_then(Path::file_name)
            .map(|it| it.to_string_lossy());
        settings.site.changes_since = Some(name.map_or(since.version.clone(), String::from));
        if let Some(folder) = folder {
            settings.leave_out(folder);
        }
        settings.changes_since = Some(since);
    }
    Ok(settings)
}

/// The repository's folder, with its symlinks resolved.
fn root(
    file: &ConfigFile,
    origin: &ConfigOrigin,
    request: &Request,
) -> Result<PathBuf, Diagnostic> {
    let root = match (&request.root, &file.root_dir) {
        (Some(given), _) => paths::absolute(given)?,
        (None, Some(written)) => origin.existing_path("root_dir", origin.folder, written)?,
        (None, None) => origin.folder.to_owned(),
    };
    let action = "use this as the root";
    match paths::real(&root) {
        Ok(real) if real.is_dir() => Ok(real),
        Ok(_) => Err(Diagnostic::io(action, &root, "not a folder")),
        Err(cause) => Err(Diagnostic::io(action, &root, cause)),
    }
}

/// Works out each setting that depends on more than one value.
struct SettingsResolver<'a> {
    file: &'a ConfigFile,
    origin: &'a ConfigOrigin<'a>,
    request: &'a Request,
    root: PathBuf,
}

impl SettingsResolver<'_> {
    fn discovers_projects(&self) -> bool {
        self.file.ecf_list.is_none()
    }

    fn output(&self) -> Result<PathBuf, Diagnostic> {
        let origin = self.origin;
        let output = match (&self.request.output, &self.file.output_dir) {
            (Some(given), _) => paths::absolute(given)?,
            (None, Some(written)) => {
                origin.expanded_path("output_dir", origin.output_base, written)?
            }
            (None, None) if origin.path.is_some() => origin.folder.join("site"),
            (None, None) => self.root.join("site"),
        };
        Ok(paths::resolve_existing_part(&output))
    }

    /// A name that is both a folder and a revision means the folder.
    fn changes_since(&self) -> Result<Option<ChangesSince>, Diagnostic> {
        let origin = self.origin;
        let Some(written) = self.file.changes_since.as_deref() else {
            return Ok(None);
        };
        let version = variables::expand(written, &variables::from_environment)
            .map_err(|cause| origin.error_at(written, format!("`changes_since`: {cause}")))?;
        if version.trim().is_empty() {
            return Ok(None);
        }
        let folder = paths::real(&paths::join(origin.folder, &version)).ok();
        let offset = origin.find(written, 0);
        Ok(Some(ChangesSince {
            version: match folder.filter(|it| it.is_dir()) {
                Some(folder) => folder.to_string_lossy().into_owned(),
                None => version,
            },
            base: origin.folder.to_owned(),
            position: offset.map(|offset| Locator::new(origin.text).position(offset)),
        }))
    }

    fn link_report(&self) -> Option<Result<PathBuf, Diagnostic>> {
        let written = self.file.invalid_names_output_path.as_deref()?;
        let key = "invalid_names_output_path";
        Some(self.origin.expanded_path(key, self.origin.folder, written))
    }

    fn projects(&self) -> Result<Projects, Diagnostic> {
        let Some(items) = &self.file.ecf_list else {
            return Ok(Projects::Discovered);
        };
        let mut locator = Locator::new(self.origin.text);
        // One path may be listed several times, so each search starts after the last item.
        let mut search_start = 0;
        let mut listed = Vec::new();
        for EcfItem(keys) in items {
            let offset = self.origin.find(&keys.path, search_start);
            if let Some(offset) = offset {
                search_start = offset + keys.path.len();
            }
            let (written_path, cluster) = split_cluster(&keys.path);
            let path = self
                .origin
                .expanded_path("ecf_list", &self.root, written_path)?;
            listed.push(ListedEcf {
                path: paths::resolve_folder(&paths::as_on_disk(&self.root, &path), &self.root),
                cluster: cluster.or(keys.cluster.as_deref()).map(str::to_owned),
                ignore: keys.ignore.clone(),
                description: keys.description.clone(),
                aliases: keys.alias_map.clone(),
                position: offset.map(|offset| locator.position(offset)),
            });
        }
        Ok(Projects::Listed(listed))
    }

    fn guides(&self) -> Result<Vec<PathBuf>, Diagnostic> {
        let mut guides = Vec::new();
        for written in self.file.guides.iter().flatten() {
            let path = self.origin.existing_path("guides", &self.root, written)?;
            if !paths::stays_inside(&self.root, &path) {
                let message = format!("`guides`: `{written}` is outside the root");
                return Err(self.origin.error_at(written, message));
            }
            guides.push(paths::resolve_folder(&path, &self.root));
        }
        Ok(guides)
    }

    fn exclude(&self) -> Result<Gitignore, Diagnostic> {
        let mut builder = GitignoreBuilder::new(&self.root);
        for pattern in self.file.exclude.iter().flatten() {
            if let Err(cause) = builder.add_line(None, pattern.trim_start_matches("./")) {
                return Err(self.origin.error_at(pattern, format!("`exclude`: {cause}")));
            }
        }
        builder.build().map_err(|cause| {
            self.origin
                .error_at("exclude", format!("`exclude`: {cause}"))
        })
    }

    /// A checkout may have any name, so the remote's comes first. An archive from GitHub has its
    /// branch after the name.
    fn repository_name(&self) -> String {
        if self.discovers_projects()
            && let Some(address) = git::web_address(&self.root)
        {
            return paths::file_name(&address).to_owned();
        }
        let name = self
            .root
            .file_name()
            .unwrap_or("Eiffel".as_ref())
            .to_string_lossy();
        let without_branch = name.strip_suffix("-master").or(name.strip_suffix("-main"));
        without_branch.unwrap_or(&name).to_owned()
    }

    /// A library that is not on this machine costs only its links, so that is a warning.
    fn library_sites(
        &self,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Vec<LibrarySite>, Diagnostic> {
        let (key, origin) = ("library_sites", self.origin);
        let mut sites = Vec::new();
        for site in self.file.library_sites.iter().flatten() {
            let Some(url) = origin.web_url(key, Some(&site.url))? else {
                return Err(origin.error_at(&site.root, format!("`{key}`: this `url` is empty")));
            };
            match origin.existing_path(key, origin.folder, &site.root) {
                Ok(root) => sites.push(LibrarySite {
                    root: paths::resolve_existing_part(&root),
                    url,
                }),
                Err(error) => warnings.push(error.into_warning()),
            }
        }
        Ok(sites)
    }

    fn templates(&self) -> Result<Templates, Diagnostic> {
        if self.request.builtin_theme {
            return Ok(Templates::Builtin(None));
        }
        if let Some(files) = &self.file.templates {
            return self.evolicity_files(files).map(Templates::Evolicity);
        }
        let folder = self.file.theme.as_ref().and_then(|it| it.dir.as_deref());
        self.origin
            .optional_path("dir", folder)
            .map(Templates::Builtin)
    }

    fn evolicity_files(&self, files: &TemplateFiles) -> Result<EvolicityFiles, Diagnostic> {
        let favicon_markup = files.favicon_markup.as_deref();
        Ok(EvolicityFiles {
            main: self.required_template("main", &files.main)?,
            eiffel_source: self.required_template("eiffel_source", &files.eiffel_source)?,
            site_map_content: self
                .required_template("site_map_content", &files.site_map_content)?,
            directory_content: self
                .required_template("directory_content", &files.directory_content)?,
            favicon_markup: self
                .origin
                .optional_path("favicon_markup", favicon_markup)?,
        })
    }

    fn required_template(
        &self,
        key: &str,
        written: &Option<String>,
    ) -> Result<PathBuf, Diagnostic> {
        match written {
            Some(written) => self.origin.existing_path(key, self.origin.folder, written),
            None => Err(self
                .origin
                .error_at("templates", format!("`templates` needs `{key}`"))),
        }
    }

    fn site(
        &self,
        templates: &Templates,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<SiteSettings, Diagnostic> {
        let Self { file, origin, .. } = self;
        let github_url = self.github_url(warnings)?;
        let web_address = origin.web_url("web_address", file.web_address.as_deref())?;
        let ise_library = origin.web_url("ise_library", file.ise_library.as_deref())?;
        let ise_contrib = origin.web_url("ise_contrib", file.ise_contrib.as_deref())?;
        let default_notes = DEFAULT_NOTES.iter().map(|&tag| tag.to_owned()).collect();
        let uses_evolicity = matches!(templates, Templates::Evolicity(_));
        Ok(SiteSettings {
            name: file.name.clone(),
            fallback_name: self.repository_name(),
            version: self.request.site_version.clone(),
            web_address,
            github_url,
            github_branch: file.github_branch.clone().unwrap_or(DEFAULT_BRANCH.into()),
            ise_library: ise_library.unwrap_or(DEFAULT_ISE_LIBRARY.into()),
            ise_contrib: ise_contrib.unwrap_or(DEFAULT_ISE_CONTRIB.into()),
            include_notes: file.include_notes.clone().unwrap_or(default_notes),
            lists_notes: file.include_notes.is_some(),
            max_examples: file
                .max_usage_examples_count
                .unwrap_or(DEFAULT_MAX_EXAMPLES),
            classic_html: !uses_evolicity && file.classic_html.unwrap_or(false),
            contract_pages: !uses_evolicity || file.contract_pages.unwrap_or(false),
            dialect: if file.templates.is_some() || file.classic_html == Some(true) {
                Dialect::EiffelView
            } else {
                Dialect::Free
            },
            remote_images: file.remote_images.unwrap_or(false),
            accent: self.accent(warnings)?,
            changes_since: None,
            flat_contracts: file.flat_contracts.unwrap_or(false),
        })
    }

    /// A config that lists its projects is taken to say all that it wants, so only a run that
    /// discovers them falls back on the git remote.
    fn github_url(&self, warnings: &mut Vec<Diagnostic>) -> Result<Option<String>, Diagnostic> {
        let written = self.file.github_url.as_deref();
        match self.origin.web_url("github_url", written)? {
            Some(url) => Ok(Some(url.trim_end_matches(".git").to_owned())),
            None if self.discovers_projects() => {
                if let Some(host) = git::unknown_host_around(&self.root) {
                    let message = format!(
                        "the host `{host}` of the git remote is not known; to link pages to their files, \
                        set `github_url` in the config"
                    );
                    warnings.push(Diagnostic::new(Severity::Note, message));
                }
                Ok(git::web_address_around(&self.root))
            }
            None => Ok(None),
        }
    }

    /// The colour goes into a style sheet, so it may hold nothing that could end a declaration. One
    /// that is harmless but no colour costs only itself.
    fn accent(&self, warnings: &mut Vec<Diagnostic>) -> Result<Option<String>, Diagnostic> {
        let mut note = |message: String| {
            let placed = self.origin.error_at("accent", message);
            warnings.push(placed.with_severity(Severity::Note));
        };
        let Some(written) = self.file.theme.as_ref().and_then(|it| it.accent.clone()) else {
            if self.origin.find("accent: #", 0).is_some() {
                note("`accent` has no colour, because `#` starts a comment in YAML; put the colour in quotes".to_owned());
            }
            return Ok(None);
        };
        let is_allowed = |it: char| it.is_ascii_alphanumeric() || "#(),.% ".contains(it);
        if !written.chars().all(is_allowed) {
            let message = "`accent` must be a CSS colour, such as \"#0a6b5c\"";
            return Err(self.origin.error_at("accent", message));
        }
        if colour::is_colour(&written) {
            return Ok(Some(written));
        }
        let suggestion = did_you_mean(&written, colour::names());
        note(format!(
            "`accent` is ignored: `{written}` is not a CSS colour, such as \"#0a6b5c\"{suggestion}"
        ));
        Ok(None)
    }
}

/// Splits `base.ecf#math` into the path and the cluster. A `#` elsewhere is part of the path.
fn split_cluster(written: &str) -> (&str, Option<&str>) {
    match written.rsplit_once('#') {
        Some((path, cluster)) if paths::has_extension(path, &["ecf", "pecf"]) => {
            (path, Some(cluster))
        }
        _ => (written, None),
    }
}
