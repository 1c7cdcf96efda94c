//! The graph from which a script makes a class's ancestors, descendants, clients and suppliers.

use serde::Serialize;

use super::class_table::ClassTable;
use crate::doc::{ClassRef, ParentSummary};
use crate::links::Links;

#[derive(Serialize)]
pub struct Graph<'l> {
    /// It has the published classes and their ancestors, by name.
    #[serde(flatten)]
    table: ClassTable<'l>,
    /// One for each class of the table.
    nodes: Vec<Node<'l>>,
    deferred: Vec<usize>,
    obsolete: Vec<usize>,
}

/// The parents and the suppliers.
#[derive(Serialize)]
struct Node<'l>(Vec<ParentRow<'l>>, Vec<usize>);

#[derive(Serialize)]
#[serde(untagged)]
enum ParentRow<'l> {
    Conforming(usize),
    NonConforming([usize; 1]),
    Unknown(&'l str),
}

pub fn relations<'l>(links: &'l Links) -> Graph<'l> {
    let docs = links.docs;
    let mut classes: Vec<ClassRef> = docs.classes().chain(docs.library_ancestors()).collect();
    classes.sort_by_cached_key(|&class| docs.name(class));
    let mut graph = Graph {
        table: ClassTable::default(),
        nodes: Vec::new(),
        deferred: Vec::new(),
        obsolete: Vec::new(),
    };
    for &class in &classes {
        graph.table.number_of(links, class);
    }
    for (number, &class) in classes.iter().enumerate() {
        let summary = docs.summary(class);
        let parents = summary
            .parents
            .iter()
            .map(|it| parent_row(links, it, &mut graph.table));
        let parents = parents.collect();
        let mut suppliers = Vec::new();
        if docs.is_published(class) {
            let related = docs.suppliers(class).into_iter();
            suppliers.extend(related.map(|it| graph.table.number_of(links, it.class)));
        }
        graph.nodes.push(Node(parents, suppliers));
        if summary.is_deferred {
            graph.deferred.push(number);
        }
        if summary.is_obsolete {
            graph.obsolete.push(number);
        }
    }
    graph
}

fn parent_row<'l>(
    links: &'l Links,
    parent: &'l ParentSummary,
    table: &mut ClassTable<'l>,
) -> ParentRow<'l> {
    match parent.class.map(|class| table.number_of(links, class)) {
        None => ParentRow::Unknown(&parent.name),
        Some(number) if parent.is_conforming => ParentRow::Conforming(number),
        Some(number) => ParentRow::NonConforming([number]),
    }
}
