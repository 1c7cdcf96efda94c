//! What `diff` makes of each kind of edit.

use serde_json::Value;

use crate::support::Repo;

/// Every version has these, so that types have something to conform to.
const ANIMALS: [&str; 3] = [
    "class ANIMAL end",
    "class CAT inherit ANIMAL end",
    "class STONE end",
];

fn library(classes: &[&str]) -> Repo {
    let repo = Repo::new();
    let target = r#"<library name="base" location="$ISE_LIBRARY/library/base/base.ecf"/>
        <cluster name="src" location="src" recursive="true"/>"#;
    repo.library("lib.ecf", target);
    for text in ANIMALS.iter().chain(classes) {
        repo.class("src", text);
    }
    repo
}

fn changes_between(old: &Repo, new: &Repo) -> Vec<Value> {
    let run = new.run(&format!("diff {} --format json", old.root.display()));
    let document: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(document["diagnostics"], serde_json::json!([]));
    let changes = document["changes"].as_array().unwrap().clone();
    let breaks = changes.iter().any(|it| it["verdict"] == "breaking");
    run.exits(i32::from(breaks));
    changes
}

fn changes(old: &[&str], new: &[&str]) -> Vec<Value> {
    changes_between(&library(old), &library(new))
}

/// As in `breaking A.put feature-removed +2`, where 2 heirs are reached.
fn summary(change: &Value) -> String {
    let text = |key: &str| change[key].as_str().unwrap();
    let feature = change["feature"].as_str().map(|name| format!(".{name}"));
    let heirs = change["heirs"].as_u64().filter(|&count| count > 0);
    format!(
        "{} {}{} {}{}",
        text("verdict"),
        text("class"),
        feature.unwrap_or_default(),
        text("kind"),
        heirs.map(|count| format!(" +{count}")).unwrap_or_default()
    )
}

#[track_caller]
fn check(old: &[&str], new: &[&str], expected: &[&str]) {
    let found: Vec<String> = changes(old, new).iter().map(summary).collect();
    assert_eq!(found, expected, "\nold: {old:#?}\nnew: {new:#?}");
}

/// `text` is the class `A` after its name, where `«old|new»` is an edit.
#[track_caller]
fn check_edit(text: &str, expected: &[&str]) {
    check_edits(&[&format!("class A {text} end")], expected);
}

#[track_caller]
fn check_edits(classes: &[&str], expected: &[&str]) {
    let edit = regex::Regex::new(r"«([^|»]*)\|([^»]*)»").unwrap();
    let version = |side: &str| -> Vec<String> {
        let texts = classes.iter().map(|text| edit.replace_all(text, side));
        texts
            .filter(|it| !it.is_empty())
            .map(String::from)
            .collect()
    };
    let (old, new) = (version("$1"), version("$2"));
    let old: Vec<&str> = old.iter().map(String::as_str).collect();
    let new: Vec<&str> = new.iter().map(String::as_str).collect();
    check(&old, &new, expected);
}

#[test]
fn moving_a_file_is_no_change() {
    let text = "class A feature f do end end";
    let new = library(&[]);
    new.class("src/deep/down", text);
    assert!(changes_between(&library(&[text]), &new).is_empty());
}

#[test]
fn moving_a_feature_up_is_no_change() {
    let feature = "f (n: INTEGER) require n > 0 do ensure n < 9 end";
    check_edits(
        &[
            &format!("class P feature «|{feature}» end"),
            &format!("class A inherit P feature «{feature}|» end"),
            "class SIBLING inherit P end",
        ],
        &[],
    );
}

#[test]
fn comments_layout_and_bodies_are_no_change() {
    check_edit(
        "feature f (n: INTEGER) «-- Old.|-- New.»\n require «n>0|(N\n > 0) -- Why.\n»
            «|local i: INTEGER» do «|i := n» ensure «|later: -- To do.\n» end",
        &[],
    );
    check_edit("feature {NONE} «f|g (n: INTEGER)» do end", &[]);
    check_edit("feature f: «STRING|attached STRING_8»", &[]);
    check_edit("feature f: PROCEDURE [«CAT|TUPLE [CAT]»]", &[]);
    check_edit("feature cat: CAT f (c: «CAT|like cat») do end", &[]);
    check_edit("[«G|ITEM»] feature f (v: «G|ITEM») do end", &[]);
}

#[test]
fn new_names_and_orders_in_contracts_are_no_change() {
    check_edit(
        "feature f («n|size»: INTEGER) require «n|size» > 0 do end",
        &[],
    );
    check_edit("feature f (n: INTEGER) require «a|b»: n > 0 do end", &[]);
    check_edit(
        "feature n: INTEGER invariant «n > 0; n < 9|n < 9; n > 0»",
        &[],
    );
    check_edit("feature n: INTEGER invariant a: n > 0 «and|b:» n < 9", &[]);
    check_edit(
        "feature f (v: ANY) require attached {STRING} v as «s|t» and then «s|t».is_empty do end",
        &[],
    );
}

#[test]
fn a_function_that_becomes_an_attribute_is_no_change() {
    check_edit("feature n: INTEGER «do end|»", &[]);
    check_edit(
        "feature n: INTEGER «do|attribute» ensure Result > 0 end",
        &[],
    );
}

#[test]
fn redeclaring_a_feature_is_no_change() {
    check_edits(
        &[
            "class P feature f (n: INTEGER) require n > 0 do ensure n < 9 end end",
            "class A inherit P «|redefine f end feature f (m: INTEGER) do end» end",
        ],
        &[],
    );
    check_edit("inherit UNREAD «redefine f end feature f do end|»", &[]);
}

#[test]
fn only_the_classes_of_libraries_count() {
    let (old, new) = (library(&[]), library(&[]));
    old.class("example", "class APP feature f do end end");
    old.application("example/app.ecf", r#"<cluster name="c" location="."/>"#);
    assert!(changes_between(&old, &new).is_empty());

    let text = "class A end";
    old.class("src", text);
    new.class("tests", text);
    let found = changes_between(&old, &new);
    assert_eq!(summary(&found[0]), "breaking A class-left-library");
}

#[test]
fn what_is_gone_breaks() {
    check_edits(&["«class A end|»"], &["breaking A class-removed"]);
    check_edit("feature «f do end|»", &["breaking A.f feature-removed"]);
    check_edit(
        "create f «, g|» feature {NONE} f, g do end",
        &["breaking A.g creator-removed"],
    );
    check_edit(
        "«|create f» feature f do end",
        &[
            "breaking A.default_create creator-removed",
            "compatible A.f creator-added",
        ],
    );
    check_edit(
        r#"feature f «alias "+"|» (n: INTEGER): A do end"#,
        &["breaking A.f alias-removed"],
    );
    check_edit(
        "feature n: INTEGER «assign set|» set (v: INTEGER) do end",
        &["breaking A.n assigner-removed"],
    );
    check_edit(
        "create f convert f ({CAT «, ANIMAL|»}) feature f (v: ANIMAL) do end",
        &["breaking A conversion-removed"],
    );
    check_edit(
        "«convert cat: {CAT}|» feature cat: CAT",
        &["breaking A conversion-removed"],
    );
    check_edit("«inherit CAT|»", &["breaking A ancestor-removed"]);
    check_edit("inherit «|{NONE}» CAT", &["breaking A ancestor-removed"]);
}

#[test]
fn an_operator_that_stays_is_not_gone() {
    check_edit(
        r#"feature f «alias "+"|» (n: A): A do end g «|alias "+"» (n: A): A do end"#,
        &[],
    );
    check_edit(
        r#"feature «infix|plus alias» "+" (n: A): A do end"#,
        &["compatible A.plus feature-added"],
    );
}

#[test]
fn fewer_clients_break() {
    let narrowed = ["breaking A.f export-narrowed"];
    check_edit("feature «|{NONE}» f do end", &narrowed);
    check_edit("feature «|{CAT}» f do end", &narrowed);
    check_edit("feature {CAT «, STONE|»} f do end", &narrowed);
    check_edit("feature {«ANIMAL|CAT»} f do end", &narrowed);
    check_edits(
        &[
            "class P feature f do end end",
            "class A inherit P «|export {NONE} f end» end",
        ],
        &narrowed,
    );
    check_edit(
        "create «|{CAT}» f feature f do end",
        &["breaking A.f creator-restricted"],
    );
    let widened = ["compatible A.f export-widened"];
    check_edit("feature {«CAT|ANIMAL»} f do end", &widened);
    check_edit("feature «{NONE}|» f do end", &widened);
}

#[test]
fn another_number_of_arguments_or_generics_breaks() {
    check_edit(
        "feature f («|m,» n: INTEGER) require n > 0 do end",
        &["breaking A.f argument-count-changed"],
    );
    check_edit(
        "[«|K,» G] feature item: G",
        &["breaking A generic-count-changed"],
    );
    check_edit("feature f «|: CAT» do end", &["breaking A.f result-added"]);
    check_edit(
        "feature f «: CAT|» do end",
        &["breaking A.f result-removed"],
    );
}

#[test]
fn a_type_that_narrows_or_widens_is_judged_by_its_place() {
    let narrow_and_wide = [
        ("CAT", "ANIMAL"),
        ("CAT", "ANY"),
        ("CAT", "detachable CAT"),
        ("CAT", "separate CAT"),
        ("STRING", "READABLE_STRING_GENERAL"),
        ("ARRAYED_LIST [CAT]", "LIST [ANIMAL]"),
        ("LIST [CAT]", "LIST [detachable CAT]"),
        ("TUPLE [CAT, STONE]", "TUPLE [ANIMAL]"),
        ("like Current", "A [G]"),
        ("G", "ANIMAL"),
        ("G", "detachable G"),
        ("attached G", "G"),
    ];
    for (narrow, wide) in narrow_and_wide {
        let class = |edit: String| format!("[G -> CAT] feature f (v: {edit}) do end g: {edit}");
        check_edit(
            &class(format!("«{narrow}|{wide}»")),
            &[
                "breaking A.g result-widened",
                "compatible A.f argument-widened",
            ],
        );
        check_edit(
            &class(format!("«{wide}|{narrow}»")),
            &[
                "breaking A.f argument-narrowed",
                "compatible A.g result-narrowed",
            ],
        );
    }
    check_edit(
        "feature f (v: «detachable CAT|ANIMAL») do end",
        &["breaking A.f argument-narrowed"],
    );
}

#[test]
fn a_type_with_no_known_direction_is_for_review() {
    check_edit(
        "feature f (v: «CAT|STONE») do end",
        &["review A.f argument-changed"],
    );
    for edit in ["«CAT|UNREAD»", "«INTEGER|INTEGER_64»", "TUPLE [«a|b»: CAT]"] {
        check_edit(
            &format!("feature f: {edit}"),
            &["review A.f result-changed"],
        );
    }
}

#[test]
fn an_anchor_carries_a_change_to_inherited_features() {
    check_edits(
        &[
            "class P feature item: ANIMAL put (v: like item) do end end",
            "class A inherit P «|redefine item end feature item: CAT» end",
        ],
        &[
            "breaking A.put argument-narrowed",
            "compatible A.item result-narrowed",
        ],
    );
    check_edit("feature f: like g g: like f «|-- A loop.\n»", &[]);
}

#[test]
fn constraints_and_the_generics_of_parents_count() {
    check_edit("[G «|-> CAT»]", &["breaking A constraint-narrowed"]);
    check_edit("[G -> «CAT|ANIMAL»]", &["compatible A constraint-widened"]);
    check_edit("[G -> «CAT|STONE»]", &["review A constraint-changed"]);
    check_edits(
        &[
            "class P [G] feature item: G end",
            "class A inherit P [«CAT|ANIMAL»] end",
        ],
        &[
            "breaking A ancestor-removed",
            "breaking A.item result-widened",
        ],
    );
}

#[test]
fn what_binds_heirs_breaks() {
    check_edits(&["«|deferred» class A end"], &["breaking A class-deferred"]);
    check_edits(&["«|frozen» class A end"], &["breaking A class-frozen"]);
    check_edits(
        &["«|expanded» class A end"],
        &["review A class-expansion-changed"],
    );
    check_edit(
        "feature «|frozen» f do end",
        &["breaking A.f feature-frozen"],
    );
    for features in [
        "«|f deferred end»",
        "{NONE} «|f deferred end»",
        "f «do|deferred» end",
    ] {
        check_edits(
            &[&format!("deferred class A feature {features} end")],
            &["breaking A.f deferred-feature-added"],
        );
    }
}

#[test]
fn asking_more_or_promising_less_breaks() {
    let routine =
        |require: &str, ensure: &str| format!("feature f (n: INTEGER) {require} do {ensure} end");
    let gained = ["breaking A.f precondition-added"];
    check_edit(&routine("«|require n > 0»", ""), &gained);
    check_edit(&routine("require a: n > 0 «|b: n < 9»", ""), &gained);
    check_edit(
        &routine("", "ensure a: n > 0 «b: n < 9|»"),
        &["breaking A.f postcondition-removed"],
    );
    check_edit(
        "feature n: INTEGER «invariant n > 0|»",
        &["breaking A invariant-removed"],
    );
    check_edit(
        "create f feature {NONE} f (n: INTEGER) «|require n > 0» do end",
        &gained,
    );
    check_edit(
        &routine("require «a: n > 0|b: out.is_empty»", ""),
        &[gained[0], "compatible A.f precondition-removed"],
    );
}

#[test]
fn asking_less_or_promising_more_is_compatible() {
    check_edit(
        "feature f (n: INTEGER) «require n > 0|» do «|ensure n < 9» end",
        &[
            "compatible A.f precondition-removed",
            "compatible A.f postcondition-added",
        ],
    );
}

#[test]
fn preconditions_add_up_with_or() {
    let parent = "class P feature f (n: INTEGER) require n > 0 do end end";
    let heir = |require: &str| {
        format!("class A inherit P redefine f end feature f (n: INTEGER) {require} do end end")
    };
    let gains = heir("«|require else n = -1»");
    let gained = ["compatible A.f precondition-alternative-added"];
    check_edits(&[parent, &gains], &gained);
    check_edits(&[&gains.replace(" P ", " UNREAD ")], &gained);
    check_edits(
        &[parent, &heir("«require else n = -1|»")],
        &["breaking A.f precondition-alternative-removed"],
    );
    check_edits(
        &[parent, &heir("require else a: n < 0 «|b: n > -9»")],
        &["breaking A.f precondition-added"],
    );
    // The parent admits every call already.
    check_edits(&["class P feature f (n: INTEGER) do end end", &gains], &[]);
}

#[test]
fn a_clause_that_reads_otherwise_is_for_review() {
    check_edit(
        r#"feature n: INTEGER f require a: n > «0|1» do ensure out ~ "«a|A»" end
            invariant n «>|>=» 0"#,
        &[
            "review A invariant-changed",
            "review A.f precondition-changed",
            "review A.f postcondition-changed",
        ],
    );
    check_edit(
        "feature f («a, b|b, a»: INTEGER) require a < b do end",
        &["review A.f precondition-changed"],
    );
    check_edit(
        "feature n: INTEGER «|invariant n > 0»",
        &["review A invariant-added"],
    );
}

#[test]
fn what_is_added_or_made_obsolete_is_compatible() {
    check_edits(&["«|class A end»"], &["compatible A class-added"]);
    check_edit(
        r#"«|obsolete "Use B." inherit CAT» create f convert f ({CAT «|, ANIMAL»})
            feature f (v: ANIMAL) «|obsolete "Use g."» do end
            n «|alias "-"»: ANIMAL «|assign f g do end»"#,
        &[
            "compatible A class-obsolete",
            "compatible A ancestor-added",
            "compatible A conversion-added",
            "compatible A.f feature-obsolete",
            "compatible A.g feature-added",
            "compatible A.n alias-added",
            "compatible A.n assigner-added",
        ],
    );
}

#[test]
fn a_change_is_reported_once_with_the_heirs_that_it_reaches() {
    check_edits(
        &[
            "deferred class P feature «gone do end|fresh: CAT deferred end»
                f (n: INTEGER) «|require n > 0» do end «invariant out /= Void|» end",
            "deferred class PLAIN inherit P end",
            "class RENAMER inherit PLAIN rename f as g redefine g end
                feature g (m: INTEGER) do end «|fresh: CAT» end",
            "deferred class HIDER inherit P export {NONE} f end end",
        ],
        &[
            "breaking P invariant-removed +3",
            "breaking P.f precondition-added +2",
            "breaking P.fresh deferred-feature-added +3",
            "breaking P.gone feature-removed +3",
        ],
    );
}

#[test]
fn a_parent_that_is_gone_is_reported_without_its_heirs() {
    check_edits(
        &[
            "«class P feature f do end invariant out /= Void end|»",
            "class A inherit P end",
        ],
        &["breaking P class-removed +1"],
    );
}

#[test]
fn a_removal_is_paired_with_its_rename() {
    let text = |name: &str| {
        format!(
            "class A feature {name}: INTEGER\n -- How many?\n
                f require {name} > 0 do end end"
        )
    };
    let found = changes(&[&text("count")], &[&text("size")]);
    assert_eq!(found.len(), 1);
    assert_eq!(summary(&found[0]), "breaking A.count feature-renamed");
    assert_eq!(found[0]["new"], "size: INTEGER");

    check_edit(
        "feature «open do print (1) end|wipe do print (2) end»",
        &[
            "breaking A.open feature-removed",
            "compatible A.wipe feature-added",
        ],
    );
    check(
        &[
            "class PILE feature top: CAT end",
            "class USER feature pile: PILE end",
        ],
        &[
            "class HEAP feature top: CAT end",
            "class USER feature pile: HEAP end",
        ],
        &["breaking PILE class-renamed"],
    );
}

#[test]
fn a_removal_says_that_it_was_announced() {
    let old = r#"class A feature f obsolete "Use `g'." do end end"#;
    let found = changes(&[old], &["class A end"]);
    assert_eq!(found[0]["was_obsolete"], "Use `g'.");
    assert_eq!(
        found[0]["message"],
        r#"The feature is gone. It was obsolete already: "Use `g'.""#
    );
}

#[test]
fn namesakes_are_paired_by_their_places() {
    let two_libraries = |second: &str| {
        let repo = Repo::new();
        for (name, feature) in [("one", "f"), (second, "g")] {
            let cluster = r#"<cluster name="src" location="."/>"#;
            repo.library(&format!("{name}/{name}.ecf"), cluster);
            repo.class(name, &format!("class A feature {feature} do end end"));
        }
        repo
    };
    assert!(changes_between(&two_libraries("two"), &two_libraries("another")).is_empty());
}

#[test]
fn a_parent_that_was_not_read_may_have_what_seems_gone() {
    check_edits(
        &[
            "class P feature f do end end",
            "class A inherit «P|UNREAD» feature «g do end|» end",
        ],
        &[
            "review A ancestor-unknown",
            "review A.g feature-not-found",
            "compatible A ancestor-added",
        ],
    );
}

#[test]
fn clauses_of_one_shape_about_other_things_are_not_one_clause() {
    check_edit(
        "feature f (a, b: ANY) require «has_a: a|has_b: b» /= Void do end",
        &[
            "breaking A.f precondition-added",
            "compatible A.f precondition-removed",
        ],
    );
}

#[test]
fn generics_in_another_order_are_one_change() {
    check_edit(
        "[«K, G|G, K»] feature key: K item: G invariant attached {K} item",
        &["breaking A generics-reordered"],
    );
}

#[test]
fn a_redeclaration_cannot_take_a_feature_from_its_clients() {
    check_edits(
        &[
            "class P feature f do end end",
            "class A inherit P redefine f end feature «|{NONE}» f do end end",
        ],
        &["review A.f export-hidden"],
    );
}

#[test]
fn the_names_of_hidden_features_are_nothing_to_clients() {
    check_edit(
        "feature f do ensure «a: s|b: size» = 1 end
            feature {NONE} «s|size»: INTEGER invariant «s_ok: s|size_ok: size» > 0",
        &[],
    );
    check_edits(
        &[
            "class P feature {NONE} «s: INTEGER invariant s > 0|» end",
            "class A inherit P end",
        ],
        &["review P invariant-changed +1"],
    );
    check_edit(
        "feature {NONE} s: INTEGER «invariant s > 0|»",
        &["breaking A invariant-removed"],
    );
}

#[test]
fn marks_and_creators_constrain_a_generic_too() {
    for (wide, narrow) in [
        ("G -> CAT", "G -> CAT create default_create end"),
        ("G -> CAT create a end", "G -> CAT create b, a end"),
        ("G", "expanded G"),
        ("K, G", "K, reference G"),
        ("G", "G -> attached ANY"),
        ("G -> detachable ANY", "G -> ANY"),
    ] {
        let narrowed = ["breaking A constraint-narrowed"];
        check_edit(&format!("[«{wide}|{narrow}»]"), &narrowed);
        let widened = ["compatible A constraint-widened"];
        check_edit(&format!("[«{narrow}|{wide}»]"), &widened);
    }
    check_edit("[G «|-> detachable separate ANY»]", &[]);
    check_edit("[G -> CAT create «a, b|B, a» end]", &[]);
}

#[test]
fn a_postcondition_may_move_into_the_invariant_of_an_attribute() {
    let function = "n: INTEGER do ensure big: Result >= 0 end";
    let attribute = "n: INTEGER invariant n_big: n >= 0";
    for (old, new) in [(function, attribute), (attribute, function)] {
        let parent = format!("class P feature «{old}|{new}» end");
        check_edits(&[&parent, "class A inherit P end"], &[]);
    }
    check_edit(
        "feature n: INTEGER «do ensure Result >= 0 end|»",
        &["breaking A.n postcondition-removed"],
    );
}

#[test]
fn a_constant_needs_no_object() {
    check_edit("feature n: INTEGER «do ensure class end|= 3»", &[]);
    check_edit("feature n: INTEGER «= 3|do ensure free: class end»", &[]);
    check_edit("feature n: INTEGER = «3|4»", &[]);
    for body in ["", "do end"] {
        check_edit(&format!("feature n: INTEGER «{body}|= 3»"), &[]);
        check_edit(
            &format!("feature n: INTEGER «= 3|{body}»"),
            &["breaking A.n postcondition-removed"],
        );
    }
    check_edit(
        "feature n: INTEGER «do ensure class; Result > 0 end|= 3»",
        &["review A.n postcondition-changed"],
    );
}

#[test]
fn an_alias_that_stops_converting_breaks() {
    let class = |edit: &str| format!(r#"feature f alias "+" {edit} (n: A): A do end"#);
    let removed = ["breaking A.f alias-conversion-removed"];
    check_edit(&class("«convert|»"), &removed);
    let added = ["compatible A.f alias-conversion-added"];
    check_edit(&class("«|convert»"), &added);
}

#[test]
fn what_is_empty_or_dictated_by_a_parent_is_no_sign_of_a_rename() {
    check_edit(
        "feature «is_open|is_blue»: BOOLEAN",
        &[
            "breaking A.is_open feature-removed",
            "compatible A.is_blue feature-added",
        ],
    );
    let parent = "deferred class WALKER feature start, forth, back, finish deferred end end";
    let heir = |name: &str, field: &str| {
        format!(
            "class {name} inherit WALKER feature {field}: INTEGER
                start, forth, back, finish do {field} := 1 end end"
        )
    };
    check(
        &[parent, &heir("OLD_LIST_WALKER", "index")],
        &[parent, &heir("OLD_TREE_WALKER", "depth")],
        &[
            "breaking OLD_LIST_WALKER class-removed",
            "compatible OLD_TREE_WALKER class-added",
        ],
    );
}

#[test]
fn a_conjunct_counts_as_a_clause() {
    check_edit(
        "feature f (x, y: INTEGER) require a: x > 0 «|and y > 0» do
            ensure b: x < 9 «and then y < 9|» end",
        &[
            "breaking A.f precondition-added",
            "breaking A.f postcondition-removed",
        ],
    );
}

#[test]
fn an_agent_type_with_a_target_is_the_same_without() {
    check_edit("feature f: PROCEDURE [«ANY, TUPLE [CAT]|CAT»]", &[]);
    check_edit("feature f: FUNCTION [«ANY, TUPLE [CAT]|CAT», STONE]", &[]);
}

#[test]
fn an_argument_with_the_final_name_of_a_feature_is_still_the_argument() {
    check_edits(
        &[
            "class P feature n: INTEGER f («size|m»: INTEGER) require «size|m» > n do end end",
            "class A inherit P rename n as size, f as g end end",
        ],
        &[],
    );
}
