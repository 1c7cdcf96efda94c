//! What becomes of a feature in the descendants of its class.

use rustc_hash::FxHashMap;

use super::flat::Member;
use super::lineage::Lineage;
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
        if !self.renamed_names.contains(&key) {
            return self.flat(descendant).has_ancestor(ancestor).then_some(key);
        }
        let mut descent = Descent {
            model: self,
            ancestor,
            key,
            names: FxHashMap::default(),
        };
        descent.name_in(descendant)
    }

    /// The feature of `class` that `like anchor` means in the declaration of its `member`.
    pub fn anchor_in_signature(&self, class: ClassId, member: &Member, anchor: Key) -> Key {
        if member.is_own() || !self.renamed_names.contains(&anchor) {
            return anchor;
        }
        let lineage = self.lineage_in_force(class, member.key());
        self.anchor_in_heir(class, member.version.class, &lineage, anchor)
    }

    /// The feature of `heir` that `like anchor` means in the text of `ancestor`, to which `lineage`
    /// leads. It is the selected version, but a parent that does not conform keeps its own.
    pub fn anchor_in_heir(
        &self,
        heir: ClassId,
        ancestor: ClassId,
        lineage: &Lineage,
        anchor: Key,
    ) -> Key {
        if lineage.is_empty() || !lineage.is_conforming() {
            return lineage.rename(anchor).map_or(anchor, |name| name.key);
        }
        self.name_in_descendant(heir, ancestor, anchor)
            .unwrap_or(anchor)
    }
}

/// A search for the names that descendants have for what `ancestor` calls `key`.
struct Descent<'m> {
    model: &'m Model<'m>,
    ancestor: ClassId,
    key: Key,
    /// Those found so far. Repeated inheritance would otherwise double the work at each step.
    names: FxHashMap<ClassId, Key>,
}

impl Descent<'_> {
    fn name_in(&mut self, heir: ClassId) -> Option<Key> {
        if heir == self.ancestor {
            return Some(self.key);
        }
        if let Some(&name) = self.names.get(&heir) {
            return Some(name);
        }
        let name = self.name_from_parents(heir)?;
        self.names.insert(heir, name);
        Some(name)
    }

    /// Of several ways up, the one with a `select` counts, or else the first that conforms.
    fn name_from_parents(&mut self, heir: ClassId) -> Option<Key> {
        let (model, ancestor) = (self.model, self.ancestor);
        let is_way = |step: &Inheritance| model.flat(step.parent).has_ancestor(ancestor);
        for step in model.known_parents(heir) {
            if let Some(clause) = step
                .clause
                .filter(|it| !it.selects.is_empty() && is_way(&step))
            {
                let name = step.name_in_heir(self.name_in(step.parent)?);
                if clause.selects.contains(name) {
                    return Some(name);
                }
            }
        }
        let conforming = model.known_parents(heir).filter(Inheritance::is_conforming);
        let step = conforming.chain(model.known_parents(heir)).find(is_way)?;
        Some(step.name_in_heir(self.name_in(step.parent)?))
    }
}
