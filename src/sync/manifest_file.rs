//! Reads and writes the manifest so that the server holds a whole one at every moment.

use std::io::Cursor;

use super::connection::client::Client;
use super::connection::upload::Upload;
use super::manifest::ServerManifest;
use super::names::{self, MANIFEST, NEXT_MANIFEST};
use super::transport::remote::{Fault, FaultCause, MAX_FETCHED_BYTES, Remote, Size};
use crate::output::manifest::ManifestError;

/// A manifest as it was found on the server.
#[derive(Default)]
pub struct LoadedManifest {
    pub manifest: ServerManifest,
    pub source: ManifestSource,
    /// Why the server's manifest could not be used, and an empty one stands in.
    pub damage: Option<ManifestError>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ManifestSource {
    #[default]
    Usual,
    /// A run stopped just before it gave the new manifest its name.
    Next,
    /// A run [set the manifest aside](set_aside), so some of the files that it lists may be gone.
    SetAside,
}

impl ManifestSource {
    pub fn file_name(self) -> String {
        match self {
            Self::Usual => MANIFEST.to_owned(),
            Self::Next => NEXT_MANIFEST.to_owned(),
            // The manifest has this name for a moment, too, on a server whose renames do not
            // overwrite.
            Self::SetAside => names::displaced_by(NEXT_MANIFEST),
        }
    }
}

type Parsed = Result<ServerManifest, ManifestError>;

/// The server's manifest, or an empty one. This changes nothing on the server.
pub fn load(client: &Client) -> Result<LoadedManifest, Fault> {
    client.attempt("read the server's manifest", |remote| {
        match fetch(remote, MANIFEST)? {
            Some(Ok(manifest)) => {
                return Ok(LoadedManifest {
                    manifest,
                    ..LoadedManifest::default()
                });
            }
            Some(Err(newer @ ManifestError::Newer { .. })) => {
                return Err(Fault::fatal(format!("{MANIFEST} on the server: {newer}")));
            }
            Some(Err(damage)) => {
                return Ok(LoadedManifest {
                    damage: Some(damage),
                    ..LoadedManifest::default()
                });
            }
            None => {}
        }
        for source in [ManifestSource::Next, ManifestSource::SetAside] {
            if let Some(Ok(manifest)) = fetch(remote, &source.file_name())? {
                return Ok(LoadedManifest {
                    manifest,
                    source,
                    damage: None,
                });
            }
        }
        Ok(LoadedManifest::default())
    })
}

/// A cut download looks like damage. Believing that would forget the whole site, so the file's size
/// has to agree.
fn fetch(remote: &mut dyn Remote, name: &str) -> Result<Option<Parsed>, Fault> {
    let Some(bytes) = download(remote, name)? else {
        return Ok(None);
    };
    let parsed = ServerManifest::parse(&bytes);
    if parsed.is_err()
        && let Size::Of(size) = remote.size(name)?
        && size.min(MAX_FETCHED_BYTES) > bytes.len() as u64
    {
        return Err(Fault::new(
            FaultCause::Network,
            "the download was cut short",
        ));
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
        FaultCause::Refused,
        format!("{name} exists, but its download was refused"),
    ))
}

pub fn save(client: &Client, text: &str) -> Result<(), Fault> {
    let mut upload = Upload::new(
        MANIFEST,
        NEXT_MANIFEST,
        text.len() as u64,
        Cursor::new(text),
    );
    client.attempt("write the server's manifest", |remote| {
        upload.send(remote, client)
    })
}

/// Finishes the save of a run that stopped at [`ManifestSource::Next`], before a new save would
/// overwrite the only copy.
pub fn finish_save(client: &Client) -> Result<(), Fault> {
    client.attempt("write the server's manifest", |remote| {
        if !remote.has_file(MANIFEST)? {
            remote.rename(NEXT_MANIFEST, MANIFEST)?;
        }
        Ok(())
    })
}

/// Marks the whole manifest as in doubt, which takes no room on the server.
pub fn set_aside(client: &Client) -> Result<(), Fault> {
    client.attempt("set the server's manifest aside", |remote| {
        if !remote.has_file(MANIFEST)? {
            return Ok(());
        }
        remote.delete(NEXT_MANIFEST)?;
        remote.delete(&ManifestSource::SetAside.file_name())?;
        remote.rename(MANIFEST, &ManifestSource::SetAside.file_name())
    })
}
