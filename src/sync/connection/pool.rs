//! Runs steps on as many connections as the host allows, and again on a new connection when one
//! fails.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::locking::lock;
use crate::support::text::counted;
use crate::sync::transport::remote::{Fault, FaultCause, Host, Remote};

const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(8);
/// A host that has never answered is more likely misspelt than restarting.
const RETRIES_BEFORE_CONTACT: u32 = 2;

type Connection<'a> = Box<dyn Remote + 'a>;

pub struct Pool<'a> {
    host: &'a dyn Host,
    console: &'a dyn Console,
    state: Mutex<PoolState<'a>>,
    /// Wakes those who wait for a connection.
    changed: Condvar,
}

#[derive(Default)]
struct PoolState<'a> {
    idle: Vec<Connection<'a>>,
    /// Connections that are idle, in use or being opened.
    open: usize,
    /// How many may be open at once.
    limit: usize,
    steps_done: u64,
    /// Whether the host has ever answered.
    made_contact: bool,
    /// Once one step has failed for good, no other is retried.
    giving_up: bool,
}

impl<'a> Pool<'a> {
    pub fn new(host: &'a dyn Host, console: &'a dyn Console) -> Self {
        let state = Mutex::new(PoolState {
            limit: host.max_connections(),
            ..PoolState::default()
        });
        Self {
            host,
            console,
            state,
            changed: Condvar::new(),
        }
    }

    /// Does `job` for each item, on a thread for each connection, and starts no more after the
    /// first fault.
    pub fn for_each<T: Sync>(
        &self,
        items: &[T],
        job: impl Fn(&T) -> Result<(), Fault> + Sync,
    ) -> Result<(), Fault> {
        let next_index = AtomicUsize::new(0);
        let first_fault = OnceLock::new();
        let work = |worker: usize| {
            // The limit falls when the host turns a connection away, and the workers above it then
            // stop.
            while worker < self.limit() && first_fault.get().is_none() {
                let index = next_index.fetch_add(1, Ordering::Relaxed);
                let Some(item) = items.get(index) else { break };
                if let Err(fault) = job(item) {
                    first_fault.get_or_init(|| fault);
                }
            }
        };
        thread::scope(|scope| {
            let workers = self.limit().min(items.len());
            for worker in 1..workers {
                // A thread that cannot be started leaves its share to the others.
                let _ = thread::Builder::new().spawn_scoped(scope, move || work(worker));
            }
            work(0);
        });
        match first_fault.into_inner() {
            Some(fault) => Err(fault),
            None => Ok(()),
        }
    }

    /// Runs `step` until it succeeds, fails for good or has used up its retries. `action` completes
    /// "cannot …".
    pub fn attempt<T>(
        &self,
        action: &str,
        mut step: impl FnMut(&mut dyn Remote) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut retries = 0;
        let mut steps_at_last_fault = None;
        loop {
            let fault = match self.try_step(action, &mut step, steps_at_last_fault) {
                Ok(value) => return Ok(value),
                Err(fault) => fault,
            };
            let mut state = lock(&self.state);
            if !fault.may_pass() || retries >= self.retries_allowed(&state) {
                state.giving_up = true;
            }
            if state.giving_up {
                return Err(fault);
            }
            steps_at_last_fault = Some(state.steps_done);
            drop(state);

            self.note(format!("{fault}; trying again"));
            thread::sleep(pause_before(retries));
            retries += 1;
        }
    }

    /// Runs `step` without retries. Its fault does not make the other steps give up.
    pub fn try_once(
        &self,
        step: impl FnOnce(&mut dyn Remote) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.try_step("go on", step, None)
    }

    /// Allows retries again, after the cause of a fault has been dealt with.
    pub fn resume(&self) {
        lock(&self.state).giving_up = false;
    }

    fn try_step<T>(
        &self,
        action: &str,
        step: impl FnOnce(&mut dyn Remote) -> Result<T, Fault>,
        steps_at_last_fault: Option<u64>,
    ) -> Result<T, Fault> {
        let mut connection = self.take(steps_at_last_fault)?;
        match step(connection.as_mut()) {
            Ok(value) => {
                self.give_back(connection);
                Ok(value)
            }
            Err(fault) => {
                // After a fault nobody knows which reply comes next, so the connection is not used
                // again.
                drop(connection);
                self.count_one_closed();
                Err(fault.during(action))
            }
        }
    }

    fn retries_allowed(&self, state: &PoolState) -> u32 {
        if state.made_contact {
            self.host.retries()
        } else {
            self.host.retries().min(RETRIES_BEFORE_CONTACT)
        }
    }

    fn limit(&self) -> usize {
        lock(&self.state).limit
    }

    /// An idle connection, a new one, or the next to become idle when the host takes no more.
    fn take(&self, steps_at_last_fault: Option<u64>) -> Result<Connection<'a>, Fault> {
        loop {
            let mut state = lock(&self.state);
            while state.idle.is_empty() && state.open >= state.limit {
                state = self
                    .changed
                    .wait(state)
                    .unwrap_or_else(PoisonError::into_inner);
            }
            match state.idle.pop() {
                // The new connection takes its place in the count.
                Some(connection) if connection.is_broken() => {}
                Some(connection) => return Ok(connection),
                None => state.open += 1,
            }
            drop(state);

            match self.host.connect() {
                Ok(connection) => {
                    lock(&self.state).made_contact = true;
                    return Ok(connection);
                }
                Err(fault) => self.do_with_fewer(fault, steps_at_last_fault)?,
            }
        }
    }

    /// Lowers the limit if a login failed because the host takes no more connections. Any other
    /// `fault` is returned.
    fn do_with_fewer(&self, fault: Fault, steps_at_last_fault: Option<u64>) -> Result<(), Fault> {
        let mut state = lock(&self.state);
        state.open -= 1;
        self.changed.notify_all();
        let is_capped = match fault.cause {
            FaultCause::Busy
            | FaultCause::Declined
            | FaultCause::Refused
            | FaultCause::FullForNow => true,
            // A firewall caps connections without a word. Unlike in an outage, the other
            // connections go on working.
            FaultCause::Network => {
                steps_at_last_fault.is_some_and(|steps| state.steps_done > steps)
            }
            FaultCause::Full | FaultCause::Fatal => false,
        };
        if !is_capped {
            return Err(fault);
        }
        state.made_contact = true;
        if state.open == 0 {
            return Err(fault);
        }
        if state.open < state.limit {
            state.limit = state.open;
            self.note(format!(
                "{fault}; going on with {}",
                counted(state.limit, "connection")
            ));
        }
        Ok(())
    }

    fn give_back(&self, connection: Connection<'a>) {
        let mut state = lock(&self.state);
        state.idle.push(connection);
        state.steps_done += 1;
        self.changed.notify_all();
    }

    fn count_one_closed(&self) {
        lock(&self.state).open -= 1;
        self.changed.notify_all();
    }

    /// A fault that was overcome is no warning: it must not fail a `--strict` run.
    pub fn note(&self, message: String) {
        self.console
            .report(&Diagnostic::new(Severity::Note, message));
    }
}

/// The first retry comes at once, since most faults are one dropped connection.
fn pause_before(retry: u32) -> Duration {
    let Some(doublings) = retry.checked_sub(1) else {
        return Duration::ZERO;
    };
    FIRST_PAUSE
        .saturating_mul(2_u32.saturating_pow(doublings))
        .min(LONGEST_PAUSE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pauses_double_up_to_a_bound() {
        let pauses = [0, 1, 2, 3, 6, 7, u32::MAX].map(|retry| pause_before(retry).as_millis());
        assert_eq!(pauses, [0, 250, 500, 1000, 8000, 8000, 8000]);
    }
}
