//! Lists a folder with MLSD, whose form is fixed, or with LIST on a server that lacks it.

use std::sync::atomic::Ordering;

use suppaftp::FtpResult;
use suppaftp::list::{ListParser, PosixPexQuery};

use super::reply::{is_declined, is_unsupported, unless_declined};
use super::session::FtpSession;
use crate::sync::transport::modes;
use crate::sync::transport::remote::{FileKind, ListedFile, MAX_FETCHED_BYTES};

impl FtpSession<'_> {
    /// Lists `folder`, which is a full path. Lines in an unknown form are left out.
    pub fn listing(&mut self, folder: &str) -> FtpResult<Vec<ListedFile>> {
        if !self.server.lacks_mlsd.load(Ordering::Relaxed) {
            match self.download(&format!("MLSD {}", with_slash(folder)), MAX_FETCHED_BYTES) {
                Ok(bytes) => return Ok(parse(&bytes, parse_mlsd_line)),
                Err(error) if is_unsupported(&error) => {
                    self.server.lacks_mlsd.store(true, Ordering::Relaxed)
                }
                Err(error) if is_declined(&error) => return Ok(Vec::new()),
                Err(error) => return Err(error),
            }
        }
        self.listing_by_list(folder)
    }

    /// ProFTPD shows a link that leads nowhere to LIST, but not to MLSD.
    pub fn listing_with_dead_links(&mut self, folder: &str) -> FtpResult<Vec<ListedFile>> {
        let mut listing = self.listing(folder)?;
        if self.server.lacks_mlsd.load(Ordering::Relaxed) {
            return Ok(listing);
        }
        for listed in self.listing_by_list(folder)? {
            if listed.kind == FileKind::Other && !listing.iter().any(|it| it.name == listed.name) {
                listing.push(listed);
            }
        }
        Ok(listing)
    }

    fn listing_by_list(&mut self, folder: &str) -> FtpResult<Vec<ListedFile>> {
        let folder = with_slash(folder);
        // `-a` asks for the names that start with a dot. A server that knows no options takes it
        // for part of the path.
        for command in [format!("LIST -a {folder}"), format!("LIST {folder}")] {
            if let Some(bytes) = unless_declined(self.download(&command, MAX_FETCHED_BYTES))? {
                return Ok(parse(&bytes, parse_list_line));
            }
        }
        Ok(Vec::new())
    }
}

fn with_slash(folder: &str) -> String {
    format!("{}/", folder.trim_end_matches('/'))
}

fn parse(bytes: &[u8], parse_line: fn(&str) -> Option<ListedFile>) -> Vec<ListedFile> {
    let text = String::from_utf8_lossy(bytes);
    text.lines()
        .filter_map(parse_line)
        .filter(ListedFile::is_in_folder)
        .collect()
}

/// Reads a line such as `type=file;size=3;UNIX.mode=0644; a.html`. suppaftp's reader refuses a type
/// that it does not know, and with it the links that Pure-FTPd lists.
fn parse_mlsd_line(line: &str) -> Option<ListedFile> {
    let (facts, name) = line.split_once(' ')?;
    let facts = facts.to_lowercase();
    let fact = |prefix: &str| facts.split(';').find_map(|fact| fact.strip_prefix(prefix));
    let length = fact("size=").and_then(|digits| digits.parse().ok());
    let mode = fact("unix.mode=").and_then(|digits| u32::from_str_radix(digits, 8).ok());
    let kind = match (fact("type=")?, length) {
        ("cdir" | "pdir", _) => return None,
        ("dir", _) => FileKind::Folder,
        ("file", Some(length)) => FileKind::File {
            length,
            is_public: mode.is_none_or(modes::is_public),
        },
        _ => FileKind::Other,
    };
    Some(ListedFile {
        name: name.to_owned(),
        kind,
    })
}

/// Reads a line in the form of `ls -l`, or of Windows' `dir`.
fn parse_list_line(line: &str) -> Option<ListedFile> {
    let file = ListParser::parse_posix(line)
        .or_else(|_| ListParser::parse_dos(line))
        .ok()?;
    let kind = if file.is_directory() {
        FileKind::Folder
    } else if file.is_file() {
        FileKind::File {
            length: file.size() as u64,
            is_public: file.can_read(PosixPexQuery::Others),
        }
    } else {
        FileKind::Other
    };
    Some(ListedFile {
        name: file.name().to_owned(),
        kind,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(name: &str, kind: FileKind) -> ListedFile {
        ListedFile {
            name: name.to_owned(),
            kind,
        }
    }

    fn file(length: u64, is_public: bool) -> FileKind {
        FileKind::File { length, is_public }
    }

    #[test]
    fn mlsd_is_read() {
        let text = "type=cdir;sizd=4096; .\r\nType=File;Size=3;UNIX.mode=0600;  a; b\r\n\
            type=dir;sizd=4096; Docs\r\ntype=OS.unix=slink:;size=4; link\r\ntype=file;size=1; ../outside\r\nnoise\r\n";
        let expected = [
            listed(" a; b", file(3, false)),
            listed("Docs", FileKind::Folder),
            listed("link", FileKind::Other),
        ];
        assert_eq!(parse(text.as_bytes(), parse_mlsd_line), expected);
    }

    #[test]
    fn list_is_read_in_both_forms() {
        let text = "total 8\r\ndrwxr-xr-x 2 65534 65534 4096 Dec 22 05:09 ..\r\n\
            -rw------- 1 65534 65534 3 Dec 22 05:09 a b.html\r\n04-08-14  03:09PM  403 c.html\r\n";
        let expected = [
            listed("a b.html", file(3, false)),
            listed("c.html", file(403, true)),
        ];
        assert_eq!(parse(text.as_bytes(), parse_list_line), expected);
    }
}
