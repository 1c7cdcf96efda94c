//! Configs in both formats, and their errors.

use crate::support::{Repo, differences};

/// A config for the sample, with its keys spelt as in Eiffel-View's later versions.
const UNDERSCORED: &str = r#"pyxis-doc:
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
    repo.write("doc-config/config.pyx", UNDERSCORED);
    let old_command = "-publish_repository -config doc-config/config.pyx -threads 2";
    repo.run_with(&environment, old_command)
        .exits(0)
        .reports("doc-config/config.pyx:13:5: warning: library/core.ecf has no cluster `gone`");
    repo.page("library/core.math.html")
        .says("Sums")
        .links("COINS", "core/math/money.api.html");
    repo.page("library/core/containers/bounded_pile.html")
        .says("Warning PILE.push");
    let without_listed_note = repo.read("site/library/core/containers/arrayed_pile.html");
    assert!(!without_listed_note.contains("<h2>Notes"));
    let site = repo.tree("site");

    let hyphenated = UNDERSCORED
        .replace("root_dir", "root-dir")
        .replace("output_dir", "output-dir")
        .replace("github_url", "github-url");
    repo.remove("site");
    repo.write("doc-config/config.pyx", hyphenated);
    repo.run_with(&environment, "publish").exits(0);
    assert_eq!(differences(&site, &repo.tree("site")), [""; 0]);

    repo.remove("site");
    repo.run("init elsewhere --from doc-config/config.pyx")
        .exits(0);
    repo.run_with(&environment, "publish elsewhere").exits(0);
    assert_eq!(differences(&site, &repo.tree("site")), [""; 0]);
}

#[test]
fn an_overridden_value_need_not_expand() {
    let repo = Repo::sample();
    repo.write("c.pyx", UNDERSCORED.replace("\"site\"", "\"$OUT\""));
    repo.run("publish c.pyx")
        .exits(2)
        .reports("c.pyx:5:29: error: `root_dir`: the variable `SHOP` is not set");
    repo.run("publish c.pyx --root . --output out").exits(0);
}

#[test]
fn github_branch_goes_into_the_links_to_source_files() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.config("github_url: github.com/example/lib").publish();
    repo.page("src/a.html")
        .has_html("\"https://github.com/example/lib/blob/HEAD/src/a.e\"");

    repo.config("github_url: github.com/example/lib\ngithub_branch: release/2.0")
        .publish();
    repo.page("src/a.html")
        .has_html("\"https://github.com/example/lib/blob/release/2.0/src/a.e\"");
}

#[test]
fn readme_overrides_the_default_that_ecf_list_sets() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write("README.md", "# Title\n\nWelcome aboard.");
    for (config, is_shown) in [
        ("", true),
        ("readme: false", false),
        ("ecf_list: [lib.ecf]", false),
        ("ecf_list: [lib.ecf]\nreadme: true", true),
    ] {
        repo.config(config).publish();
        let site_map = repo.page("index.html").text();
        assert_eq!(site_map.contains("Welcome aboard."), is_shown, "{config}");
    }
}

#[test]
fn max_usage_examples_count_limits_the_client_examples() {
    let repo = Repo::of_classes(&["class USED end"]);
    repo.application(
        "app.ecf",
        r#"<library name="lib" location="lib.ecf"/><cluster name="app" location="app"/>"#,
    );
    for number in 1..=25 {
        repo.class("app", &format!("class USER_{number} feature x: USED end"));
    }
    for (config, expected) in [
        ("", 20),
        ("max_usage_examples_count: 2", 2),
        ("max_useage_examples_count: 23", 23),
        ("max_usage_examples_count: 0", 0),
    ] {
        repo.config(config).publish();
        let examples = repo.page("src/used.html").text().matches("USER_").count();
        assert_eq!(examples, expected, "{config}");
    }
}

#[test]
fn the_library_keys_work_in_pyxis_and_in_the_converted_yaml() {
    let repo = Repo::new();
    repo.application("app.ecf", r#"<library name="lib" location="lib.ecf"/>"#);
    repo.library("lib.ecf", r#"<cluster name="src" location="src"/>"#);
    repo.class("src", "class A end");
    let pyxis = [
        "publish-repository:",
        "\twith-libraries = True",
        "\tlibrary-sites:",
        "\t\tsite:",
        "\t\t\troot = src; url = docs.example.org",
        "\tecf-list:",
        "\t\tecf:",
        "\t\t\t\"app.ecf\"",
    ];
    repo.write("c.pyx", pyxis.join("\n"));
    repo.run("publish c.pyx")
        .exits(0)
        .quietly()
        .prints("2 projects, 1 class");

    repo.run("init moved --from c.pyx").exits(0);
    let yaml = repo.read("moved/el_eiffel.yaml");
    assert!(
        yaml.contains("library_sites:\n- root: ../src\n  url: docs.example.org\n"),
        "{yaml}"
    );
    repo.run("publish moved")
        .exits(0)
        .quietly()
        .prints("2 projects, 1 class");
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
            "library_sites: [{root: ., url: 'javascript:x'}]",
            ":1:33: error: `library_sites` must start with http",
        ),
        ("library_sites: [{root: .}]", "missing field `url`"),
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
        repo.write("broken.ecf", "<system>\n<target></system>");
        let run = repo.config(yaml).run("publish").exits(2).reports(error);
        assert_eq!(run.stderr.lines().count(), 1, "{}", run.stderr);
        assert!(!repo.has("site"));
    }
}

#[test]
fn init_writes_a_config_that_works_and_replaces_nothing() {
    let repo = Repo::sample();
    repo.run("init").exits(0).prints("Wrote el_eiffel.yaml");
    repo.publish().quietly();
    repo.config("name: Mine");
    repo.run("init").exits(2).reports("exists");
    assert_eq!(repo.read("el_eiffel.yaml"), "name: Mine");
}

#[test]
fn the_example_pyxis_config_works() {
    let repo = Repo::new();
    repo.library("library/my_library.ecf", "");
    repo.write(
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
