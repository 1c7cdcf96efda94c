//! How a class's flat form differs from those of its parents.
//!
//! The flat forms of a large site have a million entries, and one new feature would change a
//! thousand of them. So the script puts a flat form together when a query names the class: it takes
//! each name from the first parent that has it, and then applies these differences.

use crate::describe::Documents;
use crate::doc::{ClassDoc, ClassRef, FeatureDoc};
use crate::support::text::sort_by_name;

pub struct Differences<'m> {
    /// The features that the class declares, and those that it does not have just as its first
    /// parent with that name has them.
    pub features: Vec<&'m FeatureDoc>,
    /// The names that a parent has, but that a search in this class is not to find.
    pub lost_names: Vec<&'m str>,
}

pub fn differences<'m>(docs: &'m Documents, class: ClassRef) -> Differences<'m> {
    let findable_in = |doc: &'m ClassDoc| doc.features.iter().filter(|it| can_be_found(doc, it));
    let doc = docs.of(class);
    let own: Vec<_> = findable_in(doc).collect();
    // For each of those, whether the first parent with its name has it unchanged. It stays `None` if
    // no parent has the name.
    let mut is_as_in_parent = vec![None; own.len()];
    let mut lost_names = Vec::new();
    for parent in docs.parent_classes(class) {
        let parent = docs.of(parent);
        // Flat forms are in the order of their keys, so one pass compares two.
        let mut position = 0;
        for inherited in findable_in(parent) {
            while own.get(position).is_some_and(|it| it.key < inherited.key) {
                position += 1;
            }
            match own.get(position).filter(|it| it.key == inherited.key) {
                Some(&feature) => {
                    let is_unchanged = || {
                        is_unchanged(
                            feature,
                            inherited,
                            has_entry(doc, feature) == has_entry(parent, inherited),
                        )
                    };
                    is_as_in_parent[position].get_or_insert_with(is_unchanged);
                    position += 1;
                }
                None => lost_names.push(inherited.name.as_str()),
            }
        }
    }
    let compared = own.into_iter().zip(is_as_in_parent);
    let differing = compared.filter(|(_, is_as_in_parent)| *is_as_in_parent != Some(true));
    let mut features: Vec<_> = differing.map(|(feature, _)| feature).collect();
    sort_by_name(&mut features, |it| it.name.as_str());
    lost_names.sort_unstable();
    lost_names.dedup();
    Differences {
        features,
        lost_names,
    }
}

/// A result has to lead somewhere, and no page shows a hidden feature of a library.
fn can_be_found(doc: &ClassDoc, feature: &FeatureDoc) -> bool {
    feature.is_exported() || feature.is_creator || doc.declarer_of(feature).is_published
}

fn is_unchanged(feature: &FeatureDoc, in_parent: &FeatureDoc, is_listed_alike: bool) -> bool {
    let is_same_version = feature.text.is(&in_parent.text) || feature.version == in_parent.version;
    is_same_version && is_listed_alike && feature.is_exported() == in_parent.is_exported()
}

/// The features of `ANY` have entries on its own page alone. The index takes them to have none even
/// there, or each heir would differ from `ANY` in all of them.
pub fn has_entry(doc: &ClassDoc, feature: &FeatureDoc) -> bool {
    feature.has_entry && !doc.is_any()
}
