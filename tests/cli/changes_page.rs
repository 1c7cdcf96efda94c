//! `changes_since`: the page of changes, and the marks on the pages of classes.

use crate::support::{Repo, differences, without_state};

const OLD_STACK: &str = "class STACK feature count: INTEGER put do end wipe do end end";

/// `v1` is committed, and the working tree differs from it.
fn released() -> Repo {
    let repo = Repo::of_classes(&[OLD_STACK, "class GONE end", "class SAME end"]);
    repo.commit("v1").config("changes_since: v1");
    repo.edit("src/stack.e", "put do", "top: ANY put require count < 9 do");
    repo.remove("src/gone.e").class("src", "class FRESH end");
    repo
}

#[test]
fn the_page_links_each_change_and_the_classes_are_marked() {
    let repo = released();
    repo.publish().quietly();
    repo.page("index.html").links("Changes", "changes.html");
    repo.page("changes.html")
        .says("Changes since v1")
        .says("Version step: major.")
        .says("The precondition gains a clause. Now: count < 9")
        .has_html("count &lt; 9")
        .links("STACK.put", "src/stack.api.html#f-put")
        .links("FRESH", "src/fresh.api.html")
        .says("GONE")
        .does_not_link("GONE");

    let stack = repo.page("src/stack.api.html");
    stack.part("f-put").says("changed");
    stack.part("f-top").says("new");
    stack
        .part("f-wipe")
        .does_not_say("changed")
        .does_not_say("new");
    repo.page("src/fresh.api.html")
        .links("new", "../changes.html");
    repo.page("src/same.api.html").does_not_say("changed");
}

#[test]
fn a_rebuild_follows_a_tag_that_moves() {
    let repo = released();
    repo.write(".gitignore", "site\nclean\n").publish();
    repo.git("tag -d v1").commit("v1").publish();
    repo.page("changes.html").says("Nothing has changed");
    repo.run("publish --output clean").exits(0);
    let (rebuilt, clean) = (repo.tree("site"), repo.tree("clean"));
    assert!(differences(&without_state(rebuilt), &without_state(clean)).is_empty());
    repo.run("publish --verbose").reports("files rendered: 0");
}

#[test]
fn a_folder_in_the_root_is_compared_and_not_published() {
    let repo = Repo::of_classes(&["class STACK end"]);
    repo.write("releases/1.0/lib.ecf", repo.read("lib.ecf"));
    repo.class("releases/1.0/src", OLD_STACK);
    repo.config("changes_since: releases/1.0")
        .publish()
        .quietly();
    repo.page("changes.html")
        .says("Changes since 1.0")
        .says("STACK.wipe");
    assert!(!repo.has("site/releases"));
}

#[test]
fn an_unknown_version_stops_the_build_and_no_key_means_no_page() {
    let repo = released();
    let run = repo
        .config("name: Stacks\nchanges_since: v9")
        .run("publish");
    run.exits(2)
        .reports("el_eiffel.yaml:2:16: error: `changes_since`: `v9` is neither");
    assert!(!repo.has("site"));
    repo.config("").publish();
    assert!(!repo.has("site/changes.html"));
    repo.page("index.html").does_not_say("Changes");
}
