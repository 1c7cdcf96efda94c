//! The paths that git tracks, read from its index. Git itself is never run, because a repository's
//! own settings can make it start other programs.

use std::fs;
use std::path::Path;

const SIGNATURE: &[u8] = b"DIRC";
/// Times, device, inode, mode, owner and size, which start each entry.
const STAT_BYTES: usize = 40;
/// The lengths of SHA-1 and SHA-256. The index does not say which it uses.
const HASH_LENGTHS: [usize; 2] = [20, 32];
const HAS_MORE_FLAGS: usize = 0x4000;
/// These bits of the flags hold the path's length, or all ones for a longer path.
const LENGTH_BITS: usize = 0x0fff;
/// Before version 4, each entry is padded to a multiple of this.
const ALIGNMENT: usize = 8;
/// From this version on, a path is stored as a change to the one before it.
const COMPRESSED_VERSION: usize = 4;

/// The sorted paths in the index of `git_folder`. There are none if it cannot be read.
pub fn tracked_paths(git_folder: &Path) -> Vec<String> {
    let Some(mut index) = read(&git_folder.join("index")) else {
        return Vec::new();
    };
    if let Some(hash) = &index.shared_index
        && let Some(shared) = read(&git_folder.join(format!("sharedindex.{hash}")))
    {
        index.paths.extend(shared.paths);
    }
    index.paths.sort_unstable();
    index.paths
}

struct GitIndex {
    paths: Vec<String>,
    /// A split index keeps most of its entries in the file with this hash in its name.
    shared_index: Option<String>,
}

fn read(file: &Path) -> Option<GitIndex> {
    // Asked before opening, because opening a named pipe blocks.
    if !file.is_file() {
        return None;
    }
    let bytes = fs::read(file).ok()?;
    HASH_LENGTHS
        .iter()
        .find_map(|&hash_length| parse(&bytes, hash_length))
}

fn parse(bytes: &[u8], hash_length: usize) -> Option<GitIndex> {
    let mut reader = ByteReader {
        rest: bytes.strip_prefix(SIGNATURE)?,
    };
    let version = reader.number(4)?;
    let count = reader.number(4)?;
    let mut paths = Vec::new();
    let mut path = Vec::new();
    for _ in 0..count {
        reader.entry(version, hash_length, &mut path)?;
        paths.push(String::from_utf8_lossy(&path).into_owned());
    }

    // Extensions follow, and then the hash of the whole file.
    let mut shared_index = None;
    while reader.rest.len() > hash_length {
        let name = reader.take(4)?;
        let length = reader.number(4)?;
        let content = reader.take(length)?;
        if name == b"link" {
            let hash = content.get(..hash_length)?;
            shared_index = Some(hash.iter().map(|byte| format!("{byte:02x}")).collect());
        }
    }
    Some(GitIndex {
        paths,
        shared_index,
    })
}

struct ByteReader<'a> {
    rest: &'a [u8],
}

impl<'a> ByteReader<'a> {
    /// Reads one entry. `path` holds the path of the entry before, and is given this one's.
    fn entry(&mut self, version: usize, hash_length: usize, path: &mut Vec<u8>) -> Option<()> {
        let bytes_before = self.rest.len();
        self.take(STAT_BYTES + hash_length)?;
        let flags = self.number(2)?;
        if flags & HAS_MORE_FLAGS != 0 {
            self.take(2)?;
        }
        if version == COMPRESSED_VERSION {
            let dropped = self.variable_number()?;
            path.truncate(path.len().checked_sub(dropped)?);
            path.extend(self.up_to_nul()?);
        } else {
            path.clear();
            path.extend(self.up_to_nul()?);
            let length = bytes_before - self.rest.len();
            self.take(length.next_multiple_of(ALIGNMENT) - length)?;
        }
        // With the wrong hash length, the flags are some other bytes.
        (flags & LENGTH_BITS == path.len() && path.len() < LENGTH_BITS).then_some(())
    }

    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        let (taken, rest) = self.rest.split_at_checked(length)?;
        self.rest = rest;
        Some(taken)
    }

    /// A big-endian number of `length` bytes.
    fn number(&mut self, length: usize) -> Option<usize> {
        let bytes = self.take(length)?.iter();
        Some(bytes.fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    /// Seven bits to a byte. The top bit says that another byte follows, and also adds one.
    fn variable_number(&mut self) -> Option<usize> {
        let mut number = 0_usize;
        loop {
            let byte = self.number(1)?;
            number = number.checked_mul(0x80)?.checked_add(byte & 0x7f)?;
            if byte < 0x80 {
                return Some(number);
            }
            number = number.checked_add(1)?;
        }
    }

    /// The bytes before the next NUL, which is passed too.
    fn up_to_nul(&mut self) -> Option<&'a [u8]> {
        let text = self.take(memchr::memchr(0, self.rest)?)?;
        self.take(1)?;
        Some(text)
    }
}
