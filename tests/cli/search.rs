//! The files of the search index. `tests/browser/search.test.mjs` has the queries.

use crate::support::{Repo, differences};

#[test]
fn one_edit_rewrites_at_most_three_files_of_the_index() {
    let repo = Repo::of_classes(&["class BASE feature f -- Old words.\n do end end"]);
    for number in 0..300 {
        repo.class("src", &format!("class HEIR_{number} inherit BASE end"));
    }
    repo.write("docs/guide.md", "# Guide\n\nOld words.\n");
    repo.publish();
    assert!(repo.tree("site/search").len() > 8);
    let edits = [
        ("src/base.e", "Old words", "New words"),
        ("src/base.e", "feature", "feature g do end"),
        ("src/base.e", "class BASE", "class BASE inherit COMPARABLE"),
        ("docs/guide.md", "Old words.", "## New heading"),
    ];
    for (path, old, new) in edits {
        let before = repo.tree("site/search");
        repo.edit(path, old, new).publish();
        let changed = differences(&before, &repo.tree("site/search"));
        assert!((1..=3).contains(&changed.len()), "{new}: {changed:?}");
    }
}
