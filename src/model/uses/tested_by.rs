//! Which tests cover a class or a feature, by a `covers` tag or by calling it.

use rayon::prelude::*;

use crate::eiffel::{Key, NameId};
use crate::model::Model;
use crate::model::ids::{ClassId, FeatureId, Place};
use crate::support::ids::IdVec;

/// The classes that the test sets of AutoTest and of Gobo descend from.
const TEST_BASES: [&str; 2] = ["EQA_TEST_SET", "TS_TEST_CASE"];

#[derive(Clone, Copy, Hash, PartialEq, Eq, PartialOrd, Ord)]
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
        .flat_map_iter(|class| {
            covered_by(model, class)
                .into_iter()
                .chain(called_by(model, class))
        })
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

/// The features of other published classes that the test routines of `test_class` call.
fn called_by(model: &Model, test_class: ClassId) -> Vec<Coverage> {
    let is_test_set = is_test_set(model, test_class);
    if !is_test_set && model.is_in_library(test_class) {
        return Vec::new();
    }
    let is_test = |name| is_test(model, test_class, name, is_test_set);
    // This saves resolving the calls of a class that has no tests.
    if !model.syntax(test_class).declared_names().any(is_test) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for call in model.calls(test_class).made() {
        let Some(name) = call.routine.filter(|&it| is_test(it)) else {
            continue;
        };
        // What a test calls on itself, such as `assert`, is its tool and not its subject.
        let is_own_tool = call.target == test_class;
        if is_own_tool || !model.is_worth_a_link(call) {
            continue;
        }
        let declared_key = model.declared_name(call.feature).key;
        for (covered, key) in [(call.target, call.key), (call.feature.class, declared_key)] {
            if model.is_published(covered) {
                let test = Test {
                    feature: Some(key),
                    test_class,
                    routine: Some(FeatureId {
                        class: test_class,
                        name,
                    }),
                };
                found.push(Coverage { covered, test });
            }
        }
    }
    found
}

/// AutoTest runs each exported procedure without arguments of a test set. Other frameworks, such as
/// Gobo's, go by the routine's name.
fn is_test(model: &Model, class: ClassId, name: NameId, is_test_set: bool) -> bool {
    let routine = FeatureId { class, name };
    let declaration = model.declaration(routine);
    let is_bare_procedure = !declaration.is_query && declaration.arguments.is_empty();
    let is_named_as_test = model.feature_name(routine).starts_with("test");
    is_bare_procedure && (is_named_as_test || (is_test_set && declaration.clients.is_everyone()))
}

fn is_test_set(model: &Model, class: ClassId) -> bool {
    let mut ancestors = model.flat(class).ancestors.iter().skip(1);
    ancestors.any(|it| TEST_BASES.contains(&model.name(it.class)))
}
