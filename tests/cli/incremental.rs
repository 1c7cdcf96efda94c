//! A later run writes only the difference, and ends where a clean build would.

use std::time::SystemTime;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::{Repo, differences, without_state};

#[track_caller]
pub fn assert_equals_clean_build(repo: &Repo) {
    repo.run("publish --output ../clean").exits(0);
    assert_eq!(
        differences(&repo.tree("site"), &repo.tree("../clean")),
        [""; 0]
    );
    repo.remove("../clean");
}

fn rewritten_by(repo: &Repo, change: impl FnOnce()) -> Vec<String> {
    let before = without_state(repo.tree("site"));
    change();
    repo.publish();
    assert_equals_clean_build(repo);
    differences(&before, &without_state(repo.tree("site")))
}

fn modification_times(repo: &Repo) -> Vec<SystemTime> {
    let entries = walkdir::WalkDir::new(repo.path("site"))
        .sort_by_file_name()
        .into_iter();
    entries
        .map(|entry| entry.unwrap().metadata().unwrap().modified().unwrap())
        .collect()
}

#[test]
fn a_second_run_touches_nothing_and_repeats_its_warnings() {
    let repo = Repo::of_classes(&["note description: \"${GONE}\" class A end"]);
    let first = repo.publish();
    let times = modification_times(&repo);
    assert_eq!(
        repo.publish()
            .prints("0 files written")
            .reports("GONE")
            .stderr,
        first.stderr
    );
    assert_eq!(modification_times(&repo), times);
    repo.remove("site/.el_eiffel.cache")
        .publish()
        .prints("0 files written");
}

#[test]
fn threads_and_the_place_of_the_checkout_change_no_byte() {
    let (one, other) = (Repo::sample(), Repo::sample());
    one.config("guides: [guide]")
        .run("publish --threads 1")
        .exits(0);
    other
        .config("guides: [guide]")
        .run("publish --threads 4")
        .exits(0);
    assert_eq!(differences(&one.tree("site"), &other.tree("site")), [""; 0]);
}

#[test]
fn each_edit_rewrites_the_pages_that_show_it() {
    let repo = Repo::sample();
    repo.publish();
    let pile = "library/core/containers/pile.e";
    let in_body = rewritten_by(&repo, || {
        _ = repo.edit(
            pile,
            "Result := count = 0",
            "-- Plain.\nResult := count = 0",
        )
    });
    assert_eq!(in_body, ["library/core/containers/pile.html"]);

    let in_contract = rewritten_by(&repo, || _ = repo.edit(pile, "has_room:", "fits:"));
    assert!(
        in_contract.contains(&"library/text/receipt.api.html".to_owned()),
        "{in_contract:?}"
    );
    let in_name = rewritten_by(&repo, || {
        _ = repo.edit(pile, "\tis_empty: BOOLEAN", "\tis_bare: BOOLEAN")
    });
    assert!(
        in_name.contains(&"library/core/containers/arrayed_pile.html".to_owned()),
        "{in_name:?}"
    );
}

#[test]
fn a_new_version_rewrites_only_the_site_map() {
    let repo = Repo::sample();
    repo.run("publish --site-version 1").exits(0);
    let before = without_state(repo.tree("site"));
    repo.run("publish --site-version 2").exits(0);
    assert_eq!(
        differences(&before, &without_state(repo.tree("site"))),
        ["index.html", "version.txt"]
    );
}

#[test]
fn pages_of_deleted_sources_go_and_other_files_stay() {
    let repo = Repo::sample();
    repo.publish();
    repo.write("site/test/notes.txt", "mine")
        .remove("test")
        .publish();
    assert_eq!(
        repo.tree("site/test").into_keys().collect::<Vec<_>>(),
        ["notes.txt"]
    );
    assert!(!repo.has("site/test/source"));
}

#[test]
fn a_page_that_was_changed_or_deleted_is_restored() {
    let repo = Repo::sample();
    repo.publish();
    std::thread::sleep(std::time::Duration::from_millis(20));
    repo.edit("site/index.html", "<main>", "<MAIN>")
        .remove("site/theme/site.js")
        .publish()
        .prints("2 files written");
    assert_equals_clean_build(&repo);
}

#[test]
fn somebody_elses_file_stops_the_run_before_it_writes() {
    let repo = Repo::sample();
    repo.write("site/library/core.html", "<p>Written by hand</p>");
    repo.run("publish")
        .exits(2)
        .reports("site/library/core.html: error:");
    assert_eq!(repo.tree("site").len(), 1);
}

#[test]
fn a_mass_delete_needs_leave_and_a_dry_run_changes_nothing() {
    let repo = Repo::sample();
    repo.run("publish --dry-run")
        .exits(0)
        .prints("Would publish");
    assert!(!repo.has("site"));
    repo.publish();
    let before = repo.tree("site");
    repo.remove("library")
        .remove("test")
        .run("publish")
        .exits(2)
        .reports("--allow-mass-delete");
    repo.run("publish --allow-mass-delete --dry-run").exits(0);
    assert_eq!(repo.tree("site"), before);
    repo.run("publish --allow-mass-delete").exits(0);
    assert_equals_clean_build(&repo);
}

/// Which file, then each choice that shapes its class. A name of 5 or more deletes the file.
type Edit = (usize, usize, [usize; 8]);

fn apply(repo: &Repo, &(file, name, choices): &Edit) {
    let path = format!("src/file_{file}.e");
    if name >= 5 {
        repo.write(&path, "").remove(&path);
        return;
    }
    let [
        parent,
        linked,
        feature,
        comment,
        contract,
        supplier,
        export,
        covered,
    ] = choices;
    let (export, other) = (if export == 0 { "{NONE}" } else { "" }, feature % 2);
    let text = format!(
        "note description: \"${{C{linked}}}.f{other}\" testing: \"covers/{{C{covered}}}.f0\"
        class C{name} inherit C{parent} rename f{other} as g{other} end feature {export}
        f{} {} require p{contract}: f0 local x: C{supplier} do f1; g0; {{C{linked}}}.f0 end invariant i{contract}: f1 end",
        feature % 3,
        ["\n-- One.\n", "\n-- <Precursor>\n", "\n-- Two {C1}.f0.\n", "", ""][comment],
    );
    repo.write(&path, text);
}

proptest! {
    #![proptest_config(Config { cases: 6, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    /// After the first five, each edit changes one choice of one class, as real edits do.
    #[test]
    fn any_sequence_of_edits_ends_at_the_clean_site(
        start in prop::array::uniform5(prop::array::uniform8(0..5_usize)),
        edits in prop::collection::vec((0..5_usize, 0..9_usize, 0..6_usize), 10),
    ) {
        let repo = Repo::of_classes(&["class KEPT end"]);
        let mut classes: Vec<Edit> = start.into_iter().enumerate().map(|(file, choices)| (file, file, choices)).collect();
        classes.iter().for_each(|class| apply(&repo, class));
        repo.publish();
        for (file, choice, value) in edits {
            match classes[file].2.get_mut(choice) {
                Some(slot) => *slot = value % 5,
                None => classes[file].1 = value,
            }
            apply(&repo, &classes[file]);
            repo.publish();
            assert_equals_clean_build(&repo);
        }
    }
}
