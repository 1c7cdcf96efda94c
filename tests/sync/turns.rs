//! Syncs to one folder take turns. `tests/servers/ftp_faults.py` races them on real servers.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::fixture::Fixture;
use crate::relay::reply;

#[test]
fn a_sync_waits_for_the_one_that_holds_the_lock() {
    let fixture = Fixture::new();
    fixture.deploy();
    let token = fixture.server.www().join(".el_eiffel.lock/another-1");
    fs::create_dir_all(&token).unwrap();

    let mut command = fixture.write("a.html", "edited").command("publish");
    let mut sync = command
        .stdout(Stdio::null())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(sync.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains("waiting for another sync")));
    assert_eq!(
        fs::read(fixture.server.www().join("a.html")).unwrap(),
        b"first"
    );

    fs::remove_dir(token).unwrap();
    assert!(sync.wait().unwrap().success());
    fixture.assert_mirrored();
}

#[test]
fn a_checkout_does_not_wait_for_its_own_dead_lock() {
    let fixture = Fixture::new();
    fixture.relay.on(
        |command| ["STOR", "RMD"].contains(&&*command.verb),
        reply("421 Gone"),
    );
    fixture.tune("retries: 0").run("publish").exits(1);
    assert!(fixture.served().contains_key(".el_eiffel.lock"));
    let lock = fixture.server.www().join(".el_eiffel.lock");
    let token = fs::read_dir(&lock).unwrap().next().unwrap().unwrap();
    let cut_short = &token.file_name().into_string().unwrap()[..3];
    fs::create_dir(lock.join(cut_short)).unwrap();
    fixture.relay.behave();
    assert!(!fixture.deploy().printed.contains("waiting"));
}

#[test]
fn a_manifest_that_appears_while_it_is_looked_for_is_read() {
    let fixture = Fixture::new();
    fixture.deploy();
    fixture
        .relay
        .once(|command| command.verb == "RETR", reply("550 No such file"));
    fixture.tune("retries: 0").deploy().says("up to date");
}
