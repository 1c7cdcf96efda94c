//! What a site knows of the libraries that it does not publish, and what it says where it knows
//! less.

use serde_json::{Value, json};

use crate::support::Repo;

const SOURCES: &str = r#"<cluster name="src" location="src"/>"#;
const BASE: &str = r#"<library name="base" location="$ISE_LIBRARY\library\base\base.ecf"/>"#;
const EIFFEL_ORG: &str = "https://www.eiffel.org/files/doc/static/trunk/libraries";

/// An application with these libraries beside EiffelBase, and these classes.
fn application(libraries: &str, classes: &[&str]) -> Repo {
    let repo = Repo::new();
    repo.application("app.ecf", &format!("{BASE}{libraries}{SOURCES}"));
    for text in classes {
        repo.class("src", text);
    }
    repo
}

const QUEUE: &str = "class QUEUE_OF [G] create make feature -- Change
	make (n: INTEGER)
			-- Make room for `n' items.
		require enough: n >= 0
		do end
	push (v: G)
			-- Add `v' at the end.
		require room: not is_full
		do ensure grown: count = old count + 1 end
feature -- Status
	is_full: BOOLEAN
	count: INTEGER
invariant counted: count >= 0
end";

const JOBS: &str =
    "class JOBS inherit QUEUE_OF [JOBS] rename push as add, is_full as is_busy redefine add end
create make feature -- Change
	add (job: JOBS)
			-- <Precursor>
		do end
end";

/// A repository whose library lies beside its root.
fn with_library_on_disk() -> Repo {
    let repo = application(r#"<library name="q" location="../q/q.ecf"/>"#, &[JOBS]);
    repo.library("../q/q.ecf", SOURCES).class("../q/src", QUEUE);
    repo
}

fn api_of(repo: &Repo, options: &str, name: &str) -> Value {
    let run = repo.run(&format!("api --contracts {options}")).exits(0);
    let api: Value = serde_json::from_str(&run.stdout).unwrap();
    named(&api["classes"], name)
}

fn named(list: &Value, name: &str) -> Value {
    let mut items = list.as_array().unwrap().iter();
    items.find(|item| item["name"] == name).unwrap().clone()
}

#[test]
fn a_library_on_the_disk_gives_contracts_and_gets_no_page() {
    let repo = with_library_on_disk();
    repo.publish().quietly().prints("1 class");
    let page = repo.page("src/jobs.api.html");
    page.section("el-c-creation")
        .says("make (n: INTEGER) Make room for n items. require from QUEUE_OF enough: n >= 0");
    page.part("f-add")
        .says("Add job at the end. require from QUEUE_OF room: not is_busy")
        .does_not_link("QUEUE_OF");
    page.section("el-c-status")
        .says("is_busy: BOOLEAN Written in QUEUE_OF as is_full");
    page.section("el-invariant").says("counted: count >= 0");
    assert!(!repo.tree("site").keys().any(|path| path.contains("queue")));
}

#[test]
fn the_json_is_the_same_whether_or_not_the_library_is_published() {
    let repo = with_library_on_disk();
    let jobs = api_of(&repo, "", "JOBS");
    let mut with_library = api_of(&repo, "--with-libraries", "JOBS");
    // Only a feature of a class that is published has a line.
    for feature in with_library["features"].as_array_mut().unwrap() {
        if feature["written_in"] == "QUEUE_OF" && feature["line"].is_number() {
            feature["line"] = Value::Null;
        }
    }
    assert_eq!(jobs, with_library);
    let add = named(&jobs["features"], "add");
    assert_eq!(add["comment"], "Add `job' at the end.");
    assert_eq!(
        add["require"],
        json!([{"from": "QUEUE_OF", "clauses": [{"tag": "room", "text": "not is_busy"}]}])
    );
    assert_eq!(jobs["invariant"][0]["clauses"][0]["text"], "count >= 0");
    assert_eq!(jobs["unknown_ancestors"], json!([]));
}

#[test]
fn an_edit_in_a_library_reaches_the_next_build() {
    let repo = with_library_on_disk();
    repo.publish();
    repo.edit("../q/src/queue_of.e", "n >= 0", "n >= 7");
    repo.publish();
    repo.page("src/jobs.api.html").says("enough: n >= 7");
    repo.run("publish --verbose").reports("files rendered: 0");
}

#[test]
fn a_librarys_class_is_found_in_a_file_of_another_name() {
    let repo = with_library_on_disk();
    repo.remove("../q/src/queue_of.e")
        .write("../q/src/fifo.e", QUEUE)
        .publish();
    repo.page("src/jobs.api.html").says("enough: n >= 0");
}

#[test]
fn library_sites_lead_to_the_other_site() {
    let repo = with_library_on_disk();
    repo.config("library_sites: [{root: ../q, url: 'https://example.org/q'}]")
        .publish();
    repo.page("src/jobs.api.html")
        .links("QUEUE_OF", "https://example.org/q/src/queue_of.api.html")
        .links(
            "count",
            "https://example.org/q/src/queue_of.api.html#f-count",
        );
    repo.page("src/jobs.html")
        .links("QUEUE_OF", "https://example.org/q/src/queue_of.html");
}

#[test]
fn a_built_in_contract_is_named_and_linked_but_not_invented() {
    let repo = application(
        "",
        &["class WORDS inherit ARRAYED_LIST [STRING] rename extend as add, make as make_sized redefine add end
create make_sized feature
	add (v: STRING)
			-- <Precursor>
		do end
end"],
    );
    repo.publish().quietly();
    assert_eq!(repo.run("publish").stderr, "");
    let page = repo.page("src/words.api.html");
    let list = format!("{EIFFEL_ORG}/base/arrayed_list_flatshort.html");
    page.part("f-make_sized")
        .says("require from ARRAYED_LIST: an inherited precondition, not read")
        .links("ARRAYED_LIST", &format!("{list}#f_make"));
    page.part("f-add")
        .links("Its inherited comment", &format!("{list}#f_extend"))
        .does_not_say("Precursor");
    page.part("f-first").says("first: like item");
    page.does_not_say("Not shown");

    let make = named(&api_of(&repo, "", "WORDS")["features"], "make_sized");
    assert_eq!(
        make["require"],
        json!([{"from": "ARRAYED_LIST", "clauses": null}])
    );
    assert_eq!(make["unread_comment"], "ARRAYED_LIST");
}

const TICKER: &str = "deferred class TICKER inherit PARENT feature
	is_warm: BOOLEAN
	item: INTEGER
			-- <Precursor>
		require else warm: is_warm
		do ensure then Result >= 0 end
	forth do end
end";

const LAX: &str = "deferred class LAX inherit TICKER redefine forth end feature
	forth require else warm: is_warm do end
end";

#[test]
fn written_keywords_stay_and_true_is_never_invented() {
    for parent in ["ITERATION_CURSOR [INTEGER]", "NOWHERE"] {
        let repo = application("", &[&TICKER.replace("PARENT", parent), LAX]);
        repo.publish();
        repo.page("src/ticker.api.html")
            .part("f-item")
            .says("require else warm: is_warm")
            .says("ensure then Result >= 0");
        repo.page("src/lax.api.html")
            .part("f-forth")
            .says("require else warm: is_warm")
            .does_not_say("True");
    }
}

#[test]
fn an_unknown_ancestor_is_named_at_the_feature_and_in_the_json() {
    let repo = application("", &[&TICKER.replace("PARENT", "NOWHERE"), LAX]);
    repo.publish();
    let page = repo.page("src/ticker.api.html");
    page.part("f-item").says("whose text was not found");
    page.part("f-is_warm").does_not_say("not found");
    assert_eq!(
        api_of(&repo, "", "LAX")["unknown_ancestors"],
        json!(["NOWHERE"])
    );
}

#[test]
fn an_effective_class_has_no_deferred_feature() {
    for parent in ["ARRAYED_LIST [STRING]", "NOWHERE"] {
        let repo = application(
            "",
            &[
                "deferred class COUNTED feature count: INTEGER deferred end end",
                &format!("class WORDS inherit COUNTED undefine copy, is_equal end {parent} end"),
            ],
        );
        let words = api_of(&repo, "", "WORDS");
        let features = words["features"].as_array().unwrap();
        assert!(
            features.iter().all(|it| it["deferred"] == false),
            "{parent}"
        );
    }
}

#[test]
fn contrib_and_iron_libraries_are_linked() {
    let libraries = r#"<library name="time" location="iron:time:time.ecf"/>
        <library name="json" location="$ISE_LIBRARY/contrib/library/text/parser/json/library/json.ecf"/>"#;
    let repo = application(
        libraries,
        &["class USER feature day: DATE; doc: JSON_OBJECT; window: EV_WINDOW end"],
    );
    repo.publish().quietly();
    let source = repo.page("src/user.html").part("source");
    source
        .links("DATE", &format!("{EIFFEL_ORG}/time/date_chart.html"))
        .does_not_link("EV_WINDOW");
    let json = &source.hrefs("JSON_OBJECT")[0];
    assert!(json.ends_with("/contrib/library/text/parser/json/library/kernel/json_object.e"));
}

#[test]
fn a_library_called_base_is_not_taken_for_eiffelbase() {
    let repo = Repo::new();
    repo.library("library/base/base.ecf", &format!("{BASE}{SOURCES}"))
        .class(
            "library/base/src",
            "class WORDS feature all_words: LIST [STRING] end",
        )
        .publish();
    repo.page("library/base/src/words.html")
        .links("LIST", &format!("{EIFFEL_ORG}/base/list_chart.html"));
}

#[test]
fn a_parent_comes_only_from_the_ecfs_own_clusters_and_direct_libraries() {
    let libraries = r#"<library name="time" location="$ISE_LIBRARY/library/time/time.ecf"/>
        <library name="mid" location="mid/mid.ecf"/>"#;
    let repo = application(
        libraries,
        &[
            r#"note description: "See ${PALM}." class HOLIDAY inherit DATE end"#,
            "class OASIS inherit PALM end",
        ],
    );
    let fruit = r#"<library name="fruit" location="../fruit/fruit.ecf"/>"#;
    repo.library("mid/mid.ecf", &format!("{fruit}{SOURCES}"))
        .class("mid/src", "class MID end")
        .library("fruit/fruit.ecf", SOURCES)
        .class("fruit/src", "class DATE feature is_ripe: BOOLEAN end")
        .class("fruit/src", "class PALM feature is_tall: BOOLEAN end")
        .publish();
    repo.page("src/holiday.api.html")
        .says("day_of_the_week")
        .does_not_say("is_ripe")
        .links("PALM", "../fruit/src/palm.api.html");
    repo.page("src/oasis.api.html")
        .says("Not shown, because their text was not found: the features and contracts of PALM")
        .does_not_say("is_tall");
}

#[test]
fn an_unset_variable_is_empty_and_dollar_slash_is_the_parent_cluster() {
    let repo = Repo::new();
    let target = r#"<library name="lib" location="../lib/lib_${FLAVOUR}.ecf"/>
        <cluster name="src" location="src${SUFFIX}">
        <cluster name="a" location="$\a"/><cluster name="b" location="$/b"/></cluster>"#;
    repo.application("app.ecf", target)
        .class("src/a", "class A inherit L end")
        .class("src/b", "class B end")
        .library("../lib/lib_.ecf", SOURCES)
        .class("../lib/src", "class L feature lent do end end");
    repo.run("publish app.ecf")
        .exits(0)
        .quietly()
        .prints("2 classes");
    repo.page("src/a/a.api.html").says("lent");
}

#[test]
fn prose_links_to_the_features_of_libraries() {
    let repo = application(
        "",
        &[r#"note description: "${LINKED_LIST}.has ${HASH_TABLE}.no_such" class A end"#],
    );
    repo.run("check")
        .exits(1)
        .reports("unknown feature `no_such` in class `HASH_TABLE`");
    repo.publish();
    repo.page("src/a.html").has_html("_flatshort.html#f_has\"");
}

#[test]
fn a_class_for_windows_inherits_the_version_for_windows() {
    let repo = application(r#"<library name="ui" location="../ui/ui.ecf"/>"#, &[]);
    repo.edit(
        "app.ecf",
        r#"location="src""#,
        r#"location="src" recursive="true""#,
    )
    .library(
        "../ui/ui.ecf",
        r#"<cluster name="c" location="." recursive="true"/>"#,
    )
    .class("src/imp_mswin", "class DIAL inherit KNOB end")
    .class("src", "class WHEEL inherit KNOB end");
    for platform in ["cocoa", "gtk", "mswin"] {
        let knob = format!("class KNOB feature on_{platform} do end end");
        repo.class(&format!("../ui/{platform}"), &knob);
    }
    repo.publish();
    repo.page("src/imp_mswin/dial.api.html").says("on_mswin");
    repo.page("src/wheel.api.html").says("on_gtk");
}

#[test]
fn a_join_lends_its_comment_and_title_to_a_version_that_was_not_read_and_says_so() {
    let repo = application(
        "",
        &[
            "deferred class TALLY feature -- Strokes\ncount: INTEGER\n-- Number of strokes.\ndeferred end end",
            "class WORDS inherit TALLY undefine copy, is_equal end ARRAYED_LIST [STRING] end",
        ],
    );
    let count = named(&api_of(&repo, "", "WORDS")["features"], "count");
    assert_eq!(count["comment"], "Number of strokes.");
    assert_eq!(count["unread_comment"], "ARRAYED_LIST");
    repo.run("show WORDS --view flat-contract")
        .prints("feature -- Strokes\n\n\tcount: INTEGER");
    repo.publish();
    repo.page("src/words.api.html")
        .says("Strokes count: INTEGER")
        .says("Number of strokes. As described in TALLY. See also the library's comment.");
}

#[test]
fn an_ecf_that_names_no_library_sees_the_repositorys() {
    let repo = Repo::of_classes(&["class TOOL feature sharpen do end end"]);
    repo.application("demo/demo.ecf", SOURCES)
        .class("demo/src", "class APP inherit TOOL end")
        .publish();
    repo.page("demo/src/app.api.html").says("sharpen");
}
