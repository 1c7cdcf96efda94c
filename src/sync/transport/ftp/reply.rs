//! What an FTP error means for the sync.

use rustls::{CertificateError, InvalidMessage};
use suppaftp::{FtpError, FtpResult};

use super::{FtpServer, socket};
use crate::sync::transport::address::Security;
use crate::sync::transport::remote::{Fault, FaultCause};

pub const SUPERFLUOUS_COMMAND: u16 = 202;
pub const NO_DATA_CONNECTION: u16 = 425;
pub const FILE_BUSY: u16 = 450;
const LOCAL_ERROR: u16 = 451;
const INSUFFICIENT_STORAGE: u16 = 452;
/// How vsftpd and Pure-FTPd word their 451 when the disk is full.
const CANNOT_WRITE: [&str; 2] = [
    "Failure writing to local file",
    "Error during write to file",
];
/// This code and all above it say that a second try would fail too.
pub const FIRST_PERMANENT: u16 = 500;
const UNKNOWN_COMMAND: u16 = 500;
const NOT_IMPLEMENTED: u16 = 502;
const NOT_IMPLEMENTED_SO: u16 = 504;
pub const FILE_UNAVAILABLE: u16 = 550;
const QUOTA_EXCEEDED: u16 = 552;

/// The code of the reply behind `error`. It is read from the text, since the library folds the
/// codes that it does not know into one.
pub fn code(error: &FtpError) -> Option<u16> {
    let FtpError::UnexpectedResponse(reply) = error else {
        return None;
    };
    let digits = str::from_utf8(reply.body.get(..3)?).ok()?;
    digits.parse().ok()
}

/// Whether the server will not do this to this file, as opposed to being in trouble.
pub fn is_declined(error: &FtpError) -> bool {
    matches!(
        code(error),
        Some(SUPERFLUOUS_COMMAND | FILE_BUSY | LOCAL_ERROR | FIRST_PERMANENT..)
    )
}

/// Whether the server lacks the command altogether.
pub fn is_unsupported(error: &FtpError) -> bool {
    matches!(
        code(error),
        Some(SUPERFLUOUS_COMMAND | UNKNOWN_COMMAND | NOT_IMPLEMENTED | NOT_IMPLEMENTED_SO)
    )
}

/// Turns a command that the server declined into `None`, and leaves other errors as they are.
pub fn unless_declined<T>(outcome: FtpResult<T>) -> FtpResult<Option<T>> {
    match outcome {
        Err(error) if is_declined(&error) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Whether the server turned a data connection down for not resuming the TLS session. Servers agree
/// on no code for that. Most say so in words, and ProFTPD says `425 Unable to build data
/// connection: Operation not permitted`.
pub fn is_about_session_reuse(error: &FtpError) -> bool {
    let FtpError::UnexpectedResponse(reply) = error else {
        return false;
    };
    let text = String::from_utf8_lossy(&reply.body).to_lowercase();
    let is_from_proftpd = code(error) == Some(NO_DATA_CONNECTION) && text.contains("not permitted");
    is_from_proftpd || text.contains("session reuse") || text.contains("not resumed")
}

/// The fault of a login. An error in TLS is final there, since the next handshake would go the same
/// way.
pub fn login_fault(server: &FtpServer, error: &FtpError) -> Fault {
    match tls_error(error) {
        Some(rustls::Error::InvalidMessage(InvalidMessage::InvalidContentType))
            if server.address.security == Security::Implicit =>
        {
            Fault::fatal(
                "the server does not start with TLS on this port; for explicit TLS, write ftpes:// in place of ftps://",
            )
        }
        Some(
            cause @ rustls::Error::InvalidCertificate(
                CertificateError::UnknownIssuer | CertificateError::Other(_),
            ),
        ) => Fault::fatal(format!(
            "TLS failed: {cause}; to trust a self-signed certificate, save it as `ca_file`"
        )),
        Some(cause) => Fault::fatal(format!("TLS failed: {cause}")),
        None if server.address.security == Security::Plain && demands_tls(error) => {
            let refusal = fault(server, error);
            Fault::fatal(format!("{refusal} (for TLS, start the URL with ftpes://)"))
        }
        None => fault(server, error),
    }
}

/// Whether the server takes no login in plain text. Pure-FTPd says so with a code that means "not
/// now", so only the words tell.
fn demands_tls(error: &FtpError) -> bool {
    const DEMANDS: [&str; 3] = ["cleartext sessions", "must use encryption", "tls required"];
    let FtpError::UnexpectedResponse(reply) = error else {
        return false;
    };
    let text = String::from_utf8_lossy(&reply.body).to_lowercase();
    DEMANDS.iter().any(|words| text.contains(words))
}

/// The TLS error inside `error`, if that is what it is.
fn tls_error(error: &FtpError) -> Option<&rustls::Error> {
    let FtpError::ConnectionError(error) = error else {
        return None;
    };
    error.get_ref()?.downcast_ref()
}

/// Says whether `error` may pass, in words that do not hold the password.
pub fn fault(server: &FtpServer, error: &FtpError) -> Fault {
    let (cause, message) = match error {
        FtpError::UnexpectedResponse(reply) => {
            let text = String::from_utf8_lossy(&reply.body).into_owned();
            let cannot_write = CANNOT_WRITE.iter().any(|words| text.contains(words));
            let cause = match code(error) {
                Some(INSUFFICIENT_STORAGE) => FaultCause::FullForNow,
                Some(LOCAL_ERROR) if cannot_write => FaultCause::FullForNow,
                Some(FILE_BUSY | LOCAL_ERROR) => FaultCause::Declined,
                Some(QUOTA_EXCEEDED) => FaultCause::Full,
                Some(FIRST_PERMANENT..) => FaultCause::Refused,
                _ => FaultCause::Busy,
            };
            (cause, text)
        }
        FtpError::ConnectionError(error) if socket::is_timeout(error) => (
            FaultCause::Network,
            format!("no answer for {:?}", server.tuning.timeout),
        ),
        FtpError::ConnectionError(error) => (FaultCause::Network, error.to_string()),
        FtpError::SecureError(message) => (FaultCause::Fatal, format!("TLS failed: {message}")),
        _ => (
            FaultCause::Network,
            "the server's answer is not FTP".to_owned(),
        ),
    };
    Fault::new(cause, server.login.redact(&message))
}
