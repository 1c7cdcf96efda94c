//! Notes and header comments as people write them.

use crate::support::Repo;

fn with_notes(notes: &str) -> Repo {
    Repo::of_classes(&[&format!("note\n\t{notes}\nclass A\nend\n")])
}

#[test]
fn a_continued_string_reads_with_spaces() {
    let repo = with_notes("description: \"Moves water.%\n\t\t%It can be%\n\t\t%stopped.\"");
    repo.publish();
    repo.page("src/a.api.html")
        .says("Moves water. It can be stopped.");
}

#[test]
fn indented_lists_are_lists_and_indented_code_is_code() {
    let list = "<ul>\n<li>red</li>\n<li>green</li>\n</ul>";
    for (lines, html) in [
        ("\t\t - red\n\t\t - green", list),
        ("\t\t\t- red\n\t\t\t- green", list),
        (
            "\t\t    create s.make\n\t\t    s.run",
            "<code>create s.make\ns.run</code></pre>",
        ),
    ] {
        let repo = with_notes(&format!("description: \"[\n\t\tLike so:\n{lines}\n\t]\""));
        repo.publish();
        repo.page("src/a.api.html")
            .has_html("<p>Like so:</p>")
            .has_html(html);
    }
}

#[test]
fn nested_lists_stay_nested_in_markdown() {
    let repo = with_notes("description: \"[\n\t\t1. a\n\t\t\t- b\n\t\t2. c\n\t]\"");
    repo.publish();
    assert!(
        repo.read("site/lib.api.md")
            .contains("1. a\n    * b\n2. c\n\n")
    );
}

#[test]
fn an_unknown_name_keeps_its_text_and_a_variable_fails_nothing() {
    let repo = with_notes(r#"description: "Expands ${HOME} and \${MY_DIR} in a path.""#);
    repo.run("check")
        .exits(0)
        .reports("note: `HOME` is no class")
        .reports(r"`\${HOME}`");
    repo.publish().quietly();
    repo.page("src/a.html")
        .says("Expands ${HOME} and ${MY_DIR} in a path.");

    repo.edit("src/a.e", "HOME", "GONE");
    repo.run("check")
        .exits(1)
        .reports("warning: unknown class `GONE`");
    repo.publish();
    repo.page("src/a.api.html").says("Expands ${GONE} and");
}

#[test]
fn eis_entries_are_named_links_and_prose_fields_show() {
    let repo = with_notes(
        r#"EIS: "name=The standard", "protocol=URI", "src=https://example.org/std"
        usage: "Call it once."
        eis: "src=http://example.org/a b", "name=Part [2]"
        EIS: "name=Local", "src=${MY_DOCS}/a.pdf""#,
    );
    repo.publish().silently();
    repo.page("src/a.html")
        .says("References The standard Part [2] Usage Call it once.")
        .links("The standard", "https://example.org/std")
        .links("Part [2]", "http://example.org/a%20b");

    repo.config("include_notes: [EIS]").publish();
    repo.page("lib.html").says("References The standard");
}

#[test]
fn what_follows_a_placeholder_shows_and_fails_nothing() {
    let repo = with_notes(r#"description: "Summary description for {A}. Pours ${GONE}.""#);
    repo.run("check")
        .exits(0)
        .reports("note: unknown class `GONE`");
    repo.publish();
    repo.page("lib.html").says("Pours").does_not_say("Summary");
}

#[test]
fn header_comments_have_links_whose_faults_are_notes() {
    let repo = Repo::of_classes(&[
        "class A feature\n\tf\n\t\t\t-- See ${GONE}, {A}.g and {JSON}.\n\t\tdo end\n\
        \th\n\t\t\t-- As in www.example.org\n\t\tdo end\nend",
    ]);
    let run = repo
        .run("check --strict")
        .exits(0)
        .prints("0 broken links")
        .reports("src/a.e:3:11: note: unknown class `GONE`")
        .reports("note: unknown feature `g` in class `A`");
    assert_eq!(run.stderr.lines().count(), 2);
    repo.publish();
    repo.page("src/a.api.html")
        .links("www.example.org", "http://www.example.org");
}

#[test]
fn a_syntax_error_brings_no_false_findings() {
    let repo = Repo::of_classes(&[
        "class A feature\n\tf (x: ARRAY [ do end\n\tg do end\nend",
        "class B inherit A end",
        "note description: \"${A}.g ${B}.g ${C}.g\" class C end",
    ]);
    let run = repo
        .run("check")
        .exits(1)
        .reports("src/a.e:2:")
        .reports("`g` in class `C`");
    assert_eq!(run.stderr.matches("unknown feature").count(), 1);
}
