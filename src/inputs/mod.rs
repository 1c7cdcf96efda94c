//! Everything that a site is made from, read but not yet parsed.

pub mod attachments;

use std::fmt::{self, Display};

use pulldown_cmark::{Event, Tag};

use crate::config::{Projects, Settings, Templates};
use crate::ecf::{self, Workspace};
use crate::guides::{self, Guide, Guides};
use crate::model::{IseClasses, SourceText};
use crate::support::diagnostic::Diagnostic;
use crate::support::hashing;
use crate::support::text::counted;
use attachments::Attachment;

pub struct Inputs<'a> {
    pub settings: &'a Settings,
    pub workspace: Workspace,
    pub ise: IseClasses,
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
        if matches!(settings.projects, Projects::Discovered)
            && workspace.sources.is_empty()
            && settings.guides.is_empty()
            && settings.static_dir.is_none()
        {
            return Err(Diagnostic::error(
                "there is no Eiffel class (.e) in this folder or below it",
            )
            .in_file(&settings.root));
        }
        if matches!(settings.templates, Templates::Evolicity(_)) && !settings.guides.is_empty() {
            let message = "Evolicity templates have no page for `guides`; pass --builtin-theme to publish them";
            warnings.push(settings.in_config(Diagnostic::warning(message), None));
        }
        let texts = SourceText::read_all(&workspace.sources, warnings);
        let output = settings
            .output
            .clone()
            .unwrap_or_else(|_| settings.root.join("site"));
        let guides = guides::load(&settings.root, &settings.guides, &output, warnings);
        let readme = settings
            .shows_readme
            .then(|| guides::load_readme(&settings.root, warnings))
            .flatten();
        let attachments =
            attachments::collect(settings, guides.pages.iter().chain(&readme), warnings)?;
        let installation = std::env::var_os("ISE_EIFFEL").filter(|folder| !folder.is_empty());
        let ise = IseClasses::new(installation.as_ref().map(AsRef::as_ref));
        Ok((
            Self {
                settings,
                workspace,
                ise,
                guides,
                readme,
                attachments,
            },
            texts,
        ))
    }

    /// A hash of all this and of the program itself. It holds no absolute path.
    pub fn hash(&self) -> u64 {
        let Workspace {
            projects,
            sources,
            scopes,
        } = &self.workspace;
        let sources: Vec<_> = sources
            .iter()
            .map(|it| (&it.name, it.is_override, it.is_hidden, &it.projects))
            .collect();
        let guides: Vec<_> = self
            .guides
            .pages
            .iter()
            .chain(&self.readme)
            .map(hash_guide)
            .collect();
        let guide_tree = format!("{:?}", self.guides.tree);
        let program = env!("EL_EIFFEL_BUILD_ID");
        hashing::of((
            program,
            &self.settings.site,
            projects,
            sources,
            scopes,
            &self.ise,
            guides,
            guide_tree,
            &self.attachments,
        ))
    }
}

impl Display for Inputs<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Workspace {
            projects, sources, ..
        } = &self.workspace;
        write!(
            f,
            "{}, {}",
            counted(projects.len(), "project"),
            counted(sources.len(), "class")
        )?;
        match self.guides.pages.len() {
            0 => Ok(()),
            guides => write!(f, ", {}", counted(guides, "guide")),
        }
    }
}

/// Where a link leads depends on other files, so it counts beside the text.
fn hash_guide(guide: &Guide) -> u64 {
    let links = guide.events.iter().filter_map(|(event, _)| match event {
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            Some(dest_url.as_ref())
        }
        _ => None,
    });
    hashing::of((
        &guide.path,
        &guide.title,
        &guide.text,
        links.collect::<Vec<&str>>(),
    ))
}
