//! Reads ECFs and follows their references, until the [`EcfGraph`] holds all that are in reach.

use std::collections::BTreeSet;
use std::path::PathBuf;

use rayon::prelude::*;

use super::graph::{EcfGraph, NodeId, System};
use super::locations::environment::{Context, Environment};
use super::locations::{guesses, installation};
use super::syntax::file::EcfFile;
use super::syntax::references::{self, Reference};
use crate::support::variables::ExpandError;

/// Reads `paths` and EiffelBase's ECF, and all that they refer to.
pub fn load(paths: Vec<PathBuf>, environment: &mut Environment) -> EcfGraph {
    let mut loader = Loader::default();
    for path in paths {
        loader.id_for(path);
    }
    loader.read_in_rounds(environment);
    // This comes last because the files above may show that the repository is the installation.
    let eiffel_base = environment.in_installation(installation::EIFFEL_BASE);
    loader.graph.eiffel_base = Some(loader.id_for(eiffel_base));
    loader.read_in_rounds(environment);
    loader.graph
}

#[derive(Default)]
struct Loader {
    graph: EcfGraph,
    /// The files that have an id, but that the graph does not hold yet.
    unread: Vec<PathBuf>,
    /// The files in which a reference has a variable that nothing has set so far.
    waiting: BTreeSet<NodeId>,
}

/// Where one reference leads, before the graph has an id for that file.
struct Located {
    /// Of the reference's element.
    offset: usize,
    path: Result<PathBuf, ExpandError>,
    has_unset_variable: bool,
}

impl Loader {
    fn id_for(&mut self, path: PathBuf) -> NodeId {
        self.graph.id_for(path, &mut self.unread)
    }

    /// Each round reads, in parallel, the files that the round before it referred to.
    fn read_in_rounds(&mut self, environment: &mut Environment) {
        while !self.unread.is_empty() {
            let new_nodes = self.read_unread();
            let new_files: Vec<_> = new_nodes
                .iter()
                .filter_map(|&it| self.graph.file(it).ok())
                .collect();
            let has_new_variables = environment.learn(&new_files);

            let mut due = Vec::new();
            if has_new_variables {
                due.extend(&self.waiting);
            }
            due.extend(new_nodes);
            self.follow_references(&due, environment);

            // A target also has the variables of a parent in another file, which may now be known.
            let mut heirs = Vec::from_iter(self.waiting.iter().copied());
            heirs.retain(|&node| self.graph.file(node).is_ok_and(extends_other_file));
            self.follow_references(&heirs, environment);
        }
    }

    /// Returns the new nodes.
    fn read_unread(&mut self) -> Vec<NodeId> {
        let paths = std::mem::take(&mut self.unread);
        let files: Vec<_> = paths.par_iter().map(|path| EcfFile::read(path)).collect();
        files
            .into_iter()
            .map(|file| self.graph.add_file(file))
            .collect()
    }

    /// Tells the graph where the references of `nodes` lead.
    fn follow_references(&mut self, nodes: &[NodeId], environment: &Environment) {
        let locate = |&node| self.locate_references(node, environment);
        let all_located: Vec<_> = nodes.par_iter().map(locate).collect();
        for (&node, located) in nodes.iter().zip(all_located) {
            self.waiting.remove(&node);
            for reference in located {
                if reference.has_unset_variable {
                    self.waiting.insert(node);
                }
                let destination = reference.path.map(|path| self.id_for(path));
                self.graph
                    .set_destination(node, reference.offset, destination);
            }
        }
    }

    fn locate_references(&self, node: NodeId, environment: &Environment) -> Vec<Located> {
        let Ok(file) = self.graph.file(node) else {
            return Vec::new();
        };
        let mut located = Vec::new();
        for target in (System { node, file }).targets() {
            let lineage = self.graph.lineage_elements(target);
            for reference in references::in_target(target.element) {
                located.push(locate(
                    reference,
                    Context::in_target(file, &lineage),
                    environment,
                ));
            }
        }
        if let Some(reference) = references::redirection(file) {
            located.push(locate(
                reference,
                Context::in_target(file, &[]),
                environment,
            ));
        }
        located
    }
}

fn locate(reference: Reference, context: Context, environment: &Environment) -> Located {
    let location = reference.location;
    let strict = environment.locate_strictly(location, context);
    let has_unset_variable = strict.is_err();
    let path = strict.or_else(|error| environment.locate_by_guess(location, context).ok_or(error));
    Located {
        offset: reference.element.offset,
        has_unset_variable,
        path: path.map(|path| guesses::without_missing_variant(&path).unwrap_or(path)),
    }
}

fn extends_other_file(file: &EcfFile) -> bool {
    file.targets()
        .any(|target| references::parent_target(target).is_some())
}
