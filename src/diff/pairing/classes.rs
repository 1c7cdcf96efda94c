//! Which class of the new version each class of the old one has become.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::likeness;
use crate::describe::Documents;
use crate::doc::ClassRef;

/// Whether clients can use the class: it is in a library, and not in a hidden cluster.
pub fn is_offered(docs: &Documents, class: ClassRef) -> bool {
    docs.is_published(class)
        && docs.holds_class(class)
        && docs.is_in_library(class)
        && !docs.source(class).is_hidden
}

#[derive(Default)]
pub struct Pairing {
    /// Published classes, offered or not.
    pub new_of: FxHashMap<ClassRef, ClassRef>,
    pub old_of: FxHashMap<ClassRef, ClassRef>,
    /// The offered classes that only the old version has.
    pub removed: Vec<ClassRef>,
    /// The offered classes that only the new version has.
    pub added: Vec<ClassRef>,
}

/// The classes of one name.
#[derive(Default)]
struct Namesakes {
    old: Vec<ClassRef>,
    new: Vec<ClassRef>,
}

/// How surely two classes of one name are one class. Earlier fields weigh more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Nearness {
    has_same_path: bool,
    are_both_offered: bool,
    has_same_text: bool,
    has_same_project: bool,
    shared_steps: usize,
}

impl Pairing {
    pub fn of(old: &Documents, new: &Documents) -> Self {
        let mut by_name: BTreeMap<&str, Namesakes> = BTreeMap::new();
        for class in named_classes(old) {
            by_name.entry(old.name(class)).or_default().old.push(class);
        }
        for class in named_classes(new) {
            by_name.entry(new.name(class)).or_default().new.push(class);
        }
        let mut pairing = Self::default();
        for namesakes in by_name.values() {
            pairing.pair_namesakes(old, new, namesakes);
        }
        for (before, after) in likeness::renamed_classes(old, &pairing.removed, new, &pairing.added)
        {
            pairing.join(before, after);
        }
        pairing
            .removed
            .retain(|it| !pairing.new_of.contains_key(it));
        pairing.added.retain(|it| !pairing.old_of.contains_key(it));
        pairing
    }

    fn join(&mut self, old: ClassRef, new: ClassRef) {
        self.new_of.insert(old, new);
        self.old_of.insert(new, old);
    }

    fn pair_namesakes(&mut self, old: &Documents, new: &Documents, namesakes: &Namesakes) {
        let mut candidates = Vec::new();
        for &before in &namesakes.old {
            for &after in &namesakes.new {
                candidates.push((Reverse(nearness(old, before, new, after)), before, after));
            }
        }
        // The sort is stable, so equals stay in the order of their paths.
        candidates.sort_by(|a, b| a.0.cmp(&b.0));
        for (_, before, after) in candidates {
            if !self.new_of.contains_key(&before) && !self.old_of.contains_key(&after) {
                self.join(before, after);
            }
        }
        // A library that drops or adds a class's version for one platform has the class as before.
        for &before in &namesakes.old {
            let has_twin = has_twin(old, before, new, &namesakes.new);
            if is_offered(old, before) && !self.new_of.contains_key(&before) && !has_twin {
                self.removed.push(before);
            }
        }
        for &after in &namesakes.new {
            let has_twin = has_twin(new, after, old, &namesakes.old);
            if is_offered(new, after) && !self.old_of.contains_key(&after) && !has_twin {
                self.added.push(after);
            }
        }
    }
}

fn named_classes<'d>(docs: &'d Documents) -> impl Iterator<Item = ClassRef> + 'd {
    docs.classes().filter(|&class| docs.holds_class(class))
}

fn project_name<'d>(docs: &'d Documents, class: ClassRef) -> &'d str {
    &docs.project(docs.home(class)).name
}

/// Whether the other version offers one of `namesakes` in the same project, or with the same text.
fn has_twin(docs: &Documents, class: ClassRef, other: &Documents, namesakes: &[ClassRef]) -> bool {
    namesakes.iter().any(|&namesake| {
        let is_twin = project_name(other, namesake) == project_name(docs, class)
            || other.text_hash(namesake) == docs.text_hash(class);
        is_twin && is_offered(other, namesake)
    })
}

fn nearness(old: &Documents, before: ClassRef, new: &Documents, after: ClassRef) -> Nearness {
    let (old_path, new_path) = (&old.source(before).name, &new.source(after).name);
    let old_steps: FxHashSet<&str> = old_path.split('/').collect();
    let new_steps = new_path.split('/');
    Nearness {
        has_same_path: old_path == new_path,
        are_both_offered: is_offered(old, before) && is_offered(new, after),
        has_same_text: old.text_hash(before) == new.text_hash(after),
        has_same_project: project_name(old, before) == project_name(new, after),
        shared_steps: new_steps.filter(|it| old_steps.contains(it)).count(),
    }
}
