//! Which classes inherit from a class, which use it, and which it uses.

use rustc_hash::FxHashSet;

use crate::model::Model;
use crate::model::ids::ClassId;
use crate::support::ids::{Id, IdVec};

/// A list of classes for each class.
type Table = IdVec<ClassId, Vec<ClassId>>;

/// Each list is in the order of the classes' names. A library's class is only ever listed as an
/// heir, and only where published classes descend from it.
pub struct Relations {
    heirs: Table,
    suppliers: Table,
    clients: Table,
    library_ancestors: Vec<ClassId>,
}

impl Relations {
    /// It uses no other thread, since the first to ask for a relation makes all of them.
    fn of(model: &Model) -> Self {
        let suppliers: Table = model
            .classes()
            .iter()
            .map(|class| published_suppliers(model, class))
            .collect();
        let mut by_name = published_and_their_ancestors(model);
        by_name.sort_by_cached_key(|&class| (model.name(class), class));
        let parents_of = |heir| model.written_parents(heir).filter_map(|it| it.class);
        let suppliers_of = |client: ClassId| {
            let listed = suppliers.get(client.index());
            listed.into_iter().flatten().copied()
        };
        let heirs = invert(model, &by_name, parents_of);
        let clients = invert(model, &by_name, suppliers_of);
        by_name.retain(|&class| !model.is_published(class));
        Self {
            heirs,
            suppliers,
            clients,
            library_ancestors: by_name,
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
    let mut inverted: Table = vec![Vec::new(); model.files.len()].into();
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
    fn relations(&self) -> &Relations {
        self.relations.get_or_init(|| Relations::of(self))
    }
    /// The ancestors of published classes that have no page themselves, by name.
    pub fn library_ancestors(&self) -> impl Iterator<Item = ClassId> {
        self.relations().library_ancestors.iter().copied()
    }

    /// The classes that name `class` as a parent, by name.
    pub fn heirs(&self, class: ClassId) -> &[ClassId] {
        &self.relations().heirs[class]
    }

    /// The classes that `class` uses as types, by name.
    pub fn suppliers(&self, class: ClassId) -> &[ClassId] {
        &self.relations().suppliers[class]
    }

    /// The classes that use `class` as a type, by name.
    pub fn clients(&self, class: ClassId) -> &[ClassId] {
        &self.relations().clients[class]
    }

    pub fn has_client_examples(&self, class: ClassId) -> bool {
        self.is_in_library(class) && self.users_outside_libraries(class).next().is_some()
    }

    /// The classes outside libraries that use or inherit from a library class, one for each name.
    pub fn client_examples(&self, class: ClassId) -> Vec<ClassId> {
        if !self.is_in_library(class) {
            return Vec::new();
        }
        let mut examples: Vec<_> = self.users_outside_libraries(class).collect();
        examples.sort_by_key(|&example| (self.name(example), example));
        examples.dedup_by_key(|example| self.name(*example));

        examples
    }

    fn users_outside_libraries(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        let users = self.clients(class).iter().chain(self.heirs(class));
        users
            .copied()
            .filter(|&user| self.is_published(user) && !self.is_in_library(user))
    }
}
