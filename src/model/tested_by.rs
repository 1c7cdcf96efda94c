//! Which tests cover a class or a feature, from the `covers` tags of AutoTest classes.

use rayon::prelude::*;

use super::{ClassId, Model, Place};
use crate::eiffel::Key;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Test {
    /// The final name of the covered feature. `None` when the whole class is covered.
    pub feature: Option<Key>,
    pub class: ClassId,
    /// The index of the test routine's name in its class. `None` when the whole class is the test.
    pub routine: Option<u32>,
}

/// For each class its tests, sorted. A test of an inherited feature also counts for the class that declares it.
pub fn collect(model: &Model) -> Vec<Vec<Test>> {
    let found = model
        .units
        .par_iter()
        .enumerate()
        .flat_map_iter(|(tester, unit)| {
            let tags = unit.syntax.covers.iter().filter_map(move |tag| {
                let covered = model.resolve(&tag.class, Place::Class(tester)).class()?;
                let routine = tag.test.and_then(|index| {
                    unit.syntax
                        .features
                        .get(index as usize)?
                        .names
                        .clone()
                        .next()
                });
                let feature = tag.feature.as_deref().map(Key::of);
                let test = |feature| Test {
                    feature,
                    class: tester,
                    routine,
                };
                let member = feature.and_then(|key| model.member(covered, key));
                let origin = member.map(|member| model.declaration(covered, member));
                // A feature that is not found may be inherited from outside the site; the class is tested either way.
                Some([
                    Some((covered, test(feature.filter(|_| member.is_some())))),
                    origin.map(|it| (it.class, test(Some(it.name.key)))),
                ])
            });
            tags.flatten().flatten()
        });
    let mut found: Vec<_> = found.collect();
    found.sort_unstable();
    found.dedup();
    let mut tests = vec![Vec::new(); model.units.len()];
    found
        .into_iter()
        .for_each(|(covered, test)| tests[covered].push(test));
    tests
}
