//! The code keeps to the layers that `ARCHITECTURE.md` states, has no import cycles, and keeps the
//! model from the writers of documents.

#[path = "layers/examples.rs"]
mod examples;
#[path = "layers/imports.rs"]
mod imports;
#[path = "layers/rules.rs"]
mod rules;
#[path = "layers/source.rs"]
mod source;

use std::fs;
use std::path::Path;

use walkdir::WalkDir;

use rules::{Layers, Writers};
use source::Crate;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

const WRITERS: Writers = Writers {
    modules: &["site", "views", "commands::api", "diff"],
    exceptions: &["diff::conformance"],
};

fn this_crate() -> Crate {
    let src = Path::new(PROJECT).join("src");
    let mut library = Crate::default();
    for entry in WalkDir::new(&src).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        let relative = path.strip_prefix(&src).unwrap();
        let file = relative.to_string_lossy().replace('\\', "/");
        // `main.rs` is a crate of its own, which sees only the public API.
        if file.ends_with(".rs") && file != "main.rs" {
            library.add_file(&file, &fs::read_to_string(&path).unwrap());
        }
    }
    library
}

fn stated_layers() -> Layers {
    let architecture = Path::new(PROJECT).join("ARCHITECTURE.md");
    Layers::parse(&fs::read_to_string(architecture).unwrap())
}

#[track_caller]
fn assert_none(faults: &[String]) {
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[test]
fn the_table_lists_each_top_level_module_once() {
    assert_none(&rules::faults_of_table(&this_crate(), &stated_layers()));
}

#[test]
fn a_module_imports_only_from_the_rows_above_its_own() {
    assert_none(&rules::imports_against_layers(
        &this_crate(),
        &stated_layers(),
    ));
}

#[test]
fn no_sibling_modules_import_each_other() {
    assert_none(&rules::imports_in_cycles(&this_crate()));
}

#[test]
fn no_writer_of_documents_sees_the_model() {
    assert_none(&rules::writers_that_see_the_model(&this_crate(), &WRITERS));
}
