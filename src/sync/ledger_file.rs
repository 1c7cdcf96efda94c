//! Reads and writes the ledger so that the server holds a whole one at every moment.

use super::ledger::Ledger;
use super::pool::Pool;
use super::remote::{Cause, Fault, Remote};
use super::upload::Upload;
use crate::output::manifest::ManifestError;
use crate::support::console::Console;
use crate::support::diagnostic::Diagnostic;

const NAME: &str = ".el_eiffel.server";
/// Where rename does not overwrite, this is for a moment the only copy.
const NEXT_NAME: &str = ".el_eiffel.server.tmp";
/// Room for about two million files.
const MAX_BYTES: u64 = 256 * 1024 * 1024;

type Parsed = Result<Ledger, ManifestError>;

/// The server's ledger. It is empty when there is none, or when it is damaged.
pub fn load(pool: &Pool, read_only: bool, console: &dyn Console) -> Result<Ledger, Fault> {
    let found = pool.attempt("read the server's manifest", |remote| {
        if let Some(parsed) = fetch(remote, NAME)? {
            return Ok(Some(parsed));
        }
        let next = fetch(remote, NEXT_NAME)?.filter(Result::is_ok);
        if next.is_some() && !read_only {
            remote.rename(NEXT_NAME, NAME)?;
        }
        Ok(next)
    })?;
    match found {
        None => Ok(Ledger::default()),
        Some(Ok(ledger)) => Ok(ledger),
        Some(Err(newer @ ManifestError::Newer { .. })) => {
            Err(Fault::fatal(format!("{NAME} on the server: {newer}")))
        }
        Some(Err(damage)) => {
            let message = format!(
                "{NAME} on the server: {damage}, so every file is uploaded and none is deleted"
            );
            console.report(&Diagnostic::warning(message));
            Ok(Ledger::default())
        }
    }
}

/// A refused download looks like a missing file and a cut one like damage. Believing either would forget the whole
/// site, so the file's size has to agree.
fn fetch(remote: &mut dyn Remote, name: &str) -> Result<Option<Parsed>, Fault> {
    let bytes = remote.fetch(name, MAX_BYTES)?;
    let parsed = bytes.as_deref().map(Ledger::parse);
    if matches!(parsed, Some(Ok(_))) {
        return Ok(parsed);
    }
    match (bytes, remote.size(name)?) {
        (None, Some(_)) => Err(Fault::new(
            Cause::Refused,
            format!("{name} exists, but its download was refused"),
        )),
        (Some(bytes), Some(size)) if size.min(MAX_BYTES) > bytes.len() as u64 => {
            Err(Fault::new(Cause::Network, "the download was cut short"))
        }
        _ => Ok(parsed),
    }
}

pub fn save(pool: &Pool, text: &str) -> Result<(), Fault> {
    let mut upload = Upload::new(
        NAME,
        NEXT_NAME,
        text.len() as u64,
        std::io::Cursor::new(text),
    );
    pool.attempt("write the server's manifest", |remote| upload.send(remote))
}
