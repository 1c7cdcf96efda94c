//! The list of files that the tool wrote, with the CRC-32 and length of each.
//!
//! Format 1 is UTF-8 text: the line `el_eiffel manifest 1`, a line `<CRC in hex> <length> <path>`
//! for each file in path order, and the line `end <CRC of all that precedes it>`.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};

pub const FILE_NAME: &str = ".el_eiffel.manifest";
/// Every file of the tool's own state starts with this.
pub const STATE_PREFIX: &str = ".el_eiffel.";
const HEADER: &str = "el_eiffel manifest ";
const FORMAT: u32 = 1;
/// A site with fewer files than this may lose any share of them without a question.
const SMALLEST_GUARDED_SITE: usize = 20;

/// What tells one content of a file from another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Digest {
    pub crc: u32,
    pub length: u64,
}

impl Digest {
    pub fn of(bytes: &[u8]) -> Self {
        Self {
            crc: crc32fast::hash(bytes),
            length: bytes.len() as u64,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Manifest {
    /// By `/`-separated path from the site's folder.
    pub files: BTreeMap<String, Digest>,
}

/// Why a stored list of files cannot be used.
#[derive(Debug, PartialEq, Eq)]
pub enum ManifestError {
    Newer { format: u32 },
    Damaged { line: usize },
}

impl Display for ManifestError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Newer { format } => write!(
                f,
                "the manifest has format {format}, which needs a newer el_eiffel"
            ),
            Self::Damaged { line } => write!(f, "the manifest is damaged at line {line}"),
        }
    }
}

impl Manifest {
    /// A manifest is untrusted input: one path that could lead outside the site makes all of it
    /// damaged.
    pub fn parse(bytes: &[u8]) -> Result<Self, ManifestError> {
        let text = String::from_utf8_lossy(bytes);
        let mut lines = text.lines();
        let first_line = lines.next();
        check_format(first_line, HEADER, FORMAT)?;
        let last_line = lines.next_back().unwrap_or_default();

        let mut entries = Vec::new();
        let mut lines_read = 1;
        for line in lines {
            lines_read += 1;
            let entry = parse_entry(line).ok_or(ManifestError::Damaged { line: lines_read })?;
            entries.push(entry);
        }
        if last_line != end_line(text.lines().take(lines_read)) {
            return Err(ManifestError::Damaged {
                line: lines_read + 1,
            });
        }
        Ok(Self {
            files: entries.into_iter().collect(),
        })
    }

    /// The manifest in the current format.
    pub fn to_text(&self) -> String {
        let mut text = format!("{HEADER}{FORMAT}\n");
        for (path, digest) in &self.files {
            // Writing to a string cannot fail.
            let _ = writeln!(text, "{:08x} {} {path}", digest.crc, digest.length);
        }
        let last_line = end_line(text.lines());
        text + &last_line + "\n"
    }
}

/// The line that closes a manifest with these lines. Each counts as ending in `\n`, so a manifest
/// still opens after a checkout has rewritten its line ends.
fn end_line<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let mut crc = crc32fast::Hasher::new();
    for line in lines {
        crc.update(line.as_bytes());
        crc.update(b"\n");
    }
    format!("end {:08x}", crc.finalize())
}

/// Reads the first line of a stored format: `header`, then a version, which must be `known`.
pub fn check_format(
    first_line: Option<&str>,
    header: &str,
    known: u32,
) -> Result<(), ManifestError> {
    let version = first_line.and_then(|line| line.strip_prefix(header));
    match version.map(str::parse::<u32>) {
        Some(Ok(format)) if format == known => Ok(()),
        Some(Ok(format)) if format > known => Err(ManifestError::Newer { format }),
        _ => Err(ManifestError::Damaged { line: 1 }),
    }
}

/// The path and the digest on a line `<CRC in hex> <length> <path>`.
fn parse_entry(line: &str) -> Option<(String, Digest)> {
    let (crc, rest) = line.split_once(' ')?;
    let (length, path) = rest.split_once(' ')?;
    if !is_safe_path(path) {
        return None;
    }
    let digest = Digest {
        crc: u32::from_str_radix(crc, 16).ok()?,
        length: length.parse().ok()?,
    };
    Some((path.to_owned(), digest))
}

/// Whether `path` stays below the site's folder, fits on one line, and is none of the tool's state
/// files.
pub fn is_safe_path(path: &str) -> bool {
    path.bytes().all(is_safe_byte) && path.split('/').all(is_safe_step)
}

fn is_safe_byte(byte: u8) -> bool {
    match byte {
        b'\\' => false,
        // On Windows a colon names a drive or a stream.
        b':' => !cfg!(windows),
        _ => !byte.is_ascii_control(),
    }
}

fn is_safe_step(step: &str) -> bool {
    !matches!(step, "" | "." | "..") && !step.starts_with(STATE_PREFIX)
}

/// Whether so much of a site would go that a wrong root or an empty checkout is the likely cause.
pub fn is_mass_delete(deleted: usize, total: usize) -> bool {
    total >= SMALLEST_GUARDED_SITE && deleted > total / 2
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listing(path: &str) -> Manifest {
        Manifest {
            files: [(path.to_owned(), Digest::of(b"page"))].into(),
        }
    }

    #[test]
    fn format_1_opens() {
        let stored = "el_eiffel manifest 1\n140ab620 4 a b/é.html\nend ee533d80\n";
        assert_eq!(
            Manifest::parse(stored.as_bytes()),
            Ok(listing("a b/é.html"))
        );
        assert_eq!(
            Manifest::parse(stored.replace('\n', "\r\n").as_bytes()),
            Ok(listing("a b/é.html"))
        );
        assert_eq!(listing("a b/é.html").to_text(), stored);
    }

    #[test]
    fn every_truncation_is_noticed() {
        let text = listing("a.html").to_text();
        for length in 0..text.trim_end().len() {
            let truncated = &text[..length];
            assert!(
                Manifest::parse(truncated.as_bytes()).is_err(),
                "{truncated}"
            );
        }
    }

    #[test]
    fn a_path_that_leaves_the_site_is_refused() {
        for path in ["../a", "/a", "a/../../b", "a\\b", "a\rb", ".el_eiffel.lock"] {
            assert_eq!(
                Manifest::parse(listing(path).to_text().as_bytes()),
                Err(ManifestError::Damaged { line: 2 })
            );
        }
    }
}
