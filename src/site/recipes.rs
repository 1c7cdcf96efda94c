//! For each file, a hash of all that it is rendered from. A file whose recipe is unchanged is not rendered again.
//!
//! Every recipe includes the outline of the whole repository, so a new class or a renamed feature renders every page,
//! and the digests then tell which ones changed. Edits to bodies, comments and contracts stay local.

use super::Site;
use super::layout::Page;
use crate::model::{ClassId, Model};
use crate::support::hashing;

pub struct Recipes<'a> {
    site: &'a Site<'a>,
    outline: u64,
    /// For each class, a hash of its text and its ancestors' texts.
    lineages: Vec<u64>,
}

impl<'a> Recipes<'a> {
    pub fn new(site: &'a Site) -> Self {
        let model = &site.model;
        let outlines: Vec<_> = model.units.iter().map(|unit| unit.outline_hash).collect();
        let mut known = vec![None; model.units.len()];
        let lineages = (0..model.units.len())
            .map(|class| lineage(model, class, &mut known))
            .collect();
        Self {
            site,
            outline: hashing::of((site.inputs_hash, outlines)),
            lineages,
        }
    }

    pub fn of(&self, page: Page) -> u64 {
        let text = |class: ClassId| self.site.model.units[class].text_hash;
        let classes_of = |project: usize| {
            self.site.model.workspace.projects[project]
                .sources
                .iter()
                .copied()
        };
        let own = match page {
            // An Evolicity template can show the notes of each client example.
            Page::Class(class) if self.site.theme.is_classic() => combine(
                self.site
                    .client_examples(class)
                    .into_iter()
                    .chain([class])
                    .map(text),
            ),
            Page::Class(class) => text(class),
            Page::Contract(class) => self.lineages[class],
            Page::Project(project) => combine(classes_of(project).map(text)),
            Page::Summary(project) => {
                combine(classes_of(project).map(|class| self.lineages[class]))
            }
            Page::SiteMap => combine((0..self.site.model.units.len()).map(text)),
            _ => 0,
        };
        combine([self.outline, own])
    }
}

fn lineage(model: &Model, class: ClassId, known: &mut [Option<u64>]) -> u64 {
    known[class].unwrap_or_else(|| {
        let parents = combine(
            model
                .known_parents(class)
                .map(|(parent, _)| lineage(model, parent, known)),
        );
        *known[class].insert(combine([model.units[class].text_hash, parents]))
    })
}

fn combine(hashes: impl IntoIterator<Item = u64>) -> u64 {
    hashes.into_iter().fold(0, |all, hash| {
        xxhash_rust::xxh3::xxh3_64_with_seed(&hash.to_le_bytes(), all)
    })
}
