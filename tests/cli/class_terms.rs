//! A contract reads in its own class's terms, and says the same in every format.

use crate::support::Repo;

fn published(classes: &[&str]) -> Repo {
    let repo = Repo::of_classes(classes);
    repo.publish().quietly();
    repo
}

#[test]
fn anchors_and_assigners_take_final_names_and_actuals_are_links() {
    let repo = published(&[
        "class TIN [G] feature
	item: G assign put
	put (v: like item) do end
	find: detachable G do end
feature {NONE}
	make (x: G; y: like item) do end
end",
        "class BEAN end",
        "class CAN inherit TIN [detachable BEAN] rename item as top, put as fill end create make
feature item: INTEGER end",
        "class LOWER [g] inherit TIN [G] end",
        "class JAR inherit LOWER [BEAN] end",
    ]);
    let can = repo.page("src/can.api.html");
    can.part("f-fill").says("fill (v: like top)");
    can.part("f-top").says("top: detachable BEAN assign fill");
    can.part("f-find").says("find: detachable BEAN");
    can.part("f-make")
        .says("make (x: detachable BEAN; y: like top)")
        .links("BEAN", "bean.api.html");
    repo.page("src/jar.api.html")
        .part("f-item")
        .says("item: BEAN");
}

#[test]
fn a_default_create_that_is_named_as_a_creator_has_an_entry() {
    published(&["class A create default_create, make feature make do end end"])
        .page("src/a.api.html")
        .section("el-c-creation")
        .says("default_create");
}

#[test]
fn each_derivation_of_a_parent_has_its_own_generics() {
    let repo = published(&[
        "class TIN [G] feature f (x: G) require p: attached {G} x do end
invariant typed: attached {TIN [G]} Current end",
        "class PEA end",
        "class BEAN end",
        "class BOTH inherit TIN [PEA] rename f as f1 redefine f1 select f1 end TIN [BEAN] rename f as f2 redefine f2 end
feature f1 (x: PEA) do end f2 (x: BEAN) do end end",
    ]);
    let page = repo.page("src/both.api.html");
    page.part("f-f1").says("attached {PEA} x");
    page.part("f-f2").says("attached {BEAN} x");
    page.section("el-invariant")
        .says("{TIN [PEA]}")
        .says("{TIN [BEAN]}");
}

#[test]
fn a_join_shows_every_contract_and_descendants_link_to_it() {
    let repo = published(&[
        "deferred class PROMISE feature
	pay (n: INTEGER)
			-- Hand over `n'.
		require positive: n > 0 deferred ensure paid: True end
end",
        "class PURSE feature pay (n: INTEGER) require small: n < 9 do end end",
        "class WALLET inherit PROMISE PURSE end",
        "class POCKET inherit WALLET PROMISE end",
    ]);
    repo.page("src/wallet.api.html").part("f-pay").says(
        "Hand over n. require from PROMISE positive: n > 0 require else from PURSE small: n < 9 \
         ensure from PROMISE paid: True",
    );
    repo.page("src/pocket.api.html")
        .part("f-pay")
        .says("pay (n: INTEGER) require PURSE Hand over n.")
        .links("pay", "wallet.api.html#f-pay");
    assert!(
        repo.read("site/lib.api.md")
            .contains("require else -- from PURSE")
    );
}

#[test]
fn markdown_has_the_contract_of_the_page() {
    let repo = published(&[
        "class A feature f do end; g require ok: not full do end; full: BOOLEAN end",
        "class B inherit A rename full as packed redefine f, g end feature f require else never: False do end; g do end end",
    ]);
    let markdown = repo.read("site/lib.api.md");
    assert!(markdown.contains("g\n\trequire -- from A\n\t\tok: not packed"));
    assert!(
        markdown.contains("f\n\trequire -- from A\n\t\tTrue\n\trequire else\n\t\tnever: False")
    );
}

#[test]
fn the_default_creator_stands_under_creation_by_its_final_name() {
    let repo = published(&[
        "class CLOCK inherit ANY rename default_create as start redefine start end feature {NONE}
	start
			-- Begin at noon.
		do ensure then noon: True end
end",
        "class WATCH inherit ANY redefine default_create end feature -- Set-up
	default_create
			-- Begin at one.
		do end
end",
    ]);
    let clock = repo.page("src/clock.api.html");
    clock.says("so start makes its objects");
    clock
        .section("el-c-creation")
        .says("Begin at noon.")
        .says("ensure then noon: True");
    let watch = repo.page("src/watch.api.html");
    watch.section("el-c-creation").says("Begin at one.");
    watch.has_html("id=\"el-c-set-up\"");
}

#[test]
fn precursor_in_a_comment_means_the_parent_that_it_names() {
    let repo = published(&[
        "class LEFT feature f\n-- Turn left.\ndo end end",
        "class RIGHT feature f\n-- Turn right.\ndo end end",
        "class BOTH inherit LEFT redefine f end RIGHT redefine f end
feature f\n-- <Precursor {LEFT}> Then stop.\ndo end end",
    ]);
    repo.page("src/both.api.html")
        .part("f-f")
        .says("Turn left. Then stop.");
}

#[test]
fn comments_are_found_where_authors_put_them() {
    let repo = published(&["class A feature
	level: A
	-- Level with the name.

	apart: A

			-- After a blank line.

	stable: A
		note option: stable
			-- After a note.
		attribute end
	bare: A

	-- A heading for what follows.
	last: A
end"]);
    let page = repo.page("src/a.api.html");
    page.part("f-level").says("Level with the name.");
    page.part("f-apart").says("After a blank line.");
    page.part("f-stable").says("After a note.");
    page.does_not_say("A heading");
}

#[test]
fn every_form_of_a_real_constant_is_whole() {
    published(&["class A feature big: REAL = 1.e3; small: REAL = .5e-3 end"])
        .page("src/a.api.html")
        .says("big: REAL = 1.e3")
        .says("small: REAL = .5e-3");
}

#[test]
fn what_is_hidden_but_callable_stands_in_a_closed_list() {
    let repo = published(&[
        "deferred class DOOR feature open do end; shut deferred end feature {KEY, BOLT} unlock do end feature {NONE} creak do end end",
        "class KEY end",
        "class GATE inherit DOOR export {NONE} open end feature {NONE} shut do end end",
        "class WICKET inherit GATE end",
        "class WALL inherit {NONE} DOOR export {NONE} all end feature {NONE} shut do end end",
    ]);
    for class in ["gate", "wicket"] {
        let page = repo.page(&format!("src/{class}.api.html"));
        page.part("el-hidden")
            .says("any class can call them. open shut Exported to BOLT, KEY unlock")
            .links("KEY", "key.api.html")
            .does_not_say("creak");
        assert!(!page.0.contains("id=\"f-open\""));
    }
    repo.page("src/wall.api.html").does_not_say("Hidden");
}

#[test]
fn every_anchor_of_a_contract_page_can_be_linked_to() {
    let repo = Repo::of_classes(&[
        "class A create make feature {NONE} make do end feature -- Status report\n ok: BOOLEAN invariant t: True end",
        "class B inherit A end",
        r#"note description: "[./src/a.api.html#f-make 1] [./src/a.api.html#el-invariant 2]
            [./src/a.api.html#el-c-status-report 3] [./src/b.api.html#f-ok 4]" class C end"#
            .replace("\n", "")
            .as_str(),
    ]);
    repo.run("check").exits(0).quietly();
    repo.edit("src/c.e", "b.api.html#f-ok", "b.api.html#f-make");
    repo.run("check").exits(1).reports("no such anchor");
}

#[test]
fn of_equal_versions_in_a_join_the_unrenamed_one_is_in_force_or_else_the_first_renamed() {
    let repo = published(&[
        "deferred class SHELF feature a deferred end; b deferred end; c deferred end end",
        "deferred class TO_A inherit SHELF rename b as a, c as a end end",
        "deferred class TO_B inherit SHELF rename a as b, c as b end end",
        "deferred class A_FIRST inherit SHELF rename a as x, b as x end end",
        "deferred class B_FIRST inherit SHELF rename b as x, a as x end end",
    ]);
    let entry = |class: &str, id: &str| repo.page(&format!("src/{class}.api.html")).part(id);
    entry("to_a", "f-a").links("a", "shelf.api.html#f-a");
    entry("to_b", "f-b").links("b", "shelf.api.html#f-b");
    entry("a_first", "f-x").links("x", "shelf.api.html#f-a");
    entry("b_first", "f-x").links("x", "shelf.api.html#f-b");
}

#[test]
fn several_redeclarations_in_one_descendant_go_by_name() {
    let repo = published(&[
        "class BELL feature ring do end end",
        "class PEAL inherit
	BELL rename ring as c redefine c select c end
	BELL rename ring as a redefine a end
	BELL rename ring as D redefine D end
	BELL rename ring as b redefine b end
feature a do end; b do end; c do end; D do end end",
    ]);
    repo.loaded("src/bell")
        .redeclarations("ring")
        .reads("PEAL.a, PEAL.b, PEAL.c, PEAL.D");
}

#[test]
fn a_name_in_an_inherited_assertion_leads_to_the_version_in_force() {
    let repo = published(&[
        "deferred class VAT feature
	has_room: BOOLEAN deferred end
	count: INTEGER deferred end
	pour (other: like Current) require has_room; other.count > 0 deferred end
end",
        "class KEG inherit VAT feature
	has_room: BOOLEAN do end; count: INTEGER; pour (other: like Current) do end
end",
    ]);
    let pour = repo.page("src/keg.api.html").part("f-pour");
    assert_eq!(pour.hrefs("has_room"), ["#f-has_room"]);
    assert_eq!(pour.hrefs("count"), ["#f-count"]);
}

#[test]
fn every_clause_is_translated_when_an_argument_is_named_as_a_parents_cursor() {
    let repo = published(&[
        "deferred class RACK feature
	hang (coat, peg: INTEGER; used: LIST [INTEGER])
		require on_rack: peg > 0; free: across used as it all it /= coat end deferred end
end",
        "class HALL inherit RACK feature hang (it, hook: INTEGER; taken: LIST [INTEGER]) do end end",
    ]);
    let clauses = "on_rack: hook > 0; free: across taken as coat all coat /= it end";
    repo.page("src/hall.api.html").part("f-hang").says(clauses);
    repo.run("show HALL.hang")
        .exits(0)
        .prints("on_rack: hook > 0");
}

#[test]
fn markdown_tells_of_aliases_actuals_hidden_parents_and_obsolete_messages() {
    let repo = published(&[
        "class BAG [G] end",
        "class TOOLS end",
        r#"class SUM inherit BAG [STRING] inherit {NONE} TOOLS feature
	plus alias "+" (other: SUM): SUM do end
	add (other: SUM) obsolete "Take plus" do end
end"#,
    ]);
    let markdown = repo.read("site/lib.api.md");
    for fact in [
        "inherit BAG [STRING]",
        "inherit {NONE} TOOLS",
        "plus alias \"+\"",
        "obsolete \"Take plus\"",
    ] {
        assert!(markdown.contains(fact), "`{fact}` is not in:\n{markdown}");
    }
}

#[test]
fn the_source_of_a_clause_leads_to_the_feature_under_its_name_there() {
    let repo = published(&[
        "class TAP feature open require shut: True do end end",
        "class VALVE inherit TAP rename open as turn redefine turn end feature turn do ensure then True end end",
        "class SLUICE inherit VALVE rename turn as lift redefine lift end feature lift do end end",
    ]);
    let lift = repo.page("src/sluice.api.html").part("f-lift");
    lift.says("require from TAP shut: True ensure then from VALVE True Redeclared from VALVE");
    assert_eq!(lift.hrefs("TAP"), ["tap.api.html#f-open"]);
    assert_eq!(lift.hrefs("VALVE"), ["valve.api.html#f-turn"; 2]);
}

#[test]
fn a_feature_that_a_class_lacks_is_no_link_to_the_class() {
    let repo = Repo::of_classes(&[
        "class A feature yes do end end",
        "class B feature f\n-- Like {A}.yes, unlike {A}.nope.\ndo end end",
    ]);
    repo.publish();
    let entry = repo.page("src/b.api.html").part("f-f");
    entry
        .links("{A}.yes", "a.api.html#f-yes")
        .does_not_link("{A}.nope");
    assert_eq!(entry.0.matches("href=\"a.").count(), 1, "{}", entry.0);
}

#[test]
fn a_long_list_of_hidden_features_is_loaded_on_demand() {
    let pins: String = (1..=9).map(|it| format!("pin_{it} do end\n")).collect();
    let repo = published(&[
        &format!("class LOCK feature {{KEY}}\n{pins} end"),
        "class PADLOCK inherit LOCK rename pin_9 as shackle end end",
        "class KEY end",
    ]);
    repo.page("src/padlock.api.html")
        .says("Hidden, but callable (9)")
        .does_not_say("pin_1");
    repo.loaded("src/padlock")
        .hidden()
        .says("{KEY} pin_1 pin_2")
        .links("KEY", "src/key.api.html")
        .links("shackle", "src/lock.html#f-pin_9");
}
