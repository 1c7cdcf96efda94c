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
