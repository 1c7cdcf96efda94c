//! Which classes inherit from a class, which use it, and which it uses.

use rayon::prelude::*;

use super::Model;
use super::ids::ClassId;
use crate::support::ids::IdVec;

/// A list of classes for each class.
type Table = IdVec<ClassId, Vec<ClassId>>;

/// Each list is in the order of the classes' names.
#[derive(Default)]
pub struct Relations {
    heirs: Table,
    suppliers: Table,
    clients: Table,
}

impl Relations {
    pub fn of(model: &Model) -> Self {
        let suppliers: Table = model
            .classes()
            .par_iter()
            .map(|class| suppliers_of(model, class))
            .collect();
        let mut by_name: Vec<ClassId> = model.classes().iter().collect();
        by_name.par_sort_by_key(|&class| model.name(class));
        let (heirs, clients) = rayon::join(
            || {
                invert(&by_name, |heir| {
                    model
                        .written_parents(heir)
                        .filter_map(|parent| parent.class)
                })
            },
            || invert(&by_name, |client| suppliers[client].iter().copied()),
        );
        Self {
            heirs,
            suppliers,
            clients,
        }
    }
}

fn suppliers_of(model: &Model, client: ClassId) -> Vec<ClassId> {
    let names = model.files[client].supplier_names.iter();
    let named = names.filter_map(|name| model.referents[client].get(name)?.class());
    let mut suppliers: Vec<_> = named.filter(|&supplier| supplier != client).collect();
    suppliers.sort_unstable_by_key(|&supplier| (model.name(supplier), supplier));
    suppliers.dedup();
    suppliers
}

/// For each class, the classes that have it among their `targets`, in the order of `order`.
fn invert<Targets: Iterator<Item = ClassId>>(
    order: &[ClassId],
    targets: impl Fn(ClassId) -> Targets,
) -> Table {
    let mut inverted: Table = vec![Vec::new(); order.len()].into();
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
    /// The classes that name `class` as a parent, by name.
    pub fn heirs(&self, class: ClassId) -> &[ClassId] {
        &self.relations.heirs[class]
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
        users.copied().filter(|&user| !self.is_in_library(user))
    }
}
