//! `el_eiffel publish` with no config.

use crate::support::Repo;

#[test]
fn variants_fold_and_loose_classes_are_grouped_by_folder() {
    let repo = Repo::new();
    let cluster = r#"<cluster name="c" location="src" recursive="true"/>"#;
    for variant in ["x", "x-safe", "legacy"] {
        repo.library(&format!("library/x/{variant}.ecf"), cluster);
    }
    repo.write("library/x.ecf", r#"<redirection location="x/x.ecf"/>"#);
    repo.write("template.ecf", "<system name=${NAME}>");
    repo.class("library/x/src", "class X end");
    repo.class("old/games/deep", "class GAME end");
    repo.write("TOP.E", "class TOP end");
    for skipped in ["library/x/src/EIFGENs", ".git/hooks", "library/x/src/build"] {
        repo.class(skipped, "class SKIPPED end");
    }
    repo.write(".gitignore", "build/\n");

    repo.publish()
        .prints("3 projects, 3 classes")
        .reports("template.ecf:1:");
    repo.page("index.html")
        .links("x", "library/x/x.html")
        .links("Games", "old/games/index.html")
        .links("Repo", "top-folder.html");
    repo.page("top-folder.html").links("TOP", "TOP.api.html");
}

#[test]
fn the_readme_and_the_remote_name_the_site_without_credentials() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write(
        "Readme.md",
        "# Fine Things\n\n\
        All about [A](src/a.e). ![badge](https://example.org/b.svg)\n\n\
        ## Licence\n\n\
        Free.",
    );
    repo.write(
        ".git/config",
        "[remote \"origin\"]\n\turl = https://me:t0ken@github.com/me/things.git\n",
    );

    repo.publish();
    repo.page("index.html")
        .has_html("<title>Fine Things</title>")
        .links("A", "src/a.html")
        .links("Repository", "https://github.com/me/things")
        .says("All about A. badge Libraries lib lib.ecf 1 class Licence Free.");
    assert!(!repo.read("site/index.html").contains("<img"));
    for (path, bytes) in repo.tree("site") {
        assert!(!String::from_utf8_lossy(&bytes).contains("t0ken"), "{path}");
    }
}

#[test]
fn a_variable_that_means_the_root_is_resolved_and_others_are_reported_once() {
    let repo = Repo::new();
    for name in ["a", "b"] {
        let target = format!(
            r#"<library name="b" location="$ELSEWHERE/library/base/base.ecf"/>
            <cluster name="c" location="$MY_HOME\code\{name}"/>"#
        );
        repo.library(&format!("ecf/{name}.ecf"), &target);
        repo.class(&format!("code/{name}"), "class SAME end");
    }
    let run = repo
        .run("publish --strict")
        .exits(0)
        .prints("2 projects, 2 classes");
    assert_eq!(run.stderr.lines().count(), 1);
    run.reports("the variable `ELSEWHERE` is not set")
        .reports("under `variables` in the config");
    repo.page("ecf/a.html")
        .links("SAME", "../code/a/same.api.html");
}

#[test]
fn no_config_ignores_the_one_that_is_there() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.config("ecf_list: []").publish().prints("0 classes");
    repo.run("publish --no-config").exits(0).prints("1 class");
}
