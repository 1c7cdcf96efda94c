//! The prose that a repository has without a config: READMEs, and `docs`.

use crate::support::Repo;

const SVG: &str = r#"<svg xmlns="http://www.w3.org/2000/svg"/>"#;

fn with_readme(text: &str) -> Repo {
    let repo = Repo::of_classes(&["class A\nfeature\nend"]);
    repo.write(
        ".git/config",
        "[remote \"origin\"]\n\turl = git@github.com:me/things.git\n",
    );
    repo.write("README.md", text);
    repo
}

#[test]
fn a_heading_that_is_no_name_does_not_name_the_site() {
    for (readme, name, text) in [
        (
            "# About\n\nTiny.\n\n# Install\n\nCopy it.",
            "things",
            "About Tiny. Libraries",
        ),
        (
            "Readme file for X\n===\n\nTiny.",
            "things",
            "Tiny. Libraries",
        ),
        (
            "# Kettle: all you need for tea\n\nTiny.",
            "Kettle",
            "Kettle: all you need for tea Tiny.",
        ),
    ] {
        let repo = with_readme(readme);
        repo.publish();
        repo.page("index.html")
            .has_html(&format!("<title>{name}</title>"))
            .says(text);
        assert!(
            repo.read("site/llms.txt")
                .starts_with(&format!("# {name}\n"))
        );
    }
}

#[test]
fn a_checkout_without_a_name_goes_by_its_main_library() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.publish();
    repo.page("index.html").has_html("<title>lib</title>");
}

#[test]
fn the_projects_never_divide_a_section() {
    let repo = with_readme(
        "# Demo\n\n## Overview\n\n### Purpose\n\nIt counts.\n\n### Scope\n\nAll.\n\n## Licence\n\nMIT",
    );
    repo.publish();
    repo.page("index.html")
        .says("Overview Purpose It counts. Scope All. Libraries lib lib.ecf 1 class Licence MIT")
        .says("Contents Overview Purpose Scope Libraries Licence Statistics")
        .links("Licence", "#licence");
}

#[test]
fn a_long_opening_does_not_bury_the_libraries() {
    let paragraph = "Tea is good. ".repeat(10);
    let repo = with_readme(&format!("{paragraph}\n\n").repeat(40));
    repo.publish();
    repo.page("index.html").says(&format!(
        "Statistics {paragraph}Libraries lib lib.ecf 1 class README Tea"
    ));
}

#[test]
fn images_emoji_and_addresses_look_as_on_github() {
    let repo = with_readme(
        "# Demo [![Build](https://example.org/b.svg)](https://example.org/ci)\n\n\
        <img src=\"light.svg\" alt=\"logo\" height=\"40\" width=\"50%\">\n\n\
        ![d](dark.svg#gh-dark-mode-only) ![l](light.svg#gh-light-mode-only)\n\n\
        <picture><source media=\"(prefers-color-scheme: dark)\" srcset=\"dark.svg\"><img src=\"light.svg\" alt=\"p\"></picture>\n\n\
        :warning: Early `:x:` days. See www.example.org\n\n\
        ![](https://example.org/shot.png) ![own](https://raw.githubusercontent.com/me/things/main/dark.svg)\n\n\
        ## :rocket: Launch",
    );
    repo.write("light.svg", SVG)
        .write("dark.svg", SVG)
        .publish()
        .silently();
    repo.page("index.html")
        .has_html("<title>Demo</title>")
        .links("Build", "https://example.org/ci")
        .has_html(r#"alt="logo" width="50%" height="40""#)
        .has_html(r#"<img src="dark.svg" alt="d" class="only-dark""#)
        .has_html(r#"<img src="light.svg" alt="l" class="only-light""#)
        .has_html(r#"<img src="dark.svg" alt="p" class="only-dark""#)
        .has_html(r#"<img src="light.svg" alt="p" class="only-light""#)
        .has_html(r#"<img src="dark.svg" alt="own""#)
        .says("⚠️ Early :x: days.")
        .links("www.example.org", "http://www.example.org")
        .links("image", "https://example.org/shot.png")
        .does_not_say("shot.png")
        .links("🚀 Launch", "#rocket-launch");

    repo.config("remote_images: true").publish();
    repo.page("index.html").has_html(
        r#"<a href="https://example.org/ci"><img src="https://example.org/b.svg" alt="Build""#,
    );
}

#[test]
fn githubs_link_idioms_work() {
    let repo = with_readme(
        "# Demo\n\n[bugs](../../issues?q=tea) [wiki](../../wiki/Home) [lines](src/a.e#L1-L3) [ecf](lib.ecf#L2) \
        [up](#readme) [use](#user-content-use)\n\n## Use",
    );
    repo.run("publish --strict").exits(0).silently();
    repo.page("index.html")
        .links("bugs", "https://github.com/me/things/issues?q=tea")
        .links("wiki", "https://github.com/me/things/wiki/Home")
        .links("lines", "src/a.html#L1")
        .links(
            "ecf",
            "https://github.com/me/things/blob/HEAD/lib.ecf?plain=1#L2",
        )
        .links("up", "index.html")
        .links("use", "index.html#use");

    repo.remove(".git")
        .run("publish --strict")
        .exits(0)
        .reports("needs `github_url`");
    repo.page("index.html").does_not_link("bugs");
}

#[test]
fn a_readme_in_plain_text_shows_as_it_is() {
    for name in ["README", "ReadMe.TXT"] {
        let repo = Repo::of_classes(&["class A end"]);
        repo.write(name, "Tea\r\n===\r\n  * <hot> ${GONE}\r\n")
            .publish()
            .silently();
        repo.page("index.html")
            .has_html("<pre class=\"plain\">Tea\n===\n  * &lt;hot&gt; ${GONE}</pre>");
    }
}

#[test]
fn a_readme_beside_an_ecf_describes_that_project() {
    let repo =
        with_readme("[folder](library/one/) [file](library/one/README.md#use) [two](library/two)");
    for name in ["one", "two"] {
        repo.library(
            &format!("library/{name}/{name}.ecf"),
            r#"<cluster name="c" location="src"/>"#,
        );
        repo.class(&format!("library/{name}/src"), "class PART end");
    }
    repo.write(
        "library/one/README.md",
        "# One\n\nHow to use library one. ![a](a.svg)\n\n## Use\n\n[x](gone.md)",
    );
    repo.write("library/one/a.svg", SVG);
    repo.run("publish --strict")
        .exits(0)
        .reports("library/one/README.md:7:1: note: `gone.md`");
    repo.page("library/one/one.html")
        .says("How to use library one.")
        .has_html("<img src=\"a.svg\"");
    repo.page("index.html")
        .links("folder", "library/one/one.html")
        .links("file", "library/one/one.html#use")
        .links("two", "library/two/two.html")
        .says("one library/one/one.ecf 1 class How to use library one.");
}

#[test]
fn docs_become_guides_whose_faults_count_only_when_listed() {
    let repo = with_readme("[start](docs/start.md) [all](docs/#nowhere)");
    repo.write("docs/start.md", "# Start\n\n[x](gone.md) ${GONE}")
        .write("docs/README.md", "Hello");
    repo.write("Doc/more.md", "# Preface\n\n# Rest")
        .write("docs/private.md", "")
        .write(".gitignore", "private.md");
    repo.run("check --strict")
        .exits(0)
        .prints("3 guides: 0 broken links")
        .reports("note: unknown class `GONE`");
    repo.publish();
    repo.page("index.html")
        .links("start", "docs/start.html")
        .links("More", "Doc/more.html");

    repo.config("guides: [docs]")
        .run("check")
        .exits(1)
        .prints("2 broken links");
    repo.config("guides: []")
        .run("check")
        .exits(0)
        .prints("1 class: 0 broken links");
}

#[test]
fn a_site_that_is_built_in_docs_is_not_read_back() {
    let repo = Repo::of_classes(&["class A end"]);
    repo.run("publish --output docs").exits(0).silently();
    repo.run("publish --output docs")
        .exits(0)
        .prints("0 files written");
    repo.publish().prints("1 class to site");
}

#[test]
fn a_link_in_the_title_fails_nothing() {
    for rest in ["", "# Install"] {
        let repo = with_readme(&format!("# About [![b](gone.svg)](gone.md)\n\n{rest}"));
        repo.run("check --strict")
            .exits(0)
            .reports("note: `gone.md`");
    }
}

#[test]
fn a_library_is_summed_up_by_the_first_paragraph_that_says_what_it_is() {
    for (readme, row) in [
        (
            "Tea Brewing Protocol (TBP)\n\nIt is green tea only.",
            "1 class Tea Brewing Protocol (TBP)",
        ),
        ("Tbp\n\nIt brews tea.", "1 class It brews tea."),
        (
            "TBP\n\nAnyone who wants to contribute is welcome",
            "1 class Statistics",
        ),
        ("# tbp\n\nNote: it is green tea only.", "1 class Statistics"),
        (
            "Brews as Dr. Leaf says. No more.",
            "1 class Brews as Dr. Leaf says. Statistics",
        ),
    ] {
        let repo = Repo::new();
        repo.library("tea/tbp.ecf", r#"<cluster name="src" location="src"/>"#)
            .class("tea/src", "class POT end")
            .write("tea/README.md", readme)
            .publish();
        repo.page("index.html").says(row);
    }
}

#[test]
fn a_name_does_not_lead_to_a_test_or_an_example_of_eiffelstudio() {
    let repo = with_readme("${FOO}, ${APPLICATION} and ${EQA_TEST_SET}");
    repo.run("publish --strict").exits(0);
    let page = repo.page("index.html");
    page.does_not_link("${FOO}").does_not_link("${APPLICATION}");
    assert_eq!(page.hrefs("EQA_TEST_SET").len(), 1);
}
