//! Reads and writes the ledger so that the server holds a whole one at every moment.

use std::io::Cursor;

use super::ledger::Ledger;
use super::link::Link;
use super::names::{self, LEDGER, NEXT_LEDGER};
use super::remote::{Cause, Fault, MAX_FETCHED_BYTES, Remote, Size};
use super::upload::Upload;
use crate::output::manifest::ManifestError;

/// A ledger as it was found on the server.
#[derive(Default)]
pub struct Loaded {
    pub ledger: Ledger,
    pub source: Source,
    /// Why the server's ledger could not be used, and an empty one stands in.
    pub damage: Option<ManifestError>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Source {
    #[default]
    Usual,
    /// A run stopped just before it gave the new ledger its name.
    Next,
    /// A run [set the ledger aside](set_aside), so some of the files that it lists may be gone.
    SetAside,
}

impl Source {
    pub fn file_name(self) -> String {
        match self {
            Self::Usual => LEDGER.to_owned(),
            Self::Next => NEXT_LEDGER.to_owned(),
            // The ledger has this name for a moment, too, on a server whose renames do not
            // overwrite.
            Self::SetAside => names::displaced_by(NEXT_LEDGER),
        }
    }
}

type Parsed = Result<Ledger, ManifestError>;

/// The server's ledger, or an empty one. This changes nothing on the server.
pub fn load(link: &Link) -> Result<Loaded, Fault> {
    link.attempt("read the server's manifest", |remote| {
        match fetch(remote, LEDGER)? {
            Some(Ok(ledger)) => {
                return Ok(Loaded {
                    ledger,
                    ..Loaded::default()
                });
            }
            Some(Err(newer @ ManifestError::Newer { .. })) => {
                return Err(Fault::fatal(format!("{LEDGER} on the server: {newer}")));
            }
            Some(Err(damage)) => {
                return Ok(Loaded {
                    damage: Some(damage),
                    ..Loaded::default()
                });
            }
            None => {}
        }
        for source in [Source::Next, Source::SetAside] {
            if let Some(Ok(ledger)) = fetch(remote, &source.file_name())? {
                return Ok(Loaded {
                    ledger,
                    source,
                    damage: None,
                });
            }
        }
        Ok(Loaded::default())
    })
}

/// A cut download looks like damage. Believing that would forget the whole site, so the file's size
/// has to agree.
fn fetch(remote: &mut dyn Remote, name: &str) -> Result<Option<Parsed>, Fault> {
    let Some(bytes) = download(remote, name)? else {
        return Ok(None);
    };
    let parsed = Ledger::parse(&bytes);
    if parsed.is_err()
        && let Size::Of(size) = remote.size(name)?
        && size.min(MAX_FETCHED_BYTES) > bytes.len() as u64
    {
        return Err(Fault::new(Cause::Network, "the download was cut short"));
    }
    Ok(Some(parsed))
}

/// A refused download looks like a missing file, and only the file's size tells them apart.
fn download(remote: &mut dyn Remote, name: &str) -> Result<Option<Vec<u8>>, Fault> {
    // Another sync may put the file there between the two questions.
    const TRIES: u32 = 3;
    for _ in 0..TRIES {
        let bytes = remote.fetch(name, MAX_FETCHED_BYTES)?;
        if bytes.is_some() || !matches!(remote.size(name)?, Size::Of(_)) {
            return Ok(bytes);
        }
    }
    Err(Fault::new(
        Cause::Refused,
        format!("{name} exists, but its download was refused"),
    ))
}

pub fn save(link: &Link, text: &str) -> Result<(), Fault> {
    let mut upload = Upload::new(LEDGER, NEXT_LEDGER, text.len() as u64, Cursor::new(text));
    link.attempt("write the server's manifest", |remote| {
        upload.send(remote, link)
    })
}

/// Finishes the save of a run that stopped at [`Source::Next`], before a new save would overwrite
/// the only copy.
pub fn finish_save(link: &Link) -> Result<(), Fault> {
    link.attempt("write the server's manifest", |remote| {
        if !remote.has_file(LEDGER)? {
            remote.rename(NEXT_LEDGER, LEDGER)?;
        }
        Ok(())
    })
}

/// Marks the whole ledger as in doubt, which takes no room on the server.
pub fn set_aside(link: &Link) -> Result<(), Fault> {
    link.attempt("set the server's manifest aside", |remote| {
        if !remote.has_file(LEDGER)? {
            return Ok(());
        }
        remote.delete(NEXT_LEDGER)?;
        remote.delete(&Source::SetAside.file_name())?;
        remote.rename(LEDGER, &Source::SetAside.file_name())
    })
}
