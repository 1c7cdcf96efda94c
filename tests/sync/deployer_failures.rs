//! The ways in which FTP deployers are known to fail their users, one test each.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::fixture::{Fixture, assert_same, tree, url};
use crate::relay::{Action, reply};
use crate::server::Server;

#[test]
fn deleting_a_file_that_is_already_gone_is_no_fault() {
    let fixture = Fixture::new();
    fixture.write("b.html", "b").write("c.html", "c").deploy();
    fs::remove_file(fixture.server.www().join("b.html")).unwrap();
    assert_eq!(
        fixture
            .remove("b.html")
            .remove("c.html")
            .deploy()
            .arguments_of("DELE")
            .len(),
        2
    );
}

#[test]
fn a_cut_connection_does_not_restart_from_nothing() {
    const SENT_BEFORE_THE_CUT: usize = 50;
    let fixture = Fixture::new();
    // The first edition goes into new folders, and the second over live pages.
    for edition in [1, 2] {
        let sent = AtomicUsize::new(0);
        // The server stays away, so the client has no chance to save its progress at the end.
        fixture.relay.script(move |command| {
            if sent.load(Ordering::SeqCst) >= SENT_BEFORE_THE_CUT {
                return Action::LoseReply;
            }
            if command.verb == "STOR" && command.argument.starts_with("pages/") {
                sent.fetch_add(1, Ordering::SeqCst);
            }
            Action::Pass
        });
        fixture
            .tune("retries: 1, connections: 1")
            .write_pages(60, edition)
            .run("publish")
            .exits(1);
        fixture.relay.behave();
        let sent_again = fixture.deploy().files_sent();
        assert!(
            sent_again <= 25,
            "{sent_again} files of edition {edition} were sent again"
        );
    }
}

#[test]
fn a_failed_upload_fails_the_run() {
    let fixture = Fixture::new();
    fixture.write("gone.html", "gone").deploy();
    fixture.relay.on(
        |command| command.verb == "STOR" && command.argument.ends_with("/c.html"),
        reply("552 Quota exceeded"),
    );
    let run = fixture.write("b/c.html", "c").run("publish");
    run.exits(1)
        .says("cannot upload b/c.html: 552 Quota exceeded")
        .says("KiB of free space");

    fixture.relay.on(
        |command| command.verb == "STOR" && command.argument.ends_with("/c.html"),
        reply("553 Not allowed"),
    );
    fixture
        .remove("gone.html")
        .run("publish")
        .exits(1)
        .says("cannot upload b/c.html: 553");
    assert!(fixture.served().contains_key("gone.html"));
}

#[test]
fn a_dry_run_prints_the_plan_and_changes_nothing() {
    let fixture = Fixture::new();
    assert!(
        !fixture
            .run("publish --dry-run")
            .exits(0)
            .says("upload a.html\n")
            .changed_the_server()
    );
    fixture.write("gone.html", "gone").deploy();
    fixture.write("a.html", "edited").remove("gone.html");
    let state = || (tree(&fixture.path("site")), tree(&fixture.server.root()));
    let before = state();
    assert!(
        !fixture
            .run("publish --dry-run")
            .exits(0)
            .says("upload a.html\ndelete gone.html\n")
            .changed_the_server()
    );
    assert!(state() == before);
    assert_eq!(fixture.deploy().uploads(), ["a.html"]);
}

#[test]
fn a_rename_that_changes_only_letter_case_keeps_the_file() {
    for action in [Action::Pass, Action::FoldCase] {
        let fixture = Fixture::new();
        fixture.relay.on(
            |command| !["USER", "PASS", "TYPE"].contains(&&*command.verb),
            action.clone(),
        );
        fixture
            .write("Docs/Page.html", "page")
            .run("publish")
            .exits(0);
        fixture
            .remove("Docs")
            .write("docs/page.html", "page")
            .run("publish")
            .exits(0);
        let mut expected = fixture.site();
        if matches!(action, Action::FoldCase) {
            expected = expected
                .into_iter()
                .map(|(path, content)| (path.to_lowercase(), content))
                .collect();
        }
        assert_same(&expected, &fixture.served());
    }
}

#[test]
fn a_hash_sign_is_part_of_a_name() {
    let fixture = Fixture::new();
    fixture.write("c#/#1.html", "sharp").deploy();
    assert_eq!(
        fs::read(fixture.server.www().join("c#/#1.html")).unwrap(),
        b"sharp"
    );
}

#[test]
fn an_edit_that_keeps_the_size_is_uploaded() {
    let fixture = Fixture::new();
    fixture.write("a.html", "version 1").deploy();
    assert_eq!(
        fixture.write("a.html", "version 2").deploy().uploads(),
        ["a.html"]
    );
}

#[test]
fn an_empty_file_arrives_over_tls() {
    let fixture = Fixture::with(Server::secure("127.0.0.1"));
    let server = &fixture.server;
    fixture.ftp_site(&format!(
        "url: '{}', ca_file: {:?}, retries: 0",
        url("ftpes", server.port),
        server.certificate()
    ));
    fixture.write("empty.txt", "").deploy();
    assert_eq!(fs::read(server.www().join("empty.txt")).unwrap(), b"");
}

#[test]
fn a_cap_on_connections_lowers_their_number() {
    let fixture = Fixture::new();
    fixture.relay.admit_at_most(2);
    let run = fixture
        .tune("connections: 8, retries: 0")
        .write_pages(40, 1)
        .deploy();
    assert_eq!(
        run.says("421 Too many connections; going on with")
            .arguments_of("PASS")
            .len(),
        2
    );
}
