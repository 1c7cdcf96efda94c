//! Input past a limit is refused, with the limit named.

use crate::support::Repo;

#[test]
fn a_class_past_a_limit_is_a_warning() {
    let chain: Vec<_> = (0..140)
        .map(|index| format!("class C{index} inherit C{} end", index + 1))
        .collect();
    let repo = Repo::of_classes(&chain.iter().map(String::as_str).collect::<Vec<_>>());
    repo.write(
        "src/deep.e",
        format!("class DEEP feature x: {} end", "A [".repeat(100_000)),
    );
    std::fs::File::create(repo.path("src/huge.e"))
        .unwrap()
        .set_len(17 << 20)
        .unwrap();
    repo.run("check")
        .exits(0)
        .reports("the chain of parents is longer than the limit of 128")
        .reports("types nest deeper than the limit of 128")
        .reports("larger than the limit of 16 MiB");
}

#[test]
fn a_config_or_ecf_past_a_limit_is_an_error() {
    let doubling: String = (1..40)
        .map(|level| format!("a{level}: &a{level} [*a{0}, *a{0}]\n", level - 1))
        .collect();
    for (file, content, error) in [
        (
            "a.yaml",
            format!("a0: &a0 [x]\n{doubling}"),
            "past the limit",
        ),
        (
            "a.yaml",
            format!(
                "name: &a {}\nguides: [{}]",
                "x".repeat(100_000),
                "*a, ".repeat(1000)
            ),
            "past the limit of 16 MiB",
        ),
        (
            "a.yaml",
            format!("name: {}", "[".repeat(100_000)),
            "deeper than the limit of 128",
        ),
        (
            "a.yaml",
            "- ".repeat(2 << 20),
            "larger than the limit of 2 MiB",
        ),
        (
            "a.ecf",
            r#"<system><target name="t" extends="T"/></system>"#.to_owned(),
            "`extends` makes a loop",
        ),
        (
            "a.ecf",
            "<a>".repeat(100_000),
            "a.ecf:1:385: error: elements nest deeper than the limit of 128",
        ),
        (
            "a.ecf",
            "<!DOCTYPE a [<!ENTITY b \"c\">]><system/>".to_owned(),
            "DTD",
        ),
        (
            "a.ecf",
            "<redirection location=\"a.ecf\"/>".to_owned(),
            "a loop, or a chain longer than 32",
        ),
    ] {
        Repo::new()
            .write(file, content)
            .run(&format!("publish {file}"))
            .exits(2)
            .reports(error);
    }
}

#[test]
fn a_type_that_inheritance_nests_too_deeply_is_left_out() {
    let repo = Repo::of_classes(&["class C0 [G] feature item: G end"]);
    for level in 1..=16 {
        repo.class(
            "src",
            &format!("class C{level} [G] inherit C{} [LIST [G]] end", level - 1),
        );
    }
    let nested = format!("item: {}G{}", "LIST [".repeat(15), "]".repeat(15));
    repo.run("show C15.item").exits(0).prints(&nested);
    repo.run("show C16.item").exits(0).prints("item: …");
}
