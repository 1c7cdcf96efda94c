//! What is left out of a site, and how the user hears of it.

use crate::support::Repo;

/// `BASE` lies in a folder that git ignores.
fn with_ignored_parent() -> Repo {
    let repo = Repo::of_classes(&["class PART inherit BASE end"]);
    repo.write(".gitignore", "spec/\n");
    repo.class(
        "src/spec",
        "note description: \"See ${GONE}.\" class BASE end",
    );
    repo
}

#[test]
fn a_class_that_git_tracks_is_published_whatever_the_form_of_the_index() {
    for (init, change) in [
        ("", "update-index --index-version 2"),
        ("", "update-index --index-version 4"),
        ("", "update-index --split-index"),
        ("", "update-index --skip-worktree lib.ecf"),
        ("--object-format=sha256", "status"),
    ] {
        let repo = with_ignored_parent();
        repo.git(&format!("init -q {init}"))
            .git("add -f .")
            .git(change);
        repo.class("src/spec", "class SCRATCH end")
            .class("src/spec", "class SKETCH end");
        repo.run("publish --strict")
            .exits(0)
            .prints("2 classes")
            .reports("note: 2 files are skipped: 2 ignored by `.gitignore` or `.ignore` (src/spec/scratch.e, …)")
            .reports("note: unknown class `GONE`");
        repo.page("lib.html")
            .links("BASE", "src/spec/base.api.html");
    }
}

#[test]
fn a_damaged_index_tracks_nothing() {
    let repo = with_ignored_parent();
    repo.git("init -q").git("add -f .");
    let index = std::fs::read(repo.path(".git/index")).unwrap();
    for length in [0, 6, 12, 70, index.len() / 2] {
        repo.write(".git/index", &index[..length]);
        repo.run("check")
            .exits(0)
            .prints("1 class")
            .reports("1 file is skipped");
    }
}

#[test]
fn an_ignore_file_and_a_downloaded_clone_stay_out() {
    let repo = Repo::of_classes(&["class A end", "class FIXTURE end"]);
    repo.write(".ignore", "fixture.e")
        .write(".gitignore", "vendor/");
    repo.git("init -q").git("add .");
    repo.class("vendor/dep", "class DEP end")
        .git("init -q vendor/dep")
        .git("-C vendor/dep add .");
    repo.publish()
        .prints("1 class")
        .reports("2 files are skipped");
}

#[test]
fn other_languages_and_excluded_files_share_one_note() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write("src/packet.e", "<'\nstruct packet { size : uint; };\n'>\n");
    repo.class("src/fixtures", "class BROKEN feature ( end");
    repo.write("src/fixtures/broken.ecf", "<system");
    for projects in ["", "ecf_list: [lib.ecf]"] {
        let run = repo
            .config(&format!("exclude: [fixtures/]\n{projects}"))
            .publish()
            .prints("1 project, 1 class");
        assert_eq!(
            run.stderr,
            "note: 2 files are skipped: 1 matched by `exclude` (src/fixtures/broken.e); 1 not in Eiffel (src/packet.e)\n"
        );
        assert!(!repo.has("site/src/packet.html"));
    }
    repo.config("exclude: ['a{']")
        .run("check")
        .exits(2)
        .reports("el_eiffel.yaml:1:12: error: `exclude`");
}

#[test]
fn a_variable_for_the_folder_above_the_root_loses_no_class() {
    for folder in ["repo", "lib"] {
        let repo = Repo::of_classes(&["class PART end"]);
        let cluster =
            format!(r#"<cluster name="more" location="$WORKSPACE/{folder}/more"/></target>"#);
        repo.edit("lib.ecf", "</target>", &cluster)
            .class("more", "class TIMER end");
        repo.run("publish --strict")
            .exits(0)
            .silently()
            .prints("1 project, 2 classes");
    }
}

#[test]
fn a_library_is_found_wherever_its_author_installs_the_repository() {
    for (location, is_found) in [
        (r"$LIBS\contrib\tea\pot\pot.ecf", true),
        ("$ISE_LIBRARY/contrib/library/tea/pot/pot.ecf", true),
        ("$POT_HOME/pot.ecf", true),
        ("../pot/pot-safe.ecf", true),
        ("$OTHERS/kernel/pot/library.ecf", false),
    ] {
        let repo = Repo::new();
        let cluster = r#"<cluster name="src" location="."/>"#;
        let library = format!(r#"<library name="pot" location="{location}"/>{cluster}"#);
        repo.library("pot/pot.ecf", cluster)
            .library("pot/library.ecf", cluster)
            .class("pot", "class POT feature pour do end end")
            .application("app/shop.ecf", &library)
            .class("app", "class APP feature f (pot: POT) do pot.pour end end");
        let run = repo.publish();
        let hrefs = repo.page("app/app.html").hrefs("pour");
        assert_eq!(!hrefs.is_empty(), is_found, "{location}");
        assert_eq!(run.stderr.is_empty(), is_found, "{}", run.stderr);
    }
}

#[test]
fn eiffelstudios_variable_need_not_be_set() {
    let repo = Repo::of_classes(&["class PART end"]);
    let base = r#"<library name="base" location="$ISE_LIBRARY/library/base/base.ecf"/></target>"#;
    repo.edit("lib.ecf", "</target>", base).publish().silently();
}

#[test]
fn github_pages_is_told_to_serve_every_folder() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.class("src/_generated", "class MADE end").publish();
    assert_eq!(repo.read("site/.nojekyll"), "");
    for own_text in ["", "Keep this.\n"] {
        repo.remove("site")
            .write("site/.nojekyll", own_text)
            .publish();
        assert_eq!(repo.read("site/.nojekyll"), own_text);
    }
}
