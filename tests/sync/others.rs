//! What other people, and other sites, have in the server's folder.

use std::fs;

use crate::fixture::{Fixture, SERVER_MANIFEST, put, url};
use crate::relay::reply;

const KEPT_FRONT_PAGE: &str = ".el_eiffel.kept.index.html";

fn served(fixture: &Fixture, path: &str) -> String {
    fs::read_to_string(fixture.server.www().join(path)).unwrap()
}

/// Makes the fixture a fresh checkout of the site `name`, with these classes.
fn check_out(fixture: &Fixture, name: &str, classes: &[&str]) {
    for folder in ["src", "site"] {
        let _ = fs::remove_dir_all(fixture.path(folder));
    }
    for class in classes {
        fixture.repo.class("src", &format!("class {class} end"));
    }
    let url = url("ftp", fixture.relay.port);
    fixture
        .repo
        .config(&format!("name: {name}\nftp_site: {{ url: '{url}' }}"));
}

#[test]
fn files_in_the_way_are_kept_with_one_warning_that_fails_no_script() {
    let fixture = Fixture::new();
    for path in ["index.html", "a.html", "b"] {
        put(&fixture.server.www().join(path), path);
    }
    let dry_run = fixture
        .write("b/c.html", "c")
        .run("publish --dry-run")
        .exits(0);
    assert!(
        !dry_run
            .says("keep index.html as .el_eiffel.kept.index.html")
            .changed_the_server()
    );

    let run = fixture
        .run("publish --strict")
        .exits(0)
        .says(KEPT_FRONT_PAGE);
    assert_eq!(run.printed.matches("warning:").count(), 1);
    for path in ["index.html", "a.html", "b"] {
        assert_eq!(served(&fixture, &format!(".el_eiffel.kept.{path}")), path);
    }
    assert_eq!(served(&fixture, "b/c.html"), "c");
    assert!(
        !fixture
            .run("publish --all")
            .exits(0)
            .printed
            .contains("warning")
    );
}

#[test]
fn a_kept_file_is_never_replaced_by_a_later_one() {
    let fixture = Fixture::new();
    for text in ["first by hand", "second by hand"] {
        put(&fixture.server.www().join("index.html"), text);
        fixture.run("publish").exits(0);
        fs::remove_file(fixture.server.www().join(SERVER_MANIFEST)).unwrap();
    }
    assert_eq!(served(&fixture, KEPT_FRONT_PAGE), "first by hand");
    assert_eq!(
        served(&fixture, ".el_eiffel.kept.2.index.html"),
        "second by hand"
    );
}

#[test]
fn a_file_is_kept_in_a_folder_that_no_listing_shows() {
    let fixture = Fixture::new();
    put(&fixture.server.www().join("b/c.html"), "theirs");
    fixture.relay.on(
        |command| ["MLSD", "LIST"].contains(&&*command.verb),
        reply("550 No"),
    );
    fixture
        .write("b/c.html", "ours")
        .run("publish")
        .exits(0)
        .says("b/.el_eiffel.kept.c.html");
    assert_eq!(served(&fixture, "b/.el_eiffel.kept.c.html"), "theirs");
    assert_eq!(served(&fixture, "b/c.html"), "ours");
}

#[test]
fn generated_pages_are_replaced_without_a_word() {
    let fixture = Fixture::new();
    let by_eiffel_view = r#"<meta name="generator" content="Eiffel-View 1.3"/>"#;
    put(&fixture.server.www().join("index.html"), by_eiffel_view);
    put(&fixture.server.www().join("Contents.md"), "# Old Contents");
    assert!(!fixture.deploy().printed.contains("warning"));

    // These are el_eiffel's own, of a site whose list was lost.
    check_out(&fixture, "One", &["A"]);
    fixture.run("publish --allow-mass-delete").exits(0);
    fs::remove_file(fixture.server.www().join(SERVER_MANIFEST)).unwrap();
    check_out(&fixture, "Two", &["A", "B"]);
    assert!(!fixture.deploy().printed.contains("warning"));
}

#[test]
fn another_site_stops_the_sync() {
    let fixture = Fixture::new();
    check_out(&fixture, "Site A", &["A1", "A2"]);
    fixture.deploy();
    check_out(&fixture, "Site B", &["B1", "B2"]);
    for command in [
        "publish --dry-run",
        "publish",
        "sync --dry-run",
        "sync --all",
    ] {
        let run = fixture
            .run(command)
            .exits(1)
            .says("holds another site")
            .says("Site A");
        assert!(!run.changed_the_server());
    }
    fixture.run("sync --allow-mass-delete").exits(0);
    fixture.assert_mirrored();
}

#[test]
fn guides_of_the_same_names_do_not_hide_another_site() {
    let fixture = Fixture::new();
    for guide in ["install", "tutorial", "faq"] {
        fixture.repo.write(&format!("docs/{guide}.md"), "# Guide");
    }
    check_out(&fixture, "Site A", &["A"]);
    fixture.deploy();
    assert!(fixture.served().contains_key("docs/faq.html"));
    check_out(&fixture, "Site B", &["B"]);
    fixture.run("publish").exits(1).says("holds another site");
}

#[test]
fn a_site_may_be_renamed_or_rearranged() {
    let fixture = Fixture::new();
    for (name, classes) in [
        ("Old", ["A1", "A2"]),
        ("New", ["A1", "A2"]),
        ("New", ["B1", "B2"]),
    ] {
        check_out(&fixture, name, &classes);
        fixture.deploy();
    }
}

#[test]
fn a_file_is_kept_on_a_server_that_denies_size() {
    for denied in [&["SIZE"][..], &["SIZE", "RETR"]] {
        let fixture = Fixture::new();
        put(&fixture.server.www().join("index.html"), "theirs");
        fixture.relay.on(
            move |command| denied.contains(&&*command.verb),
            reply("550 Permission denied"),
        );
        fixture.run("publish").exits(0).says(KEPT_FRONT_PAGE);
        assert_eq!(served(&fixture, KEPT_FRONT_PAGE), "theirs");
        let again = fixture.write("a.html", "edited").run("publish").exits(0);
        assert!(!again.printed.contains("warning"), "{}", again.printed);
    }
}
