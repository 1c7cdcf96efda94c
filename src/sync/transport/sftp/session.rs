//! The SFTP requests behind each step of a sync.

use std::collections::VecDeque;
use std::io::Read;
use std::sync::Arc;

use super::packet::{Attributes, NamedAttributes, Reply, SftpRequest, StatusCode, Verb};
use super::pipe::Pipe;
use crate::sync::transport::address::ServerAddress;
use crate::sync::transport::modes::{self, PUBLIC_FILE, PUBLIC_FOLDER};
use crate::sync::transport::remote::{Fault, FaultCause, FileKind, ListedFile, Remote, Size};

/// Every server takes this much in one request.
const CHUNK_BYTES: u32 = 32 * 1024;
/// How many reads or writes are under way at once, so that round trips do not limit the speed.
const CHUNKS_IN_FLIGHT: usize = 32;
/// A listing is cut here, as other servers cut theirs.
const MAX_LISTED: usize = 1_000_000;
/// A rename that overwrites. The standard one refuses to.
const POSIX_RENAME: &str = "posix-rename@openssh.com";

const OPEN_TO_READ: u32 = 0x01;
const OPEN_TO_WRITE: u32 = 0x02;
const CREATE: u32 = 0x08;
const TRUNCATE: u32 = 0x10;

const FILE_TYPE_BITS: u32 = 0o170_000;
const REGULAR_FILE: u32 = 0o100_000;
const FOLDER: u32 = 0o040_000;

pub struct SftpSession<'a> {
    pub address: &'a ServerAddress,
    pub pipe: Arc<Pipe>,
}

impl SftpSession<'_> {
    /// A request whose first field is the server's name for `path`.
    fn about(&self, verb: Verb, path: &str) -> SftpRequest {
        SftpRequest::new(verb).string(self.address.full_path(path))
    }

    /// Runs `work` on the handle that `opened` holds, and closes the handle whatever comes of it.
    fn with_handle<T>(
        &self,
        opened: Reply,
        work: impl FnOnce(&[u8]) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let Reply::Handle(handle) = opened else {
            return Err(fault_of(opened));
        };
        let outcome = work(&handle);
        let closed = self.pipe.ask(SftpRequest::new(Verb::Close).string(&handle));
        let value = outcome?;
        require_written(closed?)?;
        Ok(value)
    }

    fn read_all(&self, handle: &[u8], limit: u64) -> Result<Vec<u8>, Fault> {
        let mut bytes = Vec::new();
        while (bytes.len() as u64) < limit {
            let is_at_end = self.read_some(handle, &mut bytes)?;
            if is_at_end {
                break;
            }
        }
        bytes.truncate(usize::try_from(limit).unwrap_or(usize::MAX));
        Ok(bytes)
    }

    /// Asks for the next chunks all at once, and adds them to `bytes`. Returns whether the file has
    /// ended.
    fn read_some(&self, handle: &[u8], bytes: &mut Vec<u8>) -> Result<bool, Fault> {
        let mut reads = Vec::new();
        let mut offset = bytes.len() as u64;
        for _ in 0..CHUNKS_IN_FLIGHT {
            reads.push(
                self.pipe.send(
                    SftpRequest::new(Verb::Read)
                        .string(handle)
                        .offset(offset)
                        .number(CHUNK_BYTES),
                ),
            );
            offset += u64::from(CHUNK_BYTES);
        }
        for read in reads {
            match self.pipe.wait_for(read)? {
                Reply::Data(chunk) => {
                    bytes.extend(&chunk);
                    // After a short chunk, the later ones would leave a gap.
                    if chunk.len() != CHUNK_BYTES as usize {
                        return Ok(chunk.is_empty());
                    }
                }
                Reply::Status {
                    status: StatusCode::EndOfFile,
                    ..
                } => return Ok(true),
                other => return Err(fault_of(other)),
            }
        }
        Ok(false)
    }

    fn write_all(&self, handle: &[u8], content: &mut dyn Read) -> Result<(), Fault> {
        let mut writes = VecDeque::new();
        let mut offset = 0;
        loop {
            let mut chunk = Vec::new();
            let read = content.take(u64::from(CHUNK_BYTES)).read_to_end(&mut chunk);
            read.map_err(|error| Fault::fatal(error.to_string()))?;
            if chunk.is_empty() {
                break;
            }
            writes.push_back(
                self.pipe.send(
                    SftpRequest::new(Verb::Write)
                        .string(handle)
                        .offset(offset)
                        .string(&chunk),
                ),
            );
            offset += chunk.len() as u64;
            if writes.len() == CHUNKS_IN_FLIGHT
                && let Some(oldest) = writes.pop_front()
            {
                require_written(self.pipe.wait_for(oldest)?)?;
            }
        }
        for write in writes {
            require_written(self.pipe.wait_for(write)?)?;
        }
        Ok(())
    }

    fn read_folder(&self, handle: &[u8]) -> Result<Vec<ListedFile>, Fault> {
        let mut listing = Vec::new();
        while listing.len() < MAX_LISTED {
            match self
                .pipe
                .ask(SftpRequest::new(Verb::ReadFolder).string(handle))?
            {
                Reply::Names(names) if !names.is_empty() => {
                    listing.extend(names.into_iter().map(listed))
                }
                _ => break,
            }
        }
        listing.retain(ListedFile::is_in_folder);
        Ok(listing)
    }

    /// Makes the folder with this full path, unless the server refuses.
    fn make(&self, folder: &str) -> Result<(), Fault> {
        let making = self.pipe.send(
            SftpRequest::new(Verb::MakeFolder)
                .string(folder)
                .no_attributes(),
        );
        let looking = self.pipe.send(SftpRequest::new(Verb::Stat).string(folder));
        let is_new = require_done(self.pipe.wait_for(making)?).is_ok();
        let attributes = self.pipe.wait_for(looking)?;
        if is_private(&attributes) && (is_new || modes::may_be_reset(folder)) {
            self.pipe.ask(
                SftpRequest::new(Verb::SetStat)
                    .string(folder)
                    .mode(PUBLIC_FOLDER),
            )?;
        }
        Ok(())
    }
}

impl Remote for SftpSession<'_> {
    fn fetch(&mut self, path: &str, limit: u64) -> Result<Option<Vec<u8>>, Fault> {
        match self.pipe.ask(
            self.about(Verb::Open, path)
                .number(OPEN_TO_READ)
                .no_attributes(),
        )? {
            Reply::Status { .. } => Ok(None),
            opened => self
                .with_handle(opened, |handle| self.read_all(handle, limit))
                .map(Some),
        }
    }

    fn store(&mut self, path: &str, content: &mut dyn Read) -> Result<(), Fault> {
        let opened = self.pipe.ask(
            self.about(Verb::Open, path)
                .number(OPEN_TO_WRITE | CREATE | TRUNCATE)
                .no_attributes(),
        )?;
        self.with_handle(opened, |handle| {
            // This travels with the writes, so a server whose umask is fine costs no round trip.
            let looking = self
                .pipe
                .send(SftpRequest::new(Verb::StatHandle).string(handle));
            self.write_all(handle, content)?;
            if is_private(&self.pipe.wait_for(looking)?) {
                self.pipe.ask(
                    SftpRequest::new(Verb::SetStatOfHandle)
                        .string(handle)
                        .mode(PUBLIC_FILE),
                )?;
            }
            Ok(())
        })
    }

    fn size(&mut self, path: &str) -> Result<Size, Fault> {
        let Reply::Attributes(attributes) = self.pipe.ask(self.about(Verb::Stat, path))? else {
            return Ok(Size::NoFile);
        };
        Ok(match kind_of(&attributes) {
            FileKind::File { length, .. } => Size::Of(length),
            FileKind::Folder => Size::NoFile,
            FileKind::Other => Size::Untold,
        })
    }

    fn list(&mut self, folder: &str) -> Result<Vec<ListedFile>, Fault> {
        match self.pipe.ask(self.about(Verb::OpenFolder, folder))? {
            Reply::Status { .. } => Ok(Vec::new()),
            opened => self.with_handle(opened, |handle| self.read_folder(handle)),
        }
    }

    fn rename(&mut self, from: &str, to: &str) -> Result<(), Fault> {
        let request = if self.pipe.has_extension(POSIX_RENAME) {
            SftpRequest::new(Verb::Extended).string(POSIX_RENAME)
        } else {
            SftpRequest::new(Verb::Rename)
        };
        let request = request
            .string(self.address.full_path(from))
            .string(self.address.full_path(to));
        require_done(self.pipe.ask(request)?)
    }

    fn delete(&mut self, path: &str) -> Result<(), Fault> {
        match self.pipe.ask(self.about(Verb::Remove, path))? {
            Reply::Status {
                status: StatusCode::Done | StatusCode::NoSuchFile,
                ..
            } => Ok(()),
            // There may be a folder of that name by now.
            refusal => match self.size(path)? {
                Size::NoFile => Ok(()),
                Size::Of(_) | Size::Untold => Err(fault_of(refusal)),
            },
        }
    }

    fn make_folder(&mut self, path: &str) -> Result<(), Fault> {
        if path.is_empty() {
            return self
                .address
                .home_folders()
                .try_for_each(|folder| self.make(folder));
        }
        self.make(&self.address.full_path(path))
    }

    fn remove_folder(&mut self, path: &str) -> Result<(), Fault> {
        self.pipe
            .ask(self.about(Verb::RemoveFolder, path))
            .map(drop)
    }

    fn is_broken(&self) -> bool {
        !self.pipe.is_open()
    }
}

fn listed(NamedAttributes { name, attributes }: NamedAttributes) -> ListedFile {
    ListedFile {
        name,
        kind: kind_of(&attributes),
    }
}

fn kind_of(attributes: &Attributes) -> FileKind {
    match (attributes.mode, attributes.size) {
        (Some(mode), _) if mode & FILE_TYPE_BITS == FOLDER => FileKind::Folder,
        (Some(mode), Some(length)) if mode & FILE_TYPE_BITS == REGULAR_FILE => FileKind::File {
            length,
            is_public: modes::is_public(mode),
        },
        _ => FileKind::Other,
    }
}

/// Whether `reply` holds a mode that keeps the web server out.
fn is_private(reply: &Reply) -> bool {
    match reply {
        Reply::Attributes(Attributes {
            mode: Some(mode), ..
        }) => !modes::is_public(*mode),
        _ => false,
    }
}

fn require_done(reply: Reply) -> Result<(), Fault> {
    match reply {
        Reply::Status {
            status: StatusCode::Done,
            ..
        } => Ok(()),
        other => Err(fault_of(other)),
    }
}

/// Like [`require_done`], for a file that is open already. There, a bare failure comes from a full
/// disk or quota.
fn require_written(reply: Reply) -> Result<(), Fault> {
    match reply {
        Reply::Status {
            status: StatusCode::Failure,
            ..
        } => Err(Fault::new(
            FaultCause::Full,
            "the server could not write the file",
        )),
        other => require_done(other),
    }
}

/// The fault for a reply that is not the one hoped for.
fn fault_of(reply: Reply) -> Fault {
    match reply {
        Reply::Status { message, .. } => {
            Fault::new(FaultCause::Refused, message.replace(char::is_control, " "))
        }
        _ => Fault::new(
            FaultCause::Network,
            "the server's answer does not fit the request",
        ),
    }
}
