//! Which classes inherit from a class, which use it, and which it uses.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Model;
use super::ids::ClassId;
use crate::reads::{Aspect, ByClass, Question, Watched};
use crate::support::ids::{Id, IdVec};

/// A list of classes for each class.
type Table = IdVec<ClassId, Vec<ClassId>>;

/// Each list is in the order of the classes' names. A library's class is only ever listed as an
/// heir, and only where published classes descend from it.
pub struct Relations {
    heirs: ByClass<ClassId, Vec<ClassId>>,
    implicit_heirs: ByClass<ClassId, Vec<ClassId>>,
    suppliers: ByClass<ClassId, Vec<ClassId>>,
    clients: ByClass<ClassId, Vec<ClassId>>,
    library_ancestors: Watched<Vec<ClassId>>,
}

impl Relations {
    pub fn empty() -> Self {
        Self {
            heirs: ByClass::empty(Aspect::Heirs),
            implicit_heirs: ByClass::empty(Aspect::Heirs),
            suppliers: ByClass::empty(Aspect::Suppliers),
            clients: ByClass::empty(Aspect::Clients),
            library_ancestors: Watched::new(Question::LibraryAncestors, Vec::new()),
        }
    }

    pub fn of(model: &Model) -> Self {
        let suppliers: Table = model
            .classes()
            .par_iter()
            .map(|class| published_suppliers(model, class))
            .collect();
        let mut by_name = published_and_their_ancestors(model);
        by_name.par_sort_by_key(|&class| (model.name(class), class));
        let parents_of = |heir| model.written_parents(heir).filter_map(|it| it.class);
        let suppliers_of = |client: ClassId| {
            let listed = suppliers.get(client.index());
            listed.into_iter().flatten().copied()
        };
        let (heirs, clients) = rayon::join(
            || invert(model, &by_name, parents_of),
            || invert(model, &by_name, suppliers_of),
        );
        let implicit_parents_of = |heir| {
            let steps = model.known_parents(heir);
            steps.filter(|it| it.clause.is_none()).map(|it| it.parent)
        };
        let implicit_heirs = invert(model, &by_name, implicit_parents_of);
        by_name.retain(|&class| !model.is_published(class));
        Self {
            heirs: ByClass::new(Aspect::Heirs, heirs),
            implicit_heirs: ByClass::new(Aspect::Heirs, implicit_heirs),
            suppliers: ByClass::new(Aspect::Suppliers, suppliers),
            clients: ByClass::new(Aspect::Clients, clients),
            library_ancestors: Watched::new(Question::LibraryAncestors, by_name),
        }
    }
}

fn published_and_their_ancestors(model: &Model) -> Vec<ClassId> {
    let mut classes: Vec<ClassId> = model.classes().iter().collect();
    let mut seen_in_libraries = FxHashSet::default();
    let mut next = 0;
    while let Some(&heir) = classes.get(next) {
        for step in model.known_parents(heir) {
            let is_new = !model.is_published(step.parent) && seen_in_libraries.insert(step.parent);
            if is_new {
                classes.push(step.parent);
            }
        }
        next += 1;
    }
    classes
}

fn published_suppliers(model: &Model, client: ClassId) -> Vec<ClassId> {
    let names = model.files[client].supplier_names.iter();
    let named = names.filter_map(|name| model.referents[client].get(name).copied());
    let mut suppliers: Vec<_> = named
        .filter(|&supplier| supplier != client && model.is_published(supplier))
        .collect();
    suppliers.sort_unstable_by_key(|&supplier| (model.name(supplier), supplier));
    suppliers.dedup();
    suppliers
}

/// For each class, the classes that have it among their `targets`, in the order of `order`.
fn invert<Targets: Iterator<Item = ClassId>>(
    model: &Model,
    order: &[ClassId],
    targets: impl Fn(ClassId) -> Targets,
) -> Table {
    let mut inverted: Table = vec![Vec::new(); model.files.unrecorded().len()].into();
    for &class in order {
        for target in targets(class) {
            // A class may name one parent twice.
            if inverted[target].last() != Some(&class) {
                inverted[target].push(class);
            }
        }
    }
    inverted
}

impl Model<'_> {
    /// The ancestors of published classes that have no page themselves, by name.
    pub fn library_ancestors(&self) -> impl Iterator<Item = ClassId> {
        self.relations.library_ancestors.iter().copied()
    }

    /// The classes that name `class` as a parent, by name.
    pub fn heirs(&self, class: ClassId) -> &[ClassId] {
        &self.relations.heirs[class]
    }

    /// The classes that have `class` as a parent without naming it. Only `ANY` has such heirs.
    pub fn implicit_heirs(&self, class: ClassId) -> &[ClassId] {
        &self.relations.implicit_heirs[class]
    }

    /// The classes that `class` uses as types, by name.
    pub fn suppliers(&self, class: ClassId) -> &[ClassId] {
        &self.relations.suppliers[class]
    }

    /// The classes that use `class` as a type, by name.
    pub fn clients(&self, class: ClassId) -> &[ClassId] {
        &self.relations.clients[class]
    }

    pub fn has_client_examples(&self, class: ClassId) -> bool {
        self.is_in_library(class) && self.users_outside_libraries(class).next().is_some()
    }

    /// The classes outside libraries that use or inherit from a library class, one for each name.
    pub fn client_examples(&self, class: ClassId, most: usize) -> Vec<ClassId> {
        if !self.is_in_library(class) {
            return Vec::new();
        }
        let mut examples: Vec<_> = self.users_outside_libraries(class).collect();
        examples.sort_by_key(|&example| (self.name(example), example));
        examples.dedup_by_key(|example| self.name(*example));
        examples.truncate(most);
        examples
    }

    fn users_outside_libraries(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let users = self.clients(class).iter().chain(self.heirs(class));
        users
            .copied()
            .filter(|&user| self.is_published(user) && !self.is_in_library(user))
    }
}
