//! Which tests cover a class or a feature, from the `covers` tags of AutoTest classes.

use rayon::prelude::*;

use super::Model;
use super::ids::{ClassId, FeatureId, Place};
use crate::eiffel::Key;
use crate::support::ids::IdVec;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Test {
    /// The final name of the covered feature. `None` when the whole class is covered.
    pub feature: Option<Key>,
    pub test_class: ClassId,
    /// `None` when the whole of `test_class` is the test.
    pub routine: Option<FeatureId>,
}

/// A test, and the class that it covers.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Coverage {
    covered: ClassId,
    test: Test,
}

/// For each class its tests, sorted.
pub fn collect(model: &Model) -> IdVec<ClassId, Vec<Test>> {
    let mut found: Vec<_> = model
        .classes()
        .par_iter()
        .flat_map_iter(|class| covered_by(model, class))
        .collect();
    found.sort_unstable();
    found.dedup();
    let mut tests: IdVec<ClassId, _> = vec![Vec::new(); model.files.len()].into();
    for Coverage { covered, test } in found {
        tests[covered].push(test);
    }
    tests
}

fn covered_by(model: &Model, test_class: ClassId) -> Vec<Coverage> {
    let syntax = model.syntax(test_class);
    let mut found = Vec::new();
    for tag in &syntax.covers {
        let Some(covered) = model.resolve(&tag.class, Place::Class(test_class)).class() else {
            continue;
        };
        let routine_name = tag
            .test
            .and_then(|test| syntax.features[test].names.iter().next());
        let routine = routine_name.map(|name| FeatureId {
            class: test_class,
            name,
        });
        let mut add = |covered, feature| {
            found.push(Coverage {
                covered,
                test: Test {
                    feature,
                    test_class,
                    routine,
                },
            })
        };
        match tag
            .feature
            .as_deref()
            .and_then(|name| model.member(covered, Key::of(name)))
        {
            Some(member) => {
                add(covered, Some(member.key()));
                // A test of an inherited feature also counts for the class that declares it.
                add(
                    member.version.class,
                    Some(model.declared_name(member.version).key),
                );
            }
            // A feature that is not found may come from an unknown ancestor. The class is tested
            // either way.
            None => add(covered, None),
        }
    }
    found
}

impl Model<'_> {
    /// The tests of the class and of its features, with those of one feature together.
    pub fn tests(&self, class: ClassId) -> &[Test] {
        &self.tests[class]
    }

    /// The tests of one feature, or with `None` those of the class as a whole.
    pub fn tests_of(&self, class: ClassId, feature: Option<Key>) -> &[Test] {
        let tests = self.tests(class);
        let start = tests.partition_point(|test| test.feature < feature);
        let end = tests.partition_point(|test| test.feature <= feature);
        &tests[start..end]
    }
}
