//! A list of ancestors that holds each class once for each distinct set of actual generics.

use rustc_hash::FxHashMap;

use super::flat::{Ancestor, AncestorId, Flat, MOST_DERIVATIONS};
use crate::model::ids::ClassId;
use crate::model::types::Type;
use crate::support::ids::IdVec;

#[derive(Default)]
pub struct AncestorList {
    entries: IdVec<AncestorId, Ancestor>,
    derivations: FxHashMap<ClassId, [Option<AncestorId>; MOST_DERIVATIONS]>,
}

impl AncestorList {
    /// Adds a parent and its ancestors. The result maps the parent's ids for them to the ids here.
    pub fn add_all(&mut self, parent: &Flat, actuals: &[Type]) -> IdVec<AncestorId, AncestorId> {
        self.derivations.reserve(parent.ancestors.len());
        let add = |it: &Ancestor| self.add(it.class, Type::substitute_all(&it.actuals, actuals));
        parent.ancestors.iter().map(add).collect()
    }

    /// Where the class has too many derivations, its last one stands in.
    pub fn add(&mut self, class: ClassId, actuals: Vec<Type>) -> AncestorId {
        let mut last = AncestorId::default();
        for derivation in self.derivations.entry(class).or_default() {
            match *derivation {
                Some(same) if self.entries[same].actuals == actuals => return same,
                Some(other) => last = other,
                None => return *derivation.insert(self.entries.push(Ancestor { class, actuals })),
            }
        }
        last
    }

    pub fn entries(&self) -> &IdVec<AncestorId, Ancestor> {
        &self.entries
    }

    pub fn into_entries(mut self) -> IdVec<AncestorId, Ancestor> {
        self.entries.trim();
        self.entries
    }
}
