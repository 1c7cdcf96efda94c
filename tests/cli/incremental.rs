//! A later run renders and writes only the difference, and ends where a clean build would.

use std::collections::BTreeMap;
use std::time::{Duration, SystemTime};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use walkdir::WalkDir;

use crate::support::{Repo, Run, differences, without_state};

const PILE: &str = "library/core/containers/pile.e";
const FILES_RENDERED: &str = "files rendered";

/// Asserts that `site/` is what a build into an empty folder gives, state files included.
#[track_caller]
pub fn assert_equals_clean_build(repo: &Repo) {
    repo.run("publish --output ../clean").exits(0);
    let differing = differences(&repo.tree("site"), &repo.tree("../clean"));
    assert!(
        differing.is_empty(),
        "a clean build differs in {differing:?}"
    );
    repo.remove("../clean");
}

/// A number that a run with `--verbose` gives.
#[track_caller]
fn count_of(run: &Run, label: &str) -> usize {
    let mut lines = run.stderr.lines();
    match lines.find_map(|line| line.strip_prefix(label)?.strip_prefix(": ")) {
        Some(count) => count.parse().unwrap(),
        None => panic!("no count in:\n{}", run.stderr),
    }
}

/// The hash of the data of each file of the site, as the cache has it. A file without one is
/// rendered in every run that finds a change, and a damaged cache has none.
fn fingerprints(repo: &Repo) -> BTreeMap<String, Option<u64>> {
    let cache = std::fs::read(repo.path("site/.el_eiffel.cache")).unwrap();
    let first_line = cache.split(|&byte| byte == b'\n').next().unwrap();
    let cache: serde_json::Value = serde_json::from_slice(first_line).unwrap_or_default();
    let paths = without_state(repo.tree("site")).into_keys().enumerate();
    let with_hashes = paths.map(|(index, path)| (path, cache["fingerprints"][index].as_u64()));
    with_hashes.collect()
}

/// The work that a run did on an existing site.
struct Rebuild {
    classes_described: usize,
    rendered: Vec<String>,
    /// Those of `rendered` that are pages of classes, by their file names.
    class_pages: Vec<String>,
    /// The files that are new, different or gone.
    changed: Vec<String>,
}

impl Rebuild {
    #[track_caller]
    fn assert_changed(&self, path: &str) {
        let changed = &self.changed;
        assert!(changed.contains(&path.to_owned()), "{changed:?}");
    }
}

/// Publishes again, and checks the result against a clean build.
#[track_caller]
fn rebuild(repo: &Repo) -> Rebuild {
    let before = without_state(repo.tree("site"));
    let old_fingerprints = fingerprints(repo);
    let run = repo.run("publish --verbose").exits(0);
    assert_equals_clean_build(repo);

    let mut stale = fingerprints(repo);
    stale.retain(|path, new| new.is_none() || old_fingerprints.get(path) != Some(new));
    let rendered: Vec<String> = stale.into_keys().collect();
    assert_eq!(
        count_of(&run, FILES_RENDERED),
        rendered.len(),
        "{rendered:?}"
    );
    let is_of_class = |path: &&String| {
        let (stem, _) = path.split_once('.').unwrap();
        path.ends_with(".html") && repo.has(&format!("{stem}.e"))
    };
    let file_name = |path: &String| path.rsplit('/').next().unwrap().to_owned();
    Rebuild {
        classes_described: count_of(&run, "classes described"),
        class_pages: rendered.iter().filter(is_of_class).map(file_name).collect(),
        rendered,
        changed: differences(&before, &without_state(repo.tree("site"))),
    }
}

fn published_sample() -> Repo {
    let repo = Repo::sample();
    repo.publish();
    repo
}

/// Of each file and folder in the site.
fn modification_times(repo: &Repo) -> Vec<SystemTime> {
    let mut times = Vec::new();
    for entry in WalkDir::new(repo.path("site")).sort_by_file_name() {
        times.push(entry.unwrap().metadata().unwrap().modified().unwrap());
    }
    times
}

#[test]
fn a_second_run_touches_nothing_and_repeats_its_warnings() {
    let repo = Repo::of_classes(&["note description: \"${GONE}\" class A end"]);
    let first = repo.publish().reports("GONE");
    let times = modification_times(&repo);
    let second = repo.publish().prints(": 0 files written");
    assert_eq!(second.stderr, first.stderr);
    assert_eq!(modification_times(&repo), times);
}

#[test]
fn unchanged_inputs_are_neither_parsed_nor_rendered() {
    let repo = Repo::sample();
    let first = repo.run("publish --verbose").reports("stage model");
    let site_files = without_state(repo.tree("site")).len();
    assert_eq!(count_of(&first, FILES_RENDERED), site_files);

    let second = repo.run("publish --verbose").exits(0);
    assert_eq!(count_of(&second, FILES_RENDERED), 0);
    assert!(!second.stderr.contains("stage model"), "{}", second.stderr);
}

#[test]
fn without_the_cache_every_file_is_rendered_and_none_is_written() {
    let repo = published_sample();
    repo.remove("site/.el_eiffel.cache");
    let run = repo.run("publish --verbose").prints(": 0 files written");
    let site_files = without_state(repo.tree("site")).len();
    assert_eq!(count_of(&run, FILES_RENDERED), site_files);
}

#[test]
fn threads_and_the_place_of_the_checkout_change_no_byte() {
    let site_made_by = |command: &str| {
        let repo = Repo::sample();
        repo.config("guides: [guide]").run(command).exits(0);
        repo.tree("site")
    };
    let differing = differences(
        &site_made_by("publish --threads 1"),
        &site_made_by("publish --threads 4"),
    );
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn an_edit_in_a_class_without_heirs_renders_only_the_files_that_draw_on_it() {
    let repo = published_sample();
    repo.edit(
        "library/core/math/money.e",
        "\t\tdo\n",
        "\t\tdo\n-- Plain.\n",
    );
    let rebuild = rebuild(&repo);
    assert_eq!(rebuild.changed, ["library/core/math/money.html"]);
    assert_eq!(rebuild.class_pages, ["money.api.html", "money.html"]);
}

#[test]
fn an_edit_in_a_body_rewrites_only_the_source_page() {
    let repo = published_sample();
    repo.edit(
        PILE,
        "Result := count = 0",
        "-- Plain.\nResult := count = 0",
    );
    let rebuild = rebuild(&repo);
    assert_eq!(rebuild.changed, ["library/core/containers/pile.html"]);
    assert_eq!(rebuild.class_pages, ["pile.api.html", "pile.html"]);
}

#[test]
fn an_edit_in_a_contract_reaches_the_descendants() {
    let repo = published_sample();
    repo.edit(PILE, "has_room:", "fits:");
    rebuild(&repo).assert_changed("library/text/receipt.api.html");
}

#[test]
fn a_renamed_feature_reaches_the_classes_that_call_it() {
    let repo = published_sample();
    repo.edit(PILE, "\tis_empty: BOOLEAN", "\tis_bare: BOOLEAN");
    rebuild(&repo).assert_changed("library/core/containers/arrayed_pile.html");
}

const PAGES_OF_LEAF: [&str; 3] = ["leaf.api.html", "leaf.calls.html", "leaf.html"];

/// A chain of 30 ancestors above `LEAF`, which calls 30 suppliers and has 30 clients, and 30 guides.
fn well_connected_leaf() -> Repo {
    let repo = Repo::of_classes(&["class ANCESTOR_30 feature f do end end"]);
    let mut calls = String::new();
    for number in 0..30 {
        let parent = format!("ANCESTOR_{}", number + 1);
        let redefines = "redefine f end feature f do end end";
        repo.class(
            "src/above",
            &format!("class ANCESTOR_{number} inherit {parent} {redefines}"),
        );
        repo.class(
            "src/used",
            &format!("class SUPPLIER_{number} feature help do end end"),
        );
        repo.class(
            "src/users",
            &format!("class CLIENT_{number} feature use (it: LEAF) do it.g end end"),
        );
        calls += &format!("{{SUPPLIER_{number}}}.help\n");
        repo.write(
            &format!("docs/guide_{number}.md"),
            format!("# Guide {number}\n\nOf `CLIENT_{number}`.\n"),
        );
    }
    repo.class(
        "src/leaf",
        &format!("class LEAF inherit ANCESTOR_0 feature\ng do\n{calls} end end"),
    );
    repo.publish();
    repo
}

#[test]
fn a_new_feature_renders_no_page_of_an_ancestor_a_supplier_or_a_client() {
    let repo = well_connected_leaf();
    repo.edit("src/leaf/leaf.e", "feature\n", "feature\nadded do end\n");
    assert_eq!(rebuild(&repo).class_pages, PAGES_OF_LEAF);
}

#[test]
fn a_new_class_renders_no_page_of_another_class() {
    let repo = well_connected_leaf();
    repo.class("src/a_first", "class FIRST end");
    assert_eq!(rebuild(&repo).class_pages, ["first.api.html", "first.html"]);
}

/// `top` uses `middle` and `bottom`, and each of `others` uses `top`.
fn chain_of_libraries(others: usize) -> Repo {
    let repo = Repo::new();
    let add = |name: &str, used: &[&str]| write_library(&repo, name, used);
    add("bottom", &[]);
    add("middle", &[]);
    add("top", &["middle", "bottom"]);
    for number in 0..others {
        add(&format!("other_{number}"), &["top"]);
    }
    repo.publish();
    repo
}

fn write_library(repo: &Repo, name: &str, used: &[&str]) {
    let mut target = String::from(r#"<cluster name="src" location="src"/>"#);
    for library in used {
        target += &format!(r#"<library name="{library}" location="../{library}/{library}.ecf"/>"#);
    }
    repo.library(&format!("{name}/{name}.ecf"), &target);
    let class = format!("class {} end", name.to_uppercase());
    repo.class(&format!("{name}/src"), &class);
}

#[test]
fn a_new_class_renders_no_page_of_another_project() {
    let rendered_among = |others| {
        let repo = chain_of_libraries(others);
        repo.class("top/src", "class NEW end");
        rebuild(&repo).rendered
    };
    assert_eq!(rendered_among(8), rendered_among(3));
}

#[test]
fn a_project_page_follows_the_libraries_of_its_libraries() {
    let repo = chain_of_libraries(1);
    write_library(&repo, "middle", &["bottom"]);
    rebuild(&repo).assert_changed("top/top.html");
}

#[test]
fn an_edit_in_a_guide_renders_no_page_of_a_class() {
    let repo = well_connected_leaf();
    repo.edit("docs/guide_7.md", "Of ", "All about ");
    let rebuild = rebuild(&repo);
    rebuild.assert_changed("docs/guide_7.html");
    assert_eq!(rebuild.class_pages, [""; 0]);
}

#[test]
fn a_page_keeps_its_bytes_when_another_class_gains_a_call() {
    let repo = Repo::of_classes(&[
        "class LAMP feature light do end end",
        "class PORCH feature enter (lamp: LAMP) do end end",
    ]);
    for number in 0..300 {
        repo.class("src", &format!("class ROOM_{number} end"));
    }
    repo.publish();
    assert!(repo.has("site/theme/uses-1.js"), "there are several shards");
    repo.edit("src/porch.e", ") do", ") do lamp.light");
    let rebuild = rebuild(&repo);
    repo.loaded("src/lamp")
        .callers("light")
        .reads("PORCH.enter");
    assert_eq!(rebuild.class_pages, ["porch.html"]);
    let (shards, others): (Vec<_>, Vec<_>) = rebuild
        .changed
        .iter()
        .partition(|it| it.starts_with("theme/uses-"));
    assert_eq!(shards.len(), 1, "{shards:?}");
    // The front page has the size of the sources, and search ranks by callers.
    assert_eq!(others, ["index.html", "search/names.js", "src/porch.html"]);
}

#[test]
fn a_new_result_type_moves_a_caller_whose_text_is_as_it_was() {
    let repo = Repo::of_classes(&[
        "class OLD_KIND feature run do end end",
        "class NEW_KIND feature run do end end",
        "class MAKER feature made: OLD_KIND end",
        "class USER feature use (maker: MAKER) do maker.made.run end end",
    ]);
    repo.publish();
    repo.loaded("src/old_kind").callers("run").reads("USER.use");
    repo.edit("src/maker.e", "OLD_KIND", "NEW_KIND");
    rebuild(&repo);
    repo.loaded("src/old_kind").callers("run").reads("");
    repo.loaded("src/new_kind").callers("run").reads("USER.use");
}

#[test]
fn links_follow_a_page_whose_path_is_taken_from_it() {
    let repo = Repo::of_classes(&["class TARGET end", "class USER feature it: TARGET end"]);
    repo.write("files/other.txt", "Text.")
        .config("static_dir: files")
        .publish();
    repo.page("src/user.html").links("TARGET", "target.html");
    repo.write("files/src/target.html", "<p>The user's own.</p>");
    rebuild(&repo).assert_changed("src/user.html");
}

#[test]
fn a_look_up_that_failed_is_tried_again() {
    let repo = Repo::of_classes(&[
        "note description: \"${LATE} and [./src/apart/late.html it]\" class PROSE end",
        "class CODE feature f (it: LATE) do it.g end end",
        "class HEIR inherit LATE end",
    ]);
    repo.publish();
    repo.class("src/apart", "class LATE feature g do end end");
    let rebuild = rebuild(&repo);
    for page in ["src/prose.html", "src/code.html", "src/heir.api.html"] {
        rebuild.assert_changed(page);
    }
}

#[test]
fn a_link_to_a_formal_generic_of_another_class_depends_only_on_that_fact() {
    let repo = well_connected_leaf();
    let note = "note description: \"A ${LEAF [ELEMENT]}.\" class NOTED end";
    repo.write("src/noted/noted.e", note);
    repo.write("src/z/holder.e", "class HOLDER [ELEMENT] end");
    rebuild(&repo);
    repo.edit("src/leaf/leaf.e", "feature\n", "feature\nadded do end\n");
    assert_eq!(rebuild(&repo).class_pages, PAGES_OF_LEAF);

    repo.edit("src/z/holder.e", "ELEMENT", "G");
    rebuild(&repo);
    repo.run("check").exits(1);
}

#[test]
fn a_damaged_cache_only_costs_time() {
    let repo = published_sample();
    let damage = |byte_of: fn(&mut [u8]) -> Option<&mut u8>| {
        let mut cache = std::fs::read(repo.path("site/.el_eiffel.cache")).unwrap();
        *byte_of(&mut cache).unwrap() ^= 1;
        repo.write("site/.el_eiffel.cache", cache);
    };
    damage(<[u8]>::first_mut);
    let site_files = without_state(repo.tree("site")).len();
    assert_eq!(rebuild(&repo).rendered.len(), site_files);

    // The summaries of the classes come last, and only a run that finds a change reads them.
    damage(<[u8]>::last_mut);
    repo.edit(PILE, "has_room:", "fits:");
    rebuild(&repo).assert_changed("library/text/receipt.api.html");
}

#[test]
fn only_the_classes_that_an_edit_can_reach_are_described_again() {
    let repo = Repo::of_classes(&[
        "class A feature size: INTEGER do Result := 1 end end",
        "class HEIR inherit A end",
        "class CLIENT feature a: A end",
        "class FAR feature client: CLIENT; run do print (client.a.size) end end",
        "class STRANGER end",
    ]);
    repo.publish();
    // A body reaches only the class and its heir, whose documents are made from that of ANY.
    repo.edit("src/a.e", ":= 1", ":= 2");
    assert_eq!(rebuild(&repo).classes_described, 3);
    // A declaration also reaches a class that does not name A.
    repo.edit("src/a.e", "size", "count");
    rebuild(&repo).assert_changed("src/far.html");
}

#[test]
fn a_link_on_an_indented_line_of_an_obsolete_message_follows_its_target() {
    let message = "obsolete \"[\n\tUse this:\n\n\t\t\t{Z}.zz\n]\"";
    let repo = Repo::of_classes(&[
        &format!("class A {message} end"),
        &format!("class B feature old_one {message} do end end"),
        "class Z feature zz do end end",
    ]);
    repo.publish();
    repo.edit("src/z.e", "zz", "yy");
    let second = rebuild(&repo);
    second.assert_changed("src/a.api.html");
    second.assert_changed("src/b.api.html");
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
    let repo = published_sample();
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
    let repo = published_sample();
    // The edit must be newer than the manifest, by a clock that ticks every few milliseconds.
    std::thread::sleep(Duration::from_millis(20));
    repo.edit("site/index.html", "<main>", "<MAIN>")
        .remove("site/theme/site.js");
    let run = repo.run("publish --verbose").exits(0);
    let mut rendered = fingerprints(&repo);
    rendered.retain(|path, hash| {
        hash.is_none() || ["index.html", "theme/site.js"].contains(&path.as_str())
    });
    assert_eq!(count_of(&run, FILES_RENDERED), rendered.len());
    run.prints(": 2 files written");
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
    repo.class("library/text", "class ONE end");
    repo.class("library/text", "class TWO end");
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

/// The generated repository has this many files, and as many class names and values of a choice.
const FILES: usize = 5;
const COMMENTS: [&str; FILES] = [
    "\n-- One.\n",
    "\n-- <Precursor>\n",
    "\n-- Two {C1}.f0.\n",
    "",
    "",
];

/// The choices that shape a generated class. Each is a number below [`FILES`].
type Choices = [usize; 8];

/// A file of the generated repository.
struct ClassFile {
    path: String,
    /// The number in its class's name, which another file may have too. `None` for a deleted file.
    name: Option<usize>,
    choices: Choices,
}

/// Changes one thing in one file, as real edits do.
#[derive(Clone, Debug)]
enum Edit {
    Choose { choice: usize, value: usize },
    Rename(usize),
    Delete,
}

impl ClassFile {
    fn apply(&mut self, edit: Edit) {
        match edit {
            Edit::Choose { choice, value } => self.choices[choice] = value,
            Edit::Rename(name) => self.name = Some(name),
            Edit::Delete => self.name = None,
        }
    }

    /// Writes the file, or deletes it.
    fn save(&self, repo: &Repo) {
        if let Some(name) = self.name {
            repo.write(&self.path, class_text(name, self.choices));
        } else if repo.has(&self.path) {
            repo.remove(&self.path);
        }
    }
}

/// A class that depends on others in each way that a page can show.
fn class_text(name: usize, choices: Choices) -> String {
    let [
        parent,
        linked,
        feature,
        comment,
        tag,
        supplier,
        export,
        covered,
    ] = choices;
    let clients = if export == 0 { "{NONE}" } else { "" };
    let comment = COMMENTS[comment];
    // Few feature names, so that classes often redeclare and rename each other's features.
    let declared = feature % 3;
    let renamed = feature % 2;
    format!(
        r#"note description: "${{C{linked}}}.f{renamed}" testing: "covers/{{C{covered}}}.f0"
        class C{name} inherit C{parent} rename f{renamed} as g{renamed} end
        feature {clients}
            f{declared} {comment} require p{tag}: f0
                local x: C{supplier} do f1; g0; {{C{linked}}}.f0 end
        invariant i{tag}: f1 end"#
    )
}

fn any_edit() -> impl Strategy<Value = Edit> {
    let choose = (0..Choices::default().len(), 0..FILES)
        .prop_map(|(choice, value)| Edit::Choose { choice, value });
    prop_oneof![
        16 => choose,
        2 => (0..FILES).prop_map(Edit::Rename),
        1 => Just(Edit::Delete),
    ]
}

/// Seeded, so that a failure repeats on every machine.
fn few_seeded_cases() -> Config {
    Config {
        cases: 6,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

proptest! {
    #![proptest_config(few_seeded_cases())]

    #[test]
    fn any_sequence_of_edits_ends_at_the_clean_site(
        first_choices in prop::collection::vec(prop::array::uniform8(0..FILES), FILES),
        edits in prop::collection::vec((0..FILES, any_edit()), 10),
    ) {
        let repo = Repo::of_classes(&["class KEPT end"]);
        let mut files = Vec::new();
        for (index, choices) in first_choices.into_iter().enumerate() {
            let path = format!("src/file_{index}.e");
            let file = ClassFile { path, name: Some(index), choices };
            file.save(&repo);
            files.push(file);
        }
        repo.publish();
        for (index, edit) in edits {
            files[index].apply(edit);
            files[index].save(&repo);
            repo.publish();
            assert_equals_clean_build(&repo);
        }
    }
}
