//! The inheritance graph, made free of cycles, and the trees that are drawn from it.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::lookup::Names;
use super::{ClassId, Model, Place, Resolution, Unit};
use crate::ecf::Workspace;
use crate::eiffel::Parent;
use crate::support::diagnostic::Diagnostic;
use crate::support::limits;
use crate::support::text::Locator;

#[derive(Clone, Copy)]
pub struct ParentLink {
    /// `None` for a parent that is not part of the site.
    pub class: Option<ClassId>,
    /// Index in the heir's `inherit` clause. `None` for the implicit `ANY`.
    pub clause: Option<usize>,
}

/// One row of a tree, in reading order.
#[derive(Clone, Copy)]
pub struct Branch<'a> {
    pub depth: usize,
    pub class: Option<ClassId>,
    pub name: &'a str,
    /// The class whose text has the name.
    pub written_in: ClassId,
    /// Shown in full elsewhere in the tree.
    pub is_repeat: bool,
    pub is_conforming: bool,
}

pub fn link(
    workspace: &Workspace,
    units: &[Unit],
    names: &Names,
    warnings: &mut Vec<Diagnostic>,
) -> Vec<Vec<ParentLink>> {
    let written = |(heir, unit): (ClassId, &Unit)| {
        let resolve = |parent: &Parent| {
            names
                .resolve_type(unit.syntax.word(parent.name), heir)
                .class()
        };
        let clauses = unit.syntax.parents.iter().enumerate();
        let mut links: Vec<_> = clauses
            .map(|(index, it)| ParentLink {
                class: resolve(it),
                clause: Some(index),
            })
            .collect();
        let is_orphan = unit.syntax.name.is_some()
            && !unit
                .syntax
                .parents
                .iter()
                .any(|parent| parent.is_conforming);
        let any = is_orphan
            .then(|| names.resolve_type("ANY", heir).class())
            .flatten();
        links.extend(any.map(|any| ParentLink {
            class: Some(any),
            clause: None,
        }));
        links
    };
    let mut parents: Vec<_> = units.par_iter().enumerate().map(written).collect();
    spare_ancestors_of_any(&mut parents);
    cut_cycles(&mut parents, |heir, clause, cause| {
        let syntax = &units[heir].syntax;
        let name = syntax.parents[clause].name;
        let position = Locator::new(&syntax.text).position(syntax.token(name).start as usize);
        let warning = Diagnostic::warning(format!(
            "the parent {} is ignored: {cause}",
            syntax.word(name)
        ));
        warnings.push(warning.in_file(&workspace.sources[heir].path).at(position));
    });
    parents
}

/// In classic kernels `ANY` has parents of its own, and they do not inherit from it.
fn spare_ancestors_of_any(parents: &mut [Vec<ParentLink>]) {
    let implicit = parents
        .iter()
        .flatten()
        .filter(|link| link.clause.is_none())
        .filter_map(|link| link.class);
    let mut seen: FxHashSet<_> = implicit.collect();
    let mut pending: Vec<_> = seen.iter().copied().collect();
    while let Some(class) = pending.pop() {
        parents[class].retain(|link| link.clause.is_some());
        pending.extend(
            parents[class]
                .iter()
                .filter_map(|link| link.class)
                .filter(|&parent| seen.insert(parent)),
        );
    }
}

/// Drops each link that closes a cycle or makes a chain too long, so later code may recurse on parents.
fn cut_cycles(parents: &mut [Vec<ParentLink>], mut report: impl FnMut(ClassId, usize, &str)) {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        Unseen,
        Open,
        Depth(usize),
    }
    let too_deep = format!(
        "the chain of parents is longer than the limit of {}",
        limits::INHERITANCE_DEPTH
    );
    let mut states = vec![State::Unseen; parents.len()];
    // A class, how many of its links are done, and its depth so far.
    let mut stack = Vec::new();
    for start in 0..parents.len() {
        stack.extend((states[start] == State::Unseen).then_some((start, 0, 0)));
        while let Some((heir, done, depth)) = stack.last_mut() {
            states[*heir] = State::Open;
            let Some(link) = parents[*heir].get_mut(*done) else {
                states[*heir] = State::Depth(*depth);
                stack.pop();
                continue;
            };
            let cause = match link.class.map(|parent| (parent, states[parent])) {
                Some((parent, State::Unseen)) => {
                    stack.push((parent, 0, 0));
                    continue;
                }
                Some((_, State::Open)) => Some("it makes an inheritance cycle"),
                Some((_, State::Depth(limits::INHERITANCE_DEPTH..))) => Some(too_deep.as_str()),
                Some((_, State::Depth(above))) => {
                    *depth = (above + 1).max(*depth);
                    None
                }
                None => None,
            };
            if let Some(cause) = cause {
                link.class = None;
                link.clause
                    .into_iter()
                    .for_each(|clause| report(*heir, clause, cause));
            }
            *done += 1;
        }
    }
}

impl Model<'_> {
    /// Each parent that is part of the site, with its clause unless it is the implicit `ANY`.
    pub fn known_parents(
        &self,
        class: ClassId,
    ) -> impl Iterator<Item = (ClassId, Option<&Parent>)> {
        let clauses = &self.units[class].syntax.parents;
        self.parents[class]
            .iter()
            .filter_map(move |link| Some((link.class?, link.clause.map(|index| &clauses[index]))))
    }

    /// Each parent in the `inherit` clause, with its class if that is part of the site.
    pub fn written_parents(
        &self,
        class: ClassId,
    ) -> impl Iterator<Item = (&Parent, Option<ClassId>)> {
        self.units[class]
            .syntax
            .parents
            .iter()
            .zip(&self.parents[class])
            .map(|(clause, link)| (clause, link.class))
    }

    /// Whether an ancestor that is not part of the site has, or for all that is known may have, this feature.
    pub fn may_inherit_unseen(&self, class: ClassId, feature: &str) -> bool {
        let ancestors = || {
            self.flat(class)
                .ancestors
                .iter()
                .map(|ancestor| ancestor.class)
        };
        let unseen_parents = |heir: ClassId| {
            let unseen = self
                .written_parents(heir)
                .filter(|(_, class)| class.is_none());
            unseen.map(move |(clause, _)| (heir, self.units[heir].syntax.word(clause.name)))
        };
        let implicit = ancestors()
            .all(|ancestor| self.units[ancestor].name != "ANY")
            .then_some((class, "ANY"));
        ancestors()
            .flat_map(unseen_parents)
            .chain(implicit)
            .any(
                |(heir, name)| match self.resolve(name, Place::Class(heir)) {
                    Resolution::Ise(parent) => parent.has_feature(feature) != Some(false),
                    _ => true,
                },
            )
    }

    /// The ancestors as written, below `class` itself.
    pub fn ancestor_tree(&self, class: ClassId) -> Vec<Branch<'_>> {
        let parents = |heir: ClassId| {
            self.written_parents(heir)
                .map(move |(clause, class)| Branch {
                    name: class.map_or(self.units[heir].syntax.word(clause.name), |class| {
                        &self.units[class].name
                    }),
                    class,
                    is_conforming: clause.is_conforming,
                    ..self.branch(heir)
                })
        };
        self.tree(class, usize::MAX, parents).0
    }

    /// The nearest `most` descendants, below `class` itself, and whether there are more.
    pub fn descendant_tree(&self, class: ClassId, most: usize) -> (Vec<Branch<'_>>, bool) {
        let (mut rows, is_cut) = self.tree(class, most, |parent| {
            self.heirs(parent).iter().map(|&heir| self.branch(heir))
        });
        rows.retain(|row| !row.is_repeat);
        (rows, is_cut)
    }

    fn branch(&self, class: ClassId) -> Branch<'_> {
        let name = &self.units[class].name;
        Branch {
            depth: 0,
            class: Some(class),
            name,
            written_in: class,
            is_repeat: false,
            is_conforming: true,
        }
    }

    /// Each class unfolds once, where it is nearest to the root, which keeps the tree shallow.
    fn tree<'s, I: Iterator<Item = Branch<'s>>>(
        &'s self,
        root: ClassId,
        most: usize,
        next: impl Fn(ClassId) -> I,
    ) -> (Vec<Branch<'s>>, bool) {
        let mut rows = vec![self.branch(root)];
        let mut seen = FxHashSet::with_capacity_and_hasher(56, <_>::default());
        seen.insert(root);
        let mut children = Vec::new();
        let mut is_cut = false;
        let mut index = 0;
        while let Some(&row) = rows.get(index).filter(|_| !is_cut) {
            let first = rows.len();
            for child in row
                .class
                .filter(|_| !row.is_repeat)
                .into_iter()
                .flat_map(&next)
            {
                let is_repeat = child.class.is_some_and(|class| !seen.insert(class));
                is_cut = seen.len() - 1 > most;
                if is_cut {
                    break;
                }
                rows.push(Branch {
                    depth: row.depth + 1,
                    is_repeat,
                    ..child
                });
            }
            children.push(first..rows.len());
            index += 1;
        }
        let (mut ordered, mut pending) = (Vec::with_capacity(rows.len()), vec![0]);
        while let Some(index) = pending.pop() {
            ordered.push(rows[index]);
            pending.extend(children.get(index).cloned().unwrap_or_default().rev());
        }
        (ordered, is_cut)
    }
}
