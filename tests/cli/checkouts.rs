//! Repositories as people have them: written on another system, or held together by symlinks.

use crate::support::Repo;

const SRC: &str = r#"<cluster name="src" location="src"/>"#;

/// An application that uses the library `kit`, through the ECF at `location`.
fn with_client(location: &str) -> Repo {
    let repo = Repo::new();
    repo.library("kit/kit.ecf", SRC)
        .class("kit/src", "class GEAR end");
    repo.application(
        "app/app.ecf",
        &format!(r#"{SRC}<library name="kit" location="{location}"/>"#),
    )
    .class("app/src", "class APP feature gear: GEAR end");
    repo
}

#[test]
fn an_xml_comment_may_hold_dashes() {
    let repo = with_client("../kit/kit.ecf");
    repo.library(
        "kit/kit.ecf",
        &format!("<!-- a -- <b> ---><!----><!----- é ----->{SRC}"),
    );
    repo.config("ecf_list: [app/app.ecf, kit/kit.ecf]")
        .publish()
        .silently();
    repo.page("app/src/app.html").has_html("kit/src/gear.");
}

#[test]
fn paths_may_be_in_another_letter_case() {
    let repo = with_client(r"..\KIT\Kit.ECF");
    repo.library("kit/kit.ecf", r#"<cluster name="src" location=".\Src"/>"#)
        .write("guide/a.md", "# A");
    repo.config("ecf_list: ['App\\APP.ecf']\nguides: [Guide]\nwith_libraries: true")
        .publish()
        .silently();
    let manifest = repo.read("site/.el_eiffel.manifest");
    for page in [
        " app/app.html",
        " app/src/app.html",
        " kit/src/gear.html",
        " guide/a.html",
    ] {
        assert!(manifest.contains(page), "{page}");
    }
}

#[test]
fn a_guides_link_in_another_letter_case_is_dead() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write("docs/a.md", "[b](B.md)")
        .write("docs/b.md", "# B")
        .config("guides: [docs]");
    repo.run("check")
        .exits(1)
        .reports("`B.md` is not a file in the repository; did you mean `b.md`?");
}

#[test]
fn a_library_that_cannot_be_read_is_reported_once() {
    let repo = with_client("../kit/kit.ecf");
    repo.write("kit/kit.ecf", "<system>\n<target></system>");
    assert_eq!(repo.publish().stderr.matches("kit/kit.ecf:2:").count(), 1);
    repo.config("ecf_list: [app/app.ecf]");
    repo.run("check --strict")
        .exits(0)
        .reports("kit/kit.ecf:2:9: note: invalid XML");
}

#[cfg(unix)]
#[test]
fn a_linked_folder_belongs_to_its_cluster() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.class("more", "class EXTRA end")
        .class("most", "class DEEP end")
        .class("../outside", "class SECRET end");
    let links = [
        ("src/more", "../more"),
        ("src/again", "../more"),
        ("more/most", "../most"),
        ("most/back", "../src"),
        ("src/up", ".."),
        ("src/out", "../../outside"),
    ];
    for (link, target) in links {
        std::os::unix::fs::symlink(target, repo.path(link)).unwrap();
    }
    repo.publish()
        .prints("1 project, 3 classes")
        .reports("src/out: note: skipped");
    repo.page("lib.html")
        .has_html("more/extra.")
        .has_html("most/deep.");
}

#[cfg(unix)]
#[test]
fn a_linked_readme_takes_its_links_from_the_real_folder() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write("docs/about.md", "# Kit\n\n[Usage](usage.md)")
        .write("docs/usage.md", "# Usage");
    std::os::unix::fs::symlink("docs/about.md", repo.path("README.md")).unwrap();
    repo.publish().silently();
    repo.page("index.html").links("Usage", "docs/usage.html");
}

#[cfg(unix)]
#[test]
fn no_line_of_output_is_a_workflow_command() {
    let repo = Repo::new();
    for name in [
        "::error::a.e",
        " ::error::b.e",
        "c##[error].e",
        "d##vso[task].e",
    ] {
        repo.write(name, "class X inherit 1 end");
    }
    repo.write("e.e", "note x: \"[\n::error::\n]\" class E end");
    for line in [
        "publish --dry-run --verbose",
        "check",
        "check --format json",
        "api",
        "show E --view text",
    ] {
        let run = repo.run_with(&[("GITHUB_ACTIONS", "true")], line);
        let printed = run.stdout + &run.stderr;
        assert!(
            printed.contains("error") && !printed.contains("##[") && !printed.contains("##vso["),
            "{printed}"
        );
        assert!(
            printed.lines().all(|it| !it.trim_start().starts_with("::")),
            "{printed}"
        );
    }
    let json: serde_json::Value =
        serde_json::from_str(&repo.run("check --format json").stdout).unwrap();
    assert!(json.to_string().contains("c##[error].e"));
}

#[test]
fn suggestions_end_after_many_dead_links() {
    let repo = Repo::of_classes(&["class GEAR end"]);
    for number in 0..1200 {
        repo.write(
            &format!("docs/page{number}.md"),
            format!("[a](paeg{number}.md)"),
        );
        repo.class(
            "src",
            &format!("note description: \"${{GEER}}\" class C{number} end"),
        );
    }
    let run = repo.run("check").exits(1);
    let count = |words| run.stderr.matches(words).count();
    assert_eq!(
        (count("is not a file"), count("did you mean `page")),
        (1200, 256)
    );
    assert_eq!(
        (count("unknown class"), count("did you mean `GEAR`")),
        (1200, 1024)
    );
}

#[test]
fn a_classic_class_may_have_attribute_as_an_operand() {
    let repo = Repo::of_classes(&["deferred class W feature
        seen (attribute: ANY) is require same: last = attribute deferred end
        keep (attribute: INTEGER) is do if attribute > 0 then last := attribute end end
        last: ANY require True attribute end end"]);
    repo.run("show W")
        .exits(0)
        .silently()
        .prints("last = attribute")
        .prints("last: ANY");
}

#[test]
fn a_lost_manifest_leaves_no_old_page_unnamed() {
    for is_damaged in [true, false] {
        let repo = Repo::of_classes(&["class A end", "class SECRET end"]);
        repo.publish();
        repo.write("site/mine.html", "by hand")
            .remove("src/secret.e")
            .remove("site/.el_eiffel.manifest");
        if is_damaged {
            repo.write("site/.el_eiffel.manifest", "");
        }
        let run = repo
            .publish()
            .reports("site/src/secret.html: note: no longer part")
            .reports("site/src/secret.api.html");
        assert!(!run.stderr.contains("mine.html") && !run.stderr.contains("/a.html"));
    }
}

#[test]
fn a_rename_that_changes_only_letter_case_keeps_the_pages() {
    let repo = Repo::of_classes(&[]);
    repo.config("static_dir: static")
        .write("src/Gear.e", "class GEAR end")
        .write("static/A.txt", "a")
        .publish();
    repo.remove("src/Gear.e")
        .remove("static/A.txt")
        .write("src/gear.e", "class GEAR end")
        .write("static/a.txt", "a")
        .publish();
    let site = repo.tree("site");
    assert!(
        site.contains_key("src/gear.html")
            && site.contains_key("a.txt")
            && !site.contains_key("A.txt")
    );
}

#[cfg(unix)]
#[test]
fn a_name_that_is_too_long_for_a_page_is_shortened() {
    let repo = Repo::of_classes(&["class A end"]);
    let start = format!("a{}", "é".repeat(124));
    repo.write(&format!("src/{start}1.e"), "class ONE end")
        .write(&format!("src/{start}2.e"), "class TWO end");
    repo.publish().silently().prints("3 classes");
    let kept = format!("src/a{}-", "é".repeat(99));
    let pages = repo
        .tree("site")
        .into_keys()
        .filter(|it| it.starts_with(&kept) && it.ends_with(".api.html"));
    assert_eq!(pages.count(), 2);
}

/// Linux takes paths of 4,095 bytes, so one that is just shorter leaves no room for a page's.
#[cfg(target_os = "linux")]
#[test]
fn a_page_that_cannot_be_written_does_not_keep_the_others_back() {
    let repo = Repo::of_classes(&["class ZEBRA end"]);
    let mut folder = String::from("src");
    while repo.path(&folder).as_os_str().len() < 4085 {
        let room = 4090 - repo.path(&folder).as_os_str().len();
        folder += &format!("/{}", "a".repeat(room.min(200) - 1));
    }
    repo.class(&folder, "class A end");
    repo.run("publish --threads 1")
        .exits(1)
        .reports("cannot write");
    assert!(repo.has("site/src/zebra.html") && repo.has("site/index.html"));
}

#[cfg(windows)]
#[test]
fn a_page_that_another_program_holds_for_a_moment_is_replaced() {
    use std::os::windows::fs::OpenOptionsExt;
    const SHARE_READING: u32 = 1;
    let repo = Repo::of_classes(&["class A end"]);
    repo.publish();
    let held = std::fs::File::options()
        .read(true)
        .share_mode(SHARE_READING)
        .open(repo.path("site/src/a.html"))
        .unwrap();
    repo.class("src", "class A feature added do end end");
    let mut run = repo.command(["publish"]).spawn().unwrap();
    // The journal appears just before the pages are written.
    while !repo.has("site/.el_eiffel.pending") && run.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    std::thread::sleep(std::time::Duration::from_millis(700));
    drop(held);
    assert!(run.wait().unwrap().success());
    assert!(repo.read("site/src/a.html").contains("added"));
}

#[test]
fn blanks_after_the_percent_sign_of_a_filter_are_not_read() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.write("a.fil", "Class_name |<% \t\n  %*>\n")
        .run("show A --filter a.fil")
        .exits(0)
        .prints("<A>");
    repo.write("a.fil", "Class_name |<%\n\u{A0}%*>\n")
        .run("show A --filter a.fil")
        .exits(2)
        .reports("no-break space");
}

#[test]
fn a_library_that_is_missing_from_the_repository_gets_a_note() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.edit(
        "lib.ecf",
        "<cluster",
        r#"<library name="b" location="lib/gone.ecf"/><cluster"#,
    );
    repo.publish()
        .reports("gone.ecf")
        .reports("the classes of this library are not known");
}
