//! A class as a whole.

use serde::{Deserialize, Serialize};

use super::code::Code;
use super::feature::{AssertionGroup, FeatureDoc};
use super::refs::{ClassName, ClassRef, Name};
use crate::eiffel::{Direction, Key};

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct ClassDoc {
    pub id: ClassRef,
    /// In upper case. A file that holds no class goes by the file's name.
    pub name: Name,
    /// The line of its name. `None` for a file that holds no class.
    pub line: Option<u32>,
    /// `deferred class LIST [G]`.
    pub header: Code,
    /// The `deferred class` of that, in lower case.
    pub keywords: Name,
    pub formals: Vec<Name>,
    pub is_deferred: bool,
    /// The message of an obsolete class.
    pub obsolete: Option<String>,
    /// The description comes first, if there is one.
    pub notes: Vec<Note>,
    /// Those that the text names.
    pub parents: Vec<Parent>,
    /// The class itself, then its ancestors. One that is inherited with different generics comes
    /// more than once.
    pub ancestors: Vec<Ancestor>,
    /// The ancestors whose features are missing, by name. One that is cut off by a cycle is a class.
    pub unknown_ancestors: Vec<ClassName>,
    /// The creation procedures that every class may use, each once.
    pub creators: Vec<Name>,
    /// Whether it has no `create` clause, so that `creators` is its name for `default_create`.
    pub has_default_creator: bool,
    /// The creation procedures that only some classes may use, each once.
    pub restricted_creators: Vec<RestrictedCreator>,
    /// What follows `convert`.
    pub conversions: Code,
    /// Each type in that.
    pub conversion_types: Vec<Conversion>,
    /// What a test class says that it covers, each thing once.
    pub covers: Vec<Covered>,
    pub clauses: Vec<FeatureClause>,
    /// The names that its `rename` clauses give.
    pub renamed: Vec<Declared>,
    /// Every feature, inherited or not and exported or not, in the order of their keys.
    pub features: Vec<FeatureDoc>,
    /// Its own invariant, then those of its ancestors, the nearest first.
    pub invariant: Vec<AssertionGroup>,
    /// The line of the keyword `invariant`, if the class's text has one.
    pub invariant_line: Option<u32>,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Note {
    /// In lower case.
    pub tag: Name,
    /// The tag as a heading.
    pub title: Name,
    pub markup: String,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parent {
    /// `None` if nothing is known of it.
    pub class: Option<ClassRef>,
    /// The name of the class that is meant, which differs from the written one where that is an
    /// alias.
    pub name: Name,
    /// As written, with its actual generics.
    pub code: Code,
    pub is_conforming: bool,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ancestor {
    pub class: ClassRef,
    /// As in `STRING` for an heir of `LIST [STRING]`, with commas between several.
    pub actuals: Name,
    /// Whether it is `ANY`, whose features every class has.
    pub is_any: bool,
    pub is_published: bool,
}

/// A name under `create {CLIENTS}`.
#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct RestrictedCreator {
    pub name: Name,
    pub clients: Vec<ClassName>,
}

#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Conversion {
    /// The creation procedure or the query that converts.
    pub feature: Name,
    pub direction: Direction,
    /// The type as written.
    pub other: Name,
}

/// A `feature` clause of the class's own text.
#[derive(Clone, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct FeatureClause {
    /// It is empty for a clause without a comment.
    pub title: Name,
    pub is_exported: bool,
    pub features: Vec<Declared>,
}

/// A feature that the class's own text declares or renames.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq, Serialize, Deserialize)]
pub struct Declared {
    pub key: Key,
    /// The heirs share all else that is told of the feature. This is kept apart, so that an edit
    /// which only moves it changes no heir's document.
    pub line: u32,
}

/// The `{CLASS}.feature` of a `covers` tag.
#[derive(Clone, Debug, Hash, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Covered {
    pub class: Name,
    pub feature: Option<Name>,
}

impl Note {
    pub fn is_description(&self) -> bool {
        self.tag == "description"
    }
}

impl ClassDoc {
    /// Every class inherits from `ANY`, so readers are not told of its features over and over.
    pub fn is_any(&self) -> bool {
        self.name == "ANY"
    }

    /// The words before `class`, such as `deferred` and `frozen`.
    pub fn marks(&self) -> impl Iterator<Item = &str> {
        let marks = self.keywords.strip_suffix("class").unwrap_or_default();
        marks.split_whitespace()
    }

    /// The markup of the description. It is empty where there is none.
    pub fn description(&self) -> &str {
        let description = self.notes.first().filter(|note| note.is_description());
        description.map_or("", |note| &note.markup)
    }

    /// Which of the formal generics has this name, if any.
    pub fn formal_position(&self, name: &str) -> Option<usize> {
        let mut formals = self.formals.iter();
        formals.position(|it| it.eq_ignore_ascii_case(name))
    }

    /// Whether it is `class`, or descends from it.
    pub fn has_ancestor(&self, class: ClassRef) -> bool {
        self.ancestors.iter().any(|it| it.class == class)
    }

    /// The feature with this final name.
    pub fn feature(&self, key: Key) -> Option<&FeatureDoc> {
        let position = self.features.binary_search_by_key(&key, |it| it.key);
        Some(&self.features[position.ok()?])
    }

    /// Each name that the class's text gives a feature, with its line.
    pub fn given_names(&self) -> impl Iterator<Item = &Declared> {
        let declared = self.clauses.iter().flat_map(|it| &it.features);
        declared.chain(&self.renamed)
    }

    /// The ancestor that declares one of the class's features.
    pub fn declarer_of(&self, feature: &FeatureDoc) -> &Ancestor {
        &self.ancestors[usize::from(feature.ancestor)]
    }

    /// The features that the class's text declares, exported or not, in the order of that text.
    pub fn own_features(&self) -> impl Iterator<Item = &FeatureDoc> {
        self.clauses.iter().flat_map(|it| self.features_in(it))
    }

    pub fn features_in(&self, clause: &FeatureClause) -> impl Iterator<Item = &FeatureDoc> {
        clause.features.iter().filter_map(|it| self.feature(it.key))
    }

    /// The names in `create` clauses that every class may use.
    pub fn written_creators(&self) -> &[Name] {
        if self.has_default_creator {
            &[]
        } else {
            &self.creators
        }
    }

    /// The parents that it conforms to, and then the others, each kind after its keywords.
    pub fn inherit_clauses(&self) -> impl Iterator<Item = (bool, Vec<&Parent>)> {
        [true, false].into_iter().filter_map(|is_conforming| {
            let parents = self.parents.iter();
            let of_kind: Vec<_> = parents
                .filter(|it| it.is_conforming == is_conforming)
                .collect();
            (!of_kind.is_empty()).then_some((is_conforming, of_kind))
        })
    }

    /// Each ancestor that gives the class an exported feature, with those that the contract lists.
    pub fn inherited_by_ancestor(&self) -> Vec<(&Ancestor, Vec<&FeatureDoc>)> {
        let mut given: Vec<Option<Vec<&FeatureDoc>>> = vec![None; self.ancestors.len()];
        for feature in &self.features {
            if feature.is_exported() && feature.is_inherited() {
                let features = given[feature.ancestor as usize].get_or_insert_default();
                if feature.has_entry {
                    features.push(feature);
                }
            }
        }
        let groups = self.ancestors.iter().zip(given);
        groups
            .filter_map(|(ancestor, features)| Some((ancestor, features?)))
            .collect()
    }
}
