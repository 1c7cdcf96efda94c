//! How many connections a sync opens, and how patient it is with them.

use std::time::Duration;

use super::setup_error::SetupError;
use crate::config::ftp_site::FtpSite;

const DEFAULT_CONNECTIONS: usize = 4;
const MAX_CONNECTIONS: usize = 32;
const DEFAULT_RETRIES: u32 = 8;
const DEFAULT_TIMEOUT_SECONDS: f64 = 30.0;
const MIN_TIMEOUT_SECONDS: f64 = 0.1;
const MAX_TIMEOUT_SECONDS: f64 = 3600.0;

/// The settings of the connections, with their defaults filled in.
pub struct Tuning {
    pub passive: bool,
    pub connections: usize,
    pub retries: u32,
    pub timeout: Duration,
}

impl Tuning {
    pub fn of(config: &FtpSite) -> Result<Self, SetupError> {
        let connections = config.connections.unwrap_or(DEFAULT_CONNECTIONS);
        if !(1..=MAX_CONNECTIONS).contains(&connections) {
            return Err(SetupError::Connections(MAX_CONNECTIONS));
        }
        let seconds = config.timeout.unwrap_or(DEFAULT_TIMEOUT_SECONDS);
        if !(MIN_TIMEOUT_SECONDS..=MAX_TIMEOUT_SECONDS).contains(&seconds) {
            return Err(SetupError::Timeout(
                MIN_TIMEOUT_SECONDS,
                MAX_TIMEOUT_SECONDS,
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
