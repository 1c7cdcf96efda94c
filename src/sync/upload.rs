//! Puts one file in place without a moment in which a reader could get part of it.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::iter;
use std::path::Path;

use super::remote::{Cause, Fault, Remote, folders_above};
use crate::output::manifest::Digest;

pub struct Upload<'a, R> {
    path: &'a str,
    temporary: &'a str,
    length: u64,
    content: R,
    /// Whether an earlier try got as far as the rename.
    arrived: bool,
}

impl<'a, R: Read + Seek> Upload<'a, R> {
    pub fn new(path: &'a str, temporary: &'a str, length: u64, content: R) -> Self {
        Self {
            path,
            temporary,
            length,
            content,
            arrived: false,
        }
    }

    /// May be called again after a fault.
    pub fn send(&mut self, remote: &mut dyn Remote) -> Result<(), Fault> {
        if !(self.arrived && remote.size(self.temporary)? == Some(self.length)) {
            self.store_with_folders(remote)?;
            // FTP marks the end of a file by closing the connection, so a server takes a cut file for a whole one.
            if let Some(size) = remote
                .size(self.temporary)?
                .filter(|&size| size != self.length)
            {
                return Err(Fault::new(
                    Cause::Network,
                    format!("{size} of {} bytes arrived", self.length),
                ));
            }
            self.arrived = true;
        }
        remote.rename(self.temporary, self.path)
    }

    /// A refusal may mean that a folder is missing: the site's own at first, or one that was removed by hand.
    fn store_with_folders(&mut self, remote: &mut dyn Remote) -> Result<(), Fault> {
        match self.store(remote) {
            Err(fault) if fault.cause == Cause::Refused => {
                iter::once("")
                    .chain(folders_above(self.path))
                    .try_for_each(|folder| remote.make_folder(folder))?;
                self.store(remote)
            }
            outcome => outcome,
        }
    }

    fn store(&mut self, remote: &mut dyn Remote) -> Result<(), Fault> {
        self.content
            .rewind()
            .map_err(|error| Fault::fatal(error.to_string()))?;
        remote.store(self.temporary, &mut self.content)
    }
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
