//! The contracts that one-liners open to, as HTML whose links start at the site's root.

use super::elsewhere::{Elsewhere, full_entry_elsewhere};
use crate::doc::ClassDoc;
use crate::links::Url;
use crate::site::html::Html;
use crate::site::views::Views;

impl Views<'_> {
    /// Those that the class is the home of, and those that read otherwise here than at their home,
    /// each with the name of its feature.
    pub fn contracts_to_open<'d>(
        &self,
        doc: &'d ClassDoc,
        has_heirs: bool,
    ) -> Vec<(&'d str, String)> {
        let root = Url::default();
        let view = self.view_at(&root);
        let mut contracts = Vec::new();
        let has_one_liners = !self.links.settings.flat_contracts;
        for feature in doc
            .features
            .iter()
            .filter(|it| it.has_entry && has_one_liners)
        {
            let is_needed = match full_entry_elsewhere(&self.links, doc, feature) {
                None => has_heirs,
                Some(Elsewhere::Home(_)) => !feature.reads_as_at_home,
                Some(Elsewhere::Library(_)) => false,
            };
            let contract = &feature.details.contract;
            if is_needed && !contract.is_empty() && !feature.is_unread {
                let Html(html) = Html::from_fn(|html| view.push_contract(None, contract, html));
                contracts.push((feature.name.as_str(), html));
            }
        }
        contracts.sort_unstable();
        contracts
    }
}
