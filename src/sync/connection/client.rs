//! The way to the server that all steps of one sync share.

use std::path::Path;
use std::sync::OnceLock;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::pool::Pool;
use super::replace::Replacer;
use super::server_lock::ServerLock;
use crate::support::console::Console;
use crate::sync::transport::remote::{Fault, Host, Remote};

/// How often the lock is looked after while no step comes along to do it.
const WATCH_INTERVAL: Duration = Duration::from_secs(2);

pub struct Client<'a> {
    pub pool: Pool<'a>,
    pub console: &'a dyn Console,
    pub replacer: Replacer,
    /// Set once this run may change the server.
    server_lock: OnceLock<ServerLock>,
}

impl<'a> Client<'a> {
    pub fn new(host: &'a dyn Host, console: &'a dyn Console) -> Self {
        Self {
            pool: Pool::new(host, console),
            console,
            replacer: Replacer::default(),
            server_lock: OnceLock::new(),
        }
    }

    /// Runs `step` with retries, as long as this run still holds the lock. `action` completes
    /// "cannot …".
    pub fn attempt<T>(
        &self,
        action: &str,
        mut step: impl FnMut(&mut dyn Remote) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.pool.attempt(action, |remote| {
            self.keep_lock(remote)?;
            step(remote)
        })
    }

    /// Fails if another sync has taken over. A step that may have taken long calls this again
    /// before it goes on.
    pub fn keep_lock(&self, remote: &mut dyn Remote) -> Result<(), Fault> {
        match self.server_lock.get() {
            Some(server_lock) => server_lock.renew_if_due(remote),
            None => Ok(()),
        }
    }

    /// Waits until no other sync works in the server's folder, and keeps the others out while
    /// `work` runs.
    pub fn while_locked<T>(
        &self,
        site_dir: &Path,
        work: impl FnOnce() -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let Some(server_lock) = ServerLock::wait_for(&self.pool, site_dir)? else {
            return work();
        };
        let server_lock = self.server_lock.get_or_init(|| server_lock);
        let outcome = thread::scope(|scope| {
            let (_work_goes_on, work_ended) = mpsc::channel();
            // Without this thread, the steps still renew the lock.
            let _ = thread::Builder::new()
                .spawn_scoped(scope, move || self.watch(server_lock, &work_ended));
            work()
        });
        let released = server_lock.release(&self.pool);
        let value = outcome?;
        released?;
        Ok(value)
    }

    /// Renews the lock while a long transfer holds up the steps.
    fn watch(&self, server_lock: &ServerLock, work_ended: &Receiver<()>) {
        while work_ended.recv_timeout(WATCH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            if server_lock.is_due() {
                // The next step meets the same fault, and reports it.
                let _ = self
                    .pool
                    .try_once(|remote| server_lock.renew_if_due(remote));
            }
        }
    }
}
