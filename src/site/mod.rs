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

mod search;
mod source_listing;
mod summary;
mod theme;
mod views;

use rustc_hash::FxHashSet;

pub use theme::Theme;

use crate::links::{Links, Page};

use crate::output::{Renderer, stamp};

use crate::support::diagnostic::Diagnostic;

pub use views::Views;

/// Renders any file of the layout on request.
pub struct Site<'a> {
    links: &'a Links<'a>,
    theme: &'a Theme,
    views: &'a Views<'a>,
}

impl<'a> Site<'a> {
    pub fn new(links: &'a Links, views: &'a Views, theme: &'a Theme) -> Self {
        Self {
            links,
            theme,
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
        for file in self.links.layout.files.iter() {
            let is_new_kind = tried_kinds.insert(std::mem::discriminant(&file.page));
            if is_new_kind {
                self.render_page(file.page, &mut Vec::new())?;
            }
        }
        Ok(())
    }

    /// Fills the empty `bytes`.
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
            Page::SearchIndex(file) => {
                search::write_script(self.views.links(), &self.views.shards, file, bytes);
                return Ok(());
            }
        };
        bytes.extend(text.as_bytes());
        Ok(())
    }

    fn render_template(&self, page: Page, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        let used_names = self.theme.evolicity.as_ref();
        let classic = used_names.and_then(|names| evolicity::view(self.links, page, names));
        // The empty buffer serves as a string for a while, so that its room is used again.
        debug_assert!(bytes.is_empty());
        let mut html = String::from_utf8(std::mem::take(bytes)).unwrap_or_default();
        if let Some((template, variables)) = classic {
            html.push_str(&self.theme.render(template, &variables)?);
        } else if let Some(plan) = self.views.of(page) {
            let rendered = self.theme.render(plan.template, &plan.variables)?;
            plan.inserts.fill(&rendered, &mut html);
        }
        *bytes = html.into_bytes();
        stamp::apply(bytes);
        Ok(())
    }
}

impl Renderer for Site<'_> {
    fn paths(&self) -> Vec<&str> {
        let files = self.links.layout.files.iter();
        files.map(|file| file.url.path.as_str()).collect()
    }

    fn fingerprint(&self, _index: usize) -> Option<u64> {
        None
    }

    fn render(&self, index: usize, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        self.render_page(self.links.layout.files[index].page, bytes)
    }
}
