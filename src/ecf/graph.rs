//! Every ECF that the listed ones reach through libraries and redirections.

use std::ops::Range;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::environment::Environment;
use super::file::EcfFile;
use crate::support::diagnostic::Diagnostic;
use crate::support::element::Element;
use crate::support::limits;
use crate::support::variables::ExpandError;

/// One ECF in the [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(usize);

#[derive(Default)]
pub struct Graph {
    nodes: Vec<Node>,
    by_path: FxHashMap<PathBuf, NodeId>,
    /// The files that have an id but no node yet, in the order of their ids.
    unread: Vec<PathBuf>,
}

struct Node {
    file: Result<EcfFile, Diagnostic>,
    /// Where each of the file's references leads, in their order.
    destinations: Vec<Result<NodeId, ExpandError>>,
}

/// An ECF that was read, and that is no redirection.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub node: NodeId,
    pub file: &'a EcfFile,
}

/// A `<library>`, a `<redirection>`, or a target that extends one in another file.
pub struct Reference<'a> {
    pub element: &'a Element,
    /// The target that holds it, or the root for a redirection.
    pub target: &'a Element,
    pub location: &'a str,
}

/// A reference, and the ECF that it leads to.
pub struct Edge<'a> {
    pub reference: Reference<'a>,
    pub destination: Result<NodeId, &'a ExpandError>,
}

impl Graph {
    /// Reads `paths`, then the files that they refer to, and so on. Each round runs in parallel.
    pub fn load(paths: Vec<PathBuf>, environment: &mut Environment) -> Self {
        let mut graph = Self::default();
        for path in paths {
            graph.id_for(path);
        }
        // Files with an unset variable, which a library that is still to be read may export.
        let mut waiting = Vec::new();
        while !graph.unread.is_empty() {
            let new_nodes: Vec<_> = graph.read_unread().map(NodeId).collect();
            let new_files: Vec<_> = new_nodes
                .iter()
                .filter_map(|&node| graph.file(node).ok())
                .collect();
            let has_new_variables = environment.learn(&new_files);

            let mut due = Vec::new();
            if has_new_variables {
                due.append(&mut waiting);
            }
            due.extend(new_nodes);
            graph.follow_references(&due, environment);
            waiting.extend(
                due.into_iter()
                    .filter(|&node| graph.has_unset_variable(node)),
            );
        }
        graph
    }

    /// The id of the file at `path`, which is put down to be read if it is new.
    fn id_for(&mut self, path: PathBuf) -> NodeId {
        if let Some(&known) = self.by_path.get(&path) {
            return known;
        }
        let id = NodeId(self.by_path.len());
        self.unread.push(path.clone());
        self.by_path.insert(path, id);
        id
    }

    /// Returns the indexes of the new nodes.
    fn read_unread(&mut self) -> Range<usize> {
        let first = self.nodes.len();
        let paths = std::mem::take(&mut self.unread);
        let read_node = |path: PathBuf| Node {
            file: EcfFile::read(&path),
            destinations: Vec::new(),
        };
        self.nodes.par_extend(paths.into_par_iter().map(read_node));
        first..self.nodes.len()
    }

    /// Sets the destinations of `nodes`.
    fn follow_references(&mut self, nodes: &[NodeId], environment: &Environment) {
        let locate = |&node| self.locate_references(node, environment);
        let located: Vec<_> = nodes.par_iter().map(locate).collect();
        for (node, paths) in nodes.iter().zip(located) {
            let mut destinations = Vec::new();
            for path in paths {
                destinations.push(path.map(|path| self.id_for(path)));
            }
            self.nodes[node.0].destinations = destinations;
        }
    }

    fn locate_references(
        &self,
        node: NodeId,
        environment: &Environment,
    ) -> Vec<Result<PathBuf, ExpandError>> {
        let Ok(file) = self.file(node) else {
            return Vec::new();
        };
        let mut paths = Vec::new();
        for reference in references(file) {
            let lineage = file.lineage(reference.target);
            paths.push(environment.locate(file, &lineage, reference.location, None));
        }
        paths
    }

    fn has_unset_variable(&self, node: NodeId) -> bool {
        self.node(node).destinations.iter().any(Result::is_err)
    }

    fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    /// `path` must be one of those that the graph was loaded from.
    pub fn node_at(&self, path: &Path) -> NodeId {
        self.by_path[path]
    }

    /// The ECF, or the reason why it could not be read.
    pub fn file(&self, node: NodeId) -> Result<&EcfFile, &Diagnostic> {
        self.node(node).file.as_ref()
    }

    /// The references of an ECF, in the order in which they are written.
    pub fn edges(&self, node: NodeId) -> Vec<Edge<'_>> {
        let references = self.file(node).map(references).unwrap_or_default();
        let mut edges = Vec::new();
        for (reference, destination) in references.into_iter().zip(&self.node(node).destinations) {
            edges.push(Edge {
                reference,
                destination: destination.as_ref().copied(),
            });
        }
        edges
    }

    /// Follows redirections from `start` to a real project.
    pub fn system(&self, start: NodeId) -> Result<System<'_>, Diagnostic> {
        let mut node = start;
        let mut hops = 0;
        loop {
            let file = self.file(node).map_err(Diagnostic::clone)?;
            if !file.is_redirection() {
                return Ok(System { node, file });
            }
            if hops == limits::INDIRECTIONS {
                let cause = format!("a loop, or a chain longer than {hops}");
                return Err(cannot_redirect(file, &cause));
            }
            node = match self.node(node).destinations.last() {
                Some(Ok(next)) => *next,
                Some(Err(cause)) => return Err(cannot_redirect(file, &cause.to_string())),
                None => return Err(cannot_redirect(file, "there is no `location`")),
            };
            hops += 1;
        }
    }
}

fn cannot_redirect(file: &EcfFile, cause: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("cannot redirect: {cause}"));
    file.place(error, &file.root)
}

/// The references of `file`. A redirection's comes last.
fn references(file: &EcfFile) -> Vec<Reference<'_>> {
    let mut found = Vec::new();
    for target in file.targets() {
        for library in target.children_named("library") {
            found.extend(reference(library, "location", target));
        }
        found.extend(reference(target, "extends_location", target));
    }
    found.extend(reference(&file.root, "location", &file.root));
    found
}

/// The reference that the attribute `key` of `element` makes, if it has that attribute.
fn reference<'a>(element: &'a Element, key: &str, target: &'a Element) -> Option<Reference<'a>> {
    let location = element.attribute(key)?;
    Some(Reference {
        element,
        target,
        location,
    })
}
