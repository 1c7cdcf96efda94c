//! The list of files that the tool wrote, with the CRC-32 and length of each.
//!
//! Format 1 is UTF-8 text: the line `el_eiffel manifest 1`, a line `<CRC in hex> <length> <path>` for each file in
//! path order, and the line `end <CRC of all that precedes it>`.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};

pub const FILE_NAME: &str = ".el_eiffel.manifest";
/// Every file of the tool's own state starts with this.
pub const STATE_PREFIX: &str = ".el_eiffel.";
const HEADER: &str = "el_eiffel manifest ";
const FORMAT: u32 = 1;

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
    /// A manifest is untrusted input: one path that could lead outside the site makes all of it damaged.
    pub fn parse(bytes: &[u8]) -> Result<Self, ManifestError> {
        let text = String::from_utf8_lossy(bytes);
        let mut lines = text.lines();
        check_format(lines.next(), HEADER, FORMAT)?;
        let last = lines.next_back().unwrap_or_default();
        let entries = lines
            .enumerate()
            .map(|(index, line)| {
                parse_entry(line).ok_or(ManifestError::Damaged { line: index + 2 })
            })
            .collect::<Result<Vec<_>, _>>()?;
        // Summed by line, so that a checkout which rewrote the line ends still opens.
        let mut sum = crc32fast::Hasher::new();
        for line in text.lines().take(entries.len() + 1) {
            sum.update(line.as_bytes());
            sum.update(b"\n");
        }
        if last != format!("end {:08x}", sum.finalize()) {
            return Err(ManifestError::Damaged {
                line: entries.len() + 2,
            });
        }
        Ok(Self {
            files: entries.into_iter().collect(),
        })
    }

    pub fn to_text(&self) -> String {
        let mut text = format!("{HEADER}{FORMAT}\n");
        for (path, digest) in &self.files {
            let _ = writeln!(text, "{:08x} {} {path}", digest.crc, digest.length);
        }
        let _ = writeln!(text, "end {:08x}", crc32fast::hash(text.as_bytes()));
        text
    }
}

/// Reads the first line of a stored format: `header`, then a version, which must be `known`.
pub fn check_format(
    first_line: Option<&str>,
    header: &str,
    known: u32,
) -> Result<(), ManifestError> {
    match first_line.and_then(|line| line.strip_prefix(header)?.parse::<u32>().ok()) {
        Some(format) if format == known => Ok(()),
        Some(format) if format > known => Err(ManifestError::Newer { format }),
        _ => Err(ManifestError::Damaged { line: 1 }),
    }
}

fn parse_entry(line: &str) -> Option<(String, Digest)> {
    let (crc, rest) = line.split_once(' ')?;
    let (length, path) = rest.split_once(' ')?;
    let digest = Digest {
        crc: u32::from_str_radix(crc, 16).ok()?,
        length: length.parse().ok()?,
    };
    is_safe_path(path).then(|| (path.to_owned(), digest))
}

/// Whether `path` stays below the site's folder, fits on one line, and is none of the tool's state files.
pub fn is_safe_path(path: &str) -> bool {
    !path
        .bytes()
        .any(|byte| byte.is_ascii_control() || byte == b'\\' || (cfg!(windows) && byte == b':'))
        && path
            .split('/')
            .all(|step| !matches!(step, "" | "." | "..") && !step.starts_with(STATE_PREFIX))
}

/// The guard against a wrong root or an empty checkout wiping a site.
pub fn is_mass_delete(deleted: usize, total: usize) -> bool {
    total >= 20 && deleted * 2 > total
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
        assert!((0..text.len() - 1).all(|cut| Manifest::parse(&text.as_bytes()[..cut]).is_err()));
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
