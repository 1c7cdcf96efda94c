//! The contracts that one-liners open to, as HTML whose links start at the site's root.

use super::elsewhere::{Elsewhere, full_entry_elsewhere};
use crate::doc::{ClassDoc, FeatureDoc};
use crate::links::Url;
use crate::site::views::Views;

impl Views<'_> {
    /// Those that the class is the home of, and those that read otherwise here than at their home,
    /// each with the names of its feature and that one's synonyms.
    pub fn contracts_to_open<'d>(
        &self,
        doc: &'d ClassDoc,
        has_heirs: bool,
    ) -> Vec<(Vec<&'d str>, String)> {
        if self.links.settings.flat_contracts {
            return Vec::new();
        }
        let is_needed = |feature: &&FeatureDoc| {
            let is_opened = match full_entry_elsewhere(&self.links, doc, feature) {
                None => has_heirs,
                Some(Elsewhere::Home(_)) => !feature.reads_as_at_home,
                Some(Elsewhere::Library(_)) => false,
            };
            is_opened && !feature.details.contract.is_empty() && !feature.is_unread
        };
        let with_entries = doc.features.iter().filter(|it| it.has_entry);
        let mut features: Vec<&FeatureDoc> = with_entries.filter(is_needed).collect();
        features.sort_unstable_by_key(|&it| (it.ancestor, it.declaration, it.name.as_str()));

        let root = Url::default();
        let view = self.view_at(&root);
        let entries = features.chunk_by(|a, b| a.is_synonym_of(b));
        let contracts = entries.map(|synonyms| {
            let mut html = String::new();
            view.push_contract(None, &synonyms[0].details.contract, &mut html);
            (synonyms.iter().map(|it| it.name.as_str()).collect(), html)
        });
        contracts.collect()
    }
}
