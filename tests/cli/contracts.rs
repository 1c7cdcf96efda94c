//! The right contract page, and the right links, for each rule of inheritance.

use crate::support::Repo;

fn published(classes: &[&str]) -> Repo {
    let repo = Repo::of_classes(classes);
    repo.publish().quietly();
    repo
}

const BASE: &str = "deferred class BASE [G] feature -- Change
	put (x: G)
			-- Add `x'.
		require room: not full
		deferred
		ensure added: has (x)
		end
	has (x: G): BOOLEAN do end
	full: BOOLEAN
invariant sane: not full or True
end";

#[test]
fn contracts_add_up_and_read_in_the_heirs_names() {
    let repo = published(&[
        BASE,
        "class HEIR inherit BASE [HEIR] rename put as add, full as packed end feature
	add (item: HEIR)
			-- <Precursor>
			-- At the end.
		require else always: item = Current
		do
		ensure then last: True
		end
end",
    ]);
    let page = repo.page("src/heir.api.html");
    assert_eq!(
        page.part("f-add").text(),
        "add (item: HEIR) implemented source Add item. At the end. \
         require from BASE room: not packed require else always: item = Current \
         ensure from BASE added: has (item) ensure then last: True Redeclared from BASE"
    );
    page.part("f-add")
        .links("source", "heir.html#f-add")
        .links("packed", "base.api.html#f-full");
    page.section("el-invariant")
        .says("from BASE sane: not packed or True");
    page.section("el-inherited").says("BASE [HEIR] 2");
    page.section("el-c-change")
        .says("has (x: HEIR): BOOLEAN BASE packed: BOOLEAN BASE, was full");
}

#[test]
fn a_cursor_gives_way_to_an_argument_of_its_name() {
    let repo = published(&[
        "deferred class A feature f (i: A) require across i as j all j /= i end deferred end end",
        "class B inherit A feature f (j: A) do end end",
    ]);
    repo.page("src/b.api.html")
        .says("across j as i all i /= j end");
    assert!(
        repo.read("site/lib.api.md")
            .contains("f (j: A)\n\trequire -- from A\n\t\tacross j as i")
    );
}

#[test]
fn a_first_version_without_a_precondition_makes_it_true() {
    let repo = published(&[
        "class A feature f\n-- From A.\ndo end end",
        "class B inherit A redefine f end feature f require else never: False do end end",
    ]);
    repo.page("src/b.api.html")
        .part("f-f")
        .says("f redefined source From A. require from A True require else never: False");
}

#[test]
fn generics_are_substituted_through_several_steps() {
    let repo = published(&[
        "class PAIR [K, V] feature key: K; pair (k: K): TUPLE [key: K; value: V] do end end",
        "class TABLE [G] inherit PAIR [STRING, LIST [G]] end",
        "class NAMES inherit TABLE [INTEGER] end",
    ]);
    repo.page("src/names.api.html")
        .says("PAIR [STRING, LIST [INTEGER]]")
        .says("key: STRING PAIR pair (k: STRING): TUPLE [key: STRING; value: LIST [INTEGER]]");
}

#[test]
fn a_join_takes_the_effective_version_and_every_contract() {
    let repo = published(&[
        "deferred class A feature f require a: True deferred end; g do end end",
        "class B feature f require b: True do end; g do end end",
        "class JOIN inherit A undefine g end B end",
        "class LAST inherit JOIN redefine f end feature f do end end",
        "deferred class UNDONE inherit B undefine f end end",
    ]);
    let join = repo.page("src/join.api.html");
    join.part("f-f").says("Written in B");
    join.part("f-g").links("g", "b.api.html#f-g");
    repo.page("src/last.api.html")
        .part("f-f")
        .says("require from A a: True require else from B b: True");
    repo.page("src/undone.api.html")
        .part("f-f")
        .says("f deferred require B");
}

#[test]
fn repeated_inheritance_shares_or_replicates() {
    let repo = published(&[
        "class TOP feature shared do end; name: STRING end",
        "class LEFT inherit TOP rename name as left_name end end",
        "class RIGHT inherit TOP end",
        "class BOTTOM inherit LEFT RIGHT select name end end",
    ]);
    let page = repo.page("src/bottom.api.html");
    let inherited = page.section("el-c-features");
    assert_eq!(inherited.hrefs("shared"), ["top.api.html#f-shared"]);
    inherited
        .says("left_name: STRING TOP, was name")
        .says("name: STRING selected")
        .links("left_name", "top.api.html#f-name");
    page.section("el-relations")
        .says("Ancestors (3)")
        .has_html("TOP …");
    repo.page("src/top.api.html")
        .section("el-relations")
        .says("Descendants (3)")
        .links("BOTTOM", "bottom.api.html");
}

#[test]
fn export_status_follows_the_inherit_clause() {
    let repo = published(&[
        "class A feature open do end; kept do end feature {NONE} secret do end feature {A} friendly do end end",
        "class B inherit A export {NONE} all; {ANY} kept, secret end end",
    ]);
    repo.page("src/a.api.html")
        .section("el-c-features")
        .says("open")
        .does_not_say("secret")
        .does_not_say("friendly");
    let inherited = repo.page("src/b.api.html").section("el-c-features");
    inherited
        .does_not_say("open")
        .links("kept", "a.api.html#f-kept")
        .links("source", "a.html#f-secret");
}

#[test]
fn creators_come_first_inherited_or_not() {
    let repo = published(&[
        "class A [G] feature {NONE} make (x: G) require ok: True do end; hidden do end end",
        "class B inherit A [B] create make create {NONE} hidden convert make ({B}) end",
    ]);
    let page = repo.page("src/b.api.html");
    page.says("class B inherit A [B] create make convert make ({B})")
        .does_not_say("hidden");
    page.section("el-c-creation")
        .says("make (x: B) source require from A ok: True Written in A");
}

#[test]
fn every_mark_of_a_declaration_shows() {
    let repo = published(&[
        "deferred class A [G -> A [G] create default_create end] obsolete \"Use B.\" feature
	frozen item alias \"[]\", at alias \"@\" (i: INTEGER): G assign put do end
	put (x: G; i: INTEGER) obsolete \"Use `set'.\" deferred end
	Limit: INTEGER = -5
end",
    ]);
    let page = repo.page("src/a.api.html");
    page.says("Obsolete. Use B.")
        .says("deferred class A [G -> A [G] create default_create end]");
    page.part("f-item")
        .says("item alias \"[]\" (i: INTEGER): G assign put frozen")
        .links("put", "#f-put");
    page.part("f-at")
        .says("at alias \"@\" (i: INTEGER): G assign put source");
    page.part("f-put").says("deferred obsolete source Use");
    page.part("f-limit").says("Limit: INTEGER = -5");
}

#[test]
fn a_parent_outside_the_site_is_named_and_a_cycle_is_a_warning() {
    let repo = Repo::of_classes(&[
        "class A inherit ELSEWHERE redefine f end inherit {NONE} B feature f require else p: True do end end",
        "class B inherit C end",
        "class C inherit B end",
    ]);
    repo.publish()
        .reports("src/c.e:1:17: warning: the parent B is ignored: it makes an inheritance cycle");
    let page = repo.page("src/a.api.html");
    page.says("Not shown, because their text was not found")
        .says("ELSEWHERE (not shown)")
        .has_html("stroke-dasharray");
    page.part("f-f")
        .says("more than is shown. require else p: True");
}

#[test]
fn source_links_calls_but_never_locals() {
    let repo = published(&[
        "class A feature count: INTEGER; item: A; first: A; cursor: A; each: A; left: A; tag: A; seen: A end",
        "class B inherit A rename count as size end feature
	f (item: A)
		require tag: size > 0
		local first: TUPLE [left: A]
		do
			if attached item.item as seen then first := seen end
			across item as cursor loop print (cursor) end
			print (∀ each: item ¦ each /= Void)
			print ({A}.count)
		end
	g do print (item) end
end",
    ]);
    let source = repo.page("src/b.html").part("source");
    assert_eq!(
        source.hrefs("item"),
        ["a.html#f-item"; 2],
        "only the qualified call, and the one in `g`"
    );
    source
        .links("size", "a.html#f-count")
        .links("count", "a.html#f-count");
    for local in ["first", "cursor", "each", "left", "tag", "seen"] {
        source.does_not_link(local);
    }
    repo.clients("src/a")
        .reads("B")
        .links("B", "src/b.api.html");
    repo.page("src/b.api.html")
        .section("el-relations")
        .says("Suppliers (1) A");
}

#[test]
fn tests_show_on_the_feature_that_they_cover() {
    let repo = published(&[
        "class A feature f do end end",
        "class B inherit A rename f as g end end",
        "note testing: \"covers/{B}\" class T feature test note testing: \"covers/{B}.g\" do end end",
    ]);
    repo.loaded("src/a")
        .tests("f")
        .links("T.test", "src/t.html#f-test");
    let heir = repo.loaded("src/b");
    heir.class_tests().reads("T");
    heir.tests("g").reads("T.test");
    repo.page("src/t.html")
        .says("Covers B B.g")
        .links("B.g", "a.api.html#f-f");
}

#[test]
fn api_prints_the_flat_model() {
    let repo = Repo::of_classes(&[
        "class ANY feature default_create do end end",
        BASE,
        "class HELP feature {NONE} aid do end end",
        "class HEIR inherit BASE [HELP] rename default_create as start end inherit {NONE} HELP feature Put (x: HELP) do end end",
    ]);
    let api: serde_json::Value = serde_json::from_str(&repo.run("api").exits(0).stdout).unwrap();
    let heir = api["classes"]
        .as_array()
        .unwrap()
        .iter()
        .find(|class| class["name"] == "HEIR")
        .unwrap();
    let values = |of: &serde_json::Value, keys: &str| {
        keys.split(' ')
            .map(|key| of[key].to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(api["format"], 1);
    assert_eq!(
        values(
            heir,
            "path url deferred parents non_conforming_parents creators"
        ),
        r#""src/heir.e" "src/heir.html" false ["BASE"] ["HELP"] ["start"]"#
    );
    let features = heir["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| values(it, "name kind written_in exported signature"));
    assert_eq!(
        features.collect::<Vec<_>>(),
        [
            r#""aid" "command" "HELP" false """#,
            r#""default_create" "command" "ANY" true """#,
            r#""full" "query" "BASE" true ": BOOLEAN""#,
            r#""has" "query" "BASE" true "(x: HELP): BOOLEAN""#,
            r#""put" "command" "HEIR" true "(x: HELP)""#,
            r#""start" "command" "ANY" true """#,
        ]
    );
    assert!(!repo.has("site"));
}

#[test]
fn a_feature_of_the_last_of_many_parents_keeps_its_contract() {
    let repo = Repo::new();
    let mut parents = String::new();
    for number in 0..20 {
        let feature = format!("f_{number} require ready_{number}: True do end");
        repo.class("src", &format!("class P_{number} feature {feature} end"));
        parents += &format!("P_{number} redefine f_{number} end\n");
    }
    let features: String = (0..20).map(|it| format!("f_{it} do end\n")).collect();
    let heir = format!("class HEIR inherit {parents} feature\n{features} end");
    repo.class("src", &heir).publish();
    let page = repo.page("src/heir.api.html");
    for number in [0, 14, 15, 16, 19] {
        page.part(&format!("f-f_{number}"))
            .says(&format!("require from P_{number}"))
            .says(&format!("ready_{number}"));
    }
}

#[test]
fn text_that_looks_like_the_place_of_an_entry_stays_text() {
    let repo = Repo::of_classes(&[
        "note description: \"Has <#insert#> in it.\" class A feature -- <#insert#>\nf do end end",
    ]);
    repo.publish();
    for path in ["src/a.html", "src/a.api.html"] {
        let page = repo.page(path);
        page.says("Has <#insert#> in it.").part("f-f").says("f");
    }
}
