//! The one decoder: bytes of any input file to text with `\n` line ends.

use std::fs;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::support::diagnostic::{Diagnostic, Position};
use crate::support::limits;

pub fn read(path: &Path) -> Result<String, Diagnostic> {
    read_bytes(path, limits::FILE_BYTES).map(decode)
}

/// For a guide or a config, which takes far more memory to parse than code of its size.
pub fn read_prose(path: &Path) -> Result<String, Diagnostic> {
    read_bytes(path, limits::PROSE_BYTES).map(decode)
}

/// Where a file that is mostly UTF-8 has a byte that is not, which makes all of it read as Windows-1252.
pub fn stray_byte(bytes: &[u8]) -> Option<Position> {
    let valid = std::str::from_utf8(bytes)
        .err()
        .filter(|_| utf_16_kind(bytes).is_none())?
        .valid_up_to();
    let wide: usize = bytes
        .utf8_chunks()
        .map(|it| it.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum();
    let strays = bytes
        .utf8_chunks()
        .filter(|chunk| !chunk.invalid().is_empty())
        .count();
    (wide >= strays)
        .then(|| Locator::new(&String::from_utf8_lossy(&bytes[..valid])).position(valid))
}

pub fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let fail = |cause| Diagnostic::io("read", path, cause);
    // Asked before opening, because opening a named pipe blocks.
    let metadata = fs::metadata(path).map_err(fail)?;
    if !metadata.is_file() {
        return Err(Diagnostic::io("read", path, "not a regular file"));
    }
    if metadata.len() > limit {
        return Err(Diagnostic::io(
            "read",
            path,
            format!("larger than the limit of {} MiB", limit >> 20),
        ));
    }
    let mut bytes = Vec::with_capacity(metadata.len() as usize);
    fs::File::open(path)
        .and_then(|file| file.take(metadata.len()).read_to_end(&mut bytes))
        .map_err(fail)?;
    Ok(bytes)
}

/// A declared encoding is not consulted: editors resave files without updating it.
pub fn decode(mut bytes: Vec<u8>) -> String {
    let text = if let Some(encoding) = utf_16_kind(&bytes) {
        encoding.decode_with_bom_removal(&bytes).0.into_owned()
    } else {
        if bytes.starts_with(b"\xEF\xBB\xBF") {
            bytes.drain(..3);
        }
        String::from_utf8(bytes).unwrap_or_else(|legacy| {
            WINDOWS_1252
                .decode_without_bom_handling(legacy.as_bytes())
                .0
                .into_owned()
        })
    };
    with_unix_line_ends(text)
}

/// Without a mark, UTF-16 shows by the zero half of its first characters: every format here opens in ASCII.
fn utf_16_kind(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn with_unix_line_ends(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let mut unix = String::with_capacity(text.len());
    let mut copied = 0;
    for at in memchr::memchr_iter(b'\r', text.as_bytes()) {
        unix.push_str(&text[copied..at]);
        copied = at + 1;
        if !text[copied..].starts_with('\n') {
            unix.push('\n');
        }
    }
    unix + &text[copied..]
}

/// Turns byte offsets into positions. Rising offsets cost one pass over the text in all.
pub struct Locator<'a> {
    text: &'a str,
    offset: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            offset: 0,
            position: Position { line: 1, column: 1 },
        }
    }

    pub fn position(&mut self, offset: usize) -> Position {
        let offset = offset.min(self.text.len());
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        let mut passed = &self.text.as_bytes()[self.offset..offset];
        if let Some(last) = memchr::memrchr(b'\n', passed) {
            self.position.line += memchr::memchr_iter(b'\n', passed).count() as u32;
            self.position.column = 1;
            passed = &passed[last + 1..];
        }
        self.position.column += passed.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32;
        self.offset = offset;
        self.position
    }
}

/// Blanks at the ends of lines, and a missing final newline, must change nothing in a site.
pub fn without_trailing_blanks(text: &str) -> String {
    text.trim_end()
        .lines()
        .flat_map(|line| [line.trim_end(), "\n"])
        .collect()
}

/// Drops the indent that all lines share, trailing blanks, and blank lines at both ends.
pub fn dedent(text: &str) -> String {
    let lines = || text.lines().map(str::trim_end);
    let indent_of = |line: &str| {
        line.bytes()
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .count()
    };
    let indent = lines()
        .filter(|line| !line.is_empty())
        .map(indent_of)
        .min()
        .unwrap_or(0);
    let mut dedented = String::with_capacity(text.len());
    for line in lines().skip_while(|line| line.is_empty()) {
        dedented.push_str(line.get(indent..).unwrap_or(""));
        dedented.push('\n');
    }
    dedented.truncate(dedented.trim_end().len());
    dedented
}

/// `data_structure` becomes `Data Structure`. Capitals that the author wrote stay.
pub fn proper_case(name: &str) -> String {
    let capitalised = |word: &str| {
        let mut letters = word.chars();
        letters
            .next()
            .into_iter()
            .flat_map(char::to_uppercase)
            .chain(letters)
            .collect::<String>()
    };
    name.split(['_', ' '])
        .filter(|word| !word.is_empty())
        .map(capitalised)
        .collect::<Vec<_>>()
        .join(" ")
}

/// `1 class`, `2 classes`.
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        1 => format!("1 {noun}"),
        _ if noun.ends_with('s') => format!("{count} {noun}es"),
        _ => format!("{count} {noun}s"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_saved_form_decodes_to_the_same_text() {
        let clean = "note “café”\nend\n";
        let utf_16 = |mark: &[u8], order: fn(u16) -> [u8; 2]| {
            mark.iter()
                .copied()
                .chain(clean.encode_utf16().flat_map(order))
                .collect::<Vec<u8>>()
        };
        for form in [
            [b"\xEF\xBB\xBF", clean.as_bytes()].concat(),
            utf_16(b"\xFF\xFE", u16::to_le_bytes),
            utf_16(b"\xFE\xFF", u16::to_be_bytes),
            utf_16(b"", u16::to_le_bytes),
            utf_16(b"", u16::to_be_bytes),
            b"note \x93caf\xE9\x94\r\nend\r\n".to_vec(),
            clean.replace('\n', "\r").into_bytes(),
        ] {
            assert_eq!(decode(form), clean);
        }
    }

    #[test]
    fn columns_count_characters_and_offsets_may_go_back() {
        let mut locator = Locator::new("ab\né x");
        assert_eq!(locator.position(6), Position { line: 2, column: 3 });
        assert_eq!(locator.position(1), Position { line: 1, column: 2 });
    }
}
