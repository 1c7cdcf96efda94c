//! Links from pages to the files on the repository's host.

use crate::support::Repo;

const SRC: &str = r#"<cluster name="c" location="src"/>"#;

/// A checkout with a library in `lib/dep`.
fn checkout() -> Repo {
    let repo = Repo::of_classes(&["class PART end"]);
    repo.library("lib/dep/dep.ecf", SRC)
        .class("lib/dep/src", "class GEAR end");
    repo.git("init -q")
        .git("remote add origin https://github.com/example/demo.git");
    repo
}

#[test]
fn a_sub_folder_of_a_checkout_links_to_its_own_files() {
    let repo = checkout();
    repo.write("LICENSE", "").write(
        "lib/dep/README.md",
        "[terms](../../LICENSE) [bugs](../../../../issues)",
    );
    repo.git("add .")
        .run("publish lib/dep --output site --strict")
        .exits(0);
    let files = "https://github.com/example/demo/blob/HEAD";
    repo.page("src/gear.html")
        .links("src/gear.e", &format!("{files}/lib/dep/src/gear.e"));
    repo.page("index.html")
        .has_html("<title>dep</title>")
        .links("terms", &format!("{files}/LICENSE"))
        .links("bugs", "https://github.com/example/demo/issues");
}

#[test]
fn a_folder_that_git_does_not_track_has_no_links() {
    let repo = checkout();
    repo.git("add src")
        .run("publish lib/dep --output site")
        .exits(0);
    repo.page("src/gear.html").does_not_link("src/gear.e");
}

#[test]
fn a_submodule_links_to_its_own_repository_or_nowhere() {
    let repo = checkout();
    let page = || {
        repo.publish();
        repo.page("lib/dep/src/gear.html")
    };
    let path = "lib/dep/src/gear.e";
    repo.write(
        ".gitmodules",
        "[submodule \"dep\"]\n\tpath = lib/dep\n\turl = https://github.com/other/dep.git\n",
    );
    page().links(path, "https://github.com/other/dep/blob/HEAD/src/gear.e");
    repo.page("src/part.html").links(
        "src/part.e",
        "https://github.com/example/demo/blob/HEAD/src/part.e",
    );

    repo.git("init -q lib/dep")
        .write("lib/dep/.git/HEAD", "0a1b2c\n");
    page().links(path, "https://github.com/other/dep/blob/0a1b2c/src/gear.e");

    repo.remove(".gitmodules");
    page().does_not_link(path);
}
