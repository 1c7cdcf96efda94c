//! The HTML that a contract page leaves to a script. Its links start at the site's root.

use super::hidden::loads_hidden;
use super::one_liners::{Elsewhere, full_entry_elsewhere};
use crate::doc::ClassDoc;
use crate::links::Url;
use crate::site::html::Html;
use crate::site::views::Views;

pub struct Fragments<'d> {
    /// The contracts that one-liners open to, each with the name of its feature: those that the
    /// class is the home of, and those that read otherwise here than at their home.
    pub contracts: Vec<(&'d str, String)>,
    /// The parts of a long list of hidden features.
    pub hidden: Vec<String>,
}

impl Views<'_> {
    pub fn fragments<'d>(&self, doc: &'d ClassDoc, has_heirs: bool) -> Fragments<'d> {
        let root = Url::default();
        let view = self.view_at(&root);
        let mut contracts = Vec::new();
        let has_one_liners = !self.links.settings.flat_contracts;
        for feature in doc
            .features
            .iter()
            .filter(|it| it.has_entry && has_one_liners)
        {
            let contract = &feature.details.contract;
            if contract.is_empty() || feature.details.is_unread() {
                continue;
            }
            let is_needed = match full_entry_elsewhere(&self.links, doc, feature) {
                None => has_heirs,
                Some(Elsewhere::Home(_)) => !feature.reads_as_at_home,
                Some(Elsewhere::Library(_)) => false,
            };
            if is_needed {
                let Html(html) = Html::from_fn(|html| view.push_contract(None, contract, html));
                contracts.push((feature.name.as_str(), html));
            }
        }
        contracts.sort_unstable();
        let hidden = if loads_hidden(doc) {
            view.hidden_parts(doc)
        } else {
            Vec::new()
        };
        Fragments { contracts, hidden }
    }
}
