//! An SFTP server as the other side of a sync.
//!
//! The user's own `ssh` makes the connection, as it does for `sftp` and `git`. So keys, agent,
//! `~/.ssh/config` and `known_hosts` work as the user knows them, and no SSH library is needed. The
//! crates that speak SFTP over such a pipe bring an async runtime with them, which is far more than
//! the dozen requests of [`packet`] call for.

mod packet;
mod pipe;
mod session;
mod ssh;

use std::sync::{Arc, Mutex};

use self::pipe::Pipe;
use self::session::SftpSession;
use super::address::ServerAddress;
use super::remote::{Fault, FaultCause, Host, Remote};
use super::setup_error::SetupError;
use super::tuning::Tuning;
use crate::support::locking::lock;

pub struct SftpServer {
    address: ServerAddress,
    tuning: Tuning,
    login: Mutex<SharedLogin>,
}

/// The one login that all connections of a sync share, so that ssh asks its questions once.
enum SharedLogin {
    NotYet,
    Open(Arc<Pipe>),
    /// Another try would fail in the same way, and count against the user.
    Refused(String),
}

impl SftpServer {
    pub fn new(address: ServerAddress, tuning: Tuning) -> Result<Self, SetupError> {
        validate(&address)?;
        Ok(Self {
            address,
            tuning,
            login: Mutex::new(SharedLogin::NotYet),
        })
    }

    fn pipe(&self) -> Result<Arc<Pipe>, Fault> {
        let mut login = lock(&self.login);
        match &*login {
            SharedLogin::Open(pipe) if pipe.is_open() => return Ok(Arc::clone(pipe)),
            SharedLogin::Refused(message) => return Err(Fault::fatal(message)),
            _ => {}
        }
        match Pipe::open(&self.address, self.tuning.timeout) {
            Ok(pipe) => {
                let pipe = Arc::new(pipe);
                *login = SharedLogin::Open(Arc::clone(&pipe));
                Ok(pipe)
            }
            Err(fault) => {
                if fault.cause == FaultCause::Fatal {
                    *login = SharedLogin::Refused(fault.to_string());
                }
                Err(fault)
            }
        }
    }
}

/// Refuses what ssh cannot be given, or could take for an option or pass to a shell in a
/// `ProxyCommand`.
pub fn validate(address: &ServerAddress) -> Result<(), SetupError> {
    if address.password.is_some() {
        return Err(SetupError::SftpPassword);
    }
    let is_harmless =
        |character: char| character.is_alphanumeric() || "._-@+:%".contains(character);
    for word in address.user.iter().chain([&address.host]) {
        if word.starts_with('-') || !word.chars().all(is_harmless) {
            return Err(SetupError::UnsafeSshName);
        }
    }
    Ok(())
}

impl Host for SftpServer {
    fn connect(&self) -> Result<Box<dyn Remote + '_>, Fault> {
        match self.pipe() {
            Ok(pipe) => Ok(Box::new(SftpSession {
                address: &self.address,
                pipe,
            })),
            Err(fault) => Err(fault.during(format_args!("log in to {}", self.address.host))),
        }
    }

    fn max_connections(&self) -> usize {
        self.tuning.connections
    }

    fn retries(&self) -> u32 {
        self.tuning.retries
    }
}
