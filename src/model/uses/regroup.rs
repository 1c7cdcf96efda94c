//! Turns what is found in each class into lists for the classes that it is about.

use crate::model::ids::ClassId;
use crate::support::ids::IdVec;

/// `found` has a list for each published class, of items with the published class that each is to
/// be listed for.
pub fn regroup<T>(found: Vec<Vec<(ClassId, T)>>) -> IdVec<ClassId, Vec<T>> {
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
