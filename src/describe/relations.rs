//! Makes what is told of how a class stands to the others.

use super::documents::Documents;
use crate::doc::{ClassRef, RelatedClass, RelationCounts, Relations, Tree, TreeRow};
use crate::model::{self, ClassId};

/// A diagram of descendants stops here. The pages of the classes in it go on from there.
const MOST_DESCENDANTS: usize = 600;

impl Documents<'_> {
    /// Those that have at most `most` classes. With `None`, all of them.
    pub fn relations(&self, class: ClassRef, most: Option<usize>) -> Relations {
        let (model, id) = (self.ids.model, self.ids.in_model(class));
        let whole_tree = |tree: model::Tree| {
            let is_wanted = most.is_none_or(|most| !tree.is_cut && tree.rows.len() <= most + 1);
            is_wanted.then(|| self.tree(tree))
        };
        let suppliers = model.suppliers(id);
        let has_few_suppliers = most.is_none_or(|most| suppliers.len() <= most);
        Relations {
            ancestors: whole_tree(model.ancestor_tree(id, most.unwrap_or(usize::MAX))),
            descendants: whole_tree(model.descendant_tree(id, most.unwrap_or(MOST_DESCENDANTS))),
            suppliers: has_few_suppliers.then(|| self.related(suppliers)),
        }
    }

    pub fn relation_counts(&self, class: ClassRef) -> RelationCounts {
        let (model, id) = (self.ids.model, self.ids.in_model(class));
        // A parent of which nothing is known has a row in the diagram for each heir that names it.
        let mut ancestors = Vec::with_capacity(model.flat(id).ancestors.len());
        let mut heirs = Vec::from_iter(model.flat(id).ancestors.iter().map(|it| it.class));
        heirs.sort_unstable();
        heirs.dedup();
        let mut unknown_count = 0;
        for parent in heirs
            .into_iter()
            .flat_map(|heir| model.written_parents(heir))
        {
            match parent.class {
                Some(class) => ancestors.push(class),
                None => unknown_count += 1,
            }
        }
        ancestors.sort_unstable();
        ancestors.dedup();
        RelationCounts {
            ancestors: ancestors.len() + unknown_count,
            descendants: model.descendant_count(id),
            clients: model.clients(id).len(),
            suppliers: model.suppliers(id).len(),
        }
    }

    /// The published classes that `class` uses as types, by name.
    pub fn suppliers(&self, class: ClassRef) -> Vec<RelatedClass> {
        self.related(self.ids.model.suppliers(self.ids.in_model(class)))
    }

    /// The published classes that use `class` as a type, by name.
    pub fn clients(&self, class: ClassRef) -> Vec<RelatedClass> {
        self.related(self.ids.model.clients(self.ids.in_model(class)))
    }

    /// The classes that name `class` as a parent.
    pub fn heirs(&self, class: ClassRef) -> impl Iterator<Item = ClassRef> {
        let heirs = self.ids.model.heirs(self.ids.in_model(class));
        heirs.iter().map(|&it| self.ids.class(it))
    }

    /// How many classes name `class` as a parent.
    pub fn heir_count(&self, class: ClassRef) -> usize {
        self.ids.model.heirs(self.ids.in_model(class)).len()
    }

    /// The classes outside libraries that use or inherit from a library class, one for each name.
    pub fn client_examples(&self, class: ClassRef) -> Vec<ClassRef> {
        let examples = self.ids.model.client_examples(self.ids.in_model(class));
        examples.into_iter().map(|it| self.ids.class(it)).collect()
    }

    pub fn has_client_examples(&self, class: ClassRef) -> bool {
        self.ids.model.has_client_examples(self.ids.in_model(class))
    }

    /// The ancestors of published classes that have no page themselves, by name.
    pub fn library_ancestors(&self) -> impl Iterator<Item = ClassRef> {
        let ancestors = self.ids.model.library_ancestors();
        ancestors.map(|it| self.ids.class(it))
    }

    /// The known parents, with the implicit `ANY`.
    pub fn parent_classes(&self, class: ClassRef) -> impl Iterator<Item = ClassRef> {
        let parents = self.ids.model.parent_classes(self.ids.in_model(class));
        parents.map(|it| self.ids.class(it))
    }

    pub fn related_class(&self, class: ClassRef) -> RelatedClass {
        let is_obsolete = self.ids.model.is_obsolete(self.ids.in_model(class));
        RelatedClass { class, is_obsolete }
    }

    fn related(&self, classes: &[ClassId]) -> Vec<RelatedClass> {
        classes
            .iter()
            .map(|&it| self.related_class(self.ids.class(it)))
            .collect()
    }

    fn tree(&self, tree: model::Tree) -> Tree {
        let model = self.ids.model;
        let rows = tree.rows.iter().map(|branch| {
            let named = branch.class.or_else(|| model.referent(branch.written?));
            TreeRow {
                depth: branch.depth,
                name: branch.name.into(),
                class: named.map(|it| self.ids.class(it)),
                is_known: branch.class.is_some(),
                is_deferred: branch.class.is_some_and(|it| model.is_deferred(it)),
                is_repeat: branch.is_repeat,
                is_conforming: branch.is_conforming,
            }
        });
        Tree {
            rows: rows.collect(),
            is_cut: tree.is_cut,
        }
    }
}
