//! What becomes of a feature in the descendants of its class.

use super::parents::Inheritance;
use crate::eiffel::Key;
use crate::model::Model;
use crate::model::ids::ClassId;

impl Model<'_> {
    /// The name in `descendant` of what `ancestor` calls `key`. `None` if it is no descendant.
    pub fn name_in_descendant(
        &self,
        descendant: ClassId,
        ancestor: ClassId,
        key: Key,
    ) -> Option<Key> {
        if descendant == ancestor {
            return Some(key);
        }
        let mut ways = self
            .known_parents(descendant)
            .filter(|step| self.flat(step.parent).has_ancestor(ancestor));
        // Following only one way up keeps the time linear. A `select` clause says which counts.
        let first = ways.next()?;
        let has_select = |step: &Inheritance| step.clause.is_some_and(|it| !it.selects.is_empty());
        let first_name =
            first.name_in_heir(self.name_in_descendant(first.parent, ancestor, key)?);
        for step in ways.filter(has_select) {
            let selects = |name: Key| step.clause.is_some_and(|it| it.selects.contains(name));
            let name = step.name_in_heir(key);
            if selects(name) {
                return Some(name);
            }
        }
        Some(first_name)
    }
}
