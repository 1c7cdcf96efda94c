//! An FTP or FTPS server as the other side of a sync.

mod channel;
mod listing;
mod login;
mod netrc;
mod permissions;
mod reply;
mod reply_reader;
mod session;
mod socket;
mod tls;
mod transfer;
mod verifier;

use std::sync::Mutex;
use std::sync::atomic::AtomicBool;

use self::login::Login;
use self::permissions::Permissions;
use self::session::FtpSession;
use super::address::ServerAddress;
use super::remote::{Fault, Host, Remote};
use super::setup_error::SetupError;
use super::tuning::Tuning;
use crate::support::console::Console;
use crate::support::locking::lock;

pub use self::login::pass_phrase;
pub use self::tls::Tls;

/// A server, and what one connection has learnt about it for all.
pub struct FtpServer {
    address: ServerAddress,
    login: Login,
    tls: Option<Tls>,
    tuning: Tuning,
    /// EPSV does not work here.
    uses_pasv: AtomicBool,
    lacks_mlsd: AtomicBool,
    permissions: Mutex<Permissions>,
}

impl FtpServer {
    /// Finds the user and password, asking if need be. Opens no connection.
    pub fn new(
        address: ServerAddress,
        tls: Option<Tls>,
        tuning: Tuning,
        console: &dyn Console,
    ) -> Result<Self, SetupError> {
        let login = Login::find(&address, console)?;
        Ok(Self {
            address,
            login,
            tls,
            tuning,
            uses_pasv: AtomicBool::new(false),
            lacks_mlsd: AtomicBool::new(false),
            permissions: Mutex::default(),
        })
    }
}

impl Host for FtpServer {
    fn connect(&self) -> Result<Box<dyn Remote + '_>, Fault> {
        match FtpSession::open(self) {
            Ok(session) => Ok(Box::new(session)),
            Err(fault) => Err(fault.during(format_args!("log in to {}", self.address))),
        }
    }

    fn max_connections(&self) -> usize {
        self.tuning.connections
    }

    fn retries(&self) -> u32 {
        self.tuning.retries
    }

    fn warning(&self) -> Option<String> {
        lock(&self.permissions).warning()
    }
}
