//! The bytes of each file of the site. It is written from documents, and never sees the model.

mod assets;
mod crawlers;
mod data_script;
mod diagrams;
mod evolicity;
mod highlight;
mod html;
mod images;
mod lines;
mod listing;
mod markdown;
mod on_demand;
mod prose;
mod readme_parts;
mod search;
mod source_listing;
mod summary;
mod theme;
mod views;

use rustc_hash::FxHashSet;

pub use theme::Theme;

use crate::describe::AllUses;
use crate::diff::Report;
use crate::doc::ClassRef;
use crate::eiffel::Key;
use crate::inputs::attachments::Role;
use crate::links::{IndexFile, Links, MOST_LISTED, Page};
use crate::output::{Renderer, stamp};
use crate::support::diagnostic::Diagnostic;
use crate::support::hashing;

use on_demand::UsesShard;
use search::ClassShards;
use views::{ClassPage, ContractPage, PagePlan, SourcePage, Views};

/// Renders any file of the layout on request.
pub struct Site<'a> {
    links: &'a Links<'a>,
    theme: &'a Theme,
    views: Views<'a>,
    /// `None` in a preview, which is made before any routine's body has been looked at.
    uses: Option<&'a AllUses<'a>>,
    /// The classes in each shard of the search index and of the uses.
    shards: ClassShards,
    /// The hash of what every file depends on: the program, the settings, the theme and the paths.
    shared: u64,
}

/// What a file is rendered from.
#[derive(Hash)]
enum FileData<'a> {
    /// With a hash of its client examples, whose notes an Evolicity template may show.
    Source(SourcePage<'a>, Option<u64>),
    Contract(ContractPage<'a>),
    /// With the features that have many callers.
    Callers(ClassPage<'a>, Vec<Key>),
    Uses(UsesShard<'a>),
    /// A hash of the documents and inputs that the file lists.
    Summary(u64),
    /// The few files that draw on the whole site, and the guides, whose links would take as long to
    /// follow as the page does to render. They are rendered in every run that finds a change.
    Anything,
}

impl<'a> Site<'a> {
    pub fn new(
        links: &'a Links,
        theme: &'a Theme,
        changes: Option<&'a Report>,
        uses: Option<&'a AllUses>,
    ) -> Self {
        let views = Views::new(
            links.for_builtin_pages(),
            changes,
            theme.is_extended(),
            theme.prints_long_lists,
        );
        let layout = &links.layout;
        let shared = (
            theme.hash,
            links.inputs.settings_hash(),
            layout.fingerprint(links.docs),
            views.fingerprint(),
        );
        Self {
            links,
            theme,
            uses,
            shards: ClassShards::of(links),
            shared: hashing::fingerprint(shared),
            views,
        }
    }

    /// Renders one page of each kind, so that a fault in a user's template shows before anything is
    /// written.
    pub fn try_templates(&self) -> Result<(), Diagnostic> {
        if !self.theme.is_extended() {
            return Ok(());
        }
        let mut tried_kinds = FxHashSet::default();
        for (index, file) in self.links.layout.files.iter().enumerate() {
            let is_new_kind = tried_kinds.insert(std::mem::discriminant(&file.page));
            if is_new_kind {
                self.render(index, &mut Vec::new())?;
            }
        }
        Ok(())
    }

    /// The file at `path`. `None` if there is none, if it fails, or if it needs the uses and they
    /// are not known.
    pub fn preview(&self, path: &str) -> Option<Vec<u8>> {
        let page = self.links.layout.page_at(path)?;
        let mut bytes = Vec::new();
        self.render_page(page, &self.data_of(page)?, &mut bytes)
            .ok()?;
        Some(bytes)
    }

    /// The paths of the style sheets, the scripts and the logo, which every page loads.
    pub fn theme_files(&self) -> impl Iterator<Item = String> {
        let is_of_theme = |page| match page {
            Page::Asset(_) => true,
            Page::Attachment(index) => matches!(
                self.links.inputs.attachments[index].role,
                Role::Logo | Role::ExtraCss
            ),
            _ => false,
        };
        let files = self.links.layout.files.iter();
        files
            .filter(move |file| is_of_theme(file.page))
            .map(|file| file.url.path.clone())
    }

    /// `None` if it needs the uses and they are not known.
    fn data_of(&self, page: Page) -> Option<FileData<'_>> {
        let (views, docs) = (&self.views, self.links.docs);
        Some(match page {
            Page::Source(class) => {
                let source = views.source_page(views.class_page(class, self.uses)?);
                let examples = source.class.client_examples.iter().copied();
                let examples = self
                    .links
                    .layout
                    .uses_evolicity
                    .then(|| self.fingerprint_of_classes(examples));
                FileData::Source(source, examples)
            }
            Page::Contract(class) => {
                FileData::Contract(views.contract_page(views.class_page(class, self.uses)?))
            }
            Page::Callers(class) => {
                let features = self.uses?.features_with_more_callers(class, MOST_LISTED);
                FileData::Callers(views.class_page(class, self.uses)?, features)
            }
            Page::Uses(shard) => FileData::Uses(UsesShard::of(
                &self.shards.classes[shard],
                views,
                self.uses?,
            )),
            Page::SearchIndex(IndexFile::Names) => self.uses.map(|_| FileData::Anything)?,
            Page::SearchIndex(IndexFile::Classes(shard)) => FileData::Summary(
                self.fingerprint_of_classes(self.shards.classes[shard].iter().copied()),
            ),
            Page::SearchIndex(IndexFile::Libraries) => {
                let ancestors = docs.library_ancestors().map(|class| docs.lazy(class));
                FileData::Summary(hashing::fingerprint(Vec::from_iter(ancestors)))
            }
            Page::Project(id) | Page::MarkdownContracts(id) => {
                let classes = self.fingerprint_of_classes(docs.classes_of(id));
                FileData::Summary(hashing::fingerprint((
                    classes,
                    views.project_fingerprint(id),
                )))
            }
            Page::Attachment(index) => {
                FileData::Summary(hashing::fingerprint(&self.links.inputs.attachments[index]))
            }
            Page::Asset(_) => FileData::Summary(hashing::fingerprint(&self.shards.large_folders)),
            // What every file depends on is all that these do.
            Page::NoJekyll | Page::Version | Page::SearchResults => FileData::Summary(0),
            Page::ClassIndex => FileData::Summary(views.class_index_fingerprint()),
            Page::SitemapXml => FileData::Summary(hashing::fingerprint(self.paths())),
            Page::SiteMap
            | Page::Contents
            | Page::Obsolete
            | Page::Changes
            | Page::LlmsTxt
            | Page::Relations
            | Page::SearchIndex(IndexFile::Texts(_))
            | Page::Guide(_) => FileData::Anything,
        })
    }

    /// For a file that lists `classes`with their notes.
    fn fingerprint_of_classes(&self, classes: impl Iterator<Item = ClassRef>) -> u64 {
        let docs = self.links.docs;
        let listed = classes.map(|class| {
            let filing = (
                docs.home(class),
                docs.is_in_library(class),
                docs.has_client_examples(class),
            );
            (docs.lazy(class), self.views.note_links(class), filing)
        });
        hashing::fingerprint(Vec::from_iter(listed))
    }

    fn fingerprint_of(&self, page: Page, data: &FileData) -> Option<u64> {
        match data {
            FileData::Anything => None,
            _ => Some(hashing::fingerprint((self.shared, page, data))),
        }
    }

    /// Fills the empty `bytes`.
    fn render_page(
        &self,
        page: Page,
        data: &FileData,
        bytes: &mut Vec<u8>,
    ) -> Result<(), Diagnostic> {
        let links = self.links;
        let text = match page {
            Page::SiteMap
            | Page::ClassIndex
            | Page::Obsolete
            | Page::Changes
            | Page::SearchResults
            | Page::Project(_)
            | Page::Source(_)
            | Page::Contract(_)
            | Page::Callers(_)
            | Page::Guide(_) => return self.render_template(page, data, bytes),
            Page::Attachment(index) => {
                let source = &links.inputs.attachments[index].source;
                *bytes =
                    std::fs::read(source).map_err(|cause| Diagnostic::io("read", source, cause))?;
                return Ok(());
            }
            Page::Asset(asset) => assets::text(links, &self.shards, asset),
            Page::Version => links.settings.version.clone().unwrap_or_default(),
            Page::NoJekyll => String::new(),
            Page::Contents => markdown::contents(links),
            Page::MarkdownContracts(project) => markdown::contracts(links, project),
            Page::SitemapXml => crawlers::sitemap(links),
            Page::LlmsTxt => crawlers::llms(links),
            Page::SearchIndex(_) | Page::Uses(_) | Page::Relations => {
                self.write_data_script(page, data, bytes);
                return Ok(());
            }
        };
        bytes.extend(text.as_bytes());
        Ok(())
    }

    fn write_data_script(&self, page: Page, data: &FileData, script: &mut Vec<u8>) {
        let links = self.views.links();
        match (page, data) {
            (Page::SearchIndex(file), _) => {
                search::write_script(links, self.uses, &self.shards.classes, file, script)
            }
            (_, FileData::Uses(shard)) => {
                data_script::write_call("elData.addUses", shard.file(&self.views), script)
            }
            _ => {
                data_script::write_call("elData.addRelations", on_demand::relations(links), script)
            }
        }
    }

    fn render_template(
        &self,
        page: Page,
        data: &FileData,
        bytes: &mut Vec<u8>,
    ) -> Result<(), Diagnostic> {
        let source = match data {
            FileData::Source(source, _) => Some(source),
            _ => None,
        };
        let used_names = self.theme.evolicity.as_ref();
        let classic = used_names.and_then(|names| evolicity::view(self.links, page, source, names));
        // The empty buffer serves as a string for a while, so that its room is used again.
        debug_assert!(bytes.is_empty());
        let mut html = String::from_utf8(std::mem::take(bytes)).unwrap_or_default();
        if let Some((template, variables)) = classic {
            html.push_str(&self.theme.render(template, &variables)?);
        } else if let Some(plan) = self.plan(page, data) {
            let rendered = self.theme.render(plan.template, &plan.variables)?;
            plan.inserts.fill(&rendered, &mut html);
        }
        *bytes = html.into_bytes();
        stamp::apply(bytes);
        Ok(())
    }

    fn plan<'p>(&'p self, page: Page, data: &'p FileData) -> Option<PagePlan<'p>> {
        let views = &self.views;
        Some(match data {
            FileData::Source(data, _) => views.plan(page, "class.html", |view, inserts| {
                view.source(data, inserts)
            }),
            FileData::Contract(data) => views.plan(page, "contract.html", |view, inserts| {
                view.contract(data, inserts)
            }),
            FileData::Callers(data, features) => {
                views.plan(page, "callers.html", |view, _| view.callers(data, features))
            }
            _ => return views.plan_without_class(page),
        })
    }
}

impl Renderer for Site<'_> {
    fn paths(&self) -> Vec<&str> {
        let files = self.links.layout.files.iter();
        files.map(|file| file.url.path.as_str()).collect()
    }

    fn fingerprint(&self, index: usize) -> Option<u64> {
        let page = self.links.layout.files[index].page;
        self.fingerprint_of(page, &self.data_of(page)?)
    }

    fn render(&self, index: usize, bytes: &mut Vec<u8>) -> Result<Option<u64>, Diagnostic> {
        let page = self.links.layout.files[index].page;
        let data = self
            .data_of(page)
            .ok_or_else(|| Diagnostic::error("a preview cannot be written"))?;
        self.render_page(page, &data, bytes)?;
        Ok(self.fingerprint_of(page, &data))
    }
}
