//! The bytes of each file of the site.

mod assets;
mod crawlers;
mod diagrams;
mod evolicity;
mod highlight;
mod html;
mod images;
mod lines;
mod listing;
mod markdown;
mod prose;
mod readme_parts;
mod recipes;
mod search;
mod source_listing;
mod summary;
mod theme;
mod views;

use rustc_hash::FxHashSet;

pub use theme::Theme;

use crate::diff::Report;
use crate::links::{Links, Page};
use crate::output::{PlannedFile, Renderer, stamp};
use crate::support::diagnostic::Diagnostic;
use recipes::Recipes;
use views::Views;

/// Renders any file of the layout on request.
pub struct Site<'a> {
    links: &'a Links<'a>,
    theme: &'a Theme,
    changes: Option<&'a Report>,
    views: Views<'a>,
    /// Of the inputs and the theme, without the classes' texts.
    inputs_hash: u64,
}

impl<'a> Site<'a> {
    /// `changes` are those since the version that the config names, if it names one.
    pub fn new(
        links: &'a Links<'a>,
        theme: &'a Theme,
        changes: Option<&'a Report>,
        inputs_hash: u64,
    ) -> Self {
        Self {
            links,
            theme,
            changes,
            views: Views::new(links.for_builtin_pages(), changes, theme.is_extended()),
            inputs_hash,
        }
    }

    /// Renders one page of each kind, so that a fault in a user's template shows before anything is
    /// written.
    pub fn try_templates(&self) -> Result<(), Diagnostic> {
        if !self.theme.is_extended() {
            return Ok(());
        }
        let mut tried_kinds = FxHashSet::default();
        for file in &self.links.layout.files {
            let is_new_kind = tried_kinds.insert(std::mem::discriminant(&file.page));
            if is_new_kind {
                self.render_page(file.page, &mut Vec::new())?;
            }
        }
        Ok(())
    }

    fn render_page(&self, page: Page, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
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
            | Page::Guide(_) => {
                return self.render_template(page, bytes);
            }
            Page::Attachment(index) => {
                let source = &links.inputs.attachments[index].source;
                *bytes =
                    std::fs::read(source).map_err(|cause| Diagnostic::io("read", source, cause))?;
                return Ok(());
            }
            Page::Asset(asset) => assets::text(links, asset),
            Page::Version => links.settings.version.clone().unwrap_or_default(),
            Page::NoJekyll => String::new(),
            Page::Contents => markdown::contents(links),
            Page::MarkdownContracts(project) => markdown::contracts(links, project),
            Page::SitemapXml => crawlers::sitemap(links),
            Page::LlmsTxt => crawlers::llms(links),
            Page::SearchIndex(file) => search::script(self.views.links(), file),
        };
        bytes.extend(text.as_bytes());
        Ok(())
    }

    fn render_template(&self, page: Page, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        let used_names = self.theme.evolicity.as_ref();
        let classic = used_names.and_then(|names| evolicity::view(self.links, page, names));
        let Some((template, variables)) = classic.or_else(|| self.views.of(page)) else {
            return Ok(());
        };
        self.theme.render(template, &variables, bytes)?;
        stamp::apply(bytes);
        Ok(())
    }
}

impl Renderer for Site<'_> {
    fn files(&self) -> Vec<PlannedFile<'_>> {
        let recipes = Recipes::new(self.links, self.changes, self.inputs_hash);
        let files = self.links.layout.files.iter();
        files
            .map(|file| PlannedFile {
                path: &file.url.path,
                recipe: recipes.of(file.page),
            })
            .collect()
    }

    fn render(&self, index: usize, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        self.render_page(self.links.layout.files[index].page, bytes)
    }
}
