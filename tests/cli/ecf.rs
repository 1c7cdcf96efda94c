//! Which classes an ECF holds, and which class a name means.

use crate::support::Repo;

/// The paths, without their extension, of the classes that have a page.
fn class_pages(repo: &Repo) -> Vec<String> {
    let files = repo.tree("site");
    let classes = files
        .keys()
        .filter_map(|path| path.strip_suffix(".api.html"));
    classes.map(str::to_owned).collect()
}

/// A repository with an empty class at each path, which is given without its extension.
fn with_classes_at(paths: &[&str]) -> Repo {
    let repo = Repo::new();
    for (index, path) in paths.iter().enumerate() {
        repo.write(&format!("{path}.e"), format!("class C{index} end"));
    }
    repo
}

#[test]
fn clusters_nest_recurse_and_obey_file_rules() {
    let repo = with_classes_at(&[
        "flat/a",
        "flat/deep/no",
        "flat/named/b",
        "tree/c",
        "tree/old/no",
        "tree/old_kept/d",
        "tree/unix/e",
        "tests/f",
        "over/g",
    ]);
    repo.config("ecf_list: [p.ecf]");
    repo.write(
        "p.ecf",
        r#"<system name="p">
        <target name="common">
            <file_rule><exclude>/\old</exclude><include>kept</include></file_rule>
        </target>
        <target name="main" extends="common">
            <cluster name="gone" location="gone"/>
            <cluster name="flat" location=".\flat\">
                <cluster name="named" location="$|named" hidden="true"/>
            </cluster>
            <cluster name="tree" location="${ECF_CONFIG_PATH}/tree" recursive="true">
                <condition><platform value="windows"/></condition>
                <file_rule>
                    <exclude>/unix$</exclude>
                    <condition><platform value="windows"/></condition>
                </file_rule>
            </cluster>
            <tests name="t" location="tests"/>
            <override name="o" location="over"/>
        </target></system>"#,
    );
    repo.publish()
        .reports("p.ecf:6:")
        .reports("the folder of cluster `gone` is missing");
    assert_eq!(
        class_pages(&repo),
        [
            "flat/a",
            "flat/named/b",
            "over/g",
            "tests/f",
            "tree/c",
            "tree/old_kept/d",
            "tree/unix/e"
        ]
    );
}

#[test]
fn a_config_picks_and_ignores_clusters() {
    let repo = with_classes_at(&["text_a/a", "text_b/b", "math/c", "common/no"]);
    repo.library(
        "library/p.ecf",
        r#"<cluster name="text_a" location="../text_a"/>
        <cluster name="text_b" location="../text_b"/>
        <cluster name="math" location="../math"/>
        <cluster name="common" location="../common"/>"#,
    );
    repo.config(
        "ecf_list:
          - library/p.ecf#text*
          - {path: library/p.ecf, ignore: [common, text_a, text_b]}",
    );
    repo.publish().quietly();
    repo.page("library/p.text.html")
        .says("Text A library cluster of 2 classes");
    repo.page("library/p.html").says("A library of 1 class");
    assert_eq!(class_pages(&repo), ["math/c", "text_a/a", "text_b/b"]);
}

#[test]
fn variables_come_from_the_ecf_the_environment_the_config_and_export_blocks() {
    let repo = with_classes_at(&[
        "own/a",
        "env/b",
        "conf/c",
        "ext/thing-1.2/d",
        "overridden/no",
    ]);
    repo.library(
        "used.ecf",
        "<description>
            export:
                THING = $ECF_CONFIG_PATH/ext/thing*
                ENV = overridden
                JDK = os_env.jdk_home ()
        </description>",
    );
    repo.library(
        "p.ecf",
        r#"<variable name="OWN" value="own"/>
        <library name="used" location="used.ecf"/>
        <cluster name="own" location="$(OWN)"/>
        <cluster name="env" location="${ENV}"/>
        <cluster name="conf" location="$CONF"/>
        <cluster name="thing" location="$THING"/>
        <cluster name="jdk_a" location="$JDK/a"/>
        <cluster name="jdk_b" location="$JDK/b"/>"#,
    );
    repo.config("ecf_list: [p.ecf]\nvariables: {CONF: ./conf}");
    let run = repo.run_with(&[("ENV", "env")], "publish").exits(0);
    assert_eq!(
        run.stderr.matches("the variable `JDK` is not set").count(),
        1
    );
    assert_eq!(
        class_pages(&repo),
        ["conf/c", "env/b", "ext/thing-1.2/d", "own/a"]
    );
}

#[test]
fn a_name_means_the_nearest_class() {
    let repo = Repo::new();
    for library in ["near", "far", "other"] {
        let cluster = format!(r#"<cluster name="c" location="{library}"/>"#);
        repo.library(&format!("{library}.ecf"), &cluster);
        repo.class(library, "class LIST end");
        repo.class(library, "class OWN end");
    }
    repo.class("far", "class ONLY_FAR end");
    repo.class("app", "class OWN end");
    repo.class(
        "app",
        r#"note description: "${OWN} ${LIST} ${ONLY_FAR} ${X_LIST} ${X_MINE} ${ALIAS}"
        class APP end"#,
    );
    repo.application(
        "app.ecf",
        r#"<mapping old_name="ALIAS" new_name="LIST"/>
        <library name="n" location="moved.ecf"/>
        <library name="o" location="other.ecf" prefix="X_">
            <renaming old_name="OWN" new_name="MINE"/>
        </library>
        <cluster name="c" location="app"/>"#,
    );
    repo.write("moved.ecf", r#"<redirection location="near.ecf"/>"#);
    repo.publish().quietly();
    repo.page("app/app.html")
        .links("OWN", "own.api.html")
        .links("LIST", "../near/list.api.html")
        .links("ONLY_FAR", "../far/only_far.api.html")
        .links("X_LIST", "../other/list.api.html")
        .links("X_MINE", "../other/own.api.html")
        .links("ALIAS", "../near/list.api.html");
    repo.page("app.html")
        .says("Libraries used")
        .links("n", "near.html");
}

#[test]
fn a_target_sees_the_classes_of_the_one_that_it_extends_in_another_file() {
    let repo = Repo::new();
    for library in ["common", "rival"] {
        let cluster = format!(r#"<cluster name="c" location="{library}"/>"#);
        repo.library(&format!("{library}.ecf"), &cluster);
        repo.class(library, "class SHARED end");
    }
    repo.class("app", "class APP inherit SHARED end");
    // The file's own target of that name is not the one that is extended.
    repo.write(
        "app.ecf",
        r#"<system name="app">
        <target name="common"><file_rule><exclude>/app.e$</exclude></file_rule></target>
        <target name="app" extends="common" extends_location="common.ecf">
            <cluster name="app" location="app"/>
        </target></system>"#,
    );
    repo.config("ecf_list: [rival.ecf, common.ecf, app.ecf]");
    repo.publish().quietly();
    repo.page("app/app.html")
        .links("SHARED", "../common/shared.html");
}

#[test]
fn with_libraries_follows_them_even_outside_the_root() {
    let repo = with_classes_at(&["app/a", "../vendor/src/b", "../vendor/tests/no"]);
    repo.application(
        "app.ecf",
        r#"<library name="v" location="../vendor/v.ecf"/><cluster name="c" location="app"/>"#,
    );
    repo.write(
        "../vendor/v.ecf",
        r#"<system name="v" library_target="v">
            <target name="v"><cluster name="c" location="src"/></target>
            <target name="t"><tests name="t" location="tests"/></target>
        </system>"#,
    );
    repo.run("publish app.ecf").exits(0);
    assert_eq!(class_pages(&repo), ["app/a"]);
    repo.run("publish app.ecf --with-libraries").exits(0);
    assert_eq!(class_pages(&repo), ["_external/v/src/b", "app/a"]);
}

#[test]
fn titles_come_from_note_style_descriptions_and_categories_from_paths() {
    let repo = with_classes_at(&["library/data_structure/a", "tool/b"]);
    repo.library(
        "library/p.ecf",
        r#"<cluster name="c" location="data_structure"/>"#,
    );
    repo.edit(
        "library/p.ecf",
        "<target",
        r#"<description>
            description: "Gobo style"
            license: "MIT"
        </description><target"#,
    );
    repo.application("tool/t.ecf", "");
    repo.edit(
        "tool/t.ecf",
        "<target",
        r#"<description>system: "Gobo tool"
        license: "MIT"</description><target"#,
    );
    repo.config("ecf_list: [tool/t.ecf, library/p.ecf]")
        .publish();
    repo.page("index.html")
        .says("Libraries Data Structure Gobo style library/p.ecf 1 class Tools Gobo tool tool/t.ecf 0 classes");
}

#[test]
fn an_installation_adds_to_eiffelstudios_classes() {
    let repo = Repo::of_classes(&[r#"note description: "${BRAND_NEW} ${GIVEN}" class A end"#]);
    repo.write("../ise/library/fresh/src/brand_new.e", "");
    repo.write("../ise/contrib/library/x/given.e", "");
    repo.config(
        "ise_library: https://example.org/%S/%S.html\nise_contrib: https://example.org/contrib/",
    );
    repo.run_with(&[("ISE_EIFFEL", "../ise")], "publish")
        .exits(0)
        .quietly();
    repo.page("src/a.html")
        .links("BRAND_NEW", "https://example.org/fresh/brand_new.html")
        .links("GIVEN", "https://example.org/contrib/library/x/given.e");
}

#[test]
fn one_checkout_gives_one_tree_of_built_in_libraries() {
    let repo = Repo::new();
    let base = "es/Src/library/base";
    repo.library(
        &format!("{base}/base.ecf"),
        r#"<cluster name="c" location="src${FLAVOUR}"/>"#,
    );
    repo.class(&format!("{base}/src"), "class ANY end");
    repo.class(&format!("{base}/src_other"), "class OTHER end");
    repo.run("derive-libraries es a.bin").exits(0).quietly();
    let environment = [("FLAVOUR", "_other"), ("ISE_LIBRARY", "elsewhere")];
    repo.run_with(&environment, "derive-libraries es b.bin")
        .exits(0);
    let files = repo.tree(".");
    assert_eq!(files["a.bin"], files["b.bin"]);

    repo.edit(&format!("{base}/src/any.e"), "end", "feature new: ANY end");
    repo.run("derive-libraries es a.bin").exits(0);
    assert_ne!(repo.tree(".")["a.bin"], files["b.bin"]);

    repo.write("notes.txt", "mine");
    repo.run("derive-libraries es notes.txt")
        .exits(2)
        .reports("is not one to replace");
    assert_eq!(repo.read("notes.txt"), "mine");
}
