//! Runs steps on as many connections as the host allows, and again on a new connection when one fails.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::Duration;

use super::remote::{Cause, Fault, Host, Remote};
use crate::support::console::Console;
use crate::support::diagnostic::{Diagnostic, Severity};
use crate::support::text::counted;

const FIRST_PAUSE: Duration = Duration::from_millis(250);
const LONGEST_PAUSE: Duration = Duration::from_secs(8);
/// A host that has never answered is more likely misspelt than restarting.
const RETRIES_BEFORE_CONTACT: u32 = 2;

type Connection<'a> = Box<dyn Remote + 'a>;

pub struct Pool<'a> {
    host: &'a dyn Host,
    console: &'a dyn Console,
    state: Mutex<State<'a>>,
    changed: Condvar,
}

#[derive(Default)]
struct State<'a> {
    idle: Vec<Connection<'a>>,
    /// Connections that are idle, in use or being opened.
    open: usize,
    limit: usize,
    steps_done: u64,
    made_contact: bool,
    /// Once one step has failed for good, no other is retried.
    giving_up: bool,
}

impl<'a> Pool<'a> {
    pub fn new(host: &'a dyn Host, console: &'a dyn Console) -> Self {
        let state = Mutex::new(State {
            limit: host.max_connections(),
            ..State::default()
        });
        Self {
            host,
            console,
            state,
            changed: Condvar::new(),
        }
    }

    /// Does `job` for each item, on a thread for each connection, and starts no more after the first fault.
    pub fn for_each<T: Sync>(
        &self,
        items: &[T],
        job: impl Fn(&T) -> Result<(), Fault> + Sync,
    ) -> Result<(), Fault> {
        let (next, first_fault) = (AtomicUsize::new(0), OnceLock::new());
        let limit = || lock(&self.state).limit;
        let work = |worker: usize| {
            while worker < limit()
                && first_fault.get().is_none()
                && let Some(item) = items.get(next.fetch_add(1, Ordering::Relaxed))
            {
                if let Err(fault) = job(item) {
                    first_fault.get_or_init(|| fault);
                }
            }
        };
        thread::scope(|scope| {
            for worker in 1..limit().min(items.len()) {
                // A thread that cannot be had leaves its share to the others.
                let _ = thread::Builder::new().spawn_scoped(scope, move || work(worker));
            }
            work(0);
        });
        first_fault.into_inner().map_or(Ok(()), Err)
    }

    /// Runs `step` until it succeeds, fails for good or has used up its retries. `action` completes "cannot …".
    pub fn attempt<T>(
        &self,
        action: &str,
        mut step: impl FnMut(&mut dyn Remote) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut retries = 0;
        let mut steps_at_last_fault = None;
        loop {
            let outcome = self.take(steps_at_last_fault).and_then(|mut connection| {
                let outcome = step(connection.as_mut());
                // After a fault nobody knows which reply comes next, so the connection is not used again.
                self.give_back(outcome.is_ok().then_some(connection));
                outcome.map_err(|fault| fault.during(action))
            });
            let Err(fault) = outcome else { return outcome };

            let mut state = lock(&self.state);
            let allowed = self.host.retries().min(if state.made_contact {
                u32::MAX
            } else {
                RETRIES_BEFORE_CONTACT
            });
            state.giving_up |= !fault.may_pass() || retries >= allowed;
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

    /// An idle connection, a new one, or the next to become idle when the host takes no more.
    fn take(&self, steps_at_last_fault: Option<u64>) -> Result<Connection<'a>, Fault> {
        loop {
            let must_wait = |state: &mut State| state.idle.is_empty() && state.open >= state.limit;
            let mut state = self
                .changed
                .wait_while(lock(&self.state), must_wait)
                .unwrap_or_else(PoisonError::into_inner);
            if let Some(connection) = state.idle.pop() {
                return Ok(connection);
            }
            state.open += 1;
            drop(state);

            let outcome = self.host.connect();
            let mut state = lock(&self.state);
            let Err(fault) = outcome else {
                state.made_contact = true;
                return outcome;
            };
            state.open -= 1;
            self.changed.notify_all();
            let is_full = match fault.cause {
                Cause::Busy | Cause::Refused => true,
                // A firewall caps connections without a word. It differs from an outage in that the others work on.
                Cause::Network => steps_at_last_fault.is_some_and(|steps| state.steps_done > steps),
                Cause::Fatal => false,
            };
            state.made_contact |= is_full;
            if !is_full || state.open == 0 {
                return Err(fault);
            }
            if state.open < state.limit {
                state.limit = state.open;
                self.note(format!(
                    "{fault}; going on with {}",
                    counted(state.limit, "connection")
                ));
            }
        }
    }

    fn give_back(&self, sound: Option<Connection<'a>>) {
        let mut state = lock(&self.state);
        match sound {
            Some(connection) => {
                state.idle.push(connection);
                state.steps_done += 1;
            }
            None => state.open -= 1,
        }
        self.changed.notify_all();
    }

    /// A fault that was overcome is no warning: it must not fail a `--strict` run.
    fn note(&self, message: String) {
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

/// A worker's panic reaches the caller when its scope ends, so poisoning adds nothing.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
