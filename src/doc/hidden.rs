//! The features that a class's contract leaves out, although some other class can call them.

use std::collections::BTreeMap;

use super::class::ClassDoc;
use super::feature::FeatureDoc;
use crate::eiffel::Audience;
use crate::model::Word;
use crate::support::text::SortKey;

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
        let mut groups: BTreeMap<Vec<&str>, HiddenGroup> = BTreeMap::new();
        for feature in self.all_features() {
            let member = feature.member;
            let is_of_any = || feature.is_inherited() && model.is_any(member.version.class);
            if member.is_exported() || member.is_creator || is_of_any() {
                continue;
            }
            let clients = match member.callable_by {
                Audience::Nobody => continue,
                Audience::NamedClasses => model.named_clients(self.class, member.key()),
                Audience::Everyone => Vec::new(),
            };
            let names = clients.iter().map(|&client| model.word(client)).collect();
            let group = groups.entry(names).or_insert(HiddenGroup {
                clients,
                features: Vec::new(),
            });
            group.features.push(feature);
        }
        let mut groups: Vec<_> = groups.into_values().collect();
        for group in &mut groups {
            group
                .features
                .sort_by_cached_key(|it| SortKey::of(it.name()));
        }
        groups
    }
}
