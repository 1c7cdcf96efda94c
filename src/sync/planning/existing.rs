//! Finds out whose file is at a path that the manifest does not list as the tool's own.

use crate::output::manifest::Digest;
use crate::output::stamp;
use crate::sync::names;
use crate::sync::transport::remote::{
    Fault, FaultCause, FileKind, MAX_FETCHED_BYTES, Remote, Size,
};

/// No generated page is larger than this, so a larger file is read only if it has the size of the
/// one that is expected.
const MAX_PAGE_BYTES: u64 = 16 * 1024 * 1024;

pub enum ExistingFile {
    Nobody,
    /// `is_generated` says whether it has the mark of el_eiffel or Eiffel-View.
    Read {
        digest: Digest,
        is_generated: bool,
    },
    /// A folder, a link to no file, or a file that is too large to read or is not handed out.
    Unread,
}

/// Looks at `path`, where the tool may have put a file of `expected_length` bytes. `listed` is what
/// a listing showed there, if anything.
pub fn inspect(
    remote: &mut dyn Remote,
    path: &str,
    expected_length: u64,
    listed: Option<FileKind>,
) -> Result<ExistingFile, Fault> {
    let size = match (remote.size(path)?, listed) {
        (Size::NoFile | Size::Untold, Some(FileKind::Folder)) => return Ok(ExistingFile::Unread),
        // A server that denies the question answers as it does for a missing file.
        (Size::NoFile, Some(FileKind::File { .. })) => Size::Untold,
        (Size::NoFile, Some(FileKind::Other)) => return Ok(ExistingFile::Unread),
        (size, _) => size,
    };
    match size {
        Size::NoFile => return Ok(ExistingFile::Nobody),
        Size::Of(length) if length > expected_length.clamp(MAX_PAGE_BYTES, MAX_FETCHED_BYTES) => {
            return Ok(ExistingFile::Unread);
        }
        _ => {}
    }
    match (remote.fetch(path, MAX_FETCHED_BYTES)?, size) {
        (Some(bytes), Size::Of(length)) if (bytes.len() as u64) < length => Err(Fault::new(
            FaultCause::Network,
            "the download was cut short",
        )),
        (Some(bytes), _) => Ok(ExistingFile::Read {
            digest: Digest::of(&bytes),
            is_generated: stamp::is_generated(path, &bytes),
        }),
        (None, Size::Untold) if listed.is_none() => Ok(ExistingFile::Nobody),
        (None, _) => Ok(ExistingFile::Unread),
    }
}

/// A hidden name for the file at `path`, which no file that was kept before has.
pub fn free_kept_name(remote: &mut dyn Remote, path: &str) -> Result<String, Fault> {
    const MAX_KEPT_VERSIONS: u32 = 1000;
    for count in 1..=MAX_KEPT_VERSIONS {
        let kept = names::kept(path, count);
        if !remote.has_name(&kept)? {
            return Ok(kept);
        }
    }
    Err(Fault::fatal(format!(
        "{MAX_KEPT_VERSIONS} older versions are kept already; delete some"
    )))
}

/// The warning about somebody else's files. `kept` has the path of each, and its hidden name.
pub fn warning<'a>(kept: impl IntoIterator<Item = (&'a String, &'a String)>) -> String {
    const MOST_NAMED: usize = 10;
    let moves: Vec<String> = kept
        .into_iter()
        .map(|(path, hidden)| format!("{path} as {hidden}"))
        .collect();
    let mut named = moves[..moves.len().min(MOST_NAMED)].join(", ");
    if moves.len() > MOST_NAMED {
        named += &format!(", and {} more in the same way", moves.len() - MOST_NAMED);
    }
    format!("the site needs the place of what el_eiffel did not upload, so the sync keeps {named}")
}
