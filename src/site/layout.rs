//! Gives each file of the site its path. No two differ only in case, so the site survives any file system.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::theme::Asset;
use super::url::Url;
use crate::inputs::Inputs;
use crate::inputs::attachments::Role;
use crate::model::ClassId;
use crate::output::manifest::STATE_PREFIX;
use crate::support::{hashing, paths};

/// About how many classes one file of the search index holds.
const CLASSES_PER_SHARD: usize = 256;

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Page {
    SiteMap,
    Contents,
    Version,
    ClassIndex,
    SitemapXml,
    LlmsTxt,
    Asset(Asset),
    /// Shard 0 holds projects and guides; the others, classes.
    Search(usize),
    Project(usize),
    /// A project's contracts in Markdown.
    Summary(usize),
    Class(ClassId),
    Contract(ClassId),
    Guide(usize),
    Attachment(usize),
}

#[derive(Default)]
pub struct Layout {
    /// Sorted by path.
    pub files: Vec<(Url, Page)>,
    /// Indexes in `files` of each class's source page and contract page: these are asked for in the hottest loops.
    classes: Vec<[usize; 2]>,
    others: FxHashMap<Page, usize>,
    /// The page that shows each repository file other than a class.
    by_source: FxHashMap<String, Page>,
    pub class_shards: usize,
}

/// The paths given out so far.
#[derive(Default)]
struct Claims {
    lower_case: FxHashSet<String>,
    files: Vec<(String, Page)>,
}

impl Claims {
    /// Claims `stem` with each ending. When one is taken the stem gets `-label`, and failing that a hash of `source`,
    /// so the suffix does not depend on what else the site holds.
    fn claim(&mut self, stem: &str, label: &str, source: &str, endings: &[(&str, Page)]) {
        let stem = portable(stem);
        let mut chosen = stem.clone();
        for attempt in 0_u32.. {
            if !endings.iter().any(|(ending, _)| {
                self.lower_case
                    .contains(&[&chosen, *ending].concat().to_lowercase())
            }) {
                break;
            }
            chosen = match attempt {
                0 if !label.is_empty() => format!("{stem}-{label}"),
                _ => format!(
                    "{stem}-{:06x}",
                    hashing::of((source.as_bytes(), attempt)) >> 40
                ),
            };
        }
        endings
            .iter()
            .for_each(|&(ending, page)| self.take([&chosen, ending].concat(), page));
    }

    fn claim_file(&mut self, path: &str, label: &str, page: Page) {
        let stem = paths::without_extension(path);
        self.claim(stem, label, path, &[(&portable(&path[stem.len()..]), page)]);
    }

    fn take(&mut self, path: String, page: Page) {
        self.lower_case.insert(path.to_lowercase());
        self.files.push((path, page));
    }
}

/// A manifest line or an FTP command cannot carry a control character, and Windows reads `\` as a folder.
fn portable(path: &str) -> String {
    path.replace(|c: char| c.is_ascii_control() || c == '\\', "_")
        .replace(STATE_PREFIX, "_el_eiffel.")
}

impl Layout {
    /// Eiffel-View's templates have only the pages that Eiffel-View had: `is_classic` leaves the others out.
    pub fn new(inputs: &Inputs, is_classic: bool) -> Self {
        let (workspace, settings) = (&inputs.workspace, &inputs.settings.site);
        let attachments = || {
            inputs
                .attachments
                .iter()
                .enumerate()
                .map(|(index, it)| (it, Page::Attachment(index)))
        };
        let mut layout = Self::default();
        let mut claims = Claims::default();
        attachments()
            .filter(|(it, _)| it.role == Role::Static)
            .for_each(|(it, page)| claims.take(it.name.clone(), page));
        claims.claim_file("index.html", "map", Page::SiteMap);
        claims.claim_file("Contents.md", "map", Page::Contents);
        if settings.version.is_some() {
            claims.claim_file("version.txt", "site", Page::Version);
        }
        for (class, source) in workspace.sources.iter().enumerate() {
            let endings = [
                (".html", Page::Class(class)),
                (".api.html", Page::Contract(class)),
            ];
            claims.claim(
                paths::without_extension(&source.name),
                "",
                &source.name,
                &endings[..if is_classic { 1 } else { 2 }],
            );
        }
        for (index, project) in workspace.projects.iter().enumerate() {
            let endings = [
                (".html", Page::Project(index)),
                (".api.md", Page::Summary(index)),
            ];
            claims.claim(
                &project.page,
                "ecf",
                &project.page,
                &endings[..if is_classic { 1 } else { 2 }],
            );
            if let Some(ecf) = project.ecf.clone().filter(|_| project.cluster.is_none()) {
                layout.by_source.entry(ecf).or_insert(Page::Project(index));
            }
        }
        if !is_classic {
            layout.claim_modern_pages(inputs, &mut claims);
        }
        layout.by_source.extend(
            inputs
                .readme
                .iter()
                .map(|readme| (readme.path.clone(), Page::SiteMap)),
        );
        layout.index(claims.files, workspace.sources.len());
        layout
    }

    fn claim_modern_pages(&mut self, inputs: &Inputs, claims: &mut Claims) {
        for (index, guide) in inputs.guides.pages.iter().enumerate() {
            claims.claim(
                paths::without_extension(&guide.path),
                "guide",
                &guide.path,
                &[(".html", Page::Guide(index))],
            );
            self.by_source
                .insert(guide.path.clone(), Page::Guide(index));
        }
        for (index, attachment) in inputs
            .attachments
            .iter()
            .enumerate()
            .filter(|(_, it)| it.role != Role::Static)
        {
            claims.claim_file(&attachment.name, "", Page::Attachment(index));
            self.by_source.extend(
                (attachment.role == Role::Image)
                    .then(|| (attachment.name.clone(), Page::Attachment(index))),
            );
        }
        Asset::ALL
            .into_iter()
            .for_each(|asset| claims.claim_file(asset.path(), "builtin", Page::Asset(asset)));
        claims.claim_file("all-classes.html", "index", Page::ClassIndex);
        claims.claim_file("llms.txt", "api", Page::LlmsTxt);
        if inputs.settings.site.web_address.is_some() {
            claims.claim_file("sitemap.xml", "api", Page::SitemapXml);
        }
        // A power of two, so that it seldom changes: when it does, every shard is uploaded again.
        self.class_shards = inputs
            .workspace
            .sources
            .len()
            .div_ceil(CLASSES_PER_SHARD)
            .next_power_of_two()
            .min(64);
        (0..=self.class_shards).for_each(|shard| {
            claims.claim_file(&format!("search/{shard}.js"), "", Page::Search(shard))
        });
    }

    fn index(&mut self, mut files: Vec<(String, Page)>, class_count: usize) {
        files.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
        self.files = files
            .into_par_iter()
            .map(|(path, page)| (Url::new(path), page))
            .collect();
        self.classes = vec![[usize::MAX; 2]; class_count];
        for (index, (_, page)) in self.files.iter().enumerate() {
            match *page {
                Page::Class(class) => self.classes[class][0] = index,
                Page::Contract(class) => self.classes[class][1] = index,
                other => drop(self.others.insert(other, index)),
            }
        }
    }

    /// The site map stands in for a page that this site does not have.
    pub fn url(&self, page: Page) -> &Url {
        let index = match page {
            Page::Class(class) => Some(self.classes[class][0]),
            Page::Contract(class) => Some(self.classes[class][1]),
            other => self.others.get(&other).copied(),
        };
        &index
            .and_then(|index| self.files.get(index))
            .unwrap_or_else(|| &self.files[self.others[&Page::SiteMap]])
            .0
    }

    pub fn page_at(&self, path: &str) -> Option<Page> {
        self.files
            .binary_search_by_key(&path, |(url, _)| &url.path)
            .ok()
            .map(|index| self.files[index].1)
    }

    pub fn page_showing(&self, repository_file: &str) -> Option<Page> {
        self.by_source.get(repository_file).copied()
    }
}
