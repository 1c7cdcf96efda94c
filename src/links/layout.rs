//! Which files the site has, and the path of each.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::claims::{Claims, PathRequest};
use super::page::{Asset, CONTRACT_ENDING, IndexFile, Page};
use super::url::Url;
use crate::describe::{AllUses, Documents};
use crate::doc::ClassRef;
use crate::inputs::Inputs;
use crate::inputs::attachments::Role;
use crate::output::stamp::NO_JEKYLL;
use crate::support::ids::Id;
use crate::support::place::ProjectId;
use crate::support::{hashing, paths};

const SOURCE_ENDING: &str = ".html";

/// About how many classes, or how many pages of prose, one shard of the search index holds.
const ITEMS_PER_SHARD: usize = 64;
const MOST_SHARDS: usize = 128;

/// How many callers, tests or related classes count as a short list.
pub const MOST_LISTED: usize = 8;

pub struct Layout {
    /// Sorted by path.
    pub files: Vec<SiteFile>,
    /// A table of their own, since the pages of classes are asked for in the hottest loops.
    class_pages: FxHashMap<ClassRef, ClassPages>,
    /// The index in `files` of every other page.
    other_pages: FxHashMap<Page, usize>,
    /// The page that shows each repository file other than a class.
    by_source: FxHashMap<String, Page>,
    /// The project page that a link to each folder of the repository leads to.
    by_folder: FxHashMap<String, Page>,
    /// How many shards the classes are divided into, for the search index and for their uses.
    pub class_shards: usize,

    /// How many shards of the search index hold guides, READMEs and the descriptions of projects.
    pub text_shards: usize,
    /// Whether the front page, the projects and the sources are rendered through Evolicity
    /// templates. Those pages have no anchors of ours, and such a site has no guides.
    pub uses_evolicity: bool,
}

pub struct SiteFile {
    pub url: Url,
    pub page: Page,
}

/// Indexes in [`Layout::files`].
#[derive(Clone, Copy, Default)]
struct ClassPages {
    source: Option<usize>,
    contract: Option<usize>,
}

impl Layout {
    /// Earlier claims win a contested path, so the order here is part of the site's URLs.
    /// Without `uses` there are no pages of callers, which come last and so displace nothing.
    pub fn new(inputs: &Inputs, docs: &Documents, uses: Option<&AllUses>) -> Self {
        let mut layout = Self {
            files: Vec::new(),
            class_pages: FxHashMap::default(),
            other_pages: FxHashMap::default(),
            by_source: FxHashMap::default(),
            by_folder: FxHashMap::default(),
            class_shards: 0,

            text_shards: 0,
            uses_evolicity: inputs.uses_classic_templates(),
        };
        let mut claims = Claims::default();
        claim_top_files(inputs, &mut claims);
        claim_classes(inputs, docs, &mut claims);
        layout.claim_projects(inputs, &mut claims);
        if !layout.uses_evolicity {
            layout.claim_guides(inputs, &mut claims);
        }
        if inputs.settings.site.contract_pages {
            layout.claim_images_and_styles(inputs, &mut claims);
            layout.claim_theme_files(inputs, &mut claims);
            if let Some(uses) = uses {
                claim_lists_of_callers(docs, uses, &mut claims);
            }
        }
        layout.place_readmes_and_folders(inputs);
        layout.index(claims);
        layout
    }

    fn claim_projects(&mut self, inputs: &Inputs, claims: &mut Claims) {
        for (index, project) in inputs.workspace.projects.iter().enumerate() {
            let id = ProjectId::from_index(index);
            let endings = [
                (".html", Page::Project(id)),
                (".api.md", Page::MarkdownContracts(id)),
            ];
            claims.claim(&PathRequest {
                stem: &project.page,
                endings: published(inputs, &endings),
                label: "ecf",
                source: &project.page,
            });
            if let Some(ecf) = &project.ecf
                && project.cluster.is_none()
            {
                self.by_source
                    .entry(ecf.clone())
                    .or_insert(Page::Project(id));
            }
        }
    }

    fn claim_guides(&mut self, inputs: &Inputs, claims: &mut Claims) {
        for (index, guide) in inputs.guides.pages.iter().enumerate() {
            claims.claim(&PathRequest {
                stem: paths::without_extension(&guide.path),
                endings: &[(".html", Page::Guide(index))],
                label: "guide",
                source: &guide.path,
            });
            self.by_source
                .insert(guide.path.clone(), Page::Guide(index));
        }
    }

    fn claim_images_and_styles(&mut self, inputs: &Inputs, claims: &mut Claims) {
        for (index, attachment) in inputs.attachments.iter().enumerate() {
            if attachment.role != Role::Static {
                claims.claim_file(&attachment.name, "", Page::Attachment(index));
            }
            if attachment.role == Role::Image {
                self.by_source
                    .insert(attachment.name.clone(), Page::Attachment(index));
            }
        }
    }

    /// A folder means the page that shows its README, or else the page of its only project.
    fn place_readmes_and_folders(&mut self, inputs: &Inputs) {
        let mut projects_by_folder: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, project) in inputs.workspace.projects.iter().enumerate() {
            projects_by_folder
                .entry(paths::folder(&project.page))
                .or_default()
                .push(index);
        }
        let page_of = |index| Page::Project(ProjectId::from_index(index));
        for (folder, projects) in projects_by_folder {
            if let [only] = projects[..]
                && !folder.is_empty()
            {
                self.by_folder.insert(folder.to_owned(), page_of(only));
            }
        }
        for (&index, readme) in &inputs.guides.project_readmes {
            self.by_source.insert(readme.path.clone(), page_of(index));
            self.by_folder
                .insert(paths::folder(&readme.path).to_owned(), page_of(index));
        }
        if let Some(readme) = &inputs.guides.readme {
            self.by_source.insert(readme.path.clone(), Page::SiteMap);
        }
    }

    fn claim_theme_files(&mut self, inputs: &Inputs, claims: &mut Claims) {
        let mut pages = Vec::from(Asset::ALL.map(Page::Asset));
        pages.extend([Page::ClassIndex, Page::LlmsTxt]);
        if inputs.settings.site.web_address.is_some() {
            pages.push(Page::SitemapXml);
        }
        pages.extend([Page::SearchResults, Page::Obsolete]);
        if inputs.settings.site.changes_since.is_some() {
            pages.push(Page::Changes);
        }

        self.class_shards = shards_for(inputs.workspace.sources.len());
        self.text_shards = shards_for(inputs.guides.pages.len() + inputs.workspace.projects.len());

        let mut index_files = vec![IndexFile::Names, IndexFile::Libraries];
        index_files.extend((0..self.class_shards).map(IndexFile::Classes));
        index_files.extend((0..self.text_shards).map(IndexFile::Texts));
        pages.extend(index_files.into_iter().map(Page::SearchIndex));
        pages.extend((0..self.class_shards).map(Page::Uses));
        pages.push(Page::Relations);
        for page in pages {
            claims.claim_page(page);
        }
    }

    fn index(&mut self, claims: Claims) {
        let files = claims.files.into_par_iter().map(|(path, page)| SiteFile {
            url: Url::new(path),
            page,
        });
        let mut files: Vec<_> = files.collect();
        files.par_sort_unstable_by(|a, b| a.url.path.cmp(&b.url.path));
        for (index, file) in files.iter().enumerate() {
            match file.page {
                Page::Source(class) => {
                    self.class_pages.entry(class).or_default().source = Some(index)
                }
                Page::Contract(class) => {
                    self.class_pages.entry(class).or_default().contract = Some(index)
                }
                other => {
                    self.other_pages.insert(other, index);
                }
            }
        }
        self.files = files;
    }

    /// A hash of the paths that a page of a class may link to without naming them in its data. The
    /// id of a class covers the path of its file, which nearly always gives those of its pages.
    pub fn fingerprint(&self, docs: &Documents) -> u64 {
        let is_unusual = |file: &&SiteFile| match file.page {
            Page::Source(class) => {
                let usual = paths::without_extension(&docs.source(class).name);
                file.url.path.strip_suffix(SOURCE_ENDING) != Some(usual)
            }
            page => page.usual_path().is_some(),
        };
        let paths = self
            .files
            .iter()
            .filter(is_unusual)
            .map(|it| (it.page, &it.url.path));
        hashing::fingerprint(Vec::from_iter(paths))
    }

    /// `None` for a page that this site does not have.
    pub fn url_of(&self, page: Page) -> Option<&Url> {
        let index = match page {
            Page::Source(class) => self.class_pages.get(&class)?.source?,
            Page::Contract(class) => self.class_pages.get(&class)?.contract?,
            other => *self.other_pages.get(&other)?,
        };
        Some(&self.files[index].url)
    }

    /// For a page that the caller knows this site to have. To ask for another is a fault that the
    /// tests catch, and in a release it only costs a link that leads to the front page.
    pub fn url(&self, page: Page) -> &Url {
        self.url_of(page).unwrap_or_else(|| {
            debug_assert!(false, "the site has no {page:?}");
            &self.files[self.other_pages[&Page::SiteMap]].url
        })
    }

    /// The page with this path in the site.
    pub fn page_at(&self, path: &str) -> Option<Page> {
        let files = &self.files;
        let index = files.binary_search_by_key(&path, |file| &file.url.path);
        Some(files[index.ok()?].page)
    }

    /// The page of the project in this folder of the repository.
    pub fn page_for_folder(&self, folder: &str) -> Option<Page> {
        self.by_folder.get(folder).copied()
    }

    /// The page that is made from this file of the repository, unless that is a class.
    pub fn page_showing(&self, repository_file: &str) -> Option<Page> {
        self.by_source.get(repository_file).copied()
    }
}

/// A power of two seldom changes, which matters because a change uploads every shard again.
fn shards_for(item_count: usize) -> usize {
    let needed = item_count.div_ceil(ITEMS_PER_SHARD);
    needed.next_power_of_two().min(MOST_SHARDS)
}

/// Those of a page and the companion with its contracts that this site has.
fn published<'e, T>(inputs: &Inputs, page_and_companion: &'e [T; 2]) -> &'e [T] {
    if inputs.settings.site.contract_pages {
        page_and_companion
    } else {
        &page_and_companion[..1]
    }
}

fn claim_classes(inputs: &Inputs, docs: &Documents, claims: &mut Claims) {
    for (class, source) in docs.classes().zip(&inputs.workspace.sources) {
        let endings = [
            (SOURCE_ENDING, Page::Source(class)),
            (CONTRACT_ENDING, Page::Contract(class)),
        ];
        claims.claim(&PathRequest {
            stem: paths::without_extension(&source.name),
            endings: published(inputs, &endings),
            label: "",
            source: &source.name,
        });
    }
}

/// The user's static files keep their paths whatever else wants them.
fn claim_top_files(inputs: &Inputs, claims: &mut Claims) {
    for (index, attachment) in inputs.attachments.iter().enumerate() {
        if attachment.role == Role::Static {
            claims.take(attachment.name.clone(), Page::Attachment(index));
        }
    }
    claims.claim_page(Page::SiteMap);
    claims.claim_page(Page::Contents);
    let has_own_marker = inputs.attachments.iter().any(|it| it.name == NO_JEKYLL);
    if !has_own_marker && !inputs.settings.output_has_text_in(NO_JEKYLL) {
        claims.take(NO_JEKYLL.to_owned(), Page::NoJekyll);
    }
    if inputs.settings.site.version.is_some() {
        claims.claim_page(Page::Version);
    }
}

/// A class has such a page only if one of its features has many callers.
fn claim_lists_of_callers(docs: &Documents, uses: &AllUses, claims: &mut Claims) {
    for class in docs.classes() {
        if !uses
            .features_with_more_callers(class, MOST_LISTED)
            .is_empty()
        {
            let path = &docs.source(class).name;
            claims.claim(&PathRequest {
                stem: paths::without_extension(path),
                endings: &[(".calls.html", Page::Callers(class))],
                label: "",
                source: path,
            });
        }
    }
}
