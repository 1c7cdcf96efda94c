//! What a sync needs from the other side. Paths are `/`-separated and start at the site's folder.

use std::fmt::{self, Display};
use std::io::Read;

/// A place that takes connections.
pub trait Host: Sync {
    fn connect(&self) -> Result<Box<dyn Remote + '_>, Fault>;
    fn max_connections(&self) -> usize;
    fn retries(&self) -> u32;
}

/// One connection. A step whose answer was lost is run again, so all but `rename` must bear repeating.
pub trait Remote: Send {
    /// At most `limit` bytes of the file, or `None` when there is no such file.
    fn fetch(&mut self, path: &str, limit: u64) -> Result<Option<Vec<u8>>, Fault>;
    fn store(&mut self, path: &str, content: &mut dyn Read) -> Result<(), Fault>;
    /// `None` when there is no such file, or the host does not tell sizes.
    fn size(&mut self, path: &str) -> Result<Option<u64>, Fault>;
    /// Replaces `to` if it exists.
    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault>;
    /// A file that is already gone is no fault.
    fn delete(&mut self, path: &str) -> Result<(), Fault>;
    /// A refusal is no fault, since it mostly means that the folder exists. The empty path is the site's folder.
    fn make_folder(&mut self, path: &str) -> Result<(), Fault>;
    /// Leaves a folder that is not empty.
    fn remove_folder(&mut self, path: &str) -> Result<(), Fault>;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The connection broke, fell silent or lost data.
    Network,
    /// The host said "not now".
    Busy,
    /// The host said "no".
    Refused,
    /// Nothing that the host could answer would help.
    Fatal,
}

#[derive(Debug)]
pub struct Fault {
    pub cause: Cause,
    message: String,
}

impl Fault {
    pub fn new(cause: Cause, message: impl Into<String>) -> Self {
        Self {
            cause,
            message: message.into(),
        }
    }

    pub fn fatal(message: impl Into<String>) -> Self {
        Self::new(Cause::Fatal, message)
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
        matches!(self.cause, Cause::Network | Cause::Busy)
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The folders that lead to `path`, outermost first: `a` and `a/b` for `a/b/c`.
pub fn folders_above(path: &str) -> impl Iterator<Item = &str> {
    path.match_indices('/').map(|(at, _)| &path[..at])
}
