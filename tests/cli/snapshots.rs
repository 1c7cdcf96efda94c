//! Each kind of page of the sample, and its Markdown and JSON, as they stand. CONTRIBUTING.md says how to update them.

use insta::assert_snapshot;

use crate::support::Repo;

fn published_sample() -> Repo {
    let repo = Repo::sample();
    repo.config("name: Sample\nguides: [guide]\ninclude_notes: [notes]\n");
    repo.publish().quietly();
    repo
}

/// Only `<main>` is pinned, so that a change to the frame of the theme leaves the snapshots alone.
fn main_of(repo: &Repo, path: &str) -> String {
    let page = repo.page(path).0;
    let (_, rest) = page.split_once("<main>").unwrap();
    let (main, _) = rest.split_once("</main>").unwrap();
    main.to_owned()
}

#[test]
fn pages() {
    let repo = published_sample();
    for (name, path) in [
        ("site_map", "index.html"),
        ("class_index", "all-classes.html"),
        ("project", "library/core.html"),
        ("source", "library/core/containers/bounded_pile.html"),
        ("source_of_a_test", "test/source/pile_tests.html"),
        ("contract", "library/text/receipt.api.html"),
        (
            "contract_of_an_heir",
            "library/core/containers/bounded_pile.api.html",
        ),
        (
            "contract_of_a_deferred_class",
            "library/core/containers/pile.api.html",
        ),
        ("markdown_guide", "guide/index.html"),
        ("wiki_guide", "guide/refunds.html"),
    ] {
        assert_snapshot!(name, main_of(&repo, path));
    }
}

#[test]
fn what_pages_load() {
    let repo = published_sample();
    let mut lines = Vec::new();
    for stem in [
        "library/core/containers/pile",
        "library/core/containers/bounded_pile",
        "library/text/receipt",
    ] {
        let class = repo.loaded(stem);
        let mut lists = vec![
            (format!("{stem}, neighbours"), class.neighbours()),
            (format!("{stem}, clients"), repo.clients(stem)),
            (format!("{stem}, tests"), class.class_tests()),
        ];
        for name in class.used_features() {
            lists.extend([
                (format!("  {name}, heirs"), class.redeclarations(name)),
                (format!("  {name}, callers"), class.callers(name)),
                (format!("  {name}, examples"), class.examples(name)),
                (format!("  {name}, tests"), class.tests(name)),
            ]);
        }
        lists.retain(|(_, list)| !list.0.is_empty());
        lines.extend(
            lists
                .iter()
                .map(|(title, list)| format!("{title}: {}", list.text())),
        );
    }
    assert_snapshot!("loaded", lines.join("\n"));
}

#[test]
fn markdown() {
    let repo = published_sample();
    assert_snapshot!("contents", repo.read("site/Contents.md"));
    assert_snapshot!("llms", repo.read("site/llms.txt"));
    assert_snapshot!("core_contracts", repo.read("site/library/core.api.md"));
    assert_snapshot!(
        "receipts_contracts",
        repo.read("site/library/receipts.api.md")
    );
}

#[test]
fn json() {
    let api = Repo::sample().run("api").exits(0).stdout;
    let feature_to_a_line = api.replace("{\"name\"", "\n{\"name\"");
    // Every class has the same thirty features from `ANY`. The last of a class's lines ends it.
    let is_shown = |line: &&str| !line.contains(r#""written_in":"ANY""#) || !line.ends_with("\"},");
    let shown: Vec<&str> = feature_to_a_line.lines().filter(is_shown).collect();
    assert_snapshot!("api", shown.join("\n"));
}

#[test]
fn json_with_contracts() {
    let api = Repo::sample().run("api --contracts").exits(0).stdout;
    let name = r#"{"name":"BOUNDED_PILE","path""#;
    let class = api.lines().find(|line| line.starts_with(name)).unwrap();
    let feature_to_a_line = class.replace("{\"name\"", "\n{\"name\"");
    let is_shown = |line: &&str| !line.contains(r#""written_in":"ANY""#) || !line.ends_with("},");
    let shown: Vec<&str> = feature_to_a_line.lines().filter(is_shown).collect();
    assert_snapshot!("api_with_contracts", shown.join("\n"));
}
