//! Every ECF that the listed ones reach through libraries and redirections.

use std::path::PathBuf;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::environment::Environment;
use super::file::EcfFile;
use crate::support::diagnostic::Diagnostic;
use crate::support::element::Element;
use crate::support::limits;
use crate::support::variables::ExpandError;

pub struct Graph {
    pub nodes: Vec<Node>,
    by_path: FxHashMap<PathBuf, usize>,
}

pub struct Node {
    pub file: Result<EcfFile, Diagnostic>,
    /// For each of the file's [`references`], the node that it leads to.
    leads: Vec<Result<usize, ExpandError>>,
}

/// A `<library>`, a `<redirection>`, or a target that extends one in another file.
pub struct Reference<'a> {
    pub element: &'a Element,
    pub target: &'a Element,
    pub location: &'a str,
}

fn references(file: &EcfFile) -> Vec<Reference<'_>> {
    let reference = |element, target, key| {
        Some(Reference {
            element,
            target,
            location: Element::attribute(element, key)?,
        })
    };
    let in_targets = file.targets().flat_map(|target| {
        let libraries = target
            .children_named("library")
            .map(move |library| reference(library, target, "location"));
        libraries.chain([reference(target, target, "extends_location")])
    });
    in_targets
        .chain([reference(&file.root, &file.root, "location")])
        .flatten()
        .collect()
}

impl Graph {
    pub fn load(paths: impl IntoIterator<Item = PathBuf>, environment: &mut Environment) -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            by_path: FxHashMap::default(),
        };
        let mut unread = Vec::new();
        for path in paths {
            graph.enter(path, &mut unread);
        }
        // Files with an unset variable, which a library that is still to be read may export.
        let mut waiting = Vec::new();
        while !unread.is_empty() {
            let first = graph.nodes.len();
            let read = std::mem::take(&mut unread)
                .into_par_iter()
                .map(|path| EcfFile::read(&path));
            graph.nodes.par_extend(read.map(|file| Node {
                file,
                leads: Vec::new(),
            }));
            let files: Vec<_> = graph.nodes[first..]
                .iter()
                .filter_map(|node| node.file.as_ref().ok())
                .collect();
            let mut due = if environment.learn(&files) {
                std::mem::take(&mut waiting)
            } else {
                Vec::new()
            };
            due.extend(first..graph.nodes.len());
            let located: Vec<_> = due
                .par_iter()
                .map(|&node| graph.locate_references(node, environment))
                .collect();
            for (node, places) in due.into_iter().zip(located) {
                waiting.extend(places.iter().any(Result::is_err).then_some(node));
                let leads = places
                    .into_iter()
                    .map(|place| Ok(graph.enter(place?, &mut unread)))
                    .collect();
                graph.nodes[node].leads = leads;
            }
        }
        graph
    }

    fn locate_references(
        &self,
        node: usize,
        environment: &Environment,
    ) -> Vec<Result<PathBuf, ExpandError>> {
        let Ok(file) = &self.nodes[node].file else {
            return Vec::new();
        };
        let locate =
            |it: Reference| environment.locate(file, &file.lineage(it.target), it.location, None);
        references(file).into_iter().map(locate).collect()
    }

    fn enter(&mut self, path: PathBuf, unread: &mut Vec<PathBuf>) -> usize {
        let next = self.by_path.len();
        *self.by_path.entry(path).or_insert_with_key(|path| {
            unread.push(path.clone());
            next
        })
    }

    pub fn node_at(&self, path: &PathBuf) -> usize {
        self.by_path[path]
    }

    pub fn references(
        &self,
        node: usize,
    ) -> impl Iterator<Item = (Reference<'_>, &Result<usize, ExpandError>)> {
        let node = &self.nodes[node];
        node.file
            .as_ref()
            .map(references)
            .unwrap_or_default()
            .into_iter()
            .zip(&node.leads)
    }

    /// Follows redirections from `node` to a real project.
    pub fn system(&self, start: usize) -> Result<(usize, &EcfFile), Diagnostic> {
        let (mut node, mut hops) = (start, 0);
        loop {
            let file = self.nodes[node].file.as_ref().map_err(Clone::clone)?;
            let fail = |cause: String| {
                file.place(
                    Diagnostic::error(format!("cannot redirect: {cause}")),
                    &file.root,
                )
            };
            node = match self.nodes[node].leads.last() {
                _ if !file.is_redirection() => return Ok((node, file)),
                _ if hops == limits::INDIRECTIONS => {
                    return Err(fail(format!("a loop, or a chain longer than {hops}")));
                }
                Some(Ok(next)) => *next,
                Some(Err(cause)) => return Err(fail(cause.to_string())),
                None => return Err(fail("there is no `location`".to_owned())),
            };
            hops += 1;
        }
    }
}
