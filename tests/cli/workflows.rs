//! What a CI job, or a working copy that changes between builds, brings about.

use crate::support::{Repo, Run};

#[test]
fn annotations_name_files_from_the_top_of_the_checkout() {
    let repo = Repo::new();
    repo.write("lib/a.e", "note description: \"${NOWHERE}\" class A end");
    let check_in_lib = |variables: &[(&str, &str)]| {
        let mut command = repo.command(["check", "--format", "github"]);
        Run::of(
            command
                .current_dir(repo.path("lib"))
                .envs(variables.iter().copied()),
        )
    };
    check_in_lib(&[]).prints("file=a.e,");
    check_in_lib(&[("GITHUB_WORKSPACE", repo.root.to_str().unwrap())]).prints("file=lib/a.e,");
    repo.write(".git/HEAD", "");
    check_in_lib(&[]).prints("file=lib/a.e,");
}

#[test]
fn a_site_in_the_folder_of_the_guides_is_no_guide() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.config("output_dir: docs/api\nguides: [docs]")
        .write("docs/intro.md", "# Intro")
        .publish();
    repo.run("publish --output public")
        .exits(0)
        .prints(" 1 guide ");
    repo.remove("docs/api/.el_eiffel.manifest");
    repo.run("publish --output public")
        .exits(0)
        .prints(" 1 guide ");
}

#[test]
fn a_static_folder_may_become_a_file_unless_it_holds_another_persons() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.config("static_dir: static")
        .write("static/x/y/in.txt", "in")
        .publish();
    repo.remove("static/x")
        .write("static/x", "file")
        .write("site/x/y/theirs.txt", "theirs");
    repo.run("publish").exits(2).reports("did not write");
    repo.remove("site/x/y/theirs.txt").publish().quietly();
    assert_eq!(repo.read("site/x"), "file");
}

#[cfg(unix)]
#[test]
fn the_lock_links_of_emacs_are_ignored() {
    for projects in ["", "ecf_list: [lib.ecf]"] {
        let repo = Repo::of_classes(&["class A end"]);
        repo.config(&format!(
            "static_dir: static\nguides: [docs]\ntheme: {{dir: look}}\n{projects}"
        ));
        repo.write("static/a.css", "")
            .write("docs/a.md", "# A")
            .write("look/notes.txt", "");
        for lock in [
            "src/.#a.e",
            ".#lib.ecf",
            "static/.#a.css",
            "docs/.#a.md",
            "look/.#base.html",
        ] {
            std::os::unix::fs::symlink("ann@host.1234:5678", repo.path(lock)).unwrap();
        }
        repo.publish().quietly().prints("1 class,");
    }
}

#[test]
fn gitlab_gets_its_own_form_of_link() {
    let repo = Repo::of_classes(&["class A end"]);
    let remote = "[remote \"origin\"]\n\turl = \"git@GitLab.com:example/lib.git\" ; ours\n";
    repo.write(".git/config", remote).publish();
    assert!(
        repo.read("site/src/a.html")
            .contains("https://gitlab.com/example/lib/-/blob/HEAD/src/a.e")
    );
}

#[test]
fn the_web_address_is_percent_encoded_once() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.config("web_address: https://example.org/my café/a%20b")
        .publish();
    let address = "https://example.org/my%20caf%C3%A9/a%20b/";
    assert!(
        repo.read("site/sitemap.xml")
            .contains(&format!("<loc>{address}index.html"))
    );
    assert!(repo.read("site/llms.txt").contains(address));
}

#[test]
fn a_stray_byte_is_reported_in_every_kind_of_file() {
    let pecf = "system:\n\tname = p\n\ttarget:\n\t\tname = p\n\t\tcluster:\n\t\t\tname = src; location = src\n";
    let builtin = Repo::of_classes(&["class A end"]);
    builtin.config("guides: [docs]\ntheme: {dir: look}\necf_list: [p.pecf]\n");
    builtin
        .write("docs/a.md", "A\n")
        .write("p.pecf", pecf)
        .write("look/extra.html", "\n");
    let evolicity = crate::evolicity::with_templates(["\n", "\n", "\n"]);
    let files = [
        (&builtin, "docs/a.md"),
        (&builtin, "el_eiffel.yaml"),
        (&builtin, "p.pecf"),
        (&builtin, "look/extra.html"),
        (&evolicity, "t/class.evol"),
    ];
    for (repo, path) in files {
        let clean = repo.read(path);
        repo.write(
            path,
            [b"# caf\xC3\xA9 caf\xE9\n", clean.as_bytes()].concat(),
        );
        repo.publish()
            .reports(&format!("{path}:1:11: warning: this byte is not UTF-8"));
        repo.write(path, clean);
    }
}

#[test]
fn a_page_lists_only_the_nearest_of_many_guides() {
    let repo = Repo::of_classes(&["class A end"]);
    for number in 1..=300 {
        repo.write(&format!("docs/{number}.md"), format!("# Step {number}"));
    }
    repo.config("guides: [docs]").publish();
    let page = repo.read("site/docs/100.html");
    assert!(page.contains(">Step 76<") && page.contains(">Step 125<"));
    assert!(
        page.contains("<a href=\"75.html\">… 75 more")
            && page.contains("<a href=\"126.html\">… 175 more")
    );
    assert!(!page.contains(">Step 75<") && !page.contains(">Step 126<"));
}
