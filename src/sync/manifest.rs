//! The server's manifest: which files the tool put there, and which it may have been changing when
//! it stopped.
//!
//! Format 1 is UTF-8 text: the line `el_eiffel server manifest 1`, a line `<state> <CRC in hex>
//! <length> <path>` for each file in path order, and the line `end <CRC of all that precedes it>`.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::output::manifest::{Digest, Manifest, ManifestError, check_format, is_safe_path};

const HEADER: &str = "el_eiffel server manifest ";
const FORMAT: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UploadState {
    /// The server holds exactly this content.
    Stored,
    /// The path is the tool's, but it may hold old content, this content or nothing.
    Changing,
    /// The upload may not have happened, so a file at this path may still be someone else's.
    Adding,
}

impl UploadState {
    const ALL: [Self; 3] = [Self::Stored, Self::Changing, Self::Adding];

    fn sign(self) -> &'static str {
        match self {
            Self::Stored => "=",
            Self::Changing => "~",
            Self::Adding => "+",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ServerFile {
    pub state: UploadState,
    pub digest: Digest,
}

impl ServerFile {
    pub fn stored(digest: Digest) -> Self {
        Self {
            state: UploadState::Stored,
            digest,
        }
    }

    /// Whether a file at this path is known to be one that the tool put there.
    pub fn is_ours(&self) -> bool {
        self.state != UploadState::Adding
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ServerManifest {
    pub files: BTreeMap<String, ServerFile>,
}

impl ServerManifest {
    /// The text is untrusted: one path that could lead outside the site makes all of it damaged.
    pub fn parse(bytes: &[u8]) -> Result<Self, ManifestError> {
        let text = String::from_utf8_lossy(bytes);
        let mut lines = text.split_terminator('\n');
        check_format(lines.next(), HEADER, FORMAT)?;
        let last_line = lines.next_back().unwrap_or_default();

        let mut files = BTreeMap::new();
        let mut line_number = 2;
        for line in lines {
            let (path, entry) =
                parse_entry(line).ok_or(ManifestError::Damaged { line: line_number })?;
            files.insert(path, entry);
            line_number += 1;
        }
        match text.strip_suffix(&format!("{last_line}\n")) {
            Some(body) if last_line == end_line(body) => Ok(Self { files }),
            _ => Err(ManifestError::Damaged { line: line_number }),
        }
    }

    pub fn to_text(&self) -> String {
        let mut text = format!("{HEADER}{FORMAT}\n");
        for (path, ServerFile { state, digest }) in &self.files {
            let _ = writeln!(
                text,
                "{} {:08x} {} {path}",
                state.sign(),
                digest.crc,
                digest.length
            );
        }
        let _ = writeln!(text, "{}", end_line(&text));
        text
    }

    /// Whether a file at `path` is known to be one that the tool put there.
    pub fn owns(&self, path: &str) -> bool {
        self.files.get(path).is_some_and(ServerFile::is_ours)
    }

    /// The files that the server holds as the site has them, if nobody has touched them since.
    pub fn unchanged<'a>(&self, site: &'a Manifest) -> Vec<(&'a String, &'a Digest)> {
        let is_stored =
            |path: &str, digest| self.files.get(path) == Some(&ServerFile::stored(digest));
        site.files
            .iter()
            .filter(|&(path, &digest)| is_stored(path, digest))
            .collect()
    }

    /// Notes that `path` is about to be written with `digest`, or deleted.
    pub fn announce(&mut self, path: &str, digest: Digest) {
        let state = if self.owns(path) {
            UploadState::Changing
        } else {
            UploadState::Adding
        };
        self.files
            .insert(path.to_owned(), ServerFile { state, digest });
    }
}

/// The last line of the text, which guards all that comes before it.
fn end_line(body: &str) -> String {
    format!("end {:08x}", crc32fast::hash(body.as_bytes()))
}

/// Reads the line `<state> <CRC in hex> <length> <path>`.
fn parse_entry(line: &str) -> Option<(String, ServerFile)> {
    let fields: Vec<&str> = line.splitn(4, ' ').collect();
    let [sign, crc, length, path] = fields[..] else {
        return None;
    };
    if !is_sendable(path) {
        return None;
    }
    let state = UploadState::ALL
        .into_iter()
        .find(|state| state.sign() == sign)?;
    let digest = Digest {
        crc: u32::from_str_radix(crc, 16).ok()?,
        length: length.parse().ok()?,
    };
    Some((path.to_owned(), ServerFile { state, digest }))
}

/// Whether `path` stays in the site's folder on any server. Some trim blanks, and so would read `..
/// ` as `..`.
pub fn is_sendable(path: &str) -> bool {
    is_safe_path(path)
        && path
            .split('/')
            .all(|step| !step.trim_matches(['.', ' ']).is_empty())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const FORMAT_1: &str = "el_eiffel server manifest 1\n\
        = 140ab620 4 a b/é.html\n\
        ~ 140ab620 4 changing.html\n\
        + 140ab620 4 new.html\n\
        end f4ed684a\n";

    fn listing(files: &[(&str, UploadState)]) -> ServerManifest {
        let digest = Digest::of(b"page");
        ServerManifest {
            files: files
                .iter()
                .map(|&(path, state)| (path.to_owned(), ServerFile { state, digest }))
                .collect(),
        }
    }

    #[test]
    fn format_1_is_pinned() {
        let manifest = listing(&[
            ("a b/é.html", UploadState::Stored),
            ("changing.html", UploadState::Changing),
            ("new.html", UploadState::Adding),
        ]);
        assert_eq!(manifest.to_text(), FORMAT_1);
        assert_eq!(ServerManifest::parse(FORMAT_1.as_bytes()), Ok(manifest));
    }

    #[test]
    fn every_truncation_is_noticed() {
        assert!(
            (0..FORMAT_1.len())
                .all(|cut| ServerManifest::parse(&FORMAT_1.as_bytes()[..cut]).is_err())
        );
    }

    #[test]
    fn a_later_format_is_told_from_damage() {
        assert_eq!(
            ServerManifest::parse(b"el_eiffel server manifest 2\n"),
            Err(ManifestError::Newer { format: 2 })
        );
    }

    #[test]
    fn a_path_that_leaves_the_site_is_refused() {
        for path in [
            "../a",
            "/a",
            "a/../../b",
            "a/.. /b",
            "a\\b",
            "a\rDELE b",
            ".el_eiffel.server",
            "",
        ] {
            let text = listing(&[(path, UploadState::Stored)]).to_text();
            assert_eq!(
                ServerManifest::parse(text.as_bytes()),
                Err(ManifestError::Damaged { line: 2 }),
                "{path:?}"
            );
        }
    }

    proptest! {
        #[test]
        fn any_changed_byte_is_noticed(at in 0..FORMAT_1.len(), flip in 1..=u8::MAX) {
            let mut bytes = FORMAT_1.as_bytes().to_vec();
            bytes[at] ^= flip;
            prop_assert!(ServerManifest::parse(&bytes).is_err());
        }
    }
}
