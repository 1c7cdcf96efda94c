//! Configs in both formats, and their errors.

use crate::support::{Repo, differences};

const LATE: &str = r#"pyxis-doc:
	version = 1.0; encoding = "UTF-8"

publish-repository:
	name = "Shop"; root_dir = "$SHOP"; output_dir = "site"
	github_url = "https://github.com/example/shop"; max_useage_examples_count = 1
	include-notes:
		note:
			"warning"
	ecf-list:
		ecf:
			"library/core.ecf#containers"
			"library/core.ecf#gone"
			"library/receipts.pecf"
		ecf:
			cluster = math
			"library/core.ecf"
			description:
				"""
					Sums

					See ${COINS}.
				"""
			alias-map:
				old_name = MONEY; new_name = COINS
"#;

#[test]
fn both_pyxis_spellings_and_the_converted_yaml_build_the_same_site() {
    let repo = Repo::sample();
    let environment = [("SHOP", repo.root.to_str().unwrap())];
    repo.write("doc-config/config.pyx", LATE);
    let run = repo
        .run_with(
            &environment,
            "-publish_repository -config doc-config/config.pyx -threads 2",
        )
        .exits(0);
    run.reports("doc-config/config.pyx:13:5: warning: library/core.ecf has no cluster `gone`");
    repo.page("library/core.math.html")
        .says("Sums")
        .links("COINS", "core/math/money.html");
    repo.page("library/core/containers/bounded_pile.html")
        .says("Warning PILE.push");
    assert!(
        !repo
            .page("library/core/containers/arrayed_pile.html")
            .0
            .contains("<h2>Notes")
    );
    let site = repo.tree("site");

    let early = ["root_dir", "output_dir", "github_url"]
        .iter()
        .fold(LATE.to_owned(), |it, key| {
            it.replace(key, &key.replace('_', "-"))
        });
    repo.remove("site")
        .write("doc-config/config.pyx", early)
        .run_with(&environment, "publish")
        .exits(0);
    assert_eq!(differences(&site, &repo.tree("site")), [""; 0]);

    repo.remove("site")
        .run("init elsewhere --from doc-config/config.pyx")
        .exits(0);
    repo.run_with(&environment, "publish elsewhere").exits(0);
    assert_eq!(differences(&site, &repo.tree("site")), [""; 0]);
}

#[test]
fn an_overridden_value_need_not_expand() {
    let repo = Repo::sample();
    repo.write("c.pyx", LATE.replace("\"site\"", "\"$OUT\""));
    repo.run("publish c.pyx")
        .exits(2)
        .reports("c.pyx:5:29: error: `root_dir`: the variable `SHOP` is not set");
    repo.run("publish c.pyx --root . --output out").exits(0);
}

#[test]
fn a_broken_config_gets_one_clear_error_and_nothing_is_written() {
    for (yaml, error) in [
        (
            "name: A\necf_lst: []",
            ":2:1: error: unknown key `ecf_lst`; did you mean `ecf_list`?",
        ),
        (
            "ecf_list:\n  - {path: a.ecf, ignor: []}",
            ":2:19: error: unknown key `ignor`; did you mean `ignore`?",
        ),
        (
            "ftp_site: {uri: x}",
            "unknown key `uri`; did you mean `url`?",
        ),
        (
            "name: A\necf_list:\n  - lib.ecf\n  - none.ecf",
            "el_eiffel.yaml:4:5: error: ",
        ),
        ("guides: [nowhere]", ":1:10: error: `guides`: cannot open"),
        ("guides: [..]", "is outside the root"),
        (
            "guides:\n\t- a",
            ":2:1: error: this line is indented with a tab",
        ),
        ("github_url: 'javascript:alert(1)'", "must start with http"),
        ("theme: {accent: 'red}'}", "must be a CSS colour"),
        (
            "test_mode: perhaps",
            ":1:12: error: test_mode: invalid type",
        ),
        ("ecf_list: [broken.ecf]", "broken.ecf:2:"),
    ] {
        let repo = Repo::of_classes(&["class A end"]);
        let run = repo
            .write("broken.ecf", "<system>\n<target></system>")
            .config(yaml)
            .run("publish")
            .exits(2)
            .reports(error);
        assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
        assert!(!repo.has("site"));
    }
}

#[test]
fn the_starter_configs_work_and_init_replaces_nothing() {
    let repo = Repo::sample();
    repo.run("init").exits(0).prints("Wrote el_eiffel.yaml");
    repo.publish().quietly();
    repo.config("name: Mine")
        .run("init")
        .exits(2)
        .reports("exists");
    assert_eq!(repo.read("el_eiffel.yaml"), "name: Mine");

    let repo = Repo::new();
    repo.library("library/my_library.ecf", "").write(
        "doc-config/config.pyx",
        include_str!("../../config/config.pyx"),
    );
    repo.publish().quietly().prints("1 project");
}

#[test]
fn bad_usage_exits_2() {
    let repo = Repo::new();
    for line in [
        "",
        "publish --threads 0",
        "-publish_repository -config",
        "publish nowhere",
        "publish",
        "frobnicate",
    ] {
        assert!(!repo.run(line).exits(2).stderr.is_empty(), "{line}");
    }
    assert_eq!(repo.tree(".").len(), 0);
}
