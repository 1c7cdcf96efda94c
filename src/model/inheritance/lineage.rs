//! A way from a class up to one of its ancestors. It tells how that ancestor's text reads in the
//! class.

use super::parents::Inheritance;
use crate::eiffel::{Key, NameId};
use crate::model::ids::ClassId;
use crate::model::types::Type;

/// With repeated inheritance there are several ways to one ancestor, each with its own names and
/// generics.
#[derive(Clone, Default)]
pub struct Lineage<'m> {
    /// From the descendant up.
    steps: Vec<Inheritance<'m>>,
}

/// A feature's name in some class, and where that name was given: in a declaration or in a `rename`
/// clause.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FinalName {
    pub key: Key,
    pub given_in: ClassId,
    pub name: NameId,
}

impl<'m> Lineage<'m> {
    pub fn push(&mut self, step: Inheritance<'m>) {
        self.steps.push(step);
    }

    /// Whether the ancestor is the class itself.
    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn is_conforming(&self) -> bool {
        self.steps.iter().all(Inheritance::is_conforming)
    }

    pub fn pop(&mut self) {
        self.steps.pop();
    }

    /// The descendant's name for what the ancestor calls `key`, if it is renamed on the way.
    pub fn rename(&self, mut key: Key) -> Option<FinalName> {
        let mut final_name = None;
        for step in self.steps.iter().rev() {
            if let Some(rename) = step.clause.and_then(|clause| clause.renames.of(key)) {
                key = rename.new;
                final_name = Some(FinalName {
                    key,
                    given_in: step.heir,
                    name: rename.new_name,
                });
            }
        }
        final_name
    }

    /// The ancestor's generic parameters in the descendant's terms. `None` when they are the same
    /// class.
    pub fn actuals(&self) -> Option<Vec<Type>> {
        let (last, nearer) = self.steps.split_last()?;
        let mut actuals = last.actuals.to_vec();
        for step in nearer.iter().rev() {
            actuals = Type::substitute_all(&actuals, step.actuals);
        }
        Some(actuals)
    }
}
