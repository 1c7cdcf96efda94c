//! Tests of the checker itself, on small crates.

use crate::rules::{self, Layers, Writers};
use crate::source::Crate;

const NOTHING: [&str; 0] = [];

const TABLE: &str = "
| In `src/` | Job |
| --- | --- |
| `low/` | It knows nothing of `high` |
| `left`, `right.rs` | Two in one row |
| `high/` | The top |

| File | Version |
| --- | --- |
| `other` | 1 |
";

/// Each of `files` is a path from `src/`, and its text.
fn crate_of(files: &[(&str, &str)]) -> Crate {
    let mut library = Crate::default();
    for (file, text) in files {
        library.add_file(file, text);
    }
    library
}

/// What breaks the layers of [`TABLE`] when `left.rs` has this text.
fn layer_faults_of_left(text: &str) -> Vec<String> {
    let library = crate_of(&[
        (
            "lib.rs",
            "mod high; mod left; mod low; mod right; pub use high::run;",
        ),
        ("low/mod.rs", ""),
        ("left.rs", text),
        ("right.rs", ""),
        ("high/mod.rs", "use crate::{left, low, right};"),
    ]);
    rules::imports_against_layers(&library, &Layers::parse(TABLE))
}

/// The cycles in a folder `top` with these texts in `mod.rs` and `a.rs`, where `b` imports `a`.
fn cycles_with(parent: &str, a: &str) -> Vec<String> {
    rules::imports_in_cycles(&crate_of(&[
        ("top/mod.rs", parent),
        ("top/a.rs", a),
        (
            "top/b.rs",
            "use super::a::A; pub struct B; pub fn make() {}",
        ),
    ]))
}

/// What breaks the rule for the writer `diff` when `file` has this text.
fn writer_faults(file: &str, text: &str) -> Vec<String> {
    let library = crate_of(&[("model/mod.rs", ""), ("diff/mod.rs", ""), (file, text)]);
    let writers = Writers {
        modules: &["diff"],
        exceptions: &["diff::conformance"],
    };
    rules::writers_that_see_the_model(&library, &writers)
}

#[test]
fn only_a_writer_is_kept_from_the_model() {
    for (text, fault) in [
        ("use crate::model::Model;", "`diff` imports `model`"),
        (
            "fn f(id: crate::model::ClassId) {}",
            "`diff` imports `model`",
        ),
        (
            "fn f() { links.docs.model().name(id); }",
            "a writer calls `model`",
        ),
        (
            "fn f() { g(|it| docs.in_model(it)); }",
            "a writer calls `in_model`",
        ),
        (
            "fn f() { vec![docs.class_ref(id)]; }",
            "a writer calls `class_ref`",
        ),
        (
            "fn f() { g(Documents::feature_ref); }",
            "a writer calls `feature_ref`",
        ),
    ] {
        let expected = [format!("src/diff/rules/class.rs:1: {fault}")];
        assert_eq!(writer_faults("diff/rules/class.rs", text), expected);
        assert_eq!(writer_faults("diff/conformance/shift.rs", text), NOTHING);
        assert_eq!(writer_faults("check.rs", text), NOTHING);
    }
}

#[test]
fn a_writer_may_use_documents_and_the_word_model() {
    let text = "fn f(model: u8) { docs.of(class).name(); car.model; } // docs.model()";
    assert_eq!(writer_faults("diff/rules.rs", text), NOTHING);
}

#[test]
fn a_writer_that_has_been_renamed_is_missed() {
    let writers = Writers {
        modules: &["text"],
        exceptions: &[],
    };
    assert_eq!(
        rules::writers_that_see_the_model(&crate_of(&[("views.rs", "")]), &writers),
        ["the writer `text` is not in src/"]
    );
}

#[test]
fn an_import_from_a_lower_row_is_found_in_every_form() {
    for text in [
        "use crate::high;",
        "use crate::high::Thing as Other;",
        "pub use crate::high::*;",
        "use crate::{low, high};",
        "use crate::{low::{self, A}, high::{inner::{B, C}},};",
        "use {std::fs, crate::high::{self}};",
        "use super::high::Thing;",
        "use crate::run;",
        "use crate as root; fn f() { root::high::run() }",
        "fn f() { if true { crate::high::run::<u8>(); } }",
        "fn f() { use crate::high::run; }",
        "struct S { field: &'static crate::high::Thing }",
        "type Pointer = *const crate::high::Thing;",
        "fn f() -> impl Sized + use<> { vec![crate::high::run()] }",
        "macro_rules! m { () => { $crate::high::run() }; }",
        "#[cfg(test)] mod tests { use crate::high; }",
    ] {
        let expected = ["src/left.rs:1: `left` imports `high`"];
        assert_eq!(layer_faults_of_left(text), expected, "{text}");
    }
}

#[test]
fn an_import_from_the_same_row_is_found_on_its_line() {
    assert_eq!(
        layer_faults_of_left("use crate::{\n    low,\n    right,\n};"),
        ["src/left.rs:3: `left` imports `right`"]
    );
}

#[test]
fn higher_rows_other_crates_comments_and_strings_are_allowed() {
    for text in [
        "use crate::low::{high, right::Thing};",
        "use crate::left::Own;",
        "use other::high; use ::right::Thing; use glob::glob;",
        "// crate::high\n/* use crate::high; */ /// [`crate::high`]\nfn f() {}",
        r##"const A: [&str; 2] = ["crate::high", r#"" crate::high"#];"##,
    ] {
        assert_eq!(layer_faults_of_left(text), NOTHING, "{text}");
    }
}

#[test]
fn the_table_must_match_the_top_level_modules() {
    let library = crate_of(&[("low/inner.rs", ""), ("left.rs", ""), ("new.rs", "")]);
    let table = TABLE.replace("`high/`", "`low`");
    assert_eq!(
        rules::faults_of_table(&library, &Layers::parse(&table)),
        [
            "`right` is in the table, but not in src/",
            "`low` is in the table twice",
            "`new` is missing from the table",
        ]
    );
}

#[test]
#[should_panic(expected = "there is no table of layers")]
fn a_text_without_the_table_is_refused() {
    Layers::parse("| File | Version |\n| --- | --- |\n| `other` | 1 |");
}

#[test]
fn a_cycle_is_found_however_the_sibling_is_reached() {
    for (parent, a) in [
        ("", "use super::b::B;"),
        ("", "use super::{b};"),
        ("", "use crate::top::b::B;"),
        ("", "fn f() { super::b::make() }"),
        ("", "use crate::top; fn f() { top::b::make() }"),
        ("", "mod inner { use super::super::b; }"),
        (
            "",
            "#[cfg(test)] mod tests {} mod inner { use crate::top::b; }",
        ),
        ("pub use b::B;", "use super::B;"),
        ("use self::b::{B as Renamed};", "use crate::top::Renamed;"),
        ("pub use b::*;", "use super::B;"),
        ("pub use b::B;", "use super::*; fn f(b: B) {}"),
        ("pub use b::make;", "use super::*; fn f() { make() }"),
    ] {
        let expected = [
            "src/top/a.rs:1: `top::a` imports `top::b`",
            "src/top/b.rs:1: `top::b` imports `top::a`",
        ];
        assert_eq!(cycles_with(parent, a), expected, "{parent} / {a}");
    }
}

#[test]
fn the_parents_own_items_and_tests_make_no_cycle() {
    for (parent, a) in [
        ("use b::B; pub struct Own(a::A, B);", "use super::Own;"),
        ("pub use b::*; pub struct Own;", "use super::Own;"),
        (
            "pub use b::B; pub struct Own;",
            "use super::*; fn f(b: Own) { b.make() }",
        ),
        ("use std::fs;", "use super::fs;"),
        ("", "#[cfg(test)] mod tests { use crate::top::b; }"),
        ("#[cfg(test)] pub mod a;", "use super::b;"),
    ] {
        assert_eq!(cycles_with(parent, a), NOTHING, "{parent} / {a}");
    }
}

#[test]
fn a_long_cycle_through_folders_names_only_its_own_imports() {
    let library = crate_of(&[
        ("x/y/a/deep.rs", "use crate::x::y::b::B;"),
        ("x/y/a/mod.rs", "mod deep;"),
        ("x/y/b.rs", "use super::{c, leaf};"),
        ("x/y/c.rs", "use super::a::deep;"),
        ("x/y/leaf.rs", ""),
        ("x/y/user.rs", "use super::a;"),
        ("x/y/mod.rs", ""),
        ("x/mod.rs", ""),
        ("lib.rs", ""),
    ]);
    assert_eq!(
        rules::imports_in_cycles(&library),
        [
            "src/x/y/a/deep.rs:1: `x::y::a` imports `x::y::b`",
            "src/x/y/b.rs:1: `x::y::b` imports `x::y::c`",
            "src/x/y/c.rs:1: `x::y::c` imports `x::y::a`",
        ]
    );
}
