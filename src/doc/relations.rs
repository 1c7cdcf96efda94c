//! How a class stands to the others: what it inherits from and uses, and what inherits from it and
//! uses it.

use super::refs::{ClassRef, Name};

/// A part is `None` if it is longer than was asked for.
#[derive(Hash)]
pub struct Relations {
    pub ancestors: Option<Tree>,
    pub descendants: Option<Tree>,
    /// By name.
    pub suppliers: Option<Vec<RelatedClass>>,
}

#[derive(Hash)]
pub struct RelationCounts {
    pub ancestors: usize,
    pub descendants: usize,
    pub clients: usize,
    pub suppliers: usize,
}

#[derive(Clone, Copy, Hash)]
pub struct RelatedClass {
    pub class: ClassRef,
    pub is_obsolete: bool,
}

#[derive(Hash)]
pub struct Tree {
    /// In reading order. The first is the class itself.
    pub rows: Vec<TreeRow>,
    /// Whether there are more classes than the tree was allowed to hold.
    pub is_cut: bool,
}

#[derive(Hash)]
pub struct TreeRow {
    pub depth: usize,
    pub name: Name,
    /// The class that the name means, even if it is no parent because of a cycle.
    pub class: Option<ClassRef>,
    /// False for a parent whose features and ancestors are missing.
    pub is_known: bool,
    pub is_deferred: bool,
    /// Whether the class is unfolded elsewhere in the tree.
    pub is_repeat: bool,
    pub is_conforming: bool,
}

impl Tree {
    /// The number of classes beside the first.
    pub fn count(&self) -> usize {
        self.rows
            .iter()
            .skip(1)
            .filter(|row| !row.is_repeat)
            .count()
    }
}
