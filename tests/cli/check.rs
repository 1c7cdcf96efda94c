//! `check`: its findings, formats, report and coverage.

use crate::support::Repo;

fn with_bad_links() -> Repo {
    let repo = Repo::of_classes(&[
        "note\n\tdescription: \"Like ${VECTOR}, not%N${VECTO}\"\n\tnotes: \"[\n\t\t${VECTOR}.length [$source NOWHERE]\n\n\t\t\t${VECTOR [ELEMNT]}.lenght\n\t\t[./lib.htm x] ${TWIN}\n\t]\"\nclass A end",
        "class VECTOR [G] inherit ARRAYED_LIST [G] feature length: REAL end",
        "class T feature\n\ttest note testing: \"covers/{VECTOR}.extend, covers/{VECTOR}.size\" do end end",
    ]);
    for library in ["one", "two"] {
        repo.library(
            &format!("{library}/p.ecf"),
            r#"<cluster name="c" location="."/>"#,
        )
        .class(library, "class TWIN end");
    }
    repo.edit(
        "lib.ecf",
        "<target",
        "<description>Title\n&lt;a&gt; ${ECF_TYPO}\nSee more.txt for details</description><target",
    );
    repo.write("more.txt", "Text\n\n  ${STRING}.no_such ${STRING}.count");
    repo
}

#[test]
fn each_kind_of_bad_link_is_found_at_its_place() {
    let repo = with_bad_links();
    let run = repo.run("check").exits(1).prints("8 broken links");
    assert_eq!(
        run.stderr.lines().collect::<Vec<_>>(),
        [
            "lib.ecf:2:11: warning: unknown class `ECF_TYPO`",
            "more.txt:3:3: warning: unknown feature `no_such` in class `STRING`",
            "src/a.e:2:37: warning: unknown class `VECTO`; did you mean `VECTOR`?",
            "src/a.e:4:20: warning: unknown class `NOWHERE`",
            "src/a.e:6:4: warning: unknown feature `lenght` in class `VECTOR`; did you mean `length`?",
            "src/a.e:7:3: warning: dead link `./lib.htm`: the site has no such file; did you mean `lib.html`?",
            "src/a.e:7:17: warning: ambiguous class `TWIN`: it may be one/twin.e or two/twin.e",
            "src/t.e:2:46: warning: stale `covers` tag: unknown feature `size` in class `VECTOR`; did you mean `resize`?",
        ]
    );
    assert!(!repo.has("site"));
}

#[test]
fn findings_come_as_json_or_annotations() {
    let repo = with_bad_links();
    let json: serde_json::Value =
        serde_json::from_str(&repo.run("check --format json --coverage").exits(1).stdout).unwrap();
    let expected = serde_json::json!({
        "severity": "warning", "path": "lib.ecf", "line": 2, "column": 11,
        "kind": "unknown-class", "target": "ECF_TYPO", "message": "unknown class `ECF_TYPO`",
    });
    assert_eq!(json["diagnostics"][0], expected);
    assert_eq!(
        json["coverage"][0]["classes"],
        serde_json::json!({ "described": 1, "total": 3 })
    );
    repo.run("check --format github")
        .exits(1)
        .prints("::warning file=lib.ecf,line=2,col=11::unknown class `ECF_TYPO`\n");
}

#[test]
fn the_report_is_written_and_then_removed() {
    let repo = Repo::of_classes(&["note description: \"${B} ${C}\" class A end"]);
    repo.config("invalid_names_output_path: $HOME/reports/names.e")
        .run("-check_note_links -ask_user_to_quit")
        .exits(1);
    assert_eq!(
        repo.read("../reports/names.e"),
        "class A\n-- Source: src/a.e\n-- Invalid references:\n\t${B}\n\t${C}\n\n"
    );
    repo.class("src", "class B end")
        .class("src", "class C end")
        .run("check")
        .exits(0);
    assert!(!repo.has("../reports/names.e"));
    repo.write("../reports/names.e", "mine")
        .run("check")
        .exits(0);
    repo.remove("src/b.e")
        .run("check")
        .exits(1)
        .reports("is not one to replace");
    assert_eq!(repo.read("../reports/names.e"), "mine");
}

#[test]
fn coverage_counts_inherited_comments() {
    let repo = Repo::of_classes(&[
        "note description: \"Good\" class A feature f\n-- Said.\ndo end; g do end feature {NONE} h do end end",
        "note description: \"Summary description for {B}.\" class B inherit A redefine f end feature f do end end",
    ]);
    let table = repo.run("check --coverage").exits(0).stdout;
    assert_eq!(
        table
            .lines()
            .nth(1)
            .unwrap()
            .split_whitespace()
            .collect::<Vec<_>>(),
        ["1/2", "50%", "2/3", "66%", "lib"]
    );
}

#[test]
fn an_error_between_matching_brackets_is_a_note_and_costs_no_contract() {
    for (header, declaration) in [
        ("A", "f (x: <T>)"),
        ("A", "f (x: like <T>; y: A)"),
        ("A", "f (x: LIST [$T])"),
        ("A", "f: LIST [$T]"),
        ("A", "f: like {<T>}.item"),
        ("A", "c: A = {<T>} 1 f"),
        ("A", "g do h (agent (x: <T>) do end, {like <T>}) end f"),
        ("A [G -> <T> create make end]", "f"),
        ("A inherit B [<T>]", "f"),
        ("A convert f ({<T>})", "f"),
    ] {
        let class = format!("class {header} feature {declaration} require ready: True do end end");
        let repo = Repo::of_classes(&[&class, "class B [G] end"]);
        repo.run("publish --strict")
            .exits(0)
            .quietly()
            .reports("note: expected");
        repo.page("src/a.api.html").part("f-f").says("ready: True");
    }
}
