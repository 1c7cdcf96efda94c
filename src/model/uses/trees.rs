//! A class's ancestors or descendants as the rows of a tree.

use std::ops::Range;

use rustc_hash::FxHashSet;

use crate::model::Model;
use crate::model::ids::{ClassId, Word};

pub struct Tree<'m> {
    /// In reading order. The first is the class itself.
    pub rows: Vec<Branch<'m>>,
    /// Whether there are more classes than the tree was allowed to hold.
    pub is_cut: bool,
}

/// One row of a tree.
#[derive(Clone, Copy)]
pub struct Branch<'m> {
    pub depth: usize,
    /// `None` for a parent of which nothing is known.
    pub class: Option<ClassId>,
    pub name: &'m str,
    /// For an ancestor, its name in the `inherit` clause.
    pub written: Option<Word>,
    /// Whether the class is unfolded elsewhere in the tree.
    pub is_repeat: bool,
    pub is_conforming: bool,
}

impl Model<'_> {
    /// The ancestors as they are written, so without the implicit `ANY`. It stops after `most`.
    pub fn ancestor_tree(&self, class: ClassId, most: usize) -> Tree<'_> {
        let parents_of = |heir| {
            self.written_parents(heir).map(|parent| Branch {
                depth: 0,
                class: parent.class,
                name: match parent.class {
                    Some(class) => self.name(class),
                    None => self.word(parent.name),
                },
                written: Some(parent.name),
                is_repeat: false,
                is_conforming: parent.clause.is_conforming,
            })
        };
        grow(self.branch(class), most, parents_of)
    }

    /// The nearest `most` descendants, each once.
    pub fn descendant_tree(&self, class: ClassId, most: usize) -> Tree<'_> {
        let heirs_of = |parent| self.heirs(parent).iter().map(|&heir| self.branch(heir));
        let mut tree = grow(self.branch(class), most, heirs_of);
        tree.rows.retain(|row| !row.is_repeat);
        tree
    }

    pub fn descendant_count(&self, class: ClassId) -> usize {
        let mut seen = FxHashSet::default();
        let mut pending = vec![class];
        while let Some(parent) = pending.pop() {
            pending.extend(self.heirs(parent).iter().filter(|&&heir| seen.insert(heir)));
        }
        seen.len()
    }

    fn branch(&self, class: ClassId) -> Branch<'_> {
        Branch {
            depth: 0,
            class: Some(class),
            name: self.name(class),
            written: None,
            is_repeat: false,
            is_conforming: true,
        }
    }
}

/// Grows level by level, so each class unfolds where it is nearest to the root. That keeps the tree
/// shallow.
fn grow<'m, Children>(
    root: Branch<'m>,
    most: usize,
    children_of: impl Fn(ClassId) -> Children,
) -> Tree<'m>
where
    Children: Iterator<Item = Branch<'m>>,
{
    let mut by_level = vec![root];
    let mut child_rows: Vec<Range<usize>> = Vec::new();
    let mut seen = FxHashSet::default();
    let mut is_cut = false;
    while child_rows.len() < by_level.len() && !is_cut {
        let row = by_level[child_rows.len()];
        let first_child = by_level.len();
        let unfolded = if row.is_repeat { None } else { row.class };
        for child in unfolded.into_iter().flat_map(&children_of) {
            let is_repeat = child.class.is_some_and(|class| !seen.insert(class));
            if seen.len() > most {
                is_cut = true;
                break;
            }
            by_level.push(Branch {
                depth: row.depth + 1,
                is_repeat,
                ..child
            });
        }
        child_rows.push(first_child..by_level.len());
    }
    Tree {
        rows: in_reading_order(&by_level, &child_rows),
        is_cut,
    }
}

/// Puts each row's children directly below it. `child_rows` says where in `by_level` they are.
fn in_reading_order<'m>(by_level: &[Branch<'m>], child_rows: &[Range<usize>]) -> Vec<Branch<'m>> {
    let mut rows = Vec::with_capacity(by_level.len());
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        rows.push(by_level[index]);
        if let Some(children) = child_rows.get(index) {
            pending.extend(children.clone().rev());
        }
    }
    rows
}
