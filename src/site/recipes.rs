//! For each file, a hash of all that it is rendered from. A file whose recipe is unchanged is not
//! rendered again.
//!
//! Every recipe includes the shape of every class, so a new class or a renamed feature renders
//! every page, and the digests then tell which ones changed. Edits to bodies, comments and
//! contracts stay local.

use xxhash_rust::xxh3::xxh3_64_with_seed;

use super::{listing, search};
use crate::diff::{Marks, Report};
use crate::links::{IndexFile, Links, Page};
use crate::model::{ClassId, Model};
use crate::support::hashing;
use crate::support::ids::IdVec;

pub struct Recipes<'a> {
    links: &'a Links<'a>,
    /// What every file depends on.
    common: u64,
    /// For each class, a hash of its text and its ancestors' texts.
    with_ancestors: IdVec<ClassId, u64>,
    changes: Option<&'a Report>,
    marks: Marks,
}

impl<'a> Recipes<'a> {
    /// `inputs_hash` stands for everything but the classes' texts.
    pub fn new(links: &'a Links, changes: Option<&'a Report>, inputs_hash: u64) -> Self {
        let model = links.model;
        let shapes = combine(model.classes().iter().map(|class| model.shape_hash(class)));
        let libraries = combine(model.library_classes().iter().map(|it| model.text_hash(it)));
        let mut known = vec![None; model.classes().len() + model.library_classes().len()].into();
        let with_ancestors = model
            .classes()
            .iter()
            .map(|class| hash_with_ancestors(model, class, &mut known));
        Self {
            links,
            common: combine([inputs_hash, shapes, libraries]),
            with_ancestors: with_ancestors.collect(),
            changes,
            marks: changes.map(Report::marks).unwrap_or_default(),
        }
    }

    pub fn of(&self, page: Page) -> u64 {
        let model = self.links.model;
        let text_of = |class: ClassId| model.text_hash(class);
        let marks_of = |class: ClassId| hashing::of(self.marks.get(&class));
        let specific = match page {
            // An Evolicity template can show the notes of each client example.
            Page::Source(class) if self.links.layout.uses_evolicity => {
                let examples = listing::client_examples(self.links, class);
                combine(examples.into_iter().chain([class]).map(text_of))
            }
            Page::Source(class) => combine([text_of(class), self.uses_of(class), marks_of(class)]),
            Page::Contract(class) | Page::Callers(class) => combine([
                self.with_ancestors[class],
                self.uses_of(class),
                marks_of(class),
            ]),
            Page::Project(project) => combine(model.classes_of(project).map(text_of)),
            Page::MarkdownContracts(project) => combine(
                model
                    .classes_of(project)
                    .map(|class| self.with_ancestors[class]),
            ),
            Page::SearchIndex(IndexFile::Classes(shard)) => {
                combine(search::classes_in_shard(self.links, shard).map(text_of))
            }
            Page::Changes => hashing::of(self.changes),
            Page::SiteMap
            | Page::ClassIndex
            | Page::Obsolete
            | Page::SearchIndex(IndexFile::Names) => combine(model.classes().iter().map(text_of)),
            Page::Contents
            | Page::Version
            | Page::NoJekyll
            | Page::SearchResults
            | Page::SitemapXml
            | Page::LlmsTxt
            | Page::Asset(_)
            | Page::SearchIndex(IndexFile::Libraries | IndexFile::Texts(_))
            | Page::Guide(_)
            | Page::Attachment(_) => 0,
        };
        combine([self.common, specific])
    }

    fn uses_of(&self, class: ClassId) -> u64 {
        let model = self.links.model;
        let sites = model.call_sites(class);
        let callers = combine(sites.iter().map(|site| model.text_hash(site.caller)));
        hashing::of((callers, sites, model.tests(class)))
    }
}

/// `known` holds the results so far, so that each class is hashed once.
fn hash_with_ancestors(
    model: &Model,
    class: ClassId,
    known: &mut IdVec<ClassId, Option<u64>>,
) -> u64 {
    if let Some(hash) = known[class] {
        return hash;
    }
    let parents = combine(
        model
            .known_parents(class)
            .map(|step| hash_with_ancestors(model, step.parent, known)),
    );
    let hash = combine([model.text_hash(class), parents]);
    known[class] = Some(hash);
    hash
}

/// One hash for a list of them. Their order counts.
fn combine(hashes: impl IntoIterator<Item = u64>) -> u64 {
    let mut combined = 0;
    for hash in hashes {
        combined = xxh3_64_with_seed(&hash.to_le_bytes(), combined);
    }
    combined
}
