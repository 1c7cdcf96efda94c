//! Turns what is found in each class into lists for the classes that it is about.

use rayon::prelude::*;

use super::Model;
use super::ids::ClassId;
use crate::support::ids::IdVec;

/// Searches the published classes in parallel. `find_in` gives each item with the published class
/// that it is to be listed for.
pub fn regroup<T: Send>(
    model: &Model,
    find_in: impl Fn(ClassId) -> Vec<(ClassId, T)> + Sync + Send,
) -> IdVec<ClassId, Vec<T>> {
    let classes = model.classes().par_iter();
    let found: Vec<_> = classes
        .with_max_len(super::CLASSES_PER_BATCH)
        .map(find_in)
        .collect();
    // The lists last for the whole run, so each gets just the room that it needs.
    let mut lengths: IdVec<ClassId, usize> = vec![0; found.len()].into();
    for (class, _) in found.iter().flatten() {
        lengths[*class] += 1;
    }
    let mut lists: IdVec<ClassId, _> = lengths.iter().map(|&it| Vec::with_capacity(it)).collect();
    for (class, item) in found.into_iter().flatten() {
        lists[class].push(item);
    }
    lists
}
