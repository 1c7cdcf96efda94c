//! The way to the server that all steps of one sync share.

use std::path::Path;
use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::pool::Pool;
use super::remote::{Fault, Host, Remote};
use super::replace::Replacer;
use super::turn::Turn;
use crate::support::console::Console;

/// How often the turn is looked after while no step comes along to do it.
const WATCH_INTERVAL: Duration = Duration::from_secs(2);

pub struct Link<'a> {
    pub pool: Pool<'a>,
    pub console: &'a dyn Console,
    pub replacer: Replacer,
    /// Set once this run may change the server.
    turn: OnceLock<Turn>,
}

impl<'a> Link<'a> {
    pub fn new(host: &'a dyn Host, console: &'a dyn Console) -> Self {
        Self {
            pool: Pool::new(host, console),
            console,
            replacer: Replacer::default(),
            turn: OnceLock::new(),
        }
    }

    /// Runs `step` with retries, as long as it is still this run's turn. `action` completes "cannot
    /// …".
    pub fn attempt<T>(
        &self,
        action: &str,
        mut step: impl FnMut(&mut dyn Remote) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.pool.attempt(action, |remote| {
            self.keep_turn(remote)?;
            step(remote)
        })
    }

    /// Fails if another sync has taken over. A step that may have taken long calls this again
    /// before it goes on.
    pub fn keep_turn(&self, remote: &mut dyn Remote) -> Result<(), Fault> {
        match self.turn.get() {
            Some(turn) => turn.renew_if_due(remote),
            None => Ok(()),
        }
    }

    /// Waits until no other sync works in the server's folder, and keeps the others out while
    /// `work` runs.
    pub fn in_turn<T>(
        &self,
        site_dir: &Path,
        work: impl FnOnce() -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let Some(turn) = Turn::wait_for(&self.pool, site_dir)? else {
            return work();
        };
        let turn = self.turn.get_or_init(|| turn);
        let outcome = thread::scope(|scope| {
            let (_work_goes_on, work_ended) = mpsc::channel();
            // Without this thread, the steps still renew the turn.
            let _ =
                thread::Builder::new().spawn_scoped(scope, move || self.watch(turn, &work_ended));
            work()
        });
        let released = turn.release(&self.pool);
        let value = outcome?;
        released?;
        Ok(value)
    }

    /// Renews the turn while a long transfer holds up the steps.
    fn watch(&self, turn: &Turn, work_ended: &Receiver<()>) {
        while work_ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if turn.is_due() {
                // The next step meets the same fault, and reports it.
                let _ = self.pool.try_once(|remote| turn.renew_if_due(remote));
            }
        }
    }
}
