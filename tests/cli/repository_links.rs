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

const PART_ON_GITHUB: &str = "https://github.com/example/demo/blob/HEAD/src/part.e";

#[test]
fn the_remote_is_rewritten_by_the_longest_instead_of_in_any_config() {
    let repo = checkout();
    repo.git("remote set-url origin gh:ex/demo")
        .git("config url.https://gitlab.com/.insteadOf gh:")
        .write("../.gitconfig", "[include] path = ~/more\n")
        .write(
            "../more",
            "[URL \"git@github.com:example/\"]\n\tInsteadOf = \"gh:ex/\" # short\n",
        );
    repo.publish().silently();
    repo.page("src/part.html")
        .links("src/part.e", PART_ON_GITHUB);
}

#[test]
fn a_remote_that_is_rewritten_to_a_mirror_keeps_its_links() {
    let repo = checkout();
    repo.git("config url.git@mirror:.insteadOf https://github.com/");
    repo.publish().silently();
    repo.page("src/part.html")
        .links("src/part.e", PART_ON_GITHUB);
}

#[test]
fn a_remote_on_an_unknown_host_gets_a_note() {
    let repo = checkout();
    repo.git("remote set-url origin ssh://ann:secret@work/example/demo");
    let run = repo
        .run("publish --strict")
        .exits(0)
        .reports("the host `work`")
        .reports("`github_url`");
    assert!(!run.stderr.contains("secret"));
    repo.config("github_url: https://github.com/example/demo")
        .publish()
        .silently();
    repo.remove("el_eiffel.yaml")
        .git("remote set-url origin C:/backup/demo.git")
        .publish()
        .silently();
}
