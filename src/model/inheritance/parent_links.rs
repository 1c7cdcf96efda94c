//! Links each class to its parents, in a graph that is free of cycles and of overlong chains.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::eiffel::{Key, Parent};
use crate::model::Model;
use crate::model::ids::{ClassId, Word};
use crate::model::types::{Type, TypeKind};
use crate::support::diagnostic::Diagnostic;
use crate::support::ids::IdVec;
use crate::support::limits;
use crate::support::text::Locator;

pub struct ParentLink {
    /// `None` for a parent of which nothing is known.
    pub class: Option<ClassId>,
    /// The parent's position in the heir's `inherit` clauses. `None` for the implicit `ANY`, which
    /// comes last.
    pub position: Option<usize>,
    /// One for each of the parent's formal generics, in the heir's terms.
    pub actuals: Vec<Type>,
}

type Graph = IdVec<ClassId, Vec<ParentLink>>;

pub fn link_all(model: &Model, warnings: &mut Vec<Diagnostic>) -> Graph {
    let mut graph: Graph = model
        .files
        .ids()
        .par_iter()
        .map(|heir| links_of(model, heir))
        .collect();
    spare_ancestors_of_any(&mut graph);
    for cut in cut_cycles(&mut graph) {
        warnings.extend(cut.warning(model));
    }
    graph
}

fn links_of(model: &Model, heir: ClassId) -> Vec<ParentLink> {
    let syntax = model.syntax(heir);
    let mut links = Vec::with_capacity(syntax.parents.len());
    for (position, parent) in syntax.parents.iter().enumerate() {
        let class = model.referents[heir].get(&parent.key).copied();
        let actuals = class.map_or(Vec::new(), |class| actuals_of(model, heir, parent, class));
        links.push(ParentLink {
            class,
            position: Some(position),
            actuals,
        });
    }
    let has_conforming_parent = syntax.parents.iter().any(|parent| parent.is_conforming);
    if syntax.name.is_some()
        && !has_conforming_parent
        && let Some(any) = model.referents[heir].get(&Key::of("ANY")).copied()
    {
        links.push(ParentLink {
            class: Some(any),
            position: None,
            actuals: Vec::new(),
        });
    }
    links
}

/// Where the heir gives too few actuals, the parent's own formal stands in, as a name of which
/// nothing is known.
fn actuals_of(model: &Model, heir: ClassId, clause: &Parent, parent: ClassId) -> Vec<Type> {
    let written = model.syntax(heir).types[clause.written_type].actuals();
    let formals = &model.syntax(parent).generics;
    let mut actuals = Vec::with_capacity(formals.len());
    for (position, formal) in formals.iter().enumerate() {
        actuals.push(match written.get(position) {
            Some(actual) => model.resolve_written_type(heir, &actual.written),
            None => {
                let name = Word {
                    class: parent,
                    token: formal.name,
                };
                let base = model.base_class(name, formal.key);
                Type::unmarked(TypeKind::Class {
                    base,
                    actuals: Vec::new(),
                })
            }
        });
    }
    actuals
}

/// Drops the implicit `ANY` from the ancestors of `ANY`, which it has in old kernel libraries.
fn spare_ancestors_of_any(graph: &mut Graph) {
    let implicit_links = graph
        .iter()
        .flatten()
        .filter(|link| link.position.is_none());
    let mut seen: FxHashSet<ClassId> = implicit_links.filter_map(|link| link.class).collect();
    let mut pending: Vec<ClassId> = seen.iter().copied().collect();
    while let Some(class) = pending.pop() {
        graph[class].retain(|link| link.position.is_some());
        for parent in graph[class].iter().filter_map(|link| link.class) {
            let is_new = seen.insert(parent);
            if is_new {
                pending.push(parent);
            }
        }
    }
}

/// A link that was dropped from the graph.
struct Cut {
    heir: ClassId,
    parent: ClassId,
    position: Option<usize>,
    cause: CutCause,
}

enum CutCause {
    Cycle,
    TooDeep,
}

impl Cut {
    /// The implicit `ANY` is written nowhere, and a fault within libraries is not the author's to
    /// mend, so neither gets a warning.
    fn warning(&self, model: &Model) -> Option<Diagnostic> {
        let syntax = model.syntax(self.heir);
        let name = syntax.parents[self.position?].name;
        let path = match model.library_source(self.heir) {
            None => &model.source(self.heir).path,
            Some(source) if model.is_published(self.parent) => &source.path,
            Some(_) => return None,
        };
        let cause = match self.cause {
            CutCause::Cycle => "it makes an inheritance cycle".to_owned(),
            CutCause::TooDeep => format!(
                "the chain of parents is longer than the limit of {}",
                limits::INHERITANCE_DEPTH
            ),
        };
        let position = Locator::new(&syntax.text).position(syntax.offset(name));
        let warning = Diagnostic::warning(format!(
            "the parent {} is ignored: {cause}",
            syntax.word(name)
        ));
        Some(warning.in_file(path).at(position))
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Unseen,
    /// Its ancestors are being searched, so to meet it again is to close a cycle.
    Open,
    /// `depth` is the length of its longest chain of parents.
    Done {
        depth: usize,
    },
}

/// A class whose links are being followed.
struct Visit {
    heir: ClassId,
    links_done: usize,
    depth: usize,
}

impl Visit {
    fn of(heir: ClassId) -> Self {
        Self {
            heir,
            links_done: 0,
            depth: 0,
        }
    }
}

/// Drops each link that closes a cycle or makes a chain too long, so that later code may recurse on
/// parents. This search itself keeps its own stack, since a chain may still have any length.
fn cut_cycles(graph: &mut Graph) -> Vec<Cut> {
    let mut cuts = Vec::new();
    let mut progress: IdVec<ClassId, Progress> = vec![Progress::Unseen; graph.len()].into();
    let mut stack = Vec::new();
    for start in graph.ids().iter() {
        if progress[start] == Progress::Unseen {
            stack.push(Visit::of(start));
        }
        while let Some(visit) = stack.last_mut() {
            progress[visit.heir] = Progress::Open;
            let Some(link) = graph[visit.heir].get_mut(visit.links_done) else {
                progress[visit.heir] = Progress::Done { depth: visit.depth };
                stack.pop();
                continue;
            };
            let Some(parent) = link.class else {
                visit.links_done += 1;
                continue;
            };
            let cause = match progress[parent] {
                Progress::Unseen => {
                    // This link is looked at again once the parent is done.
                    stack.push(Visit::of(parent));
                    continue;
                }
                Progress::Open => Some(CutCause::Cycle),
                Progress::Done { depth } if depth >= limits::INHERITANCE_DEPTH => {
                    Some(CutCause::TooDeep)
                }
                Progress::Done { depth } => {
                    visit.depth = visit.depth.max(depth + 1);
                    None
                }
            };
            if let Some(cause) = cause {
                link.class = None;
                cuts.push(Cut {
                    heir: visit.heir,
                    parent,
                    position: link.position,
                    cause,
                });
            }
            visit.links_done += 1;
        }
    }
    cuts
}
