//! Makes syncs to one folder take turns.
//!
//! A sync makes a token of its own in the server's lock folder, and then lists that folder. It has
//! the lock if it sees no other token. Of two that try at once, at least one sees the other and
//! steps back. Tokens are empty folders, since making one is a single command.
//!
//! The holder keeps replacing its token with a new one. So a token that stays for long is that of a
//! dead run, and no two clocks need to agree.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use super::pool::Pool;
use crate::support::hashing;
use crate::support::locking::lock;
use crate::sync::names::{self, LOCK};
use crate::sync::transport::remote::{Fault, FaultCause, Remote};

const RENEW_AFTER: Duration = Duration::from_secs(10);
const DEAD_AFTER: Duration = Duration::from_secs(45);
/// A waiting sync looks again after a random pause in this range, so that two do not keep meeting.
const PAUSE_MILLISECONDS: std::ops::Range<u64> = 200..1000;
/// One claim fails when the site's folder is missing, and another may when a holder removes the
/// lock folder.
const CLAIMS_BEFORE_DOING_WITHOUT: u32 = 3;
/// In the output folder. It holds the id in this checkout's tokens for as long as the server may
/// have one.
const ID_FILE: &str = ".el_eiffel.turn";
const ACTION: &str = "lock the site's folder";

pub struct ServerLock {
    id: String,
    id_file: PathBuf,
    token: Mutex<LockToken>,
}

struct LockToken {
    number: u64,
    /// By the wall clock, which goes on while this machine sleeps.
    made_at: SystemTime,
    /// The names of this token, and of any earlier one that may still be there.
    to_remove: BTreeSet<String>,
}

/// The tokens that a listing of the lock folder shows.
struct LockTokens {
    ours: Vec<String>,
    others: Vec<String>,
}

/// Whether a run from this output folder ended without releasing the lock.
pub fn was_left_open(site_dir: &Path) -> bool {
    site_dir.join(ID_FILE).exists()
}

impl ServerLock {
    /// `None` if the server cannot hold a lock, as when it is full.
    pub fn wait_for(pool: &Pool, site_dir: &Path) -> Result<Option<Self>, Fault> {
        let server_lock = Self::new(site_dir);
        let mut failed_claims = 0;
        let mut has_waited = false;
        while failed_claims < CLAIMS_BEFORE_DOING_WITHOUT {
            let tokens = pool.attempt(ACTION, |remote| server_lock.claim(remote))?;
            if !tokens.others.is_empty() {
                if !has_waited {
                    pool.note("waiting for another sync to finish on the server".to_owned());
                    has_waited = true;
                }
                server_lock.wait_out_others(pool)?;
            } else if tokens.ours.is_empty() {
                failed_claims += 1;
                pool.attempt(ACTION, |remote| remote.make_folder(""))?;
            } else {
                return Ok(Some(server_lock));
            }
        }
        server_lock.release(pool)?;
        pool.note("the server takes no lock, so run one sync at a time".to_owned());
        Ok(None)
    }

    /// Takes over the id of a run that was killed in this output folder. That run is surely over,
    /// because the folder's own lock admits one at a time.
    fn new(site_dir: &Path) -> Self {
        let id_file = site_dir.join(ID_FILE);
        let left_behind = fs::read_to_string(&id_file)
            .ok()
            .and_then(|text| text.parse().ok());
        let secret: u64 = left_behind.unwrap_or_else(random);
        // If this fails, a kill costs the next run a wait, and nothing more.
        let _ = fs::write(&id_file, secret.to_string());
        // With the path mixed in, a copy of the output folder does not pass for the original.
        let id = format!("{:016x}", hashing::of((secret, site_dir)));
        let token = LockToken {
            number: u64::from(random() as u32),
            made_at: SystemTime::now(),
            to_remove: BTreeSet::new(),
        };
        Self {
            id,
            id_file,
            token: Mutex::new(token),
        }
    }

    /// Makes a token, and takes it back if there are others.
    fn claim(&self, remote: &mut dyn Remote) -> Result<LockTokens, Fault> {
        let mut token = lock(&self.token);
        token.number += 1;
        token.made_at = SystemTime::now();
        let name = self.token_name(token.number);
        token.to_remove.insert(name.clone());
        remote.make_folder(LOCK)?;
        remote.make_folder(&names::join(LOCK, &name))?;

        let mut tokens = self.list(remote)?;
        for ours in &tokens.ours {
            if *ours != name || !tokens.others.is_empty() {
                remote.remove_folder(&names::join(LOCK, ours))?;
            }
        }
        tokens.ours.retain(|ours| *ours == name);
        Ok(tokens)
    }

    /// Returns when the lock folder holds no token of another sync. It removes those of dead ones.
    fn wait_out_others(&self, pool: &Pool) -> Result<(), Fault> {
        let mut first_seen = BTreeMap::<String, Instant>::new();
        loop {
            let span = PAUSE_MILLISECONDS.end - PAUSE_MILLISECONDS.start;
            thread::sleep(Duration::from_millis(
                PAUSE_MILLISECONDS.start + random() % span,
            ));
            let others = pool.attempt(ACTION, |remote| self.list(remote))?.others;
            if others.is_empty() {
                return Ok(());
            }
            for name in others {
                let path = names::join(LOCK, &name);
                let age = first_seen
                    .entry(name)
                    .or_insert_with(Instant::now)
                    .elapsed();
                if age > 2 * DEAD_AFTER {
                    return Err(Fault::fatal(format!(
                        "cannot remove {path}, which a dead sync left; remove it by hand"
                    )));
                }
                if age > DEAD_AFTER {
                    pool.attempt(ACTION, |remote| remote.remove_folder(&path))?;
                }
            }
        }
    }

    pub fn is_due(&self) -> bool {
        lock(&self.token).is_due()
    }

    /// Replaces the token when it grows old. Fails if another sync has removed it, taking this one
    /// for dead.
    pub fn renew_if_due(&self, remote: &mut dyn Remote) -> Result<(), Fault> {
        let mut token = lock(&self.token);
        if !token.is_due() {
            return Ok(());
        }
        let started = SystemTime::now();
        let old = self.token_name(token.number);
        let new = self.token_name(token.number + 1);
        token.to_remove.insert(new.clone());
        remote.make_folder(&names::join(LOCK, &new))?;
        let LockTokens { ours, others } = self.list(remote)?;
        if !ours.contains(&old) {
            // With no other token in sight, the listing may just have been refused or cut short.
            let cause = if others.is_empty() {
                FaultCause::Busy
            } else {
                FaultCause::Fatal
            };
            return Err(Fault::new(
                cause,
                "this sync's lock is gone, so another may have taken over",
            ));
        }
        // A full server makes no new token. The old one then has to serve, and is checked as often.
        token.made_at = started;
        if ours.contains(&new) {
            token.number += 1;
            for stale in ours.iter().filter(|name| **name != new) {
                remote.remove_folder(&names::join(LOCK, stale))?;
            }
            token.to_remove = BTreeSet::from([new]);
        }
        Ok(())
    }

    pub fn release(&self, pool: &Pool) -> Result<(), Fault> {
        let token = lock(&self.token);
        pool.attempt("unlock the site's folder", |remote| {
            for name in &token.to_remove {
                remote.remove_folder(&names::join(LOCK, name))?;
            }

            remote.remove_folder(LOCK)
        })?;
        let _ = fs::remove_file(&self.id_file);
        Ok(())
    }

    fn token_name(&self, number: u64) -> String {
        format!("{}-{number}", self.id)
    }

    fn list(&self, remote: &mut dyn Remote) -> Result<LockTokens, Fault> {
        let names = remote.list(LOCK)?.into_iter().map(|listed| listed.name);
        // ProFTPD carries out a command that was cut short, which can leave a part of the id.
        let (ours, others) = names
            .partition(|name| name.starts_with(&self.id) || self.id.starts_with(name.as_str()));
        Ok(LockTokens { ours, others })
    }
}

impl LockToken {
    fn is_due(&self) -> bool {
        match self.made_at.elapsed() {
            Ok(age) => age > RENEW_AFTER,
            // The clock was set back.
            Err(_) => true,
        }
    }
}

/// The standard library seeds each hash map's keys from the system's randomness.
fn random() -> u64 {
    RandomState::new().hash_one(())
}
