//! What an FTP error means for the sync.

use suppaftp::{FtpError, FtpResult};

use super::{Server, socket};
use crate::sync::remote::{Cause, Fault};

/// Read from the text, since the library folds the codes that it does not know into one.
pub fn code(error: &FtpError) -> Option<u16> {
    let FtpError::UnexpectedResponse(reply) = error else {
        return None;
    };
    str::from_utf8(reply.body.get(..3)?).ok()?.parse().ok()
}

/// Whether the server will not do this to this file, as opposed to being in trouble.
pub fn is_declined(error: &FtpError) -> bool {
    matches!(code(error), Some(202 | 450 | 451 | 500..))
}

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

pub fn tls_error(error: &FtpError) -> Option<&rustls::Error> {
    let FtpError::ConnectionError(error) = error else {
        return None;
    };
    error.get_ref()?.downcast_ref()
}

pub fn fault(server: &Server, error: &FtpError) -> Fault {
    let (cause, message) = match error {
        FtpError::UnexpectedResponse(reply) => {
            let cause = if matches!(code(error), Some(500..)) {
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
