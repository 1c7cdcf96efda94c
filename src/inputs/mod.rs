//! Everything that a site is made from, read but not yet parsed.

pub mod attachments;

use std::fmt::{self, Display};
use std::hash::{Hash, Hasher};

use pulldown_cmark::{Event, Tag};
use xxhash_rust::xxh3::Xxh3Default;

use crate::config::{Projects, Settings, Templates};
use crate::ecf::{self, Workspace};
use crate::guides::{self, Guide, Guides};
use crate::markup::Target;
use crate::model::SourceText;
use crate::support::diagnostic::Diagnostic;
use crate::support::text::counted;
use attachments::Attachment;

pub struct Inputs<'a> {
    pub settings: &'a Settings,
    pub workspace: Workspace,
    pub guides: Guides,
    pub readme: Option<Guide>,
    pub attachments: Vec<Attachment>,
}

impl<'a> Inputs<'a> {
    /// The classes' texts come apart from the rest, because the model takes them over.
    pub fn read(
        settings: &'a Settings,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<(Self, Vec<SourceText>), Diagnostic> {
        let workspace = ecf::load(settings, warnings)?;
        if has_nothing_to_publish(settings, &workspace) {
            let error =
                Diagnostic::error("there is no Eiffel class (.e) in this folder or below it");
            return Err(error.in_file(&settings.root));
        }
        let texts = SourceText::read_all(&workspace.sources, warnings);
        let guides = read_guides(settings, warnings);
        let readme = if settings.shows_readme {
            guides::load_readme(&settings.root, warnings)
        } else {
            None
        };
        let attachments =
            attachments::collect(settings, guides.pages.iter().chain(&readme), warnings)?;
        Ok((
            Self {
                settings,
                workspace,
                guides,
                readme,
                attachments,
            },
            texts,
        ))
    }

    /// Whether the site is rendered through Eiffel-View's Evolicity templates.
    pub fn uses_classic_templates(&self) -> bool {
        matches!(self.settings.templates, Templates::Evolicity(_))
    }

    /// The name in the config, or else the README's title, or else the name of the root folder.
    pub fn site_name(&self) -> &str {
        if let Some(name) = &self.settings.site.name {
            return name;
        }
        match &self.readme {
            Some(readme) if readme.title_anchor.is_some() => &readme.title,
            _ => &self.settings.site.fallback_name,
        }
    }

    /// The classes whose features the guides link to.
    pub fn classes_with_feature_links(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for guide in self.guides.pages.iter().chain(&self.readme) {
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
        let hasher = &mut Xxh3Default::new();
        env!("EL_EIFFEL_BUILD_ID").hash(hasher);
        self.settings.site.hash(hasher);
        self.workspace.projects.hash(hasher);
        self.workspace.scopes.hash(hasher);
        self.workspace.library_sources.hash(hasher);
        self.workspace.installed_names.hash(hasher);
        for source in &self.workspace.sources {
            (
                &source.name,
                source.is_override,
                source.is_hidden,
                &source.projects,
            )
                .hash(hasher);
        }
        for guide in self.guides.pages.iter().chain(&self.readme) {
            hash_guide(guide, hasher);
        }
        format!("{:?}", self.guides.tree).hash(hasher);
        self.attachments.hash(hasher);
        hasher.finish()
    }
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

fn read_guides(settings: &Settings, warnings: &mut Vec<Diagnostic>) -> Guides {
    if matches!(settings.templates, Templates::Evolicity(_)) && !settings.guides.is_empty() {
        let message =
            "Evolicity templates have no page for `guides`; pass --builtin-theme to publish them";
        warnings.push(settings.in_config(Diagnostic::warning(message), None));
    }
    // The output folder is needed only to keep it out of the guides.
    let output = settings
        .output
        .clone()
        .unwrap_or_else(|_| settings.root.join("site"));
    guides::load(&settings.root, &settings.guides, &output, warnings)
}

/// Where a link leads depends on other files, so its destination counts beside the text.
fn hash_guide(guide: &Guide, hasher: &mut impl Hasher) {
    (&guide.path, &guide.title, &guide.text).hash(hasher);
    for (event, _) in &guide.events {
        if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event {
            str::hash(dest_url, hasher);
        }
    }
}
