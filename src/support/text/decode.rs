//! The one decoder: bytes of any input file to text with `\n` line ends.

use std::fs;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::locator::Locator;
use crate::support::diagnostic::{Diagnostic, Position};
use crate::support::limits::{self, MIB};

const UTF_8_BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// The decoded text of the file at `path`.
pub fn read(path: &Path) -> Result<String, Diagnostic> {
    read_bytes(path, limits::FILE_BYTES).map(decode)
}

/// Like [`read`], for text that goes into the site. It warns if a stray byte garbles the accents.
pub fn read_shown(path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<String, Diagnostic> {
    read_and_warn(path, limits::FILE_BYTES, warnings)
}

/// Like [`read_shown`] with a lower limit, for a guide or a config. Those take far more memory to
/// parse than code of their size.
pub fn read_prose(path: &Path, warnings: &mut Vec<Diagnostic>) -> Result<String, Diagnostic> {
    read_and_warn(path, limits::PROSE_BYTES, warnings)
}

fn read_and_warn(
    path: &Path,
    limit: u64,
    warnings: &mut Vec<Diagnostic>,
) -> Result<String, Diagnostic> {
    let bytes = read_bytes(path, limit)?;
    if let Some(position) = stray_byte(&bytes) {
        let message = "this byte is not UTF-8, so the whole file is read as Windows-1252";
        warnings.push(Diagnostic::warning(message).in_file(path).at(position));
    }
    Ok(decode(bytes))
}

/// The content of the regular file at `path`, which may have at most `limit` bytes.
fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
    let cannot_read = |cause| Diagnostic::io("read", path, cause);
    // Asked before opening, because opening a named pipe blocks.
    let metadata = match fs::metadata(path) {
        Ok(metadata) => metadata,
        // A path that was kept as text has this sign in place of the bytes that were not UTF-8.
        Err(_) if path.to_string_lossy().contains(char::REPLACEMENT_CHARACTER) => {
            return Err(Diagnostic::io(
                "read",
                path,
                "its name is not UTF-8; rename it",
            ));
        }
        Err(cause) => return Err(cannot_read(cause)),
    };
    if !metadata.is_file() {
        return Err(Diagnostic::io("read", path, "not a regular file"));
    }
    let length = metadata.len();
    if length > limit {
        let cause = format!("larger than the limit of {} MiB", limit / MIB as u64);
        return Err(Diagnostic::io("read", path, cause));
    }
    let file = fs::File::open(path).map_err(cannot_read)?;
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(length)
        .read_to_end(&mut bytes)
        .map_err(cannot_read)?;
    Ok(bytes)
}

/// In a file that is mostly UTF-8, the place of the first byte that is not.
/// One such byte makes [`decode`] read all of the file as Windows-1252.
fn stray_byte(bytes: &[u8]) -> Option<Position> {
    let first_stray = std::str::from_utf8(bytes).err()?.valid_up_to();
    if utf_16_kind(bytes).is_some() || !is_mostly_utf_8(bytes) {
        return None;
    }
    let text_before = String::from_utf8_lossy(&bytes[..first_stray]);
    Some(Locator::new(&text_before).position(first_stray))
}

/// Whether at least half of what is not ASCII is valid UTF-8.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let mut valid_characters = 0;
    let mut invalid_sequences = 0;
    for chunk in bytes.utf8_chunks() {
        valid_characters += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        if !chunk.invalid().is_empty() {
            invalid_sequences += 1;
        }
    }
    valid_characters >= invalid_sequences
}

/// Reads `bytes` as UTF-16, UTF-8 or Windows-1252, whichever fits first. An encoding that the text
/// declares is not consulted, because editors resave files without updating it.
fn decode(bytes: Vec<u8>) -> String {
    let mut text = match utf_16_kind(&bytes) {
        Some(encoding) => {
            let (text, _had_errors) = encoding.decode_with_bom_removal(&bytes);
            text.into_owned()
        }
        None => decode_utf_8_or_windows_1252(bytes),
    };
    // A tool that does not know the mark keeps it as text, and writes another before it.
    text.drain(..text.len() - text.trim_start_matches('\u{FEFF}').len());
    with_unix_line_ends(text)
}

fn decode_utf_8_or_windows_1252(mut bytes: Vec<u8>) -> String {
    if bytes.starts_with(UTF_8_BYTE_ORDER_MARK) {
        bytes.drain(..UTF_8_BYTE_ORDER_MARK.len());
    }
    match String::from_utf8(bytes) {
        Ok(text) => text,
        Err(not_utf_8) => {
            let bytes = not_utf_8.as_bytes();
            let (text, _had_errors) = WINDOWS_1252.decode_without_bom_handling(bytes);
            text.into_owned()
        }
    }
}

/// Which UTF-16 the bytes are in, if any. Without a byte order mark, it shows by the zero half of
/// the first two characters, since every format here opens in ASCII.
fn utf_16_kind(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Turns each `\r\n`, and each `\r` on its own, into `\n`. So too `\r\r\n`, which comes of
/// converting a file to `\r\n` twice.
fn with_unix_line_ends(text: String) -> String {
    if memchr::memchr(b'\r', text.as_bytes()).is_none() {
        return text;
    }
    let mut unix = String::with_capacity(text.len());
    let mut line_start = 0;
    for carriage_return in memchr::memchr_iter(b'\r', text.as_bytes()) {
        unix.push_str(&text[line_start..carriage_return]);
        line_start = carriage_return + 1;
        if !matches!(
            text.as_bytes()[line_start..],
            [b'\n', ..] | [b'\r', b'\n', ..] | [b'\r', b'\r', b'\n', ..]
        ) {
            unix.push('\n');
        }
    }
    unix + &text[line_start..]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_saved_form_decodes_to_the_same_text() {
        let clean = "note “café”\nend\n";
        let utf_16 = |mark: &[u8], order: fn(u16) -> [u8; 2]| {
            let mut bytes = mark.to_vec();
            bytes.extend(clean.encode_utf16().flat_map(order));
            bytes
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
}
