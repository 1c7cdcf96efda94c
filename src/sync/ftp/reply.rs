//! What an FTP error means for the sync.

use suppaftp::{FtpError, FtpResult};

use super::{Server, socket};
use crate::sync::remote::{Cause, Fault};

const SUPERFLUOUS_COMMAND: u16 = 202;
const FILE_BUSY: u16 = 450;
const LOCAL_ERROR: u16 = 451;
/// This code and all above it say that a second try would fail too.
pub const FIRST_PERMANENT: u16 = 500;
pub const FILE_UNAVAILABLE: u16 = 550;
pub const NAME_NOT_ALLOWED: u16 = 553;

/// The code of the reply behind `error`. It is read from the text, since the library folds the codes that it does not
/// know into one.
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

/// Turns a command that the server declined into `None`, and leaves other errors as they are.
pub fn unless_declined<T>(outcome: FtpResult<T>) -> FtpResult<Option<T>> {
    match outcome {
        Err(error) if is_declined(&error) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Servers agree on no code for a data connection that did not resume the TLS session, but they do on the words.
pub fn is_about_session_reuse(reply: &[u8]) -> bool {
    let reply = String::from_utf8_lossy(reply).to_lowercase();
    ["session reuse", "not resumed"]
        .iter()
        .any(|words| reply.contains(words))
}

/// The TLS error inside `error`, if that is what it is.
pub fn tls_error(error: &FtpError) -> Option<&rustls::Error> {
    let FtpError::ConnectionError(error) = error else {
        return None;
    };
    error.get_ref()?.downcast_ref()
}

/// Says whether `error` may pass, in words that do not hold the password.
pub fn fault(server: &Server, error: &FtpError) -> Fault {
    let (cause, message) = match error {
        FtpError::UnexpectedResponse(reply) => {
            let cause = if matches!(code(error), Some(FIRST_PERMANENT..)) {
                Cause::Refused
            } else {
                Cause::Busy
            };
            (cause, String::from_utf8_lossy(&reply.body).into_owned())
        }
        FtpError::ConnectionError(error) if socket::is_timeout(error) => (
            Cause::Network,
            format!("no answer for {:?}", server.tuning.timeout),
        ),
        FtpError::ConnectionError(error) => (Cause::Network, error.to_string()),
        FtpError::SecureError(message) => (Cause::Fatal, format!("TLS failed: {message}")),
        _ => (Cause::Network, "the server's answer is not FTP".to_owned()),
    };
    Fault::new(cause, server.login.redact(&message))
}
