//! A class and its ancestors, each with the way to it.

use super::ancestor_list::AncestorList;
use super::flat::AncestorId;
use super::lineage::Lineage;
use super::parents::Inheritance;
use crate::model::Model;
use crate::model::ids::ClassId;
use crate::model::types::Type;
use crate::support::ids::{Id, IdVec};

pub struct ReachedAncestor<'m> {
    pub class: ClassId,
    pub lineage: Lineage<'m>,
    /// Its generic parameters, in the descendant's terms.
    pub actuals: Vec<Type>,
}

/// For each ancestor, the heir that it was first reached from and the step between them. The class
/// itself has none.
type Arrivals<'m> = IdVec<AncestorId, Option<(AncestorId, Inheritance<'m>)>>;

impl Model<'_> {
    /// The wanted ones of the class and its ancestors, the nearest first. An ancestor comes again
    /// for each further way to it that gives it other generics.
    pub fn ancestors_with_lineage(
        &self,
        class: ClassId,
        is_wanted: impl Fn(ClassId) -> bool,
    ) -> Vec<ReachedAncestor<'_>> {
        let mut reached = AncestorList::default();
        let mut heir = reached.add(class, Type::formals(self.syntax(class).generics.len()));
        let mut arrivals = Arrivals::from(vec![None]);
        while heir < arrivals.next_id() {
            for step in self.known_parents(reached.entries()[heir].class) {
                let actuals = Type::substitute_all(step.actuals, &reached.entries()[heir].actuals);
                let is_new = reached.add(step.parent, actuals) == arrivals.next_id();
                if is_new {
                    arrivals.push(Some((heir, step)));
                }
            }
            heir = heir.next();
        }
        let ancestors = reached.entries().entries();
        ancestors
            .filter(|(_, ancestor)| is_wanted(ancestor.class))
            .map(|(id, ancestor)| ReachedAncestor {
                class: ancestor.class,
                lineage: way_to(id, &arrivals),
                actuals: ancestor.actuals.clone(),
            })
            .collect()
    }
}

fn way_to<'m>(ancestor: AncestorId, arrivals: &Arrivals<'m>) -> Lineage<'m> {
    let Some((heir, step)) = arrivals[ancestor] else {
        return Lineage::default();
    };
    let mut lineage = way_to(heir, arrivals);
    lineage.push(step);
    lineage
}
