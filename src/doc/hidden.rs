//! The features that a class's contract leaves out, although some other class can call them.

use super::class::ClassDoc;
use super::feature::FeatureDoc;
use super::refs::ClassName;
use crate::eiffel::Audience;

/// Hidden features that have the same clients.
pub struct HiddenGroup<'d> {
    /// Empty where a compiler lets every class call them.
    pub clients: &'d [ClassName],
    /// In no order.
    pub features: Vec<&'d FeatureDoc>,
}

impl ClassDoc {
    /// `ANY`'s own features are not among them.
    pub fn hidden_features(&self) -> impl Iterator<Item = &FeatureDoc> {
        self.features.iter().filter(|feature| {
            let is_listed = feature.is_exported() || feature.is_creator;
            let is_of_any = || feature.is_inherited() && self.declarer_of(feature).is_any;
            feature.callable_by != Audience::Nobody && !is_listed && !is_of_any()
        })
    }

    /// The group that every class can call comes first.
    pub fn hidden_groups(&self) -> Vec<HiddenGroup<'_>> {
        let mut groups: Vec<HiddenGroup> = Vec::new();
        for feature in self.hidden_features() {
            let clients = match feature.callable_by {
                Audience::NamedClasses => feature.clients.as_slice(),
                Audience::Everyone | Audience::Nobody => &[],
            };
            match groups
                .iter_mut()
                .find(|group| std::ptr::eq(group.clients, clients) || group.clients == clients)
            {
                Some(group) => group.features.push(feature),
                None => groups.push(HiddenGroup {
                    clients,
                    features: vec![feature],
                }),
            }
        }
        groups
            .sort_by_cached_key(|group| Vec::from_iter(group.clients.iter().map(|it| &it.written)));
        groups
    }
}
