//! Libraries, applications, examples and tests, and their places on the front page.

use crate::support::Repo;

const HERE: &str = r#"<cluster name="here" location="." recursive="true"/>"#;
const SRC: &str = r#"<cluster name="src" location="src" recursive="true"/>"#;

/// A library `demo` with the class `PART`, and more `targets` after its own.
fn demo_with(root: &str, targets: &str) -> Repo {
    let repo = Repo::new();
    let base = r#"<library name="base" location="$ISE_LIBRARY/library/base/base.ecf"/>"#;
    repo.write(
        "demo.ecf",
        format!(r#"<system name="demo" library_target="demo"><target name="demo">{root}{base}{SRC}</target>{targets}</system>"#),
    );
    repo.class("src", "class PART end");
    repo
}

#[test]
fn a_library_is_its_library_target_and_its_tests_are_its_examples() {
    let tests = r#"<target name="checks" extends="demo"><root class="RUNNER"/>
        <library name="testing" location="$ISE_LIBRARY/library/testing/testing.ecf"/>
        <cluster name="c" location="checks"/></target>
        <target name="tool" extends="demo"><root class="TOOL"/><cluster name="t" location="cli"/></target>"#;
    let repo = demo_with(r#"<root all_classes="true"/>"#, tests);
    repo.class("checks", "class RUNNER feature subject: PART end");
    repo.class("cli", "class TOOL end");
    for command in ["publish", "publish demo.ecf"] {
        repo.run(command).exits(0).silently();
        repo.page("demo.html")
            .says("A library of 1 class")
            .says("Libraries used demo base Each library")
            .says("Classes PART")
            .says("Applications 1 class beside the library. TOOL")
            .says("Tests 1 class beside the library. RUNNER")
            .has_html("id=\"RUNNER\"");
        repo.page("index.html")
            .says("Libraries demo demo.ecf 1 class");
        repo.page("src/part.html")
            .links("RUNNER", "../checks/runner.html");
    }
}

#[test]
fn a_library_target_whose_root_is_any_is_a_library() {
    let repo = demo_with(r#"<root class="ANY" feature="default_create"/>"#, "");
    repo.application(
        "example/app.ecf",
        &format!(r#"{HERE}<library name="demo" location="../demo.ecf"/>"#),
    );
    repo.class("example", "class APP feature p: PART end");
    repo.publish();
    repo.page("demo.html").says("A library of 1 class");
    repo.page("example/app.html").says("APP");
    repo.page("example/app-ecf.html")
        .says("An example of 1 class");
    repo.page("src/part.html")
        .links("APP", "../example/app.html");
    repo.page("index.html")
        .has_html("id=\"projects\"")
        .has_html("id=\"examples\"");
}

#[test]
fn a_program_with_a_target_for_all_its_classes_is_no_library() {
    let repo = Repo::new();
    let ecf = format!(
        r#"<system name="run" library_target="all"><target name="all"><root all_classes="true"/>{HERE}</target>
        <target name="run" extends="all"><root class="RUN"/></target></system>"#
    );
    for folder in ["tool/run", "library/test/example/one", "library/test/test"] {
        repo.write(&format!("{folder}/system.ecf"), &ecf)
            .class(folder, "class RUN end");
    }
    repo.library("library/test/src/library.ecf", HERE)
        .class("library/test/src", "class CASE end");
    repo.publish();
    repo.page("index.html").says(
        "Libraries library (test) library/test/src/library.ecf 1 class Applications run tool/run/system.ecf 1 class \
        Examples run library/test/example/one/system.ecf 1 class Tests run library/test/test/system.ecf 1 class",
    );
}

#[test]
fn the_most_used_library_leads_and_the_main_one_is_never_folded() {
    let repo = Repo::new();
    let mut uses_all = String::new();
    for number in 0..50 {
        let uses_zinc = r#"<library name="zinc" location="../zinc/zinc.ecf"/>"#;
        repo.library(
            &format!("part{number}/part{number}.ecf"),
            &format!("{HERE}{uses_zinc}"),
        );
        repo.class(&format!("part{number}"), "class A end");
        if number < 35 {
            uses_all +=
                &format!(r#"<library name="p" location="../part{number}/part{number}.ecf"/>"#);
        }
    }
    repo.library("zinc/zinc.ecf", HERE)
        .class("zinc", "class Z end");
    repo.library("repo/repo.ecf", &format!("{HERE}{uses_all}"))
        .class("repo", "class R end");
    repo.publish();
    repo.page("index.html")
        .says("Libraries zinc zinc/zinc.ecf 1 class part0")
        .says("repo repo/repo.ecf 1 class 15 more part35");
}

#[test]
fn no_heading_repeats_its_only_row() {
    let repo = Repo::new();
    repo.class("examples/clock", "class CLOCK_DEMO end")
        .class("examples/timer", "class TIMER_DEMO end");
    repo.class("support", "class PART end")
        .class("tests", "class CHECKS end");
    repo.publish();
    repo.page("index.html").says(
        "Libraries Support support 1 class Examples Clock examples/clock 1 class Timer examples/timer 1 class \
        Tests Tests of support tests 1 class",
    );
}

#[test]
fn the_classes_of_the_top_folder_need_no_heading() {
    let repo = Repo::new();
    repo.library("demo.ecf", HERE)
        .class(".", "class PART end")
        .class("tests", "class CHECKS end");
    repo.publish();
    let page = repo.page("demo.html");
    page.says("A library of 1 class")
        .says("Classes PART Tests 1 class");
    assert!(!page.0.contains("<h3"));

    repo.class("more", "class GEAR end").publish();
    repo.page("demo.html").says("Classes PART more GEAR");
}

#[test]
fn a_sentence_is_a_description_and_not_a_title() {
    let repo = Repo::new();
    for (name, description) in [
        ("a", "Tea Pots"),
        ("b", "This library pours ${GONE}."),
        ("c", "Cups that are\nnever empty"),
    ] {
        repo.library(
            &format!("{name}/lib_{name}.ecf"),
            &format!("<description>{description}</description>{HERE}"),
        );
        repo.class(name, "class X end");
    }
    repo.run("check")
        .exits(0)
        .reports("note: unknown class `GONE`");
    repo.publish();
    repo.page("index.html")
        .links("Tea Pots", "a/lib_a.html")
        .says("lib_b b/lib_b.ecf 1 class This library pours")
        .says("lib_c c/lib_c.ecf 1 class Cups that are never empty");
}

#[test]
fn namesakes_are_told_apart_by_as_much_of_their_path_as_it_takes() {
    let repo = Repo::new();
    for folder in ["unix/base", "unix/mail", "vms/base"] {
        repo.application(&format!("{folder}/run.ecf"), HERE)
            .class(folder, "class APP end");
    }
    repo.application(
        "tools/mixer/mixer.ecf",
        r#"<cluster name="src" location="src"/>"#,
    )
    .edit("tools/mixer/mixer.ecf", r#""app""#, r#""mixer""#)
    .class("tools/mixer/src", "class APP end")
    .class("tools/mixer", "class STRAY end");
    repo.publish();
    repo.page("index.html")
        .says("app (unix/base)")
        .says("app (unix/mail)")
        .says("app (vms/base)")
        .says("Mixer tools/mixer 1");
}

#[test]
fn tests_inside_a_recursive_cluster_are_not_the_library() {
    let repo = Repo::of_classes(&[
        "class PART end",
        "class PART_TEST inherit EQA_TEST_SET end",
        "class ACID_TEST end",
        "deferred class PART_TEST_SET inherit EQA_TEST_SET end",
    ]);
    repo.class("src/deep/tests", "class HELPER end")
        .class("src/sample", "class SOUND end")
        .publish();
    repo.page("lib.html")
        .says("A library of 4 classes")
        .says("Tests 2 classes beside the library. src PART_TEST deep/tests HELPER");
}

#[test]
fn a_diagram_has_only_the_libraries_of_the_ecf_that_its_page_names() {
    let repo = Repo::new();
    for (ecf, library) in [("demo.ecf", "base"), ("demo-safe.ecf", "safe_base")] {
        let base =
            format!(r#"<library name="{library}" location="$ISE_LIBRARY/library/base/base.ecf"/>"#);
        repo.library(ecf, &format!("{base}{SRC}"));
    }
    repo.class("src", "class PART end").publish();
    repo.page("demo.html")
        .says("Libraries used demo base Each library");
}
