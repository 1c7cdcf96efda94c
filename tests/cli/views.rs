//! `show`, and what each view holds.

use crate::support::Repo;

const BOX: &str = "deferred class BOX [G]
feature -- Access
	item: G
			-- What `put' stored.
		require
			full: count > 0
		deferred
		end

	count: INTEGER

	same (other: like Current): BOOLEAN
		local
			mine: G
		do
			mine := item
			Result := other.count = count -- Cheap.
		rescue
			retry
		end

	limit: INTEGER
		deferred
		ensure
			Result > 0
		end

feature {CRATE} -- Element change
	put, store (v: G)
		do
			count := 1
		end
invariant
	counted: count >= 0
end
";

const CRATE: &str = "note
	description: \"A crate.\"
class CRATE
inherit
	BOX [STRING]
		rename count as size end
create
	make
feature {NONE} -- Initialization
	make
		do
		end

	secret: INTEGER
feature -- Access
	item: STRING

	limit: INTEGER = 3
invariant
	small: size <= limit
end
";

fn crates() -> Repo {
    Repo::of_classes(&[BOX, CRATE])
}

#[test]
fn the_contract_is_the_own_interface_with_inherited_assertions() {
    let shown = crates().run("show crate").exits(0).silently().stdout;
    insta::assert_snapshot!("crate_contract", shown);
}

#[test]
fn the_flat_contract_adds_what_is_inherited_and_exported() {
    let run = crates().run("show CRATE --view flat-contract").exits(0);
    let run = run
        .prints("\tsize: INTEGER\n\t\t\t-- (from BOX, where it is `count')\n")
        .prints("\tsame (other: like Current): BOOLEAN\n\t\t\t-- (from BOX)\n\n")
        .prints("\tsmall: size <= limit\n\t\t-- from BOX\n\tcounted: size >= 0\n");
    for absent in ["secret", "store (", "twin", "mine"] {
        assert!(!run.stdout.contains(absent), "{absent}");
    }
}

#[test]
fn the_flat_view_has_bodies_in_final_names() {
    crates()
        .run("show CRATE --view flat")
        .prints(
            "\t\t\t-- (from BOX)\n\t\tlocal\n\t\t\tmine: STRING\n\t\tdo\n\t\t\tmine := item\n\
             \t\t\tResult := other.size = size -- Cheap.\n\t\trescue\n\t\t\tretry\n\t\tend\n",
        )
        .prints("feature {CRATE} -- Element change\n\n\tput (v: STRING)\n")
        .prints("\t\t\tfull: size > 0\n\t\tattribute\n\t\tend\n")
        .prints("\tlimit: INTEGER = 3\n\t\t\t-- ensure (from BOX)\n\t\t\t--\tResult > 0\n")
        .prints("-- (body not read)")
        .prints("-- Set ISE_LIBRARY");
}

#[test]
fn an_undefined_feature_loses_its_body() {
    let heir = "deferred class LID inherit BOX [INTEGER] undefine same end end";
    Repo::of_classes(&[BOX, heir])
        .run("show LID.same --view flat")
        .prints("-- (from BOX)\n\t\tdeferred\n\t\tend\n");
}

#[test]
fn an_effective_class_with_an_unknown_ancestor_has_no_deferred_feature() {
    Repo::of_classes(&[BOX, "class LID inherit BOX [INTEGER] GONE end"])
        .run("show LID.limit --view flat")
        .prints("\t\tdo\n\t\t\t-- (an unknown ancestor must have the body)\n");
}

#[test]
fn a_body_from_a_library_is_in_final_names_too() {
    let repo = Repo::new();
    repo.library("box/box.ecf", r#"<cluster name="b" location="."/>"#)
        .library(
            "app/app.ecf",
            r#"<library name="box" location="../box/box.ecf"/><cluster name="a" location="."/>"#,
        )
        .class("box", BOX)
        .class("app", CRATE);
    repo.run("show CRATE.same app/app.ecf --view flat")
        .prints("other.size = size");
}

/// Each class's name, with the name, kind, status and signature of each feature.
fn features(repo: &Repo, folder: &str) -> Vec<String> {
    let run = repo.run(&format!("api {folder}")).exits(0).quietly();
    let api: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let mut lines = Vec::new();
    for class in api["classes"].as_array().unwrap() {
        for feature in class["features"].as_array().unwrap() {
            let facts = ["name", "kind", "exported", "deferred", "signature"];
            let facts = facts.map(|key| feature[key].to_string());
            lines.push(format!("{} {facts:?}", class["name"]));
        }
    }
    lines
}

#[test]
fn the_flat_view_is_a_class_with_the_same_features() {
    let repo = Repo::sample();
    repo.class("library/core", BOX)
        .class("library/core", CRATE)
        .write("e.fil", "Suffix |e")
        .run("export --view flat --filter e.fil --output ../flat")
        .exits(0);
    assert!(
        !repo
            .read("../flat/library/core/crate.e")
            .contains("inherit")
    );
    assert_eq!(features(&repo, "../flat"), features(&repo, "."));
}

#[test]
fn the_text_view_is_the_file_even_if_that_is_damaged() {
    let texts = [
        BOX,
        "\n\n-- Odd.\nclass A feature f, frozen g ( \u{c}do \"open\n\tend  \n\u{a0}",
        "class B feature s: STRING = \"[\n\t  a\t \n\n]\" b: BOOLEAN do Result := b and  then b /= b end end",
    ];
    let repo = Repo::of_classes(&texts);
    for (name, text) in ["BOX", "A", "B"].iter().zip(texts) {
        let run = repo.run(&format!("show {name} --view text")).exits(0);
        assert_eq!(run.stdout, text);
    }
}

#[test]
fn one_feature_is_shown_under_its_clause_even_if_hidden() {
    let repo = crates();
    assert_eq!(
        repo.run("show Crate.SECRET").stdout,
        "feature {NONE} -- Initialization\n\n\tsecret: INTEGER\n"
    );
    repo.run("show CRATE.store --view text")
        .prints("-- (from BOX)\n\tput, store (v: G)\n\t\tdo\n\t\t\tcount := 1\n\t\tend\n");
}

#[test]
fn library_classes_are_known() {
    let repo = crates();
    repo.run("show arrayed_list.extend")
        .exits(0)
        .prints("\textend (v: like item)")
        .prints("require -- from COLLECTION\n\t\t\t-- (assertion not read)");
    repo.run("show STRING")
        .prints("class interface\n\tSTRING_8");
    repo.run("show STRING --view text")
        .exits(2)
        .reports("only the interface of `STRING_8` is built in");
}

#[test]
fn an_unknown_name_gets_a_suggestion() {
    let repo = crates();
    for (name, message) in [
        ("crat", "unknown class `CRAT`; did you mean `CRATE`?"),
        ("arrayd_list", "did you mean `ARRAYED_LIST`?"),
        ("crate.SIZ", "has no feature `SIZ`; did you mean `size`?"),
        ("src/gone.e", "no project holds the file `src/gone.e`"),
    ] {
        repo.run(&format!("show {name}")).exits(2).reports(message);
    }
}

#[test]
fn a_file_tells_namesakes_apart() {
    let repo = Repo::new();
    for name in ["one", "two"] {
        let cluster = r#"<cluster name="c" location="."/>"#;
        repo.library(&format!("{name}/{name}.ecf"), cluster)
            .class(name, &format!("class TWIN feature {name}: INTEGER end"));
    }
    repo.run("show twin")
        .reports("`TWIN` may be one/twin.e or two/twin.e");
    repo.run("show two/twin.e").prints("two: INTEGER");
    repo.run("show one/twin.e.one").prints("one: INTEGER");
}

#[test]
fn a_view_says_what_it_lacks_and_other_classes_faults_are_not_reported() {
    let repo = Repo::of_classes(&[
        "class A inherit GONE B end",
        "class B feature ( end",
        "class C end",
    ]);
    repo.run("show A --view flat-contract")
        .prints("-- Nothing is known of the ancestor GONE")
        .prints("-- B has a syntax error")
        .reports("src/b.e:1:");
    repo.run("show C --strict").exits(0).silently();
}

/// `show` parses only the classes that it needs, and `export` parses all.
#[test]
fn show_and_export_agree() {
    let repo = Repo::sample();
    repo.write("library/core/misnamed.e", BOX)
        .class("library/core", CRATE)
        .run("export --view flat --filter html --output ../flat")
        .exits(0);
    for (name, file) in [
        ("crate", "library/core/crate"),
        ("box", "library/core/misnamed"),
        ("bounded_pile", "library/core/containers/bounded_pile"),
        ("till", "example/till/source/till"),
    ] {
        let run = repo.run(&format!("show {name} --view flat --filter html"));
        assert_eq!(run.stdout, repo.read(&format!("../flat/{file}.html")));
    }
}

#[test]
fn a_final_name_is_set_apart_from_an_argument_or_local_that_has_it() {
    let repo = Repo::of_classes(&[
        "class P feature item, count, limit: INTEGER
            put (v: like item; size: INTEGER) require size > count
                local total: INTEGER do total := limit; item := v end
            invariant attached out as size implies size.count > count end",
        "class Q inherit P rename item as v, count as size, limit as total end end",
    ]);
    repo.run("show q.put --view flat")
        .prints("put (v: like Current.v; size: INTEGER)")
        .prints("size > Current.size")
        .prints("total := Current.total; Current.v := v");
    repo.run("show q --view flat-contract")
        .prints("size.count > Current.size");
    repo.run("api --contracts").prints("size > Current.size");
    repo.run("show p.put").prints("size > count");
}

#[test]
fn a_feature_is_found_by_its_operator_and_a_former_name_is_explained() {
    let repo = Repo::of_classes(&[
        r#"class P feature count: INTEGER span alias "|..|" (n: P): P do end
            negated alias "-": P do end minus alias "-" (n: P): P do end end"#,
        "class Q inherit P rename count as size end end",
    ]);
    repo.run("show q.-").exits(0).prints("minus alias");
    repo.run("show q.|..|").exits(0).prints("span alias");
    repo.run("show src/q.e.|..|").exits(0).prints("span alias");
    let run = repo.run("show q.count").exits(2);
    run.reports("that of `P` is renamed `size`");
}

#[test]
fn many_namesakes_get_a_line_each() {
    let repo = Repo::new();
    for name in ["one", "two", "three"] {
        let cluster = r#"<cluster name="c" location="."/>"#;
        repo.library(&format!("{name}/{name}.ecf"), cluster)
            .class(name, "class TWIN end");
    }
    repo.run("show twin")
        .reports("`TWIN` may be any of 3 classes")
        .reports("two/twin.e: note: this is a `TWIN`\n");
}

#[test]
fn the_flat_view_invents_no_language_for_a_built_in_external() {
    let run = crates().run("show crate --view flat").exits(0);
    let run = run.prints("-- (external body not read)");
    assert!(!run.stdout.contains("external \""));
}

#[test]
fn an_heir_of_a_basic_type_has_its_own_names_in_qualified_calls() {
    let parent = "class POINTER_REF feature item: ANY
        same (other: like Current): BOOLEAN do Result := other.item = item end end";
    let heir = "class HANDLE inherit POINTER_REF rename item as address end end";
    let run = Repo::of_classes(&[parent, heir]).run("show HANDLE.same --view flat");
    run.prints("Result := other.address = address");
}
