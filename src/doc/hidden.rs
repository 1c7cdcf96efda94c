//! The features that a class's contract leaves out, although some other class can call them.

use std::collections::BTreeMap;

use super::class::ClassDoc;
use super::feature::FeatureDoc;
use crate::eiffel::Audience;
use crate::model::Word;
use crate::support::text::sort_by_name;

/// Hidden features that have the same clients.
pub struct HiddenGroup<'m> {
    /// Empty where a compiler lets every class call them.
    pub clients: Vec<Word>,
    /// By name.
    pub features: Vec<FeatureDoc<'m>>,
}

impl<'m> ClassDoc<'m> {
    /// The group that every class can call comes first. `ANY`'s own features are in none.
    pub fn hidden_but_callable(&self) -> Vec<HiddenGroup<'m>> {
        let model = self.model;
        let mut features: Vec<_> = self.all_features().filter(is_hidden_but_callable).collect();
        sort_by_name(&mut features, FeatureDoc::name);

        let mut groups: BTreeMap<Vec<&str>, HiddenGroup> = BTreeMap::new();
        for feature in features {
            let clients = match feature.member.callable_by {
                Audience::NamedClasses => model.named_clients(self.class, feature.key()),
                Audience::Everyone | Audience::Nobody => Vec::new(),
            };
            let names = clients.iter().map(|&client| model.word(client)).collect();
            let group = groups.entry(names).or_insert(HiddenGroup {
                clients,
                features: Vec::new(),
            });
            group.features.push(feature);
        }
        groups.into_values().collect()
    }
}

fn is_hidden_but_callable(feature: &FeatureDoc) -> bool {
    let member = feature.member;
    let is_listed = member.is_exported() || member.is_creator;
    let is_of_any = || feature.is_inherited() && feature.model.is_any(member.version.class);
    member.callable_by != Audience::Nobody && !is_listed && !is_of_any()
}
