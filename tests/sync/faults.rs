//! Seeded faults: readers get whole files throughout, and the next run finishes the job.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use crate::fixture::{Fixture, Run, Tree, tree};
use crate::relay::{Action, Command, reply};

const SEEDS_PER_FAULT: u64 = 15;
const PAGES: usize = 36;
const COMMANDS_PER_UPLOAD: usize = 5;
/// The uploads between two saves of so small a manifest, and those under way or done during a save.
const MOST_REPEATED: usize = 24;

#[derive(Clone)]
enum Fault {
    /// Strikes a command with one of these verbs, or any command if there are none.
    Network(Action, &'static [&'static str]),
    Kill,
}

impl Fault {
    fn action(&self) -> Action {
        match self {
            Self::Network(action, _) => action.clone(),
            Self::Kill => Action::CutBoth,
        }
    }

    fn verbs(&self) -> &'static [&'static str] {
        match self {
            Self::Network(_, verbs) => verbs,
            Self::Kill => &[],
        }
    }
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
    fixture
        .relay
        .once(|command| command.verb == "RETR", Action::CutData);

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

/// Each seed edits every page, adds a folder and deletes one, and meets the fault once at a step of
/// its own.
fn survive(fault: &Fault) {
    let fixture = Fixture::new();
    fixture
        .write_pages(PAGES, 0)
        .write("only/0/in.html", "0")
        .deploy();
    for seed in 0..SEEDS_PER_FAULT {
        let editions = publish_edition(&fixture, seed as u8 + 1);
        let to_upload = editions.changed_files();
        let may_retry = seed % 3 == 0;
        fixture.tune(&settings_for(fault, seed, may_retry));

        let first = interrupt(&fixture, fault, seed, editions);
        let succeeded = first.code == Some(0);
        match fault {
            Fault::Kill => assert!(!succeeded, "seed {seed}"),
            _ if may_retry => assert!(succeeded, "seed {seed}"),
            // Without a retry, a run gets over only a fault that it can do without, such as a spare
            // connection's.
            _ if succeeded => assert!(fixture.site() == fixture.served(), "seed {seed}"),
            _ => assert_eq!(first.code, Some(1), "seed {seed}"),
        }

        fixture.relay.behave();
        let second = fixture.tune("").run("sync").exits(0);
        fixture.assert_mirrored();
        let placed_at_first = BTreeSet::from_iter(first.uploads());
        let repeated = (placed_at_first.len() + second.uploads().len()).saturating_sub(to_upload);
        assert!(
            repeated <= MOST_REPEATED,
            "seed {seed} repeated {repeated} uploads"
        );
        assert!(
            !succeeded || !second.changed_the_server(),
            "seed {seed} claimed success too early"
        );
    }
}

/// The site before and after an edit.
struct Editions {
    old: Tree,
    new: Tree,
}

impl Editions {
    fn changed_files(&self) -> usize {
        let files = self.new.iter().filter(|(_, content)| content.is_some());
        files
            .filter(|&(path, content)| self.old.get(path) != Some(content))
            .count()
    }
}

fn publish_edition(fixture: &Fixture, edition: u8) -> Editions {
    let old = fixture.site();
    fixture.write_pages(PAGES, edition).remove("only");
    fixture.write(&format!("only/{edition}/in.html"), [edition; 9]);
    fixture.run("publish --no-sync").exits(0);
    Editions {
        old,
        new: fixture.site(),
    }
}

/// The keys of `ftp_site` for one seed.
fn settings_for(fault: &Fault, seed: u64, may_retry: bool) -> String {
    let connections = 1 + seed % 4;
    let retries = if may_retry { 8 } else { 0 };
    // Only a stall needs the short timeout. Elsewhere it would turn a busy machine into a second
    // fault.
    let timeout = if matches!(fault, Fault::Network(Action::Stall, _)) {
        0.5
    } else {
        60.0
    };
    format!("connections: {connections}, retries: {retries}, timeout: {timeout}")
}

/// Syncs with the fault, and reads the server as a visitor would before each upload.
fn interrupt(fixture: &Fixture, fault: &Fault, seed: u64, editions: Editions) -> Run {
    let watch = Arc::new(Watch::new(fixture, fault, seed, editions));
    let shared = Arc::clone(&watch);
    fixture.relay.script(move |command| shared.judge(command));

    let mut command = fixture.command("sync");
    command.stdout(Stdio::null()).stderr(Stdio::piped());
    let mut client = watch.client.lock().unwrap();
    let mut child = command.spawn().unwrap();
    let stderr = child.stderr.take().unwrap();
    *client = Some(child);
    drop(client);
    // The pipe closes when the client ends, and until then the relay must be free to kill it.
    let printed = io::read_to_string(stderr).unwrap();
    let status = watch
        .client
        .lock()
        .unwrap()
        .as_mut()
        .unwrap()
        .wait()
        .unwrap();

    let commands = fixture.relay.take_log();
    watch.visit();
    assert!(
        watch.chances_seen.load(Ordering::SeqCst) > watch.strike,
        "seed {seed} never met its fault"
    );
    assert_eq!(
        *watch.broken.lock().unwrap(),
        BTreeSet::new(),
        "seed {seed}"
    );
    Run {
        code: status.code(),
        printed,
        commands,
    }
}

/// Strikes one command of a sync, and notes what visitors would have seen.
struct Watch {
    www: PathBuf,
    editions: Editions,
    fault: Fault,
    /// How many of the commands that the fault could strike pass first.
    strike: usize,
    chances_seen: AtomicUsize,
    /// Files that were at some time neither wholly old nor wholly new.
    broken: Mutex<BTreeSet<String>>,
    client: Mutex<Option<Child>>,
}

impl Watch {
    fn new(fixture: &Fixture, fault: &Fault, seed: u64, editions: Editions) -> Self {
        let chances = if fault.verbs().is_empty() {
            COMMANDS_PER_UPLOAD * PAGES
        } else {
            PAGES
        };
        let random = crc32fast::hash(format!("{:?} {seed}", fault.action()).as_bytes());
        Self {
            www: fixture.server.www(),
            editions,
            fault: fault.clone(),
            strike: random as usize % chances,
            chances_seen: AtomicUsize::new(0),
            broken: Mutex::default(),
            client: Mutex::new(None),
        }
    }

    /// What the relay is to do with `command`.
    fn judge(&self, command: &Command) -> Action {
        if command.verb == "STOR" {
            self.visit();
        }
        let verbs = self.fault.verbs();
        if !verbs.is_empty() && !verbs.contains(&command.verb.as_str()) {
            return Action::Pass;
        }
        let chance = self.chances_seen.fetch_add(1, Ordering::SeqCst);
        if chance != self.strike {
            return Action::Pass;
        }
        if matches!(self.fault, Fault::Kill) {
            self.client
                .lock()
                .unwrap()
                .as_mut()
                .unwrap()
                .kill()
                .unwrap();
        }
        self.fault.action()
    }

    fn visit(&self) {
        let Editions { old, new } = &self.editions;
        for (path, content) in tree(&self.www) {
            let is_whole = old.get(&path) == Some(&content) || new.get(&path) == Some(&content);
            if !is_whole && !path.contains(".el_eiffel.") {
                self.broken.lock().unwrap().insert(path);
            }
        }
    }
}
