//! Which classes an ECF holds, and which class a name means.

use crate::support::Repo;

fn class_pages(repo: &Repo) -> Vec<String> {
    repo.tree("site")
        .into_keys()
        .filter_map(|path| path.strip_suffix(".api.html").map(str::to_owned))
        .collect()
}

fn with_classes_at(paths: &[&str]) -> Repo {
    let repo = Repo::new();
    paths.iter().zip(0..).for_each(|(path, index)| {
        _ = repo.write(&format!("{path}.e"), format!("class C{index} end"))
    });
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
    repo.config("ecf_list: [p.ecf]").write(
        "p.ecf",
        r#"<system name="p"><target name="common"><file_rule><exclude>/\old</exclude><include>kept</include></file_rule></target>
        <target name="main" extends="common">
            <cluster name="flat" location=".\flat\"><cluster name="named" location="$|named" hidden="true"/></cluster>
            <cluster name="tree" location="${ECF_CONFIG_PATH}/tree" recursive="true">
                <condition><platform value="windows"/></condition>
                <file_rule><exclude>/unix$</exclude><condition><platform value="windows"/></condition></file_rule>
            </cluster>
            <tests name="t" location="tests"/><override name="o" location="over"/><cluster name="gone" location="gone"/>
        </target></system>"#,
    );
    repo.publish()
        .reports("p.ecf:8:")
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
    let clusters = ["text_a", "text_b", "math", "common"]
        .map(|it| format!(r#"<cluster name="{it}" location="../{it}"/>"#));
    repo.library("library/p.ecf", &clusters.concat());
    repo.config("ecf_list: ['library/p.ecf#text*', {path: library/p.ecf, ignore: [common, text_a, text_b]}]")
        .publish()
        .quietly();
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
    let exports = "<description>\nexport:\n\tTHING = $ECF_CONFIG_PATH/ext/thing*\n\tENV = overridden\n\tJDK = os_env.jdk_home ()\n</description>";
    repo.library("used.ecf", exports);
    let clusters = ["$(OWN)", "${ENV}", "$CONF", "$THING", "$JDK/a", "$JDK/b"]
        .map(|it| format!(r#"<cluster name="c" location="{it}"/>"#));
    let target = r#"<variable name="OWN" value="own"/><library name="u" location="used.ecf"/>"#;
    repo.library("p.ecf", &(target.to_owned() + &clusters.concat()))
        .config("ecf_list: [p.ecf]\nvariables: {CONF: ./conf}");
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
        repo.library(
            &format!("{library}.ecf"),
            &format!(r#"<cluster name="c" location="{library}"/>"#),
        );
        repo.class(library, "class LIST end")
            .class(library, "class OWN end");
    }
    repo.class("far", "class ONLY_FAR end")
        .class("app", "class OWN end");
    repo.class("app", "note description: \"${OWN} ${LIST} ${ONLY_FAR} ${X_LIST} ${X_MINE} ${ALIAS}\" class APP end").application(
        "app.ecf",
        r#"<mapping old_name="ALIAS" new_name="LIST"/><library name="n" location="moved.ecf"/><cluster name="c" location="app"/>
        <library name="o" location="other.ecf" prefix="X_"><renaming old_name="OWN" new_name="MINE"/></library>"#,
    );
    repo.write("moved.ecf", r#"<redirection location="near.ecf"/>"#)
        .publish()
        .quietly();
    repo.page("app/app.html")
        .links("OWN", "own.html")
        .links("LIST", "../near/list.html")
        .links("ONLY_FAR", "../far/only_far.html")
        .links("X_LIST", "../other/list.html")
        .links("X_MINE", "../other/own.html")
        .links("ALIAS", "../near/list.html");
    repo.page("app.html")
        .says("Libraries used")
        .links("n", "near.html");
}

#[test]
fn with_libraries_follows_them_even_outside_the_root() {
    let repo = with_classes_at(&["app/a", "../vendor/src/b", "../vendor/tests/no"]);
    repo.application(
        "app.ecf",
        r#"<library name="v" location="../vendor/v.ecf"/><cluster name="c" location="app"/>"#,
    );
    repo.library(
        "../vendor/v.ecf",
        r#"<cluster name="c" location="src"/></target><target name="t"><tests name="t" location="tests"/>"#,
    );
    repo.run("publish app.ecf").exits(0);
    assert_eq!(class_pages(&repo), ["app/a"]);
    repo.run("publish app.ecf --with-libraries").exits(0);
    assert_eq!(class_pages(&repo), ["_external/v/src/b", "app/a"]);
}

#[test]
fn titles_and_categories() {
    let repo = with_classes_at(&["library/data_structure/a", "tool/b"]);
    repo.library(
        "library/p.ecf",
        r#"<cluster name="c" location="data_structure"/>"#,
    )
    .application("tool/t.ecf", "");
    repo.edit(
        "library/p.ecf",
        "<target",
        "<description>\n  description: \"Gobo style\"\n  license: \"MIT\"\n</description><target",
    );
    repo.edit(
        "tool/t.ecf",
        "<target",
        "<description>system: \"Gobo tool\"\nlicense: \"MIT\"</description><target",
    );
    repo.config("ecf_list: [tool/t.ecf, library/p.ecf]")
        .publish();
    repo.page("index.html")
        .says("Libraries Data Structure Gobo style library/p.ecf 1 Tools Gobo tool tool/t.ecf 0");
}

#[test]
fn an_installation_adds_to_eiffelstudios_classes() {
    let repo = Repo::of_classes(&["note description: \"${BRAND_NEW} ${GIVEN}\" class A end"]);
    repo.write("../ise/library/fresh/src/brand_new.e", "")
        .write("../ise/contrib/library/x/given.e", "");
    repo.config(
        "ise_library: https://example.org/%S/%S.html\nise_contrib: https://example.org/contrib/",
    );
    repo.run_with(&[("ISE_EIFFEL", "../ise")], "publish")
        .exits(0)
        .quietly();
    let page = repo.page("src/a.html");
    page.links("BRAND_NEW", "https://example.org/fresh/brand_new.html")
        .links("GIVEN", "https://example.org/contrib/library/x/given.e");
}
