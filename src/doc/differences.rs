//! How a class's features differ from those of its parents.
//!
//! The classes of a large site have a million features, and one new feature would change a thousand
//! of them. So the search script puts them together when a query names the class: it takes each name
//! from the first parent that has it, and then applies these differences.

use serde::{Deserialize, Serialize};

use super::class::ClassDoc;
use super::feature::FeatureDoc;
use super::refs::{ClassRef, Name};
use crate::support::text::sort_by_name;

#[derive(Serialize, Deserialize)]
pub struct Differences {
    /// By name: the features that the class declares, and those that it does not have just as its
    /// first parent with that name has them.
    pub features: Vec<DifferingFeature>,
    /// The names that a parent has, but that a search in this class is not to find.
    pub lost_names: Vec<Name>,
}

#[derive(Serialize, Deserialize)]
pub struct DifferingFeature {
    pub name: Name,
    pub declarer: ClassRef,
    /// The name in the declaration, if that is spelled otherwise.
    pub declared_name: Option<Box<str>>,
    pub has_entry: bool,
    pub is_exported: bool,
    pub is_obsolete: bool,
}

impl Differences {
    pub fn of<'d>(doc: &'d ClassDoc, parents: impl Iterator<Item = &'d ClassDoc>) -> Self {
        let own: Vec<_> = findable_in(doc).collect();
        // For each of those, whether the first parent with its name has it unchanged. It stays `None`
        // if no parent has the name.
        let mut is_as_in_parent = vec![None; own.len()];
        let mut lost_names = Vec::new();
        for parent in parents {
            // Features are in the order of their keys, so one pass compares two classes.
            let mut position = 0;
            for inherited in findable_in(parent) {
                while own.get(position).is_some_and(|it| it.key < inherited.key) {
                    position += 1;
                }
                let Some(&feature) = own.get(position).filter(|it| it.key == inherited.key) else {
                    lost_names.push(inherited.name.clone());
                    continue;
                };
                is_as_in_parent[position].get_or_insert_with(|| {
                    has_same_version(feature, inherited)
                        && has_entry(doc, feature) == has_entry(parent, inherited)
                        && feature.is_exported() == inherited.is_exported()
                });
            }
        }
        let compared = own.into_iter().zip(is_as_in_parent);
        let differing = compared.filter(|(_, is_as_in_parent)| *is_as_in_parent != Some(true));
        let mut features: Vec<_> = differing.map(|(feature, _)| feature).collect();
        sort_by_name(&mut features, |it| it.name.as_str());
        lost_names.sort_unstable();
        lost_names.dedup();
        Self {
            features: features
                .into_iter()
                .map(|it| DifferingFeature::of(doc, it))
                .collect(),
            lost_names,
        }
    }
}

impl DifferingFeature {
    fn of(doc: &ClassDoc, feature: &FeatureDoc) -> Self {
        let version = &feature.version;
        Self {
            name: feature.name.clone(),
            declarer: version.class,
            declared_name: (version.name != feature.name).then(|| version.name.as_str().into()),
            has_entry: has_entry(doc, feature),
            is_exported: feature.is_exported(),
            is_obsolete: feature.is_obsolete(),
        }
    }
}

/// A result has to lead somewhere, and no page shows a hidden feature of a library.
fn findable_in(doc: &ClassDoc) -> impl Iterator<Item = &FeatureDoc> {
    let features = doc.features.iter();
    features.filter(|it| it.is_exported() || it.is_creator || doc.declarer_of(it).is_published)
}

fn has_same_version(feature: &FeatureDoc, in_parent: &FeatureDoc) -> bool {
    feature.text.is(&in_parent.text) || feature.version == in_parent.version
}

/// The features of `ANY` have entries on its own page alone. The index takes them to have none even
/// there, or each heir would differ from `ANY` in all of them.
fn has_entry(doc: &ClassDoc, feature: &FeatureDoc) -> bool {
    feature.has_entry && !doc.ancestors[0].is_any
}
