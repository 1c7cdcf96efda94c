//! The rules for imports. Each returns one line for each place that breaks it.

use std::collections::BTreeSet;

use crate::imports::{self, Import};
use crate::source::{Crate, Names};

/// The table of layers.
pub struct Layers {
    /// The names of the top-level modules in each row, from the top.
    rows: Vec<Vec<String>>,
}

impl Layers {
    /// Reads the Markdown table that has `src/` in the heading of its first column.
    pub fn parse(markdown: &str) -> Self {
        let is_heading = |line: &str| first_cell(line).is_some_and(|cell| cell.contains("src/"));
        let from_heading = markdown.lines().skip_while(|line| !is_heading(line));
        let below_heading_and_rule = from_heading.skip(2);
        let cells = below_heading_and_rule.map_while(first_cell);
        let rows: Vec<Vec<String>> = cells.map(module_names).collect();
        assert!(!rows.is_empty(), "there is no table of layers");
        Self { rows }
    }

    fn row_of(&self, module: &String) -> Option<usize> {
        self.rows.iter().position(|row| row.contains(module))
    }
}

/// `None` if `line` is no row of a table.
fn first_cell(line: &str) -> Option<&str> {
    line.strip_prefix('|')?.split('|').next()
}

/// The names in backquotes, which may be written as `site/` or `pipeline.rs`.
fn module_names(cell: &str) -> Vec<String> {
    let quoted = cell.split('`').skip(1).step_by(2);
    let names = quoted.map(|name| name.trim_end_matches('/').trim_end_matches(".rs"));
    names.map(str::to_owned).collect()
}

/// The top-level modules that the table lacks or repeats, and the names in it that are no module.
pub fn faults_of_table(library: &Crate, layers: &Layers) -> Vec<String> {
    let paths = library.modules.keys();
    let top_level: BTreeSet<&String> = paths.filter_map(|path| path.first()).collect();
    let mut faults = Vec::new();
    let mut listed = BTreeSet::new();
    for name in layers.rows.iter().flatten() {
        if !top_level.contains(name) {
            faults.push(format!("`{name}` is in the table, but not in src/"));
        } else if listed.contains(name) {
            faults.push(format!("`{name}` is in the table twice"));
        }
        listed.insert(name);
    }
    for name in top_level.difference(&listed) {
        faults.push(format!("`{name}` is missing from the table"));
    }
    faults
}

/// The imports of a top-level module from its own row or a lower one. Tests count too.
/// A module that the table lacks is left to [`faults_of_table`].
pub fn imports_against_layers(library: &Crate, layers: &Layers) -> Vec<String> {
    let mut faults = Vec::new();
    for import in imports::between_siblings(library) {
        if let ([from], [to]) = (import.from.as_slice(), import.to.as_slice())
            && let (Some(from_row), Some(to_row)) = (layers.row_of(from), layers.row_of(to))
            && to_row >= from_row
        {
            faults.push(import.to_string());
        }
    }
    faults
}

/// The imports that are part of a cycle between siblings.
///
/// Tests do not count: those of a reader may use a helper beside it that calls the reader.
pub fn imports_in_cycles(library: &Crate) -> Vec<String> {
    let mut imports = imports::between_siblings(library);
    imports.retain(|import| !import.is_in_test_code);
    let mut faults = Vec::new();
    for import in &imports {
        if reachable_from(&import.to, &imports).contains(&import.from) {
            faults.push(import.to_string());
        }
    }
    faults
}

/// The siblings that `start` imports, directly or through others.
fn reachable_from<'a>(start: &'a Names, imports: &'a [Import]) -> BTreeSet<&'a Names> {
    let mut reached = BTreeSet::new();
    let mut unexplored = vec![start];
    while let Some(module) = unexplored.pop() {
        for import in imports {
            if import.from == *module && !reached.contains(&import.to) {
                reached.insert(&import.to);
                unexplored.push(&import.to);
            }
        }
    }
    reached
}
