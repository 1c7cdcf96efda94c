//! How a class's flat form differs from those of its parents.
//!
//! The flat forms of a large site have a million entries, and one new feature would change a
//! thousand of them. So the script puts a flat form together when a query names the class: it takes
//! each name from the first parent that has it, and then applies these differences.

use crate::doc::{ClassDoc, FeatureDoc};
use crate::model::{ClassId, Model};

pub struct Differences<'m> {
    /// The features that the class declares, and those that it does not have just as its first
    /// parent with that name has them.
    pub features: Vec<FeatureDoc<'m>>,
    /// The names that a parent has, but that a search in this class is not to find.
    pub lost_names: Vec<&'m str>,
}

pub fn differences<'m>(model: &'m Model, class: ClassId) -> Differences<'m> {
    let doc = ClassDoc::of(model, class);
    let parents: Vec<_> = model
        .known_parents(class)
        .map(|step| ClassDoc::of(model, step.parent))
        .collect();
    let is_findable = |feature: &FeatureDoc| can_be_found(model, feature);

    let mut features = Vec::new();
    for feature in doc.all_features().filter(is_findable) {
        let mut in_parents = parents.iter().filter_map(|it| it.feature(feature.key()));
        let inherited = in_parents.find(is_findable);
        if !inherited.is_some_and(|inherited| is_unchanged(model, feature, inherited)) {
            features.push(feature);
        }
    }
    features.sort_by_key(FeatureDoc::name);

    let mut lost_names = Vec::new();
    for inherited in parents.iter().flat_map(ClassDoc::all_features) {
        if is_findable(&inherited) && doc.feature(inherited.key()).filter(is_findable).is_none() {
            lost_names.push(inherited.name());
        }
    }
    lost_names.sort_unstable();
    lost_names.dedup();
    Differences {
        features,
        lost_names,
    }
}

/// A result has to lead somewhere, and no page shows a hidden feature of a library.
fn can_be_found(model: &Model, feature: &FeatureDoc) -> bool {
    feature.is_exported() || feature.is_creator() || model.is_published(feature.version().class)
}

fn is_unchanged(model: &Model, feature: FeatureDoc, in_parent: FeatureDoc) -> bool {
    feature.version() == in_parent.version()
        && has_entry(model, feature) == has_entry(model, in_parent)
        && feature.is_exported() == in_parent.is_exported()
}

/// The features of `ANY` have entries on its own page alone. The index takes them to have none even
/// there, or each heir would differ from `ANY` in all of them.
pub fn has_entry(model: &Model, feature: FeatureDoc) -> bool {
    feature.has_entry() && !model.is_any(feature.class())
}
