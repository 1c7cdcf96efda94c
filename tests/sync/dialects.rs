//! Servers differ in what they support.

use std::fs;

use crate::fixture::{Fixture, SERVER_MANIFEST, assert_same, copy_in, url};
use crate::relay::{Action, reply};

#[test]
fn pasv_behind_nat_stands_in_for_epsv() {
    let fixture = Fixture::new();
    fixture.relay.on(
        |command| command.verb == "EPSV",
        reply("500 Unknown command"),
    );
    assert_eq!(
        fixture
            .tune("retries: 0")
            .deploy()
            .arguments_of("EPSV")
            .len(),
        1
    );
}

#[test]
fn pasv_stands_in_when_the_port_of_epsv_is_closed() {
    let fixture = Fixture::new();
    fixture.relay.on(
        |command| command.verb == "EPSV",
        reply("229 Entering Extended Passive Mode (|||0|)"),
    );
    assert_eq!(fixture.deploy().arguments_of("EPSV").len(), 1);
}

#[test]
fn a_passive_port_that_is_taken_costs_no_login_and_no_retry() {
    let fixture = Fixture::new();
    fixture.relay.once(
        |command| command.verb == "EPSV",
        reply("425 EPSV: Address already in use"),
    );
    let run = fixture.tune("retries: 0, connections: 1").deploy();
    assert_eq!(run.arguments_of("USER").len(), 1);
    assert!(run.arguments_of("PASV").is_empty());
}

#[test]
fn pasv_stands_in_when_epsv_never_finds_a_port() {
    let fixture = Fixture::new();
    fixture.relay.on(
        |command| command.verb == "EPSV",
        reply("425 Unable to build data connection"),
    );
    assert!(!fixture.deploy().arguments_of("PASV").is_empty());
}

#[test]
fn active_mode_works() {
    let fixture = Fixture::new();
    fixture
        .relay
        .on(|command| command.verb == "PORT", reply("502 Passive only"));
    fixture
        .tune("passive_mode: false")
        .run("publish")
        .exits(1)
        .says("502 Passive only");
    fixture
        .ftp_site(&format!(
            "url: '{}', passive_mode: false",
            url("ftp", fixture.server.port)
        ))
        .deploy();
}

#[test]
fn a_rename_that_does_not_overwrite_is_worked_around() {
    let fixture = Fixture::new();
    let www = fixture.server.www();
    fixture.relay.on(
        move |command| command.verb == "RNTO" && www.join(&command.argument).exists(),
        reply("553 Exists"),
    );
    fixture.write_pages(6, 1).deploy();
    fixture.write_pages(6, 2).deploy();
}

#[test]
fn a_manifest_caught_between_delete_and_rename_is_recovered() {
    let fixture = Fixture::new();
    fixture.deploy();
    let manifest = fixture.server.www().join(SERVER_MANIFEST);
    fs::rename(&manifest, manifest.with_extension("server.tmp")).unwrap();
    assert!(
        !fixture
            .run("sync --dry-run")
            .says("up to date")
            .changed_the_server()
    );
    assert!(fixture.deploy().uploads().is_empty());
}

#[test]
fn a_manifest_that_may_not_be_read_is_not_taken_for_missing() {
    let fixture = Fixture::new();
    fixture.deploy();
    fixture.relay.on(
        |command| command.verb == "RETR",
        reply("550 Permission denied"),
    );
    assert!(
        !fixture
            .run("sync")
            .exits(1)
            .says("download was refused")
            .changed_the_server()
    );
}

#[test]
fn a_server_without_rename_loses_no_page() {
    let fixture = Fixture::new();
    fixture.deploy();
    fixture.relay.on(
        |command| command.verb == "RNTO",
        reply("550 Permission denied"),
    );
    fixture
        .write("a.html", "edited")
        .run("publish")
        .exits(1)
        .says("550 Permission denied");
    assert_eq!(
        fs::read(fixture.server.www().join("a.html")).unwrap(),
        b"first"
    );
    fixture.relay.behave();
    assert_eq!(fixture.deploy().uploads(), ["a.html"]);
}

#[test]
fn a_server_without_size_is_synced() {
    let fixture = Fixture::new();
    fixture.relay.on(
        |command| command.verb == "SIZE",
        reply("502 Not implemented"),
    );
    fixture.write("b.html", "b").deploy();
    fixture.remove("b.html").deploy();
}

#[test]
fn a_refused_deletion_fails_the_run_and_is_not_forgotten() {
    let fixture = Fixture::new();
    fixture.write("b.html", "b").deploy();
    fixture.relay.on(
        |command| command.verb == "DELE",
        reply("550 Permission denied"),
    );
    fixture
        .remove("b.html")
        .run("publish")
        .exits(1)
        .says("cannot delete b.html");
    fixture.relay.behave();
    fixture.deploy();
}

#[test]
fn a_silent_server_times_out() {
    let fixture = Fixture::new();
    fixture.relay.script(|_| Action::Stall);
    fixture
        .tune("timeout: 0.2, retries: 1")
        .run("publish")
        .exits(1)
        .says("no answer for 200ms");
}

#[test]
fn user_home_names_the_folder_beside_a_bare_host() {
    let fixture = Fixture::new();
    fixture.ftp_site(&format!(
        "url: 'deploy@127.0.0.1:{}', user_home: my site",
        fixture.relay.port
    ));
    fixture.run("publish").exits(0);
    assert_same(
        &fixture.site(),
        &copy_in(&fixture.server.root().join("my site")),
    );
}

#[test]
fn each_wording_of_a_full_disk_has_the_deletions_come_first() {
    for full in [
        "552 Quota exceeded",
        "452 Insufficient storage",
        "451 Failure writing to local file.",
        "451 Error during write to file",
    ] {
        let fixture = Fixture::new();
        fixture
            .tune("retries: 1")
            .write("large.bin", "large")
            .deploy();
        let large = fixture.server.www().join("large.bin");
        fixture.relay.on(
            move |command| command.verb == "STOR" && large.exists(),
            reply(full),
        );
        fixture
            .write("a.html", "edited")
            .run("publish")
            .exits(1)
            .says("KiB of free space");
        fixture
            .remove("large.bin")
            .deploy()
            .says("the deletions come first");
    }
}

#[test]
fn no_byte_is_sent_before_the_server_has_answered_stor() {
    let fixture = Fixture::new();
    fixture.write("new/small.txt", "small");
    fixture.deploy();
    assert!(fixture.served().contains_key("new/small.txt"));
    assert!(!fixture.relay.got_early_data());
}
