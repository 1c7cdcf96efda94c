//! Seeded faults: readers get whole files throughout, and the next run finishes the job.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use crate::fixture::{Fixture, Tree, tree};
use crate::relay::{Action, Command, reply};

const SEEDS_PER_FAULT: u64 = 15;
const PAGES: usize = 36;
/// The uploads between two saves of so small a manifest, and those under way or done during a save.
const MOST_REPEATED: usize = 24;

#[derive(Clone)]
enum Fault {
    /// Strikes a command with one of these verbs, or any command if there are none.
    Network(Action, &'static [&'static str]),
    Kill,
}

#[test]
fn a_connection_cut_in_mid_file() {
    survive(&Fault::Network(Action::CutBoth, &["STOR"]));
}

#[test]
fn a_cut_file_that_the_server_takes_for_whole() {
    survive(&Fault::Network(Action::CutData, &["STOR"]));
}

#[test]
fn a_lost_reply() {
    survive(&Fault::Network(Action::LoseReply, &["RNTO", "DELE", "MKD"]));
}

#[test]
fn a_421() {
    survive(&Fault::Network(reply("421 Service not available"), &[]));
}

#[test]
fn a_452() {
    survive(&Fault::Network(
        reply("452 Insufficient storage"),
        &["STOR"],
    ));
}

#[test]
fn a_stall() {
    survive(&Fault::Network(Action::Stall, &[]));
}

#[test]
fn a_killed_client() {
    survive(&Fault::Kill);
}

#[test]
fn a_cut_download_of_the_manifest_is_not_taken_for_damage() {
    let fixture = Fixture::new();
    fixture.deploy();
    let downloads = AtomicUsize::new(0);
    fixture.relay.on(
        move |command| command.verb == "RETR" && downloads.fetch_add(1, Ordering::SeqCst) == 0,
        Action::CutData,
    );
    assert!(!fixture.deploy().says("cut short").changed_the_server());
}

#[test]
fn going_back_after_an_interrupted_run_restores_the_old_site() {
    let fixture = Fixture::new();
    fixture.tune("retries: 0").deploy();
    fixture.relay.on(
        |command| command.verb == "RNTO" && command.argument == "a.html",
        Action::LoseReply,
    );
    fixture
        .write("a.html", "later")
        .write("new/b.html", "b")
        .run("publish")
        .exits(1);
    fixture.relay.behave();
    assert_eq!(
        fixture
            .write("a.html", "first")
            .remove("new")
            .deploy()
            .uploads(),
        ["a.html"]
    );
}

/// Each seed edits every page, adds a folder and deletes one, and meets the fault once at a step of its own.
fn survive(fault: &Fault) {
    let fixture = Fixture::new();
    fixture
        .write_pages(PAGES, 0)
        .write("only/0/in.html", "0")
        .deploy();
    for seed in 0..SEEDS_PER_FAULT {
        let edition = seed as u8 + 1;
        let old = fixture.site();
        fixture
            .write_pages(PAGES, edition)
            .remove("only")
            .write(&format!("only/{edition}/in.html"), [edition; 9]);
        fixture.run("publish --no-sync").exits(0);
        let new = fixture.site();
        let to_upload = new
            .iter()
            .filter(|&(path, content)| content.is_some() && old.get(path) != Some(content))
            .count();
        let may_retry = seed % 3 == 0;
        // Only a stall needs the short timeout. Elsewhere it would turn a busy machine into a second fault.
        let timeout = if matches!(fault, Fault::Network(Action::Stall, _)) {
            0.5
        } else {
            60.0
        };
        let keys = format!(
            "connections: {}, retries: {}, timeout: {timeout}",
            1 + seed % 4,
            if may_retry { 8 } else { 0 }
        );

        let (code, first) = interrupt(fixture.tune(&keys), fault, seed, [old, new]);
        match (fault, may_retry) {
            (Fault::Kill, _) => assert_ne!(code, Some(0), "seed {seed}"),
            (_, true) => assert_eq!(code, Some(0), "seed {seed}"),
            // Only a fault that meets a spare connection's login is got over without a retry.
            (_, false) => {
                assert!(
                    code == Some(1) || (code == Some(0) && fixture.site() == fixture.served()),
                    "seed {seed}"
                )
            }
        }

        fixture.relay.behave();
        let second = fixture.tune("").run("sync").exits(0);
        fixture.assert_mirrored();
        let placed: BTreeSet<_> = first
            .iter()
            .filter(|it| it.places_a_file())
            .map(|it| &it.argument)
            .collect();
        let repeated = (placed.len() + second.uploads().len()).saturating_sub(to_upload);
        assert!(
            repeated <= MOST_REPEATED,
            "seed {seed} repeated {repeated} uploads"
        );
        assert!(
            code != Some(0) || !second.changed_the_server(),
            "seed {seed} claimed success too early"
        );
    }
}

/// Syncs with the fault, reading the server as a visitor would before each upload. Gives the exit code and the log.
fn interrupt(
    fixture: &Fixture,
    fault: &Fault,
    seed: u64,
    editions: [Tree; 2],
) -> (Option<i32>, Vec<Command>) {
    let (action, verbs) = match fault {
        Fault::Network(action, verbs) => (action.clone(), *verbs),
        Fault::Kill => (Action::CutBoth, &[][..]),
    };
    let chances = if verbs.is_empty() { 5 * PAGES } else { PAGES };
    let strike = crc32fast::hash(format!("{action:?} {seed}").as_bytes()) as usize % chances;
    let watch = Arc::new(Watch {
        editions,
        broken: Mutex::default(),
        seen: AtomicUsize::new(0),
        client: Mutex::new(None),
    });

    let (www, kills, shared) = (
        fixture.server.www(),
        matches!(fault, Fault::Kill),
        Arc::clone(&watch),
    );
    fixture.relay.script(move |command| {
        if command.verb == "STOR" {
            shared.visit(&www);
        }
        let is_chance = verbs.is_empty() || verbs.contains(&command.verb.as_str());
        if !is_chance || shared.seen.fetch_add(1, Ordering::SeqCst) != strike {
            return Action::Pass;
        }
        if kills {
            shared
                .client
                .lock()
                .unwrap()
                .as_mut()
                .unwrap()
                .kill()
                .unwrap();
        }
        action.clone()
    });
    let mut client = watch.client.lock().unwrap();
    let mut stderr = client
        .insert(
            fixture
                .command("sync")
                .stdout(Stdio::null())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap(),
        )
        .stderr
        .take()
        .unwrap();
    drop(client);
    // The pipe closes when the client ends, and until then the relay must be free to kill it.
    std::io::copy(&mut stderr, &mut std::io::sink()).unwrap();
    let code = watch
        .client
        .lock()
        .unwrap()
        .as_mut()
        .unwrap()
        .wait()
        .unwrap()
        .code();

    let log = fixture.relay.take_log();
    watch.visit(&fixture.server.www());
    assert!(
        watch.seen.load(Ordering::SeqCst) > strike,
        "seed {seed} never met its fault"
    );
    assert_eq!(
        *watch.broken.lock().unwrap(),
        BTreeSet::new(),
        "seed {seed}"
    );
    (code, log)
}

struct Watch {
    editions: [Tree; 2],
    /// Files that were at some time neither wholly old nor wholly new.
    broken: Mutex<BTreeSet<String>>,
    seen: AtomicUsize,
    client: Mutex<Option<Child>>,
}

impl Watch {
    fn visit(&self, www: &Path) {
        for (path, content) in tree(www) {
            if !path.contains(".el_eiffel.")
                && self
                    .editions
                    .iter()
                    .all(|edition| edition.get(&path) != Some(&content))
            {
                self.broken.lock().unwrap().insert(path);
            }
        }
    }
}
