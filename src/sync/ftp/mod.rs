//! An FTP or FTPS server as the other side of a sync.

mod address;
mod encrypted_url;
mod login;
mod netrc;
mod reply;
mod session;
mod socket;
mod tls;

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use self::address::{Address, Security};
use self::login::Login;
use self::session::Session;
use self::tls::Tls;
use super::remote::{Fault, Host, Remote};
use crate::config::ftp_site::FtpSite;
use crate::support::console::Console;

const DEFAULT_CONNECTIONS: usize = 4;
const MAX_CONNECTIONS: usize = 32;
const DEFAULT_RETRIES: u32 = 8;
const DEFAULT_TIMEOUT_SECONDS: f64 = 30.0;
const MIN_TIMEOUT_SECONDS: f64 = 0.1;
const MAX_TIMEOUT_SECONDS: f64 = 3600.0;

pub struct Server {
    address: Address,
    login: Login,
    tls: Option<Tls>,
    tuning: Tuning,
    /// Learnt by one connection for all: EPSV does not work here, so PASV it is.
    uses_pasv: AtomicBool,
}

struct Tuning {
    passive: bool,
    connections: usize,
    retries: u32,
    timeout: Duration,
}

impl Server {
    /// Gathers the credentials, asking the user if need be. Opens no connection.
    pub fn new(config: &FtpSite, console: &dyn Console) -> Result<Self, String> {
        let tuning = Tuning::of(config)?;
        let address = match Place::of(config)? {
            Place::Open(address) => address,
            Place::Encrypted(cipher) => {
                let pass_phrase = login::pass_phrase(console)?;
                Address::parse_verbatim(&cipher.decrypt(&pass_phrase)?)?
            }
        };
        let address = address.with_home(config.user_home.as_deref())?;
        let tls = tls_for(&address, config)?;
        let login = Login::find(&address, console)?;
        Ok(Self {
            address,
            login,
            tls,
            tuning,
            uses_pasv: AtomicBool::new(false),
        })
    }
}

/// Finds what would stop a sync and can be known without asking the user or the server.
pub fn validate(config: &FtpSite) -> Result<(), String> {
    Tuning::of(config)?;
    match Place::of(config)? {
        Place::Open(address) => {
            tls_for(&address.with_home(config.user_home.as_deref())?, config).map(drop)
        }
        Place::Encrypted(_) => Ok(()),
    }
}

impl Host for Server {
    fn connect(&self) -> Result<Box<dyn Remote + '_>, Fault> {
        match Session::open(self) {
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
}

/// The URL of the config, in either of its forms.
enum Place {
    Open(Address),
    Encrypted(encrypted_url::Cipher),
}

impl Place {
    fn of(config: &FtpSite) -> Result<Self, String> {
        match (&config.url, &config.encrypted_url) {
            (Some(url), None) => Address::parse(url.with_password()).map(Self::Open),
            (None, Some(base64)) => encrypted_url::Cipher::decode(base64).map(Self::Encrypted),
            _ => Err("`ftp_site` needs either `url` or `encrypted_url`".to_owned()),
        }
    }
}

impl Tuning {
    fn of(config: &FtpSite) -> Result<Self, String> {
        let connections = config.connections.unwrap_or(DEFAULT_CONNECTIONS);
        if !(1..=MAX_CONNECTIONS).contains(&connections) {
            return Err(format!("`connections` must be from 1 to {MAX_CONNECTIONS}"));
        }
        let seconds = config.timeout.unwrap_or(DEFAULT_TIMEOUT_SECONDS);
        if !(MIN_TIMEOUT_SECONDS..=MAX_TIMEOUT_SECONDS).contains(&seconds) {
            return Err(format!(
                "`timeout` must be from {MIN_TIMEOUT_SECONDS} to {MAX_TIMEOUT_SECONDS} seconds"
            ));
        }
        Ok(Self {
            passive: config.passive_mode.unwrap_or(true),
            connections,
            retries: config.retries.unwrap_or(DEFAULT_RETRIES),
            timeout: Duration::from_secs_f64(seconds),
        })
    }
}

/// The TLS set-up that the URL asks for, or `None` for plain FTP.
fn tls_for(address: &Address, config: &FtpSite) -> Result<Option<Tls>, String> {
    match (address.security, config.ca_path()?) {
        (Security::Plain, None) => Ok(None),
        // Whoever names a CA expects TLS, and must not get plain text for a slip in the scheme.
        (Security::Plain, Some(_)) => {
            Err("`ca_file` needs a URL that starts with ftpes:// or ftps://".to_owned())
        }
        (_, ca_file) => Tls::trusting(ca_file.as_deref()).map(Some),
    }
}
