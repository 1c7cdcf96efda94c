//! Puts one file in place without a moment in which a reader could get part of it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use super::client::Client;
use crate::output::manifest::Digest;
use crate::support::paths;
use crate::sync::names;
use crate::sync::transport::remote::{Fault, FaultCause, Remote, Size, refusal_in};

/// One file on its way to a name on the server. Each method may be called again after a fault.
pub struct Transfer<'a, R> {
    target: &'a str,
    length: u64,
    content: R,
    /// Whether part of the file may be there already.
    has_begun: bool,
}

impl<'a, R: Read + Seek> Transfer<'a, R> {
    pub fn new(target: &'a str, length: u64, content: R) -> Self {
        Self {
            target,
            length,
            content,
            has_begun: false,
        }
    }

    /// Sends the file. The caller has yet to check that all of it arrived.
    pub fn store(&mut self, remote: &mut dyn Remote) -> Result<(), Fault> {
        if self.has_begun {
            remote.delete(self.target)?;
        }
        self.has_begun = true;
        if refusal_in(self.store_once(remote))?.is_none() {
            return Ok(());
        }
        // The server may refuse to overwrite what an earlier run left, or a folder may have been
        // removed by hand.
        remote.delete(self.target)?;
        remote.make_folders_above(self.target)?;
        self.store_once(remote)
    }

    /// FTP marks the end of a file by closing the connection, so a server takes a cut file for a
    /// whole one.
    pub fn store_and_check(&mut self, remote: &mut dyn Remote) -> Result<(), Fault> {
        self.store(remote)?;
        match remote.size(self.target)? {
            Size::Of(size) if size != self.length => Err(Fault::new(
                FaultCause::Network,
                format!("{size} of {} bytes arrived", self.length),
            )),
            _ => Ok(()),
        }
    }

    fn store_once(&mut self, remote: &mut dyn Remote) -> Result<(), Fault> {
        let rewound = self.content.rewind();
        rewound.map_err(|error| Fault::fatal(error.to_string()))?;
        remote.store(self.target, &mut self.content)
    }
}

/// A file that goes under a temporary name, has its size checked, and is renamed.
pub struct Upload<'a, R> {
    path: &'a str,
    transfer: Transfer<'a, R>,
    /// Where somebody else's file at `path` is to be kept.
    kept: Option<&'a str>,
    /// Whether an earlier try got as far as the rename.
    has_arrived: bool,
    tries: u32,
}

impl<'a, R: Read + Seek> Upload<'a, R> {
    pub fn new(path: &'a str, temporary: &'a str, length: u64, content: R) -> Self {
        Self {
            path,
            transfer: Transfer::new(temporary, length, content),
            kept: None,
            has_arrived: false,
            tries: 0,
        }
    }

    pub fn keeping_old_file_as(self, kept: Option<&'a str>) -> Self {
        Self { kept, ..self }
    }

    /// For a file that was stored under the temporary name before.
    pub fn already_stored(self) -> Self {
        Self {
            has_arrived: true,
            ..self
        }
    }

    /// May be called again after a fault.
    pub fn send(&mut self, remote: &mut dyn Remote, client: &Client) -> Result<(), Fault> {
        self.tries += 1;
        let temporary = self.transfer.target;
        let is_waiting =
            self.has_arrived && remote.size(temporary)? == Size::Of(self.transfer.length);
        if !is_waiting {
            self.transfer.store_and_check(remote)?;
            self.has_arrived = true;
        }
        client.keep_lock(remote)?;
        match self.kept {
            Some(kept) => client
                .replacer
                .replace_keeping(remote, temporary, self.path, kept)?,
            None => client.replacer.replace(remote, temporary, self.path)?,
        }
        if self.tries > 1 {
            delete_copies(remote, temporary)?;
        }
        Ok(())
    }
}

/// Deletes what failed tries left beside `temporary`: a displaced file, or copies under names of
/// the server's choosing.
fn delete_copies(remote: &mut dyn Remote, temporary: &str) -> Result<(), Fault> {
    let folder = paths::folder(temporary);
    for listed in remote.list(folder)? {
        if names::is_temporary(&listed.name) && listed.name.starts_with(paths::file_name(temporary))
        {
            remote.delete(&names::join(folder, &listed.name))?;
        }
    }
    Ok(())
}

/// Opens a file of the site, provided it is what the server's manifest is going to say it is.
pub fn open_checked(path: &Path, expected: Digest) -> Result<File, Fault> {
    let unreadable =
        |error: io::Error| Fault::fatal(format!("cannot read {}: {error}", path.display()));
    // Asked before opening, because opening a named pipe blocks.
    if path.metadata().map_err(unreadable)?.is_file() {
        let file = File::open(path).map_err(unreadable)?;
        if digest_of(&file).map_err(unreadable)? == expected {
            return Ok(file);
        }
    }
    Err(Fault::fatal(format!(
        "{} has changed since it was published; publish again",
        path.display()
    )))
}

fn digest_of(file: &File) -> io::Result<Digest> {
    let mut reader = BufReader::new(file);
    let mut crc = crc32fast::Hasher::new();
    let mut length = 0;
    loop {
        let chunk = reader.fill_buf()?;
        let count = chunk.len();
        if count == 0 {
            return Ok(Digest {
                crc: crc.finalize(),
                length,
            });
        }
        crc.update(chunk);
        length += count as u64;
        reader.consume(count);
    }
}
