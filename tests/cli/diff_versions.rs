//! How `diff` finds its two versions, and what it prints.

use serde_json::{Value, json};

use crate::support::{Repo, differences};

const STACK: &str = "class STACK
feature
	count, capacity: INTEGER
	put (v: ANY)
		do
		end
end
";
const WITH_PRECONDITION: &str = "\t\trequire has_room: count < capacity do";
const GAINED: &str = "STACK.put: The precondition gains a clause.";
const NOTHING: &str = "Nothing has changed for clients.\nVersion step: patch.\n";

/// `v1` is committed, and the working tree breaks it.
fn broken_since_v1() -> Repo {
    let repo = Repo::of_classes(&[STACK]);
    repo.commit("v1");
    repo.edit("src/stack.e", "\t\tdo", WITH_PRECONDITION);
    repo
}

#[test]
fn text_names_the_place_and_ends_with_the_step() {
    let run = broken_since_v1().run("diff v1").exits(1).silently();
    assert_eq!(
        run.stdout,
        "Breaking changes

src/stack.e:4: STACK.put: The precondition gains a clause.
    + has_room: count < capacity

1 change: 1 breaking, 0 to review and 0 compatible.
Version step: major.
"
    );
}

#[test]
fn json_is_one_document_on_stdout() {
    let run = broken_since_v1().run("diff v1 --format json").exits(1);
    let change = json!({
        "class": "STACK", "feature": "put", "verdict": "breaking", "kind": "precondition-added",
        "old": null, "new": "has_room: count < capacity", "path": "src/stack.e", "line": 4,
        "heirs": 0, "through": null, "was_obsolete": null,
        "message": "The precondition gains a clause.",
    });
    assert_eq!(
        serde_json::from_str::<Value>(&run.silently().stdout).unwrap(),
        json!({"format": 1, "changes": [change], "version_step": "major", "diagnostics": []})
    );
}

#[test]
fn annotations_and_markdown_keep_the_authors_text_as_text() {
    let repo = broken_since_v1();
    repo.edit(
        "src/stack.e",
        "STACK",
        "STACK obsolete \"See `B` <b>%N::error::x\"",
    );
    repo.run("diff v1 --format github")
        .exits(1)
        .prints(&format!("::error file=src/stack.e,line=4,col=1::{GAINED}"))
        .prints("::notice file=src/stack.e,line=1,col=1::STACK: ")
        .prints("<b> ::error::x`\n");
    assert_eq!(
        repo.run("diff v1 --format markdown").exits(1).stdout,
        "## Changes since v1

### Breaking changes

- `STACK.put`: The precondition gains a clause.
  - Now: `has_room: count < capacity`

### Compatible changes

- `STACK`: The class becomes obsolete.
  - Now: `` See `B` <b> ::error::x ``

2 changes: 1 breaking, 0 to review and 1 compatible. Version step: major.
"
    );
    repo.run("check --format markdown")
        .exits(2)
        .reports("only `diff`");
}

#[test]
fn a_change_to_review_fails_only_a_strict_run() {
    let repo = broken_since_v1();
    repo.commit("v2");
    repo.edit("src/stack.e", "<", "<=");
    repo.run("diff v2")
        .exits(0)
        .prints("Version step: minor, unless");
    repo.run("diff v2 --strict").exits(1);
}

#[test]
fn the_features_of_a_dropped_parent_make_one_entry() {
    let parent = "class P feature a, b, c, d do end end";
    let repo = Repo::of_classes(&[parent, "class A inherit P end"]);
    repo.commit("v1");
    repo.edit("src/a.e", "inherit P", "");
    let run = repo.run("diff v1").exits(1);
    run.prints("A: 4 features of P are gone.\n    - a, b, c, d\n");
    repo.class("src", "class A inherit P export {NONE} a, b, c, d end end");
    let run = repo.run("diff v1").exits(1);
    run.prints(
        "A: 4 features are exported to {NONE} in place of {ANY}.\n    + {NONE} a, b, c, d\n",
    );
}

#[test]
fn two_revisions_are_compared_whatever_the_working_tree_holds() {
    let repo = broken_since_v1();
    repo.commit("v2");
    repo.remove("src");
    repo.run("diff v1 --to v2").exits(1).prints(GAINED);
    repo.run("diff v2 --to HEAD~1")
        .exits(0)
        .prints("Version step: minor.");
    assert_eq!(repo.run("diff v2 --to v2").exits(0).stdout, NOTHING);
}

#[test]
fn an_old_folder_inside_the_root_is_no_part_of_the_new_version() {
    let repo = Repo::of_classes(&[STACK]);
    repo.write("old/lib.ecf", repo.read("lib.ecf"));
    repo.class("old/src", STACK)
        .class("old/src", "class GONE end");
    let run = repo.run("diff old").exits(1);
    run.prints("GONE: The class is gone.").prints("1 change:");
    assert_eq!(repo.run("diff .").exits(0).stdout, NOTHING);
}

#[cfg(unix)]
#[test]
fn reading_a_revision_changes_nothing_and_runs_nothing() {
    use std::os::unix::fs::PermissionsExt;

    let repo = Repo::of_classes(&[STACK]);
    repo.write(".gitattributes", "*.e filter=spy export-ignore\n");
    repo.commit("v1");
    let spy = repo.path(".git/hooks/post-checkout");
    let script = format!("#!/bin/sh\n: > {}\n", repo.path("ran").display());
    repo.write(".git/hooks/post-checkout", script);
    std::fs::set_permissions(&spy, std::fs::Permissions::from_mode(0o755)).unwrap();
    for key in ["filter.spy.smudge", "filter.spy.clean", "core.fsmonitor"] {
        repo.git(&format!("config {key} {}", spy.display()));
    }
    std::fs::create_dir(repo.path("../tmp")).unwrap();
    let temporary = repo.path("../tmp");

    let before = repo.tree("..");
    let run = repo.run_with(&[("TMPDIR", temporary.to_str().unwrap())], "diff v1");
    assert_eq!(run.exits(0).stdout, NOTHING);
    assert_eq!(differences(&before, &repo.tree("..")), Vec::<String>::new());
    assert_eq!(temporary.read_dir().unwrap().count(), 0);
}

#[test]
fn a_version_that_cannot_be_had_gets_advice() {
    let repo = broken_since_v1();
    repo.commit("release-2");
    let refusal = |line: &str| repo.run(line).exits(2);
    refusal("diff release2")
        .reports("git fetch --tags")
        .reports("did you mean `release-2`");
    refusal("diff v1..release-2").reports("write `v1 --to release-2`");
    refusal("diff -- --all").reports("neither a revision nor a folder");

    let url = format!("file://{}", repo.root.display());
    repo.git(&format!("clone -q --depth 1 {url} ../shallow"));
    refusal("diff v1 ../shallow").reports("git fetch --unshallow");
    repo.git("config uploadpack.allowFilter true");
    repo.git(&format!("clone -q --filter=blob:none {url} ../partial"));
    refusal("diff v1 ../partial").reports("lacks the text of src/stack.e");

    repo.remove(".git");
    refusal("diff v1").reports("is in no git checkout");
}

#[test]
fn a_variable_that_leads_into_the_checkout_leads_into_the_revision() {
    let repo = Repo::of_classes(&[STACK]);
    repo.library("lib.ecf", r#"<cluster name="src" location="$HERE/src"/>"#);
    repo.config("root_dir: $HERE\necf_list: [$HERE/lib.ecf]");
    repo.commit("v1");
    repo.edit("src/stack.e", "\t\tdo", WITH_PRECONDITION);
    let here = [("HERE", repo.root.to_str().unwrap())];
    repo.run_with(&here, "diff v1").exits(1).prints(GAINED);
}

#[test]
fn a_library_beside_the_checkout_serves_both_versions() {
    let repo = Repo::new();
    let cluster = r#"<cluster name="src" location="."/>"#;
    repo.library("../other/other.ecf", cluster);
    repo.class("../other", "class P feature f do end end");
    let library = r#"<library name="other" location="../other/other.ecf"/>"#;
    repo.library("lib.ecf", &format!("{library}{cluster}"));
    repo.class(".", "class A inherit P end");
    repo.commit("v1");
    repo.edit("a.e", "P end", "P export {NONE} f end end");
    let run = repo.run("diff v1").exits(1).silently();
    run.prints("A.f: The feature is exported to fewer classes.");
}

#[test]
fn each_version_lists_its_own_ecfs() {
    let repo = Repo::of_classes(&[STACK]);
    repo.config("ecf_list: [lib.ecf]");
    repo.commit("v1");
    repo.git("mv lib.ecf stacks.ecf")
        .config("ecf_list: [stacks.ecf]");
    repo.edit("src/stack.e", "\t\tdo", WITH_PRECONDITION);
    repo.run("diff v1").exits(1).prints(GAINED);
    repo.run("diff v1 stacks.ecf")
        .exits(2)
        .reports("has none of the ECFs");
}

#[test]
fn a_submodule_is_read_at_the_commit_that_the_revision_names() {
    let repo = Repo::new();
    repo.library("sub/lib.ecf", r#"<cluster name="src" location="."/>"#);
    repo.class("sub", STACK);
    repo.git("-C sub init -q").git("-C sub add -A");
    repo.git("-C sub -c user.name=A -c user.email=a@example.org commit -q -m Start");
    repo.commit("v1");
    repo.edit("sub/stack.e", "\t\tdo", WITH_PRECONDITION);
    repo.run("diff v1").exits(1).prints(GAINED);
}

#[test]
fn a_syntax_error_that_may_explain_a_change_is_reported() {
    let repo = Repo::of_classes(&["class A feature f (a: do end end"]);
    repo.commit("v1");
    repo.run("diff v1").exits(0).silently();
    repo.class("src", "class A feature f do end end");
    repo.run("diff v1").reports("note: v1:src/a.e:1: ");
    repo.commit("v2");
    repo.class("src", "class A feature f (a: do end end");
    repo.run("diff v2").reports("src/a.e:1:");
}

#[test]
fn descriptions_are_not_read() {
    let repo = Repo::of_classes(&[STACK]);
    let description = "<description>Stacks\nSee about.txt for details</description><target";
    repo.edit("lib.ecf", "<target", description);
    repo.write("about.txt", "Last in, first out.").commit("v1");
    repo.run("diff v1").exits(0).silently();
    repo.remove("about.txt");
    repo.run("diff v1").exits(0).silently();
}

#[test]
fn a_second_revision_needs_its_option() {
    let run = broken_since_v1().run("diff v1 HEAD").exits(2);
    run.reports("write `diff v1 --to HEAD`");
}

#[test]
fn the_classes_of_a_broken_ecf_are_for_review() {
    let repo = Repo::of_classes(&[STACK]);
    repo.library("more/more.ecf", r#"<cluster name="c" location="."/>"#);
    repo.class("more", "class MORE end");
    repo.commit("v1").edit("lib.ecf", "</target>", "");
    let run = repo.run("diff v1").exits(0).reports("lib.ecf");
    run.prints("1 change: 0 breaking, 1 to review");
    repo.remove("lib.ecf");
    repo.run("diff v1").exits(1);
}

#[test]
fn without_a_library_nothing_is_said_to_be_unchanged() {
    let repo = Repo::new();
    repo.application("app.ecf", r#"<cluster name="c" location="."/>"#);
    repo.class(".", "class APP end").commit("v1");
    assert_eq!(
        repo.run("diff v1").exits(0).stdout,
        "Nothing was compared, since no class is in a library.\nVersion step: unknown.\n"
    );
}

#[cfg(unix)]
#[test]
fn a_large_revision_is_read_whole_and_its_links_are_not_followed_to_delete_it() {
    let repo = Repo::of_classes(&[]);
    for number in 0..450 {
        let folder = format!("src/part_{}", number % 7);
        repo.class(&folder, &format!("class C{number} end"));
    }
    repo.write("../outside/kept.txt", "Mine.");
    std::os::unix::fs::symlink(repo.path("../outside"), repo.path("link")).unwrap();
    repo.commit("v1");
    assert_eq!(repo.run("diff v1 --threads 3").exits(0).stdout, NOTHING);
    assert!(repo.has("../outside/kept.txt"));
}
