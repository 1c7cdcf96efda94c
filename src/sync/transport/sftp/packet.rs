//! The packets of SFTP version 3 (draft-ietf-secsh-filexfer-02) that a sync needs.
//!
//! A packet is its length, a type, an id that the reply repeats, and fields. Numbers are
//! big-endian, and a string is its length and its bytes.

use std::io::{self, Read};

/// OpenSSH's limit. It also keeps the text of a login script from being taken for a length.
const MAX_PACKET_BYTES: u32 = 256 * 1024;
pub const VERSION: u32 = 3;

#[derive(Clone, Copy)]
pub enum Verb {
    /// This has the protocol's version in place of an id, and so does its reply.
    Init = 1,
    Open = 3,
    Close = 4,
    Read = 5,
    Write = 6,
    StatHandle = 8,
    SetStat = 9,
    SetStatOfHandle = 10,
    OpenFolder = 11,
    ReadFolder = 12,
    Remove = 13,
    MakeFolder = 14,
    RemoveFolder = 15,
    Stat = 17,
    Rename = 18,
    Extended = 200,
}

const VERSION_REPLY: u8 = 2;
const STATUS_REPLY: u8 = 101;
const HANDLE_REPLY: u8 = 102;
const DATA_REPLY: u8 = 103;
const NAMES_REPLY: u8 = 104;
const ATTRIBUTES_REPLY: u8 = 105;

const HAS_SIZE: u32 = 0x1;
const HAS_OWNERS: u32 = 0x2;
const HAS_MODE: u32 = 0x4;
const HAS_TIMES: u32 = 0x8;
const HAS_EXTENSIONS: u32 = 0x8000_0000;

/// A request, which is built field by field.
pub struct SftpRequest {
    verb: Verb,
    fields: Vec<u8>,
}

impl SftpRequest {
    pub fn new(verb: Verb) -> Self {
        Self {
            verb,
            fields: Vec::new(),
        }
    }

    pub fn number(mut self, number: u32) -> Self {
        self.fields.extend(number.to_be_bytes());
        self
    }

    pub fn offset(mut self, offset: u64) -> Self {
        self.fields.extend(offset.to_be_bytes());
        self
    }

    pub fn string(self, string: impl AsRef<[u8]>) -> Self {
        let string = string.as_ref();
        let mut request = self.number(string.len() as u32);
        request.fields.extend(string);
        request
    }

    pub fn no_attributes(self) -> Self {
        self.number(0)
    }

    /// Attributes that hold a mode alone.
    pub fn mode(self, mode: u32) -> Self {
        self.number(HAS_MODE).number(mode)
    }

    pub fn into_packet(self, id: u32) -> Vec<u8> {
        let body = [&[self.verb as u8][..], &id.to_be_bytes(), &self.fields].concat();
        [&(body.len() as u32).to_be_bytes()[..], &body].concat()
    }
}

#[derive(Debug, PartialEq, Eq)]
pub enum Reply {
    Version { extensions: Vec<String> },
    Status { status: StatusCode, message: String },
    Handle(Vec<u8>),
    Data(Vec<u8>),
    Names(Vec<NamedAttributes>),
    Attributes(Attributes),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusCode {
    Done,
    EndOfFile,
    NoSuchFile,
    /// Version 3 has no codes for "it exists" or "the disk is full", and says this.
    Failure,
    OtherRefusal,
}

#[derive(Debug, PartialEq, Eq)]
pub struct NamedAttributes {
    pub name: String,
    pub attributes: Attributes,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Attributes {
    pub size: Option<u64>,
    /// As in `st_mode`: the type of the file, and its permissions.
    pub mode: Option<u32>,
}

/// Reads the next reply, and returns it with the id of its request.
pub fn read_reply(source: &mut impl Read) -> io::Result<(u32, Reply)> {
    let not_sftp = || io::Error::other("the server's answer is not SFTP");
    let mut length = [0; 4];
    source.read_exact(&mut length)?;
    let length = u32::from_be_bytes(length);
    if length > MAX_PACKET_BYTES {
        return Err(not_sftp());
    }
    let mut body = vec![0; length as usize];
    source.read_exact(&mut body)?;
    FieldReader { rest: &body }.reply().ok_or_else(not_sftp)
}

/// A reader of a packet's fields. Each method gives `None` when the packet ends too soon.
struct FieldReader<'a> {
    rest: &'a [u8],
}

impl<'a> FieldReader<'a> {
    fn reply(&mut self) -> Option<(u32, Reply)> {
        let [kind] = self.array()?;
        let id = self.number()?;
        let reply = match kind {
            VERSION_REPLY => Reply::Version {
                extensions: self.extensions()?,
            },
            STATUS_REPLY => Reply::Status {
                status: self.status()?,
                message: self.text().unwrap_or_default(),
            },
            HANDLE_REPLY => Reply::Handle(self.string()?.to_vec()),
            DATA_REPLY => Reply::Data(self.string()?.to_vec()),
            NAMES_REPLY => Reply::Names(self.names()?),
            ATTRIBUTES_REPLY => Reply::Attributes(self.attributes()?),
            _ => return None,
        };
        Some((id, reply))
    }

    fn extensions(&mut self) -> Option<Vec<String>> {
        let mut names = Vec::new();
        while !self.rest.is_empty() {
            names.push(self.text()?);
            let _version = self.string()?;
        }
        Some(names)
    }

    fn status(&mut self) -> Option<StatusCode> {
        Some(match self.number()? {
            0 => StatusCode::Done,
            1 => StatusCode::EndOfFile,
            2 => StatusCode::NoSuchFile,
            4 => StatusCode::Failure,
            _ => StatusCode::OtherRefusal,
        })
    }

    fn names(&mut self) -> Option<Vec<NamedAttributes>> {
        let mut names = Vec::new();
        for _ in 0..self.number()? {
            let name = self.text()?;
            let _line_for_people = self.string()?;
            names.push(NamedAttributes {
                name,
                attributes: self.attributes()?,
            });
        }
        Some(names)
    }

    fn attributes(&mut self) -> Option<Attributes> {
        let flags = self.number()?;
        let has = |flag: u32| flags & flag != 0;
        let mut attributes = Attributes::default();
        if has(HAS_SIZE) {
            attributes.size = Some(u64::from_be_bytes(self.array()?));
        }
        if has(HAS_OWNERS) {
            let _user_and_group: [u8; 8] = self.array()?;
        }
        if has(HAS_MODE) {
            attributes.mode = Some(self.number()?);
        }
        if has(HAS_TIMES) {
            let _read_and_written: [u8; 8] = self.array()?;
        }
        if has(HAS_EXTENSIONS) {
            for _ in 0..self.number()? {
                let _name = self.string()?;
                let _value = self.string()?;
            }
        }
        Some(attributes)
    }

    fn text(&mut self) -> Option<String> {
        Some(String::from_utf8_lossy(self.string()?).into_owned())
    }

    fn string(&mut self) -> Option<&'a [u8]> {
        let length = self.number()? as usize;
        self.rest.split_off(..length)
    }

    fn number(&mut self) -> Option<u32> {
        self.array().map(u32::from_be_bytes)
    }

    fn array<const LENGTH: usize>(&mut self) -> Option<[u8; LENGTH]> {
        self.rest.split_off(..LENGTH)?.try_into().ok()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_request_is_framed() {
        let packet = SftpRequest::new(Verb::Remove).string("ab").into_packet(7);
        assert_eq!(packet, b"\0\0\0\x0b\x0d\0\0\0\x07\0\0\0\x02ab");
    }

    #[test]
    fn the_text_of_a_login_script_is_not_sftp() {
        let error = read_reply(&mut &b"Welcome to the host\n"[..]).unwrap_err();
        assert!(error.to_string().contains("not SFTP"));
    }

    proptest! {
        #[test]
        fn no_packet_is_read_past_its_end(kind in 101..=105_u8, fields in prop::collection::vec(0..6_u8, 0..40)) {
            let length = 1 + fields.len() as u32;
            let bytes = [&length.to_be_bytes()[..], &[kind], &fields, b"next"].concat();
            let mut source = &bytes[..];
            let _ = read_reply(&mut source);
            prop_assert_eq!(source, b"next");
        }
    }
}
