//! A project's list of classes and its diagrams, and the class index.

use crate::support::Repo;
use crate::support::page::Page;

const NOTED: &str = r#"note
    description: "Holds one thing. It never lets go."
    warning: "Mind the lid."
class BOX end"#;

/// The names in the diagram with this label, in the order in which they are drawn.
fn drawn(page: &Page, label: &str) -> Page {
    let (_, from_label) = page.0.split_once(&format!("\"{label}\">")).unwrap();
    Page(from_label.split_once("</svg>").unwrap().0.to_owned())
}

#[test]
fn a_class_is_its_name_and_first_sentence() {
    let repo = Repo::of_classes(&[NOTED]);
    repo.publish();
    repo.page("lib.html")
        .says("BOX Holds one thing.")
        .does_not_say("lets go")
        .does_not_say("Mind the lid");
}

#[test]
fn the_notes_that_the_config_names_stay_readable() {
    let repo = Repo::of_classes(&[NOTED]);
    repo.config("include_notes: [warning]").publish();
    repo.page("lib.html")
        .says("It never lets go.")
        .says("Warning Mind the lid.");
}

#[test]
fn only_a_library_has_a_line_for_an_ecf() {
    let repo = Repo::sample();
    repo.config("name: Corner-Shop").publish();
    repo.page("library/core.html")
        .says(r#"<library name="core" location="$CORNER_SHOP/library/core.ecf"/>"#)
        .does_not_say("With client examples");
    repo.page("library/receipts.html")
        .says("$CORNER_SHOP/library/receipts.ecf");
    repo.page("example/till/till.html").does_not_say("<library");
}

#[test]
fn the_inheritance_diagram_has_each_related_class_once() {
    let repo = Repo::of_classes(&[
        "deferred class SHAPE end",
        "class RECTANGLE inherit SHAPE end",
        "class RHOMBUS inherit SHAPE end",
        "class SQUARE inherit {NONE} RECTANGLE inherit RHOMBUS end",
        "class LONER inherit COMPARABLE end",
    ]);
    repo.publish();
    let page = repo.page("lib.html");
    let diagram = drawn(&page, "Descendants of SHAPE");
    assert_eq!(
        diagram.text(),
        "SHAPE* RECTANGLE RHOMBUS SQUARE + RECTANGLE"
    );
    diagram.links("SQUARE", "src/square.api.html");
    assert_eq!(page.0.matches("\"Descendants of").count(), 1);
}

#[test]
fn the_library_diagram_puts_a_library_after_those_that_use_it() {
    let repo = Repo::new();
    for (name, used) in [("web", "a_base net"), ("net", "a_base"), ("a_base", "")] {
        let mut target = format!(r#"<cluster name="c" location="{name}"/>"#);
        for other in used.split_whitespace() {
            target += &format!(r#"<library name="{other}" location="{other}.ecf"/>"#);
        }
        repo.library(&format!("{name}.ecf"), &target);
        repo.class(name, &format!("class {} end", name.to_uppercase()));
    }
    repo.publish();
    let diagram = drawn(&repo.page("web.html"), "Libraries used");
    assert_eq!(diagram.text(), "web net a_base");
    diagram.links("net", "net.html");
}

#[test]
fn the_index_has_libraries_first_and_tells_namesakes_apart() {
    let repo = Repo::of_classes(&[NOTED]);
    let cluster = r#"<cluster name="c" location="." recursive="true"/>"#;
    repo.application("tests/all.ecf", cluster);
    repo.class("tests/one", "class AA end");
    repo.class("tests/two", "class AA end").publish();
    repo.page("all-classes.html")
        .says("Libraries lib BOX Holds one thing. Tests")
        .says("AA tests/one AA tests/two")
        .has_html("id=\"el-A\"")
        .has_html("id=\"el-B\"");
}
