//! Everything that a site is made from, read but not yet parsed.

pub mod attachments;
pub mod classes;
mod language;
mod readmes;

use std::fmt::{self, Display};

use pulldown_cmark::{Event, Tag};

use crate::config::{Projects, Repository, Settings, Templates};
use crate::ecf::Workspace;
use crate::guides::{self, Guides};
use crate::markup::Target;
use crate::model::SourceText;
use crate::support::diagnostic::Diagnostic;
use crate::support::hashing;
use crate::support::text::counted;
use attachments::Attachment;
pub use classes::read as read_classes;

/// What a checkout is called when nobody has named it.
const NAMELESS_FOLDERS: [&str; 16] = [
    "app",
    "build",
    "checkout",
    "code",
    "lib",
    "library",
    "main",
    "master",
    "project",
    "repo",
    "repository",
    "source",
    "src",
    "trunk",
    "work",
    "workspace",
];

pub struct Inputs<'a> {
    pub settings: &'a Settings,
    site_name: String,
    pub workspace: Workspace,
    pub guides: Guides,
    /// For each project, the path of the README in its folder, whichever page shows that.
    pub readme_paths: Vec<Option<String>>,
    pub repository: Repository,
    pub attachments: Vec<Attachment>,
}

impl<'a> Inputs<'a> {
    /// The classes' texts come apart from the rest, because the model takes them over.
    pub fn read(
        settings: &'a Settings,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Self, Vec<SourceText>), Diagnostic> {
        let (workspace, texts) = classes::read(settings, warnings)?;
        if has_nothing_to_publish(settings, &workspace) {
            let error =
                Diagnostic::error("there is no Eiffel class (.e) in this folder or below it");
            return Err(error.in_file(&settings.root));
        }
        let class_files = workspace.sources.iter().map(|source| source.name.as_str());
        let ecfs = workspace
            .projects
            .iter()
            .filter_map(|project| project.ecf.as_deref());
        let repository = Repository::find(settings, class_files.chain(ecfs));
        let readme_paths = readmes::beside_projects(settings, &workspace);
        let project_readmes = readmes::with_owners(&readme_paths, &workspace);
        warnings.extend(unpublished_guides(settings));
        let guides = guides::load(settings, &repository, &project_readmes, warnings);
        let attachments = attachments::collect(settings, guides.all(), warnings)?;

        let inputs = Self {
            settings,
            site_name: site_name(settings, &workspace, &guides).to_owned(),
            workspace,
            guides,
            readme_paths,
            repository,
            attachments,
        };
        inputs.excuse_ignored_files(warnings);
        Ok((inputs, texts))
    }

    /// Makes notes of the warnings about files that are published although git's rules ignore them.
    pub fn excuse_ignored_files(&self, diagnostics: &mut [Diagnostic]) {
        classes::excuse_ignored_files(self.settings, &self.workspace, diagnostics);
    }

    /// Whether the site is rendered through Eiffel-View's Evolicity templates.
    pub fn uses_classic_templates(&self) -> bool {
        matches!(self.settings.templates, Templates::Evolicity(_))
    }

    pub fn site_name(&self) -> &str {
        &self.site_name
    }

    /// The classes whose features the guides link to.
    pub fn classes_with_feature_links(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for guide in self.guides.all() {
            for (event, _) in &guide.events {
                if let Event::Start(Tag::Link { dest_url, .. }) = event
                    && let Target::Class { name, feature } | Target::Mention { name, feature } =
                        Target::parse(dest_url)
                    && feature.is_some()
                {
                    names.push(name);
                }
            }
        }
        names
    }

    /// A hash of all this and of the program itself, but not of the classes' texts. It holds no
    /// absolute path.
    pub fn hash(&self) -> u64 {
        let Self {
            settings,
            site_name: _,
            workspace,
            guides,
            readme_paths,
            repository: _,
            attachments,
        } = self;
        let of_projects = (
            settings.config_lists_projects(),
            classes::hash(workspace),
            readme_paths,
        );
        hashing::of((self.settings_hash(), of_projects, guides, attachments))
    }

    /// A hash of the program, and of those inputs that every page depends on.
    pub fn settings_hash(&self) -> u64 {
        hashing::of((
            env!("EL_EIFFEL_BUILD_ID"),
            &self.settings.site,
            self.uses_classic_templates(),
            &self.site_name,
            &self.repository,
        ))
    }
}

/// The name in the config, or else in the README's title, or else the repository's. If that says
/// nothing, it is the main library's.
fn site_name<'a>(settings: &'a Settings, workspace: &'a Workspace, guides: &'a Guides) -> &'a str {
    let site = &settings.site;
    let in_readme = guides.readme.as_ref().and_then(|it| it.site_name.as_ref());
    if let Some(name) = site.name.as_ref().or(in_readme) {
        return name;
    }
    let is_nameless = NAMELESS_FOLDERS.contains(&site.fallback_name.to_lowercase().as_str());
    if is_nameless
        && settings.config_path.is_none()
        && let Some(library) = workspace.main_library(&site.fallback_name)
    {
        return &library.name;
    }
    &site.fallback_name
}

/// As in `2 projects, 40 classes, 3 guides`.
impl Display for Inputs<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let projects = counted(self.workspace.projects.len(), "project");
        let classes = counted(self.workspace.sources.len(), "class");
        write!(f, "{projects}, {classes}")?;
        if !self.guides.pages.is_empty() {
            write!(f, ", {}", counted(self.guides.pages.len(), "guide"))?;
        }
        Ok(())
    }
}

/// A config that lists its projects may list none, and a site may consist of guides or static files
/// alone.
fn has_nothing_to_publish(settings: &Settings, workspace: &Workspace) -> bool {
    matches!(settings.projects, Projects::Discovered)
        && workspace.sources.is_empty()
        && settings.guides.is_empty()
        && settings.static_dir.is_none()
}

fn unpublished_guides(settings: &Settings) -> Option<Diagnostic> {
    if !matches!(settings.templates, Templates::Evolicity(_)) || settings.guides.is_empty() {
        return None;
    }
    let message =
        "Evolicity templates have no page for `guides`; pass --builtin-theme to publish them";
    Some(settings.in_config(Diagnostic::warning(message), None))
}
