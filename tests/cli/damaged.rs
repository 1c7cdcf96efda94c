//! Damaged inputs of every kind go through the whole pipeline without a panic.
//!
//! Each test also checks that some of its inputs were accepted. Refusing them all would avoid
//! every panic too, and show nothing about the later stages.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::Value;

use crate::evolicity::with_templates;
use crate::support::Repo;

#[path = "../../src/support/damaged_text.rs"]
mod damaged_text;

/// `count` damaged copies of `sample`. They are the same in every run.
///
/// Half of them are damaged in one place only, since a strict format seldom survives more.
fn damaged(sample: &'static str, count: usize) -> Vec<String> {
    let mut runner = TestRunner::new(damaged_text::config());
    let heavy = damaged_text::of(sample);
    let light = damaged_text::with_edits(sample, 1);
    let mut copies = Vec::new();
    for _ in 0..count / 2 {
        copies.push(heavy.new_tree(&mut runner).unwrap().current());
        copies.push(light.new_tree(&mut runner).unwrap().current());
    }
    copies
}

#[test]
fn classes_still_get_pages_with_their_exact_source() {
    let receipts = damaged(include_str!("../../sample/library/text/receipt.e"), 100);
    let piles = damaged(
        include_str!("../../sample/library/core/containers/pile.e"),
        100,
    );
    let texts = [receipts, piles].concat();
    let repo = Repo::sample();
    for (index, text) in texts.iter().enumerate() {
        repo.write(&format!("library/text/damaged_{index}.e"), text);
    }
    repo.publish();
    for (index, text) in texts.iter().enumerate() {
        let page = repo.page(&format!("library/text/damaged_{index}.html"));
        assert_eq!(&page.part("source").exact_text(), text);
    }
    repo.run("check --coverage")
        .prints("Checked 4 projects, 207 classes");

    let api: Value = serde_json::from_str(&repo.run("api").exits(0).stdout).unwrap();
    let classes = api["classes"].as_array().unwrap().iter();
    let understood = classes.filter(|class| is_damaged_with_features(class));
    let understood = understood.count();
    assert!(
        understood > texts.len() / 2,
        "only {understood} have features"
    );
}

/// `class` is an entry of what `api` prints.
fn is_damaged_with_features(class: &Value) -> bool {
    let is_damaged = class["path"].as_str().unwrap().contains("damaged_");
    is_damaged && !class["features"].as_array().unwrap().is_empty()
}

/// Publishes the sample with damaged copies of `ecf` in it, which must not harm the other projects.
/// Some copies must become projects, and some must be skipped with a warning.
#[track_caller]
fn assert_projects_or_warnings(extension: &str, ecf: &'static str, cluster_folder: &str) {
    const COPIES: usize = 200;
    let repo = Repo::sample();
    for (index, text) in damaged(ecf, COPIES).iter().enumerate() {
        repo.write(&format!("copy_{index}/damaged.{extension}"), text);
        // An ECF with no class of its own would get no page.
        let folder = format!("copy_{index}/{cluster_folder}");
        repo.class(&folder, &format!("class C{index} end"));
    }
    let run = repo.publish();
    repo.page("library/core.html").says("ARRAYED_PILE");
    repo.page("library/receipts.html").says("RECEIPT");

    let mut published = 0;
    let mut skipped = 0;
    for index in 0..COPIES {
        if repo.has(&format!("site/copy_{index}/damaged.html")) {
            published += 1;
        } else if run
            .stderr
            .contains(&format!("copy_{index}/damaged.{extension}"))
        {
            skipped += 1;
        }
    }
    assert!(published > 0, "no damaged .{extension} became a project");
    assert!(skipped > 0, "no damaged .{extension} was skipped");
}

#[test]
fn discovered_xml_ecfs_are_projects_or_warnings() {
    let ecf = include_str!("../../sample/library/core.ecf");
    assert_projects_or_warnings("ecf", ecf, "core/math");
}

#[test]
fn discovered_pyxis_ecfs_are_projects_or_warnings() {
    let ecf = include_str!("../../sample/library/receipts.pecf");
    assert_projects_or_warnings("pecf", ecf, "text");
}

/// Publishes `input` with `sample` in `file`, which must work, and then with damaged copies of it.
/// Each of those must work or be refused with an error, and both must happen.
#[track_caller]
fn assert_works_or_is_refused(repo: &Repo, input: &str, file: &str, sample: &'static str) {
    let command = format!("publish {input} --dry-run --no-sync --root . --output site");
    repo.write(file, sample).run(&command).exits(0);

    let mut accepted = 0;
    let mut refused = 0;
    for text in damaged(sample, 80) {
        let run = repo.write(file, &text).run(&command);
        match run.code {
            Some(0) if run.stdout.contains("Would publish") => accepted += 1,
            Some(2) if run.stderr.contains("error: ") => refused += 1,
            _ => panic!("{file} gave {run:?} with this text:\n{text}"),
        }
    }
    assert!(accepted > 0, "every damaged {file} was refused");
    assert!(refused > 0, "no damaged {file} was refused");
}

#[test]
fn templates_work_or_are_refused() {
    const TEMPLATE: &str = r#"#if not ($name = "é" or $note_fields.count > 1) then
${name}.x {
#else
#across $note_fields as $f loop $f.item.title #end
#end
#foreach $a, $b in $client_examples loop
$a.name
#end
#include ("icon")
#evaluate ("map.evol", $current)
"#;
    let repo = with_templates(["", "", ""]);
    assert_works_or_is_refused(&repo, ".", "t/class.evol", TEMPLATE);
}

#[test]
fn yaml_configs_work_or_are_refused() {
    const CONFIG: &str = "name: The sample, as a site
ecf_list:
  - {path: library/core.ecf, ignore: [math]}
  - &a 'test/test.ecf#tests'
  - *a
";
    assert_works_or_is_refused(&Repo::sample(), "site.yaml", "site.yaml", CONFIG);
}

#[test]
fn pyxis_configs_work_or_are_refused() {
    const CONFIG: &str = include_str!("../../config/config.pyx");
    let repo = Repo::sample();
    repo.library(
        "library/my_library.ecf",
        r#"<cluster name="core" location="core" recursive="true"/>"#,
    );
    assert_works_or_is_refused(&repo, "config/site.pyx", "config/site.pyx", CONFIG);
}
