//! Folders of Markdown and wiki pages, read into guides whose links are resolved and whose ids are
//! unique.
//!
//! A *book* is one entry of the config's `guides` list: a folder, or a single file. Without that
//! list, `docs` and `doc` are the books. READMEs are read in the same way, but get no page of their
//! own.

mod catalog;
mod discover;
mod files;
mod guide;
mod ids;
mod links;
mod names;
mod page;
mod readme;
mod resolver;
mod site_name;
#[cfg(test)]
mod tests;
mod title;
mod tree;

use std::path::Path;

use rayon::prelude::*;

use crate::config::{Repository, Selection, Settings, Templates};
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::paths;
use crate::support::{limits, suggestions};
use catalog::Catalog;
use discover::DiscoveredPages;
use files::GuideFiles;
use page::ParsedGuide;
use title::PageRole;

pub use guide::{Guide, Guides, Heading, Node};
pub use readme::find_in as find_readme;

/// A README that a project's page is to show.
pub struct ProjectReadme<'a> {
    /// From the root.
    pub path: &'a str,
    /// The project's index.
    pub project: usize,
    pub project_title: &'a str,
}

/// Reads the guides and the READMEs. Nothing is read from the output folder.
pub fn load(
    settings: &Settings,
    repository: &Repository,
    project_readmes: &[ProjectReadme],
    diagnostics: &mut Vec<Diagnostic>,
) -> Guides {
    let root = &settings.root;
    let output = settings
        .output
        .clone()
        .unwrap_or_else(|_| root.join("site"));
    let mut reader = GuideReader {
        settings,
        selection: Selection::new(settings),
        diagnostics,
    };
    let found = reader.find_books(&output);
    let mut navigation = Vec::new();
    let mut pages = Vec::new();
    for book in found.books {
        let book_pages = reader.read_book(book.guides);
        if !book_pages.is_empty() {
            navigation.push(tree::arrange(root, &book.path, book_pages, &mut pages));
        }
    }
    let guide_count = pages.len();
    let (owners, readmes) = reader.read_project_readmes(project_readmes, &pages);
    pages.extend(readmes);
    let mut front_page = Vec::from_iter(reader.read_front_page());

    let mut catalog = Catalog::new(&mut pages, &found.attachments);
    if !settings.finds_guides {
        catalog.listed = pages[..guide_count]
            .iter()
            .map(|it| it.guide.path.clone())
            .collect();
    }
    for page in &mut front_page {
        catalog
            .anchors
            .insert(page.guide.path.clone(), std::mem::take(&mut page.anchors));
    }
    let mut files = GuideFiles {
        root,
        output: Some(&output),
        repository,
    };
    let mut pages = resolve_links(pages, &catalog, &files, diagnostics);
    let project_readmes = owners.into_iter().zip(pages.split_off(guide_count));
    // A README is read on the repository's host too, where it may link to a site that is checked
    // in.
    files.output = None;
    let readme = resolve_links(front_page, &catalog, &files, diagnostics).pop();
    Guides {
        pages,
        tree: navigation,
        readme,
        project_readmes: project_readmes.collect(),
    }
}

/// Finds and reads pages. What is wrong with a page that no config asks for is only a note.
struct GuideReader<'a> {
    settings: &'a Settings,
    selection: Selection<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl GuideReader<'_> {
    fn find_books(&mut self, output: &Path) -> DiscoveredPages {
        let Settings {
            root,
            guides,
            templates,
            ..
        } = self.settings;
        let has_guide_pages = !matches!(templates, Templates::Evolicity(_));
        if !self.settings.finds_guides || !has_guide_pages {
            return discover::find(root, guides, output, self.diagnostics);
        }
        let mut problems = Vec::new();
        let found = discover::find(
            root,
            &readme::guide_folders(root, output),
            output,
            &mut problems,
        );
        self.diagnostics.extend(
            problems
                .into_iter()
                .map(|it| it.with_severity(Severity::Note)),
        );
        found
    }

    fn read_book(&mut self, mut paths: Vec<String>) -> Vec<ParsedGuide> {
        let is_listed = !self.settings.finds_guides;
        if is_listed {
            paths.retain(|path| !self.settings.excludes(path));
        } else {
            paths.retain(|path| self.selection.verdict(path).is_published());
        }
        let root = &self.settings.root;
        let role = if is_listed {
            PageRole::Guide
        } else {
            PageRole::FoundGuide
        };
        let read = |path| ParsedGuide::read(root, path, role);
        let results: Vec<_> = paths.into_par_iter().map(read).collect();
        results
            .into_iter()
            .filter_map(|it| self.accept(it, is_listed))
            .collect()
    }

    /// Returns the indexes of projects, and the page of each. A README that is a guide stays one.
    fn read_project_readmes(
        &mut self,
        readmes: &[ProjectReadme],
        guides: &[ParsedGuide],
    ) -> (Vec<usize>, Vec<ParsedGuide>) {
        let mut wanted: Vec<_> = readmes.iter().collect();
        wanted.retain(|readme| {
            let is_guide = guides.iter().any(|page| page.guide.path == readme.path);
            !is_guide && self.selection.verdict(readme.path).is_published()
        });
        let root = &self.settings.root;
        let read = |readme: &&ProjectReadme| {
            ParsedGuide::read(
                root,
                readme.path.to_owned(),
                PageRole::ProjectPage(readme.project_title),
            )
        };
        let results: Vec<_> = wanted.par_iter().map(read).collect();
        let with_owners = wanted.iter().zip(results);
        with_owners
            .filter_map(|(readme, result)| Some((readme.project, self.accept(result, false)?)))
            .unzip()
    }

    /// As on GitHub, the README may also lie in `.github`.
    fn read_front_page(&mut self) -> Option<ParsedGuide> {
        let settings = self.settings;
        if !settings.shows_readme {
            return None;
        }
        let root = &settings.root;
        let path = readme::find_in(root, "").or_else(|| readme::find_in(root, ".github"))?;
        if settings.excludes(&path) {
            return None;
        }
        // The `readme` key has always meant this file, so its faults count.
        let is_asked_for = paths::folder(&path).is_empty() && paths::has_extension(&path, &["md"]);
        let page = ParsedGuide::read(
            root,
            path,
            PageRole::FrontPage(&settings.site.fallback_name),
        );
        self.accept(page, is_asked_for)
    }

    /// A page that cannot be read is reported and left out.
    fn accept(
        &mut self,
        read: Result<ParsedGuide, Diagnostic>,
        is_asked_for: bool,
    ) -> Option<ParsedGuide> {
        let severity = if is_asked_for {
            Severity::Warning
        } else {
            Severity::Note
        };
        match read {
            Ok(mut page) => {
                for warning in page.encoding_warnings.drain(..) {
                    self.diagnostics.push(warning.with_severity(severity));
                }
                if !is_asked_for {
                    page.excuse();
                }
                Some(page)
            }
            Err(error) => {
                self.diagnostics.push(error.with_severity(severity));
                None
            }
        }
    }
}

/// Resolves the links of all pages in parallel, and reports in the order of the pages.
fn resolve_links(
    pages: Vec<ParsedGuide>,
    catalog: &Catalog,
    files: &GuideFiles,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Guide> {
    let resolve = |page, may_suggest| links::resolve(page, catalog, files, may_suggest);
    let linked_pages = suggestions::rationed(pages, limits::GUIDE_SUGGESTIONS, resolve, |page| {
        page.diagnostics.len()
    });
    let mut guides = Vec::new();
    for page in linked_pages {
        guides.push(page.guide);
        diagnostics.extend(page.diagnostics);
    }
    guides
}
