//! How the classes of one library inherit from each other.
//!
//! With a line for every parent, a library of a hundred classes is a tangle. So each class hangs
//! from its first parent in the library, and its other parents there are named beside it.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::rows::{Label, Rows};
use crate::describe::Documents;
use crate::doc::ClassRef;
use crate::site::highlight::Highlighter;
use crate::site::html::{Html, escaped};

/// A class's parent among the classes that are drawn.
#[derive(Clone, Copy)]
struct Parent {
    class: ClassRef,
    is_conforming: bool,
}

struct Forest<'a> {
    highlighter: &'a Highlighter<'a>,
    parents: FxHashMap<ClassRef, Vec<Parent>>,
    /// The classes that hang from each class, by name.
    branches: FxHashMap<ClassRef, Vec<ClassRef>>,
}

/// One picture for each tree, the largest first. A class with no parent and no heir among `classes`
/// is in none.
pub fn forest(mut classes: Vec<ClassRef>, highlighter: &Highlighter) -> Vec<Html> {
    let docs = highlighter.links.docs;
    classes.sort_by_cached_key(|&class| docs.name(class));
    let members: FxHashSet<ClassRef> = classes.iter().copied().collect();
    let mut forest = Forest {
        highlighter,
        parents: FxHashMap::default(),
        branches: FxHashMap::default(),
    };
    let mut have_heirs = FxHashSet::default();
    for &class in &classes {
        let parents = parents_among(&members, class, docs);
        have_heirs.extend(parents.iter().map(|parent| parent.class));
        if let Some(first) = parents.first() {
            forest.branches.entry(first.class).or_default().push(class);
        }
        forest.parents.insert(class, parents);
    }

    classes.retain(|class| forest.parents[class].is_empty() && have_heirs.contains(class));
    let mut trees: Vec<_> = classes.iter().map(|&root| forest.rows_of(root)).collect();
    trees.sort_by_key(|rows| Reverse(rows.len()));
    trees.iter().map(|rows| forest.draw(rows)).collect()
}

/// Each once, the conforming ones first.
fn parents_among(members: &FxHashSet<ClassRef>, heir: ClassRef, docs: &Documents) -> Vec<Parent> {
    let mut parents: Vec<Parent> = Vec::new();
    for written in &docs.of(heir).parents {
        let Some(class) = written.class.filter(|it| members.contains(it)) else {
            continue;
        };
        if !parents.iter().any(|parent| parent.class == class) {
            parents.push(Parent {
                class,
                is_conforming: written.is_conforming,
            });
        }
    }
    parents.sort_by_key(|parent| Reverse(parent.is_conforming));
    parents
}

impl Forest<'_> {
    /// The classes of a tree in reading order, each with its depth.
    fn rows_of(&self, root: ClassRef) -> Vec<(ClassRef, usize)> {
        let mut rows = Vec::new();
        let mut pending = vec![(root, 0)];
        while let Some((class, depth)) = pending.pop() {
            rows.push((class, depth));
            let branches = self.branches.get(&class).into_iter().flatten();
            pending.extend(branches.rev().map(|&heir| (heir, depth + 1)));
        }
        rows
    }

    fn draw(&self, tree: &[(ClassRef, usize)]) -> Html {
        let docs = self.highlighter.links.docs;
        let mut rows = Rows::new(self.highlighter, tree.len());
        for &(class, depth) in tree {
            let parents = &self.parents[&class];
            let is_deferred = docs.of(class).is_deferred;
            rows.start_row(depth, parents.first().is_none_or(|it| it.is_conforming));
            rows.add_label(&Label {
                name: docs.name(class),
                suffix: if is_deferred { "*" } else { "" },
                target: Some(class),
                is_dim: false,
            });
            for parent in parents.iter().skip(1) {
                rows.add_label(&Label {
                    name: &format!("+ {}", docs.name(parent.class)),
                    suffix: "",
                    target: Some(parent.class),
                    is_dim: true,
                });
            }
        }
        let (root, _) = tree[0];
        let label = format!("Descendants of {}", escaped(docs.name(root)));
        Html::from_fn(|svg| rows.push_svg(&label, svg))
    }
}
