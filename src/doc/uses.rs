//! What the bodies of other classes do with a class. It is large, seldom read, and changes with
//! edits far away, so it stands beside the document and no page holds it.

use super::class::ClassDoc;
use super::feature::FeatureDoc;
use super::refs::{ClassRef, FeatureRef, Name};
use crate::eiffel::Key;

#[derive(Hash)]
pub struct Uses {
    /// Those that cover the class as a whole.
    pub tests: Vec<Routine>,
    /// The features that have any uses, in the order of their keys.
    pub features: Vec<FeatureUses>,
}

#[derive(Default, Hash)]
pub struct FeatureUses {
    pub key: Key,
    /// For a deferred feature the descendants that implement it, and for an effective one all that
    /// redeclare it.
    pub redeclarations: Vec<Redeclaration>,
    /// With examples and tests first.
    pub callers: Vec<Routine>,
    pub tests: Vec<Routine>,
    /// The first few calls from other classes that differ in their text.
    pub examples: Vec<Example>,
}

/// A routine of a published class.
#[derive(Clone, Hash)]
pub struct Routine {
    pub class: ClassRef,
    /// `None` for its invariant, or for the class as a whole.
    pub name: Option<Name>,
}

/// A descendant that has a version of its own.
#[derive(Hash)]
pub struct Redeclaration {
    pub class: ClassRef,
    /// The feature's name there.
    pub name: Name,
    /// Where that version is declared, if the descendant's contract does not list it.
    pub hidden_version: Option<FeatureRef>,
}

/// The line of a call, in three parts. An end that is cut off has an ellipsis.
#[derive(Hash)]
pub struct Example {
    pub caller: Routine,
    pub before: Name,
    pub called: Name,
    pub after: Name,
}

impl Uses {
    /// Each feature of `doc` that has uses, with those, in the order of their names.
    pub fn by_name<'d>(&'d self, doc: &'d ClassDoc) -> Vec<(&'d FeatureDoc, &'d FeatureUses)> {
        let used = self
            .features
            .iter()
            .filter_map(|it| Some((doc.feature(it.key)?, it)));
        let mut features: Vec<_> = used.collect();
        features.sort_unstable_by_key(|&(feature, _)| &feature.name);
        features
    }
    pub fn of_feature(&self, key: Key) -> Option<&FeatureUses> {
        let position = self.features.binary_search_by_key(&key, |it| it.key);
        Some(&self.features[position.ok()?])
    }
}
