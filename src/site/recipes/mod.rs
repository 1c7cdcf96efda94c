//! The recipe of each file, by which a later run tells whether it has to be rendered again.

mod answers;

use super::views::Views;
use crate::links::SiteFile;
use crate::model::Fingerprints;
use crate::reads::{self, Reads, Recipe};
use crate::support::hashing;
use answers::SiteAnswers;

pub struct Recipes<'a> {
    answers: SiteAnswers<'a>,
    /// The hash of what every file depends on.
    shared: u64,
}

impl<'a> Recipes<'a> {
    /// `theme` is the hash of the templates.
    pub fn new(views: &'a Views, theme: u64, fingerprints: &'a Fingerprints) -> Self {
        let links = views.links();
        let shared = [
            theme,
            links.inputs.shared_hash(),
            links.layout.shared_hash(links.model),
            views.shared_hash(),
        ];
        Self {
            answers: SiteAnswers::new(views, fingerprints),
            shared: hashing::of(shared),
        }
    }

    pub fn write(&self, file: &SiteFile, reads: Reads) -> Vec<u8> {
        let recipe = Recipe::new(self.hash_of_unrecorded(file), reads, &self.answers);
        // Without its recipe a file is merely rendered again.
        postcard::to_allocvec(&recipe).unwrap_or_default()
    }

    /// Whether `file` would come out as it did when `stored` was written for it.
    pub fn holds(&self, file: &SiteFile, stored: &[u8]) -> bool {
        let recipe = postcard::from_bytes::<Recipe>(stored);
        recipe.is_ok_and(|recipe| recipe.holds(self.hash_of_unrecorded(file), &self.answers))
    }

    fn hash_of_unrecorded(&self, file: &SiteFile) -> u64 {
        let fingerprints = self.answers.fingerprints;
        reads::unrecorded(|| fingerprints.of(&(self.shared, file.page)))
    }
}
