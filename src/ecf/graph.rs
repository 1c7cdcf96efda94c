//! Every ECF that the listed ones reach through libraries, precompiles, parents and redirections.

use std::hash::{Hash, Hasher};
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::syntax::file::EcfFile;
use super::syntax::references::{self, Reference};
use crate::support::diagnostic::Diagnostic;
use crate::support::element::Element;
use crate::support::limits;
use crate::support::variables::ExpandError;

/// One ECF in the [`EcfGraph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(usize);

#[derive(Default)]
pub struct EcfGraph {
    nodes: Vec<EcfNode>,
    by_path: FxHashMap<PathBuf, NodeId>,
    /// Where EiffelBase's ECF is, whether or not any other refers to it.
    pub eiffel_base: Option<NodeId>,
}

struct EcfNode {
    file: Result<EcfFile, Diagnostic>,
    /// Where each of the file's references leads, by the offset of its element.
    destinations: FxHashMap<usize, Result<NodeId, ExpandError>>,
}

/// An ECF that was read, and that is no redirection.
#[derive(Clone, Copy)]
pub struct System<'a> {
    pub node: NodeId,
    pub file: &'a EcfFile,
}

/// A `<target>`, and the ECF that holds it.
#[derive(Clone, Copy)]
pub struct EcfTarget<'a> {
    pub system: System<'a>,
    pub element: &'a Element,
}

/// A reference, and the ECF that it leads to.
pub struct Edge<'a> {
    pub reference: Reference<'a>,
    pub destination: Result<NodeId, &'a ExpandError>,
}

impl<'a> System<'a> {
    pub fn targets(self) -> impl Iterator<Item = EcfTarget<'a>> {
        self.file.targets().map(move |element| self.target(element))
    }

    /// `element` is one of this ECF's targets.
    pub fn target(self, element: &'a Element) -> EcfTarget<'a> {
        EcfTarget {
            system: self,
            element,
        }
    }
}

impl PartialEq for EcfTarget<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.element, other.element)
    }
}

impl Eq for EcfTarget<'_> {}

impl Hash for EcfTarget<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.element, state);
    }
}

impl EcfGraph {
    /// The id of the file at `path`. A file that is new is pushed on `unread`, and those must be
    /// given to [`Self::add_file`] in that order.
    pub fn id_for(&mut self, path: PathBuf, unread: &mut Vec<PathBuf>) -> NodeId {
        if let Some(&known) = self.by_path.get(&path) {
            return known;
        }
        let id = NodeId(self.by_path.len());
        unread.push(path.clone());
        self.by_path.insert(path, id);
        id
    }

    /// Adds the next file, or the reason why it could not be read.
    pub fn add_file(&mut self, file: Result<EcfFile, Diagnostic>) -> NodeId {
        self.nodes.push(EcfNode {
            file,
            destinations: FxHashMap::default(),
        });
        NodeId(self.nodes.len() - 1)
    }

    /// Records where the reference whose element is at `offset` in the file of `node` leads.
    pub fn set_destination(
        &mut self,
        node: NodeId,
        offset: usize,
        destination: Result<NodeId, ExpandError>,
    ) {
        self.nodes[node.0].destinations.insert(offset, destination);
    }

    /// `path` must be one of those that the graph was loaded from.
    pub fn node_at(&self, path: &Path) -> NodeId {
        self.by_path[path]
    }

    /// The ECF, or the reason why it could not be read.
    pub fn file(&self, node: NodeId) -> Result<&EcfFile, &Diagnostic> {
        self.nodes[node.0].file.as_ref()
    }

    /// Why each ECF could not be read that is there, or that should be in the repository at `root`.
    /// One that is missing elsewhere is merely not installed.
    pub fn broken_files(&self, root: &Path) -> impl Iterator<Item = &Diagnostic> {
        let errors = self
            .nodes
            .iter()
            .filter_map(|node| node.file.as_ref().err());
        let is_expected = move |path: &Path| path.starts_with(root) || path.exists();
        errors.filter(move |error| error.path.as_deref().is_some_and(is_expected))
    }

    /// The EiffelBase of the installation, or else the built-in one.
    pub fn eiffel_base(&self) -> Option<System<'_>> {
        self.system(self.eiffel_base?).ok()
    }

    /// The references of a target, in the order in which they are written.
    pub fn edges_of<'a>(&'a self, target: EcfTarget<'a>) -> Vec<Edge<'a>> {
        let references = references::in_target(target.element).into_iter();
        references
            .filter_map(|it| self.edge(target.system.node, it))
            .collect()
    }

    /// `None` only while the graph is loaded, for a reference that leads to an unread file.
    fn edge<'a>(&'a self, node: NodeId, reference: Reference<'a>) -> Option<Edge<'a>> {
        let destinations = &self.nodes[node.0].destinations;
        let destination = destinations
            .get(&reference.element.offset)?
            .as_ref()
            .copied();
        let is_unread = destination.is_ok_and(|id| id.0 >= self.nodes.len());
        if is_unread {
            return None;
        }
        Some(Edge {
            reference,
            destination,
        })
    }

    /// The project that `edge` leads to, if it was found.
    pub fn system_at(&self, edge: &Edge) -> Option<System<'_>> {
        self.system(edge.destination.ok()?).ok()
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
            let Some(edge) = references::redirection(file).and_then(|it| self.edge(node, it))
            else {
                return Err(cannot_redirect(file, "there is no `location`"));
            };
            node = edge
                .destination
                .map_err(|cause| cannot_redirect(file, &cause.to_string()))?;
            hops += 1;
        }
    }

    /// `target`, then the targets that it extends, in its own file or in others. A loop through
    /// several files ends where it closes.
    pub fn lineage<'a>(&'a self, target: EcfTarget<'a>) -> Vec<EcfTarget<'a>> {
        let mut lineage = vec![target];
        let mut child = target;
        while let Some(parent) = self.parent_of(child)
            && !lineage.contains(&parent)
            && lineage.len() < limits::INDIRECTIONS
        {
            lineage.push(parent);
            child = parent;
        }
        lineage
    }

    /// The elements of [`Self::lineage`], which is where a target's variables are looked up.
    pub fn lineage_elements<'a>(&'a self, target: EcfTarget<'a>) -> Vec<&'a Element> {
        self.lineage(target).iter().map(|it| it.element).collect()
    }

    /// With `extends_location` and no `extends`, the parent is that file's library target.
    fn parent_of<'a>(&'a self, target: EcfTarget<'a>) -> Option<EcfTarget<'a>> {
        let name = target.element.attribute("extends");
        let Some(reference) = references::parent_target(target.element) else {
            return Some(
                target
                    .system
                    .target(target.system.file.target_named(name?)?),
            );
        };
        let system = self.system_at(&self.edge(target.system.node, reference)?)?;
        let name = name.or(system.file.root.attribute("library_target"))?;
        Some(system.target(system.file.target_named(name)?))
    }

    /// The targets whose classes and libraries the clients of `system` compile. An ECF that names
    /// no library target is taken whole.
    pub fn library_lineage<'a>(&'a self, system: System<'a>) -> Vec<EcfTarget<'a>> {
        match system.file.library_target() {
            Some(element) => self.lineage(system.target(element)),
            None => self.with_ancestors(system.targets()),
        }
    }

    /// `targets` and all that they extend, each once.
    pub fn with_ancestors<'a>(
        &'a self,
        targets: impl IntoIterator<Item = EcfTarget<'a>>,
    ) -> Vec<EcfTarget<'a>> {
        let mut all: Vec<_> = targets
            .into_iter()
            .flat_map(|it| self.lineage(it))
            .collect();
        let mut seen = FxHashSet::default();
        all.retain(|&target| seen.insert(target));
        all
    }
}

fn cannot_redirect(file: &EcfFile, cause: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("cannot redirect: {cause}"));
    file.place(error, &file.root)
}
