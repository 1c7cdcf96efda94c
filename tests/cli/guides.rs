//! Guides as pages of the site.

use crate::support::Repo;

#[test]
fn guides_link_to_classes_files_and_each_other() {
    let repo = Repo::sample();
    repo.config("guides: [guide]\ngithub_url: https://github.com/example/shop");
    repo.edit(
        "guide/index.md",
        "## The classes",
        "[ecf](../library/core.ecf) [text](../library/containers.txt)\n\n## The classes",
    );
    repo.publish().quietly();
    repo.page("guide/index.html")
        .links("RECEIPT.total", "../library/text/receipt.api.html#f-total")
        .links("source file", "../library/core/math/money.html")
        .links("MONEY", "../library/core/math/money.api.html")
        .links("ecf", "../library/core.html")
        .links(
            "text",
            "https://github.com/example/shop/blob/HEAD/library/containers.txt",
        )
        .links("Next Taking a price back", "refunds.html")
        .links("Ringing up a sale", "#ringing-up-a-sale")
        .has_html("<b>create</b> receipt.make")
        .has_html("<img src=\"classes.svg\"");
    assert_eq!(
        repo.read("site/guide/classes.svg"),
        repo.read("guide/classes.svg")
    );
    repo.page("guide/refunds.html")
        .links("the first page", "index.html")
        .says("Note RECEIPT.cancel_last is pop");
    repo.page("library/text/receipt.html")
        .says("In the guides The sample's guide Taking a price back");
}

#[test]
fn no_script_runs_and_check_covers_anchors() {
    let repo = Repo::new();
    repo.config("guides: [docs]")
        .write("docs/b.md", "# B\n\n## Real");
    repo.write(
        "docs/a.md",
        "# A\n\n<script>x</script><b onclick=x>b</b>\n\n[b](b.md#unreal) ${GONE} [j](javascript:x)",
    );
    repo.run("check")
        .exits(1)
        .reports("docs/a.md:5:1: warning:")
        .reports("docs/a.md:5:20: warning: unknown class `GONE`");
    repo.publish();
    let article = repo
        .page("docs/a.html")
        .0
        .split_once("<article")
        .unwrap()
        .1
        .to_owned();
    assert!(
        ["<script", "onclick", "javascript:"]
            .iter()
            .all(|danger| !article.contains(danger)),
        "{article}"
    );
}

#[test]
fn links_to_pages_and_lines_are_checked_and_shell_variables_kept() {
    let repo = Repo::of_classes(&["class A feature f do end end"]);
    let guide = "[c](../src/a.api.html#f-f) [s](../src/a.html#L1) `echo ${HOME}`\n[l](../src/a.e#L9) [f](../src/a.e#f-g) [p](p.pdf)";
    repo.config("guides: [docs]")
        .write("docs/g.md", guide)
        .write("docs/p.pdf", "");
    let run = repo.run("check").exits(1).prints("2 broken links");
    run.reports("g.md:2:1: warning: dead link `src/a.e#L9`")
        .reports("note: `docs/p.pdf` has no page");
    repo.publish();
    repo.page("docs/g.html")
        .links("c", "../src/a.api.html#f-f")
        .links("s", "../src/a.html#L1")
        .says("echo ${HOME}");
}
