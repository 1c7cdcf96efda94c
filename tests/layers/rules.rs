//! The rules for imports. Each returns one line for each place that breaks it.

use std::collections::BTreeSet;

use crate::imports::{self, Import};
use crate::source::{Crate, Names};

/// The methods of `Documents` that lead to the model.
const WAYS_TO_THE_MODEL: [&str; 4] = ["model", "in_model", "class_ref", "feature_ref"];

/// The modules that get documents in place of the model, each as in `commands::api`.
pub struct Writers {
    pub modules: &'static [&'static str],
    /// Those within them that may ask the model.
    pub exceptions: &'static [&'static str],
}

impl Writers {
    fn include(&self, module: &[String]) -> bool {
        let holds_it = |outer: &&str| module.starts_with(&names_in(outer));
        self.modules.iter().any(holds_it) && !self.exceptions.iter().any(holds_it)
    }
}

fn names_in(path: &str) -> Names {
    path.split("::").map(str::to_owned).collect()
}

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

/// The places where a writer imports the model, or gets at it through the documents. A writer that
/// does not exist is a fault too, so that no rename lets one escape.
pub fn writers_that_see_the_model(library: &Crate, writers: &Writers) -> Vec<String> {
    let mut faults = Vec::new();
    for writer in writers.modules {
        if !library.modules.contains_key(&names_in(writer)) {
            faults.push(format!("the writer `{writer}` is not in src/"));
        }
    }
    for import in imports::between_siblings(library) {
        if import.to == ["model"] && writers.include(&import.importer) {
            faults.push(import.to_string());
        }
    }
    for (_, module) in library
        .modules
        .iter()
        .filter(|(path, _)| writers.include(path))
    {
        let mentions = module.mentions.iter();
        let by_path = mentions.filter(|it| it.path.iter().any(|name| name == "Documents"));
        for call in module.method_calls.iter().chain(by_path) {
            let name = call.path.last().unwrap();
            if WAYS_TO_THE_MODEL.contains(&name.as_str()) {
                faults.push(format!(
                    "src/{}:{}: a writer calls `{name}`",
                    module.file, call.line
                ));
            }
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
