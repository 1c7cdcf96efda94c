//! The built-in theme's site map, project pages and class pages.

use crate::support::Repo;

fn noted(note: &str) -> String {
    format!(
        "note\n\tdescription: \"[\n\t\t{}\n\t]\"\nclass A end",
        note.replace('\n', "\n\t\t")
    )
}

#[test]
fn the_projects_own_config_publishes_without_a_warning() {
    let repo = Repo::new();
    let config = std::path::absolute("doc-config/config.yaml").unwrap();
    let config = config.to_str().unwrap();
    crate::support::Run::of(&mut repo.command(["publish", config, "--output", "site", "--strict"]))
        .exits(0)
        .quietly();
    repo.page("index.html")
        .links("Containers", "sample/library/core.containers.html")
        .says("7 classes");
    repo.page("sample/library/core.containers.html")
        .says("Which one to take")
        .links("PILE", "core/containers/pile.api.html");
}

#[test]
fn the_source_element_holds_exactly_the_file() {
    let repo = Repo::sample();
    repo.publish();
    let classes: Vec<_> = repo
        .tree(".")
        .into_keys()
        .filter(|path| path.ends_with(".e"))
        .collect();
    assert_eq!(classes.len(), 7);
    for path in classes {
        let source = repo.page(&path.replace(".e", ".html")).part("source");
        assert_eq!(source.exact_text(), repo.read(&path));
        assert_eq!(
            source.0.matches("<u id=\"L").count(),
            repo.read(&path).lines().count()
        );
    }
}

#[test]
fn a_class_page_has_notes_examples_tests_and_an_outline() {
    let repo = Repo::sample();
    repo.publish();
    let page = repo.page("library/core/containers/pile.html");
    page.says("Descendants PILE* ARRAYED_PILE BOUNDED_PILE RECEIPT")
        .links("push", "#f-push");
    page.part("source").links("push", "pile.api.html#f-push");
    let arrayed_pile = "library/core/containers/arrayed_pile";
    repo.page(&format!("{arrayed_pile}.html"))
        .has_html("id=\"el-tests\"");
    repo.loaded(arrayed_pile).tests("push").links(
        "PILE_TESTS.test_order",
        "test/source/pile_tests.html#f-test_order",
    );
}

#[test]
fn only_classes_outside_libraries_are_client_examples() {
    let repo = Repo::sample();
    repo.publish();
    repo.page("library/core/math/money.html")
        .says("Client examples TILL Source");
}

#[test]
fn every_row_of_the_markup_table() {
    let note = "`a.b' ''it'' **bold** \\[x\\] [https://example.org/?a=1&b=2 far] [./lib.html near] [../index.html up]\n\n\
        * one\n* two\n1. first\n\n\tcode <x> ''as is''\n\t\t${B}\n${B* [G -> C]} [$source C [G]] ${B}.f `${C}'";
    let repo = Repo::of_classes(&[
        &noted(note),
        "class B [G] feature f do end end",
        "class C end",
    ]);
    repo.publish().quietly();
    repo.page("src/a.html")
        .has_html("<code>a.b</code> <em>it</em> <strong>bold</strong> [x] ")
        .links("far", "https://example.org/?a=1&amp;b=2")
        .links("near", "../lib.html")
        .links("up", "../index.html")
        .has_html("<ul>\n<li>one</li>\n<li>two</li>\n</ul>\n<ol>\n<li>first</li>\n</ol>")
        .has_html("<code>code &lt;x&gt; ''as is''\n   <a href=\"b.api.html\">B</a></code></pre>")
        .says("B* [G -> C] C [G] B.f C")
        .links("B.f", "b.api.html#f-f");
    repo.config("include_notes: [notes]").publish();
    repo.page("lib.html")
        .links("C", "src/c.api.html")
        .links("up", "index.html");

    repo.config("classic_html: true").publish();
    let classic = repo.page("src/a.html");
    classic
        .has_html("<em id=\"code\">a.b</em> <i>it</i> <b>bold</b>")
        .has_html("<li><span>first</span></li>");
}

#[test]
fn users_text_stays_text() {
    let hostile = "<script>alert(1)</script> & \"quotes\" {{ 1 + 1 }} {% raw %}";
    let repo = Repo::of_classes(&[&noted(&format!(
        "{hostile} [javascript:alert(1) x] [https://e.org/\"onclick=\"x y]"
    ))]);
    // Windows allows no angle bracket in a name.
    let (name, name_in_url) = if cfg!(windows) {
        ("b", "b")
    } else {
        ("<b>", "%3Cb%3E")
    };
    repo.write(
        &format!("src/{name}&'#+ {{{{x}}}}.e"),
        "class ODD feature s: STRING = \"</pre><script>\" -- <script>\nend",
    );
    repo.edit(
        "lib.ecf",
        "<target",
        "<description>&lt;script&gt; title\n&lt;script&gt; body</description><target",
    );
    repo.config("name: <script>").publish();
    for (path, bytes) in repo
        .tree("site")
        .into_iter()
        .filter(|(path, _)| path.ends_with(".html"))
    {
        let html = String::from_utf8(bytes).unwrap();
        assert_eq!(
            html.matches("<script").count(),
            1,
            "only the theme's script in {path}"
        );
        assert!(
            !html.contains("href=\"javascript") && !html.contains("\"onclick=\"x\""),
            "{path}"
        );
    }
    repo.page("src/a.html")
        .says(hostile)
        .links("y", "https://e.org/&quot;onclick=&quot;x");
    repo.page("lib.html").links(
        "ODD",
        &format!("src/{name_in_url}%26%27%23+%20%7B%7Bx%7D%7D.api.html"),
    );
    assert!(!repo.read("site/Contents.md").contains("<script"));
}

#[test]
fn unknown_targets_are_shown_and_reported() {
    let repo = Repo::of_classes(&[&noted(
        "${MISSING} [./download/a.zip get it] ${HASH_TABLE} ${STRING}",
    )]);
    repo.publish()
        .reports("src/a.e:3:3: warning: unknown class `MISSING`")
        .reports("a.e:3:14: warning: dead link");
    repo.page("src/a.html")
        .has_html("<code>${MISSING}</code>")
        .does_not_link("MISSING")
        .has_html("<a href=\"../download/a.zip\" data-unresolved>get it</a>")
        .links(
            "HASH_TABLE",
            "https://www.eiffel.org/files/doc/static/trunk/libraries/base/hash_table_chart.html",
        )
        .links(
            "STRING",
            "https://www.eiffel.org/files/doc/static/trunk/libraries/base/string_8_chart.html",
        );
    repo.run("publish --strict").exits(1);
    repo.write("site/download/a.zip", "by hand");
    assert!(!repo.publish().stderr.contains("dead link"));
}

#[test]
fn a_broken_class_gets_a_warning_and_a_page() {
    let repo = Repo::of_classes(&[
        "class A\nfeature\n\tf\n\t\tdo\n\t\t\tif x then\n\t\tend\n\n\tg\n\t\tdo\n\t\tend\nend\n",
    ]);
    repo.write("src/empty.e", "-- nothing\n")
        .publish()
        .reports("src/a.e:9:3: warning: expected")
        .reports("holds no class");
    repo.page("src/a.api.html").part("f-g").says("g");
    repo.page("src/empty.html").says("-- nothing");
}

#[test]
fn the_class_keeps_a_contested_path_and_links_follow() {
    let repo = Repo::new();
    repo.library("foo.ecf", r#"<cluster name="c" location="."/>"#)
        .write("foo.e", "class FOO end");
    repo.write("index.e", "class INDEX end").publish();
    repo.page("foo.html")
        .says("class FOO")
        .links("foo", "foo-ecf.html#FOO");
    let moved = repo.page("foo-ecf.html").hrefs("INDEX").remove(0);
    repo.page(&moved).says("class INDEX");
    repo.page("index.html").links("foo", "foo-ecf.html");
}

#[test]
fn contents_version_and_files_for_machines() {
    let repo = Repo::sample();
    repo.config("name: Shop\nweb_address: https://docs.example.org/\ngithub_url: https://github.com/example/shop");
    repo.run("publish --site-version 2.1").exits(0);
    assert_eq!(repo.read("site/version.txt"), "2.1");
    let contents = repo.read("site/Contents.md");
    assert!(
        contents.starts_with(
            "# Shop Contents\n\n## A Shop Till\n\nRings up three prices with a [`RECEIPT`]"
        ),
        "{contents}"
    );
    assert!(
        contents.contains("(https://github.com/example/shop/blob/HEAD/library/text/receipt.e)")
    );
    repo.page("library/core.html")
        .links(
            "library/core.ecf",
            "https://github.com/example/shop/blob/HEAD/library/core.ecf",
        )
        .has_html("<link rel=\"canonical\" href=\"https://docs.example.org/library/core.html\">");
    assert!(
        repo.read("site/sitemap.xml")
            .contains("<loc>https://docs.example.org/library/text/receipt.api.html</loc>")
    );
    assert!(
        repo.read("site/llms.txt")
            .contains("- [Core Types](https://docs.example.org/library/core.api.md): Stacks")
    );
    assert!(
        repo.read("site/library/core.api.md").contains(
            "pop\n\t-- Remove `top'.\n\tdeferred\n\trequire\n\t\tnot_empty: not is_empty"
        )
    );
}

#[test]
fn in_classic_html_a_missing_feature_has_the_style_of_a_name_but_no_link() {
    let repo = Repo::of_classes(&[
        "note description: \"See ${B}.nope\" class A end",
        "class B end",
    ]);
    repo.config("classic_html: true").publish();
    repo.page("src/a.html")
        .has_html("See <span id=\"source\"><em id=\"code\">B.nope</em></span>");
}
