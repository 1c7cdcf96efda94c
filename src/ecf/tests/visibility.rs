//! Which classes and libraries on the disk a scope holds.

use super::fixture::{EcfFixture, aliases, libraries, named};

const SRC: &str = r#"<cluster name="src" location="src" recursive="true"/>"#;

#[test]
fn a_library_is_listed_but_not_published_and_only_direct_ones_are_in_a_scope() {
    let repository = EcfFixture::with_files(&["src/app.e", "../mid/src/m.e", "../far/src/f.e"]);
    let mid = r#"<library name="mid" location="../mid/mid.ecf" prefix="M_">
        <renaming old_name="M" new_name="N"/>
    </library>"#;
    repository.ecf(
        "app.ecf",
        &format!(r#"{mid}<library name="gone" location="../x.ecf"/>{SRC}"#),
    );
    repository.ecf(
        "../mid/mid.ecf",
        &format!(r#"<library name="far" location="../far/far.ecf"/>{SRC}"#),
    );
    repository.ecf("../far/far.ecf", SRC);
    repository.write("../mid/src/m.e", "class M end");

    let loaded = repository.load("");
    let app = loaded.scope("app");
    assert_eq!(loaded.published(), ["src/app.e"]);
    assert_eq!(libraries(app), ["mid", "gone?", "(base)"]);
    assert_eq!(named(app, "mid").prefix.as_deref(), Some("M_"));
    assert_eq!(aliases(&named(app, "mid").renamings), ["M=N"]);
    let mid = loaded.library(app, "mid");
    assert_eq!(loaded.classes(mid), ["../mid/src/m.e"]);
    assert_eq!(
        loaded.classes(loaded.library(mid, "far")),
        ["../far/src/f.e"]
    );
    let source = loaded.library_source(mid, "M");
    assert_eq!(source.read_text().unwrap(), "class M end");
    assert!(!source.is_builtin && source.ise_path.is_none());

    let loaded = repository.load("with_libraries: true\necf_list: [../mid/mid.ecf]");
    assert_eq!(
        loaded.published(),
        ["_external/far/src/f.e", "_external/mid/src/m.e"]
    );
    assert!(
        loaded
            .workspace
            .library_sources
            .iter()
            .all(|it| it.is_builtin)
    );
}

#[test]
fn a_cluster_that_the_config_does_not_list_is_in_the_scope() {
    let repository = EcfFixture::with_files(&["a/a.e", "b/b.e"]);
    repository.ecf(
        "p.ecf",
        r#"<cluster name="a" location="a"/><cluster name="b" location="b"/>"#,
    );
    let loaded = repository.load("ecf_list: [p.ecf#a]");
    assert_eq!(loaded.published(), ["a/a.e"]);
    assert_eq!(loaded.classes(loaded.scope("p.a")), ["a/a.e", "b/b.e"]);
    assert_eq!(loaded.scope("p.a").classes[0].source, 0);
}

#[test]
fn a_library_that_git_ignores_is_read() {
    let repository = EcfFixture::with_files(&["src/app.e", "deps/src/d.e"]);
    repository.write(".gitignore", "deps");
    repository.ecf(
        "app.ecf",
        &format!(r#"<library name="d" location="deps/d.ecf"/>{SRC}"#),
    );
    repository.ecf("deps/d.ecf", SRC);
    let loaded = repository.load_with_messages("");
    assert!(loaded.messages[0].starts_with("1 file is skipped"));
    assert_eq!(loaded.published(), ["src/app.e"]);
    assert_eq!(
        loaded.classes(loaded.library(loaded.scope("app"), "d")),
        ["deps/src/d.e"]
    );
}

#[test]
fn clients_see_only_the_open_clusters_of_the_library_target() {
    let repository = EcfFixture::with_files(&["a/open.e", "b/hidden.e", "c/over.e", "t/test.e"]);
    repository.ecf("tools.ecf", "");
    repository.ecf("app.ecf", r#"<library name="lib" location="lib.ecf"/>"#);
    repository.ecf_with_targets(
        "lib.ecf",
        r#"<target name="tests" extends="main">
            <library name="tools" location="tools.ecf"/>
            <tests name="t" location="t"/>
        </target>
        <target name="main">
            <cluster name="a" location="a"/>
            <cluster name="b" location="b" hidden="true"/>
            <override name="c" location="c"/>
        </target>"#,
    );
    let loaded = repository.load("ecf_list: [lib.ecf]");
    let scope = loaded.scope("lib");
    assert_eq!(loaded.classes(scope).len(), 4);
    assert_eq!(
        loaded.classes_where(scope, |it| it.is_exported),
        ["a/open.e", "c/over.e"]
    );
    assert_eq!(
        loaded.classes_where(scope, |it| it.is_hidden),
        ["b/hidden.e"]
    );
    assert_eq!(
        loaded.classes_where(scope, |it| it.is_override),
        ["c/over.e"]
    );
    assert!(!named(scope, "tools").is_in_library_target);

    let loaded = repository.load("ecf_list: [app.ecf]");
    let scope = loaded.library(loaded.scope("app"), "lib");
    assert_eq!(
        loaded.classes(scope),
        ["a/open.e", "c/over.e", "b/hidden.e"]
    );
    assert_eq!(libraries(scope), ["(base)"]);
}

#[test]
fn a_library_that_is_only_read_gives_no_warning() {
    let repository = EcfFixture::with_files(&["src/app.e"]);
    repository.ecf(
        "app.ecf",
        &format!(r#"<library name="l" location="../l.ecf"/>{SRC}"#),
    );
    repository.ecf(
        "../l.ecf",
        r#"<file_rule><exclude>(</exclude></file_rule>
        <library name="missing" location="missing.ecf"/>
        <library name="unset" location="$NOWHERE/x.ecf"/>
        <cluster name="gone" location="gone"/>"#,
    );
    let loaded = repository.load("");
    let library = loaded.library(loaded.scope("app"), "l");
    assert_eq!(libraries(library), ["missing?", "unset?", "(base)"]);
}

#[test]
fn a_target_has_all_that_its_parent_in_another_file_has() {
    let repository = EcfFixture::with_files(&["src/app.e", "src/old.e", "../p/inner/p.e"]);
    repository.ecf("helper.ecf", "");
    repository.ecf("../p/used.ecf", "");
    repository.ecf_with_targets(
        "../p/parent.ecf",
        r#"<target name="common">
            <variable name="HELPER" value="helper.ecf"/>
            <file_rule><exclude>/old.e$</exclude></file_rule>
            <mapping old_name="A" new_name="B"/>
            <library name="used" location="used.ecf"/>
            <cluster name="inner" location="inner" hidden="true"/>
        </target>
        <target name="main" extends="common"/>"#,
    );
    for extends in [r#"extends="common""#, ""] {
        let target = format!(
            r#"<target name="main" {extends} extends_location="../p/parent.ecf">
                <library name="helper" location="$HELPER"/>{SRC}
            </target>"#
        );
        repository.ecf_with_targets("app.ecf", &target);
        let loaded = repository.load("ecf_list: [app.ecf]");
        let app = loaded.scope("app");
        assert_eq!(loaded.published(), ["src/app.e"]);
        assert_eq!(loaded.classes(app), ["src/app.e", "../p/inner/p.e"]);
        assert_eq!(libraries(app), ["helper", "used", "(base)"]);
        assert_eq!(aliases(&app.aliases), ["A=B"]);
    }
}

#[test]
fn targets_that_extend_each_other_across_files_come_to_an_end() {
    let repository = EcfFixture::with_files(&["a/a.e", "b/b.e"]);
    for (own, other) in [("a", "b"), ("b", "a")] {
        let target = format!(
            r#"<target name="main" extends_location="{other}.ecf">
                <cluster name="{own}" location="{own}"/>
            </target>"#
        );
        repository.ecf_with_targets(&format!("{own}.ecf"), &target);
    }
    let loaded = repository.load("");
    assert_eq!(loaded.classes(loaded.scope("a")), ["a/a.e", "b/b.e"]);
}

#[test]
fn a_precompile_gives_its_classes_and_its_libraries() {
    let repository = EcfFixture::with_files(&["src/app.e", "../pre/src/p.e"]);
    repository.ecf("../pre/bundled.ecf", "");
    repository.ecf(
        "../pre/pre.ecf",
        &format!(r#"<library name="bundled" location="bundled.ecf"/>{SRC}"#),
    );
    repository.ecf(
        "app.ecf",
        &format!(r#"<precompile name="pre" location="../pre/pre.ecf"/>{SRC}"#),
    );
    let loaded = repository.load("with_libraries: true");
    let app = loaded.scope("app");
    assert_eq!(loaded.published(), ["src/app.e"]);
    assert_eq!(libraries(app), ["(pre)", "(bundled)", "(base)"]);
    assert_eq!(
        loaded.classes(loaded.library(app, "pre")),
        ["../pre/src/p.e"]
    );
}

#[test]
fn mappings_come_from_the_config_the_targets_and_the_clusters() {
    let repository = EcfFixture::with_files(&["a/a.e", "a/b/b.e", "c/c.e"]);
    repository.ecf_with_targets(
        "p.ecf",
        r#"<target name="common"><mapping old_name="X" new_name="PARENT"/></target>
        <target name="main" extends="common">
            <mapping old_name="X" new_name="OWN"/>
            <cluster name="a" location="a">
                <mapping old_name="X" new_name="OUTER"/>
                <cluster name="b" location="$|b"><mapping old_name="X" new_name="INNER"/></cluster>
            </cluster>
            <cluster name="c" location="c"/>
        </target>"#,
    );
    let loaded =
        repository.load("ecf_list: [{path: p.ecf, alias_map: [{old_name: CONFIG, new_name: X}]}]");
    let scope = loaded.scope("p");
    assert_eq!(aliases(&scope.aliases), ["X=CONFIG", "X=OWN", "X=PARENT"]);
    assert_eq!(loaded.classes(scope), ["a/a.e", "a/b/b.e", "c/c.e"]);
    assert_eq!(aliases(&scope.classes[0].aliases), ["X=OUTER"]);
    assert_eq!(aliases(&scope.classes[1].aliases), ["X=INNER", "X=OUTER"]);
    assert_eq!(aliases(&scope.classes[2].aliases), [""; 0]);
}

#[test]
fn a_subcluster_names_its_parents_folder_in_three_ways() {
    let repository = EcfFixture::with_files(&["src/a/a.e", "src/b/b.e", "src/c/c.e"]);
    repository.ecf(
        "p.ecf",
        r#"<cluster name="src" location="src">
            <cluster name="a" location="$\a"/>
            <cluster name="b" location="$/b"/>
            <cluster name="c" location="$|c"/>
        </cluster>"#,
    );
    let loaded = repository.load("ecf_list: [p.ecf]");
    assert_eq!(loaded.published(), ["src/a/a.e", "src/b/b.e", "src/c/c.e"]);
}

#[test]
fn an_unset_variable_is_empty_where_that_path_exists() {
    let repository = EcfFixture::with_files(&["src/a.e", "spec/s.e", "../lib/src/l.e"]);
    repository.ecf("../lib/lib_.ecf", SRC);
    repository.ecf(
        "app.ecf",
        r#"<library name="lib" location="../lib/lib_${FLAVOUR}.ecf"/>
        <cluster name="src" location="src${SUFFIX}"/>
        <cluster name="absent" location="none${ABSENT}"/>
        <cluster name="machine" location="$TOP/tmp"/>
        <cluster name="above" location="spec/$VENDOR/"/>"#,
    );
    let loaded = repository.load_with_messages("ecf_list: [app.ecf]");
    assert_eq!(loaded.published(), ["src/a.e"]);
    assert_eq!(
        loaded.classes(loaded.library(loaded.scope("app"), "lib")),
        ["../lib/src/l.e"]
    );
    assert_eq!(loaded.messages.len(), 3);
    for (message, name) in loaded.messages.iter().zip(["ABSENT", "TOP", "VENDOR"]) {
        assert!(
            message.starts_with(&format!("the variable `{name}` is not set")),
            "{message}"
        );
    }
}

#[test]
fn a_later_export_comes_before_an_empty_variable() {
    let repository = EcfFixture::with_files(&["plain/p.e", "spicy/s.e"]);
    repository.ecf("lib_.ecf", r#"<cluster name="c" location="plain"/>"#);
    repository.ecf("lib_spicy.ecf", r#"<cluster name="c" location="spicy"/>"#);
    repository.ecf(
        "setup.ecf",
        "<description>export:\nFLAVOUR = spicy</description>",
    );
    repository.ecf(
        "app.ecf",
        r#"<library name="lib" location="lib_${FLAVOUR}.ecf"/>
        <library name="setup" location="setup.ecf"/>"#,
    );
    let loaded = repository.load("ecf_list: [app.ecf]");
    assert_eq!(
        loaded.classes(loaded.library(loaded.scope("app"), "lib")),
        ["spicy/s.e"]
    );
}

#[test]
fn no_condition_loses_a_class_and_the_usual_platform_comes_first() {
    let repository = EcfFixture::with_files(&[
        "ge/x.e",
        "src/a_dotnet/x.e",
        "src/imp/a_win/x.e",
        "src/imp/none/x.e",
        "src/imp/unix/x.e",
    ]);
    repository.ecf(
        "p.ecf",
        r#"<cluster name="ge" location="ge">
            <condition><custom name="VENDOR" value="ge"/></condition>
        </cluster>
        <cluster name="src" location="src" recursive="true">
            <file_rule><exclude>/imp/</exclude></file_rule>
            <file_rule>
                <include>/a_win</include><condition><platform value="windows"/></condition>
            </file_rule>
            <file_rule>
                <include>/unix</include><condition><platform excluded_value="windows"/></condition>
            </file_rule>
            <file_rule>
                <exclude>dotnet$</exclude><condition><dotnet value="false"/></condition>
            </file_rule>
        </cluster>"#,
    );
    let loaded = repository.load("ecf_list: [p.ecf]");
    assert_eq!(loaded.published().len(), 4);
    assert_eq!(
        loaded.classes(loaded.scope("p")),
        [
            "src/imp/unix/x.e",
            "ge/x.e",
            "src/a_dotnet/x.e",
            "src/imp/a_win/x.e"
        ]
    );

    let loaded = repository.load("ecf_list: [p.ecf]\nvariables: {VENDOR: ge}");
    let usual = loaded.classes_where(loaded.scope("p"), |it| !it.is_for_other_platform);
    assert_eq!(usual, ["ge/x.e", "src/imp/unix/x.e"]);
}

#[test]
fn a_class_links_to_the_nearest_library_site_above_it() {
    let repository = EcfFixture::with_files(&["../all/src/a#1.e", "../all/src/inner/b.e"]);
    repository.ecf("../all/all.ecf", SRC);
    repository.ecf(
        "app.ecf",
        r#"<library name="all" location="../all/all.ecf"/>"#,
    );
    let loaded = repository.load_with_messages(
        "ecf_list: [app.ecf]\n\
        library_sites:
          - {root: ../all/src/inner, url: inner.example.org}
          - {root: ../all, url: 'https://example.org/all/'}
          - {root: ../absent, url: example.org}",
    );
    let all = loaded.library(loaded.scope("app"), "all");
    let url_of = |name| loaded.library_source(all, name).site_url.as_deref();
    assert_eq!(
        url_of("A#1"),
        Some("https://example.org/all/src/a%231.html")
    );
    assert_eq!(url_of("B"), Some("https://inner.example.org/b.html"));
    assert_eq!(loaded.messages.len(), 1);
    assert!(loaded.messages[0].starts_with("`library_sites`: cannot open"));
}
