//! Which class of the new version each class of the old one has become.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::likeness;
use crate::model::{ClassId, Model};

/// Whether clients can use the class: it is in a library, and not in a hidden cluster.
pub fn is_offered(model: &Model, class: ClassId) -> bool {
    model.is_published(class)
        && model.syntax(class).name.is_some()
        && model.is_in_library(class)
        && !model.source(class).is_hidden
}

#[derive(Default)]
pub struct Pairing {
    /// Published classes, offered or not.
    pub new_of: FxHashMap<ClassId, ClassId>,
    pub old_of: FxHashMap<ClassId, ClassId>,
    /// The offered classes that only the old version has.
    pub removed: Vec<ClassId>,
    /// The offered classes that only the new version has.
    pub added: Vec<ClassId>,
}

/// The classes of one name.
#[derive(Default)]
struct Namesakes {
    old: Vec<ClassId>,
    new: Vec<ClassId>,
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
    pub fn of(old: &Model, new: &Model) -> Self {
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

    fn join(&mut self, old: ClassId, new: ClassId) {
        self.new_of.insert(old, new);
        self.old_of.insert(new, old);
    }

    fn pair_namesakes(&mut self, old: &Model, new: &Model, namesakes: &Namesakes) {
        let mut candidates = Vec::new();
        for &before in &namesakes.old {
            for &after in &namesakes.new {
                candidates.push((Reverse(nearness(old, before, new, after)), before, after));
            }
        }
        candidates.sort();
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

fn named_classes<'m>(model: &'m Model) -> impl Iterator<Item = ClassId> + 'm {
    let classes = model.classes().iter();
    classes.filter(|&class| model.syntax(class).name.is_some())
}

fn project_name<'m>(model: &'m Model, class: ClassId) -> &'m str {
    &model.project(model.home(class)).name
}

/// Whether the other version offers one of `namesakes` in the same project, or with the same text.
fn has_twin(model: &Model, class: ClassId, other: &Model, namesakes: &[ClassId]) -> bool {
    namesakes.iter().any(|&namesake| {
        let is_twin = project_name(other, namesake) == project_name(model, class)
            || other.text_hash(namesake) == model.text_hash(class);
        is_twin && is_offered(other, namesake)
    })
}

fn nearness(old: &Model, before: ClassId, new: &Model, after: ClassId) -> Nearness {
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
