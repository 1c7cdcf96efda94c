//! What a sync needs from the other side. Paths are `/`-separated and start at the site's folder.

use std::fmt::{self, Display};
use std::io::Read;

use crate::support::paths::{self, folders_above};

/// A place that takes connections.
pub trait Host: Sync {
    fn connect(&self) -> Result<Box<dyn Remote + '_>, Fault>;
    fn max_connections(&self) -> usize;
    fn retries(&self) -> u32;
    /// Something that the user should know after a sync that succeeded.
    fn warning(&self) -> Option<String> {
        None
    }
}

/// One connection. A step whose answer was lost is run again, so all but `rename` must bear
/// repeating.
///
/// The connection stays usable after a fault for which [`Fault::is_refusal`] holds.
pub trait Remote: Send {
    /// At most `limit` bytes of the file, or `None` when there is no such file.
    fn fetch(&mut self, path: &str, limit: u64) -> Result<Option<Vec<u8>>, Fault>;
    /// Makes a file that the web server can read. Some hosts refuse when `path` exists, and some
    /// pick another name.
    fn store(&mut self, path: &str, content: &mut dyn Read) -> Result<(), Fault>;
    fn size(&mut self, path: &str) -> Result<Size, Fault>;
    /// What the host shows of a folder, which is nothing if it is missing. Hosts may hide names or
    /// cut a long list short, so a name's absence proves nothing.
    fn list(&mut self, folder: &str) -> Result<Vec<ListedFile>, Fault>;
    /// If `to` is a file, some hosts replace it and others refuse.
    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault>;
    /// A file that is already gone is no fault.
    fn delete(&mut self, path: &str) -> Result<(), Fault>;
    /// A refusal is no fault, since it mostly means that the folder exists. The empty path is the
    /// site's folder.
    fn make_folder(&mut self, path: &str) -> Result<(), Fault>;
    /// Leaves a folder that is not empty.
    fn remove_folder(&mut self, path: &str) -> Result<(), Fault>;

    /// Whether the connection is known to have broken while it was idle.
    fn is_broken(&self) -> bool {
        false
    }

    /// Like [`Self::list`], with a further look for links that lead nowhere, which some hosts
    /// leave out of it.
    fn list_with_dead_links(&mut self, folder: &str) -> Result<Vec<ListedFile>, Fault> {
        self.list(folder)
    }

    fn has_file(&mut self, path: &str) -> Result<bool, Fault> {
        match self.size(path)? {
            Size::Of(_) => Ok(true),
            Size::NoFile => Ok(false),
            Size::Untold => Ok(self.fetch(path, MAX_FETCHED_BYTES)?.is_some()),
        }
    }

    /// Whether anything has this name. Only a listing shows a folder, a link that leads to no file,
    /// or a file whose size the host will not tell.
    fn has_name(&mut self, path: &str) -> Result<bool, Fault> {
        if self.has_file(path)? {
            return Ok(true);
        }
        let listing = self.list_with_dead_links(paths::folder(path))?;
        let name = paths::file_name(path);
        Ok(listing.iter().any(|listed| listed.name == name))
    }

    /// Makes the site's folder, and each one below it that leads to `path`.
    fn make_folders_above(&mut self, path: &str) -> Result<(), Fault> {
        self.make_folder("")?;
        for folder in folders_above(path) {
            self.make_folder(folder)?;
        }
        Ok(())
    }
}

/// The most that is read from a host into memory. A manifest of this size lists about two million
/// files.
pub const MAX_FETCHED_BYTES: u64 = 256 * 1024 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Of(u64),
    NoFile,
    /// The host has no command for it.
    Untold,
}

/// One name in a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ListedFile {
    pub name: String,
    pub kind: FileKind,
}

impl ListedFile {
    /// Whether the name is that of something inside the listed folder. A host's word is not enough
    /// to lead elsewhere.
    pub fn is_in_folder(&self) -> bool {
        let is_dots = self.name.trim_matches(['.', ' ']).is_empty();
        !is_dots && !self.name.contains(['/', '\\']) && !self.name.contains(char::is_control)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// A file is public unless its mode shows that the web server's user may not read it.
    File {
        length: u64,
        is_public: bool,
    },
    Folder,
    /// A link, for instance.
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultCause {
    /// The connection broke, fell silent or lost data.
    Network,
    /// The host said "not now".
    Busy,
    /// The host said "not this file", with a code that leaves open whether it means "not now" or
    /// "no".
    Declined,
    /// The host said "no".
    Refused,
    /// The host has no room left.
    Full,
    /// The host has no room at the moment.
    FullForNow,
    /// Nothing that the host could answer would help.
    Fatal,
}

#[derive(Debug)]
pub struct Fault {
    pub cause: FaultCause,
    message: String,
}

impl Fault {
    pub fn new(cause: FaultCause, message: impl Into<String>) -> Self {
        Self {
            cause,
            message: message.into(),
        }
    }

    pub fn fatal(message: impl Into<String>) -> Self {
        Self::new(FaultCause::Fatal, message)
    }

    /// As in `cannot upload a.html: 552 Quota exceeded`.
    pub fn during(self, action: impl Display) -> Self {
        Self {
            message: format!("cannot {action}: {}", self.message),
            ..self
        }
    }

    /// Whether another try could succeed.
    pub fn may_pass(&self) -> bool {
        matches!(
            self.cause,
            FaultCause::Network | FaultCause::Busy | FaultCause::Declined | FaultCause::FullForNow
        )
    }

    /// Whether deleting files could help.
    pub fn is_lack_of_room(&self) -> bool {
        matches!(self.cause, FaultCause::Full | FaultCause::FullForNow)
    }

    /// Whether the host understood the command, and would not carry it out.
    pub fn is_refusal(&self) -> bool {
        matches!(self.cause, FaultCause::Declined | FaultCause::Refused)
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The refusal that `outcome` is, or `None` for a success. Any other fault stays an error.
pub fn refusal_in(outcome: Result<(), Fault>) -> Result<Option<Fault>, Fault> {
    match outcome {
        Ok(()) => Ok(None),
        Err(fault) if fault.is_refusal() => Ok(Some(fault)),
        Err(fault) => Err(fault),
    }
}
