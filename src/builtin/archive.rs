//! A compressed tree of text files, of which only the parts that are asked for are unpacked.
//!
//! The files are sorted by path and cut into blocks. An archive is [`SIGNATURE`], a line for each
//! block, an empty line, and then the blocks. A block is two deflate streams: the listing of its
//! files, and their texts. So listing a folder unpacks no text.
//!
//! Paths are compared without regard to case, as on Windows, where many ECFs are written.

use std::ops::Range;
use std::sync::OnceLock;

use miniz_oxide::{deflate, inflate};

pub const SIGNATURE: &str = "el_eiffel built-in libraries 1\n";

/// A block is closed at this much text. Deflate looks back 32 KiB, so larger blocks gain little.
const BLOCK_BYTES: usize = 64 << 10;
const BEST_COMPRESSION: u8 = 9;

/// A file to be packed.
pub struct File {
    /// With `/` between steps, and no tab or line end.
    pub path: String,
    pub text: String,
}

#[derive(Default)]
pub struct Archive<'a> {
    blocks: Vec<Block<'a>>,
}

struct Block<'a> {
    /// The key of its last file.
    last_key: &'a str,
    packed_listing: &'a [u8],
    packed_texts: &'a [u8],
    listing: OnceLock<Vec<Entry>>,
    texts: OnceLock<String>,
}

/// A file in a block's listing.
struct Entry {
    path: String,
    key: String,
    /// Where its text lies in the block's texts.
    text: Range<usize>,
}

/// What files are sorted and found by. It has the same length as the path.
fn key_of(path: &str) -> String {
    path.to_ascii_lowercase()
}

impl<'a> Archive<'a> {
    /// Reads the table of blocks, and unpacks nothing. `None` if `bytes` are no archive.
    pub fn open(bytes: &'a [u8]) -> Option<Self> {
        let after_signature = bytes.strip_prefix(SIGNATURE.as_bytes())?;
        let table_length = memchr::memmem::find(after_signature, b"\n\n")?;
        let table = str::from_utf8(&after_signature[..table_length]).ok()?;
        let mut data = &after_signature[table_length + "\n\n".len()..];

        let mut blocks = Vec::new();
        for line in table.lines() {
            let mut fields = line.split('\t');
            let last_key = fields.next()?;
            let listing_length: usize = fields.next()?.parse().ok()?;
            let texts_length: usize = fields.next()?.parse().ok()?;
            blocks.push(Block {
                last_key,
                packed_listing: data.split_off(..listing_length)?,
                packed_texts: data.split_off(..texts_length)?,
                listing: OnceLock::new(),
                texts: OnceLock::new(),
            });
        }
        Some(Self { blocks })
    }

    /// The text of the file at `path`.
    pub fn text(&self, path: &str) -> Option<&str> {
        let key = key_of(path);
        let (block, entry) = self.entries_from(&key).next()?;
        if entry.key != key {
            return None;
        }
        block.texts().get(entry.text.clone())
    }

    /// `path` in the archive's own letter case, if there is such a file or folder.
    pub fn spelling(&self, path: &str) -> Option<&str> {
        let key = key_of(path);
        if let Some((_, entry)) = self.entries_from(&key).next()
            && entry.key == key
        {
            return Some(&entry.path);
        }
        let first_file = self.files_below(path).next()?;
        Some(&first_file[..path.len()])
    }

    /// The paths of the files in `folder` and in the folders inside it.
    pub fn files_below(&self, folder: &str) -> impl Iterator<Item = &str> + use<'_, 'a> {
        let prefix = key_of(folder) + "/";
        let entries = self.entries_from(&prefix).map(|(_, entry)| entry);
        entries
            .take_while(move |entry| entry.key.starts_with(&prefix))
            .map(|entry| entry.path.as_str())
    }

    /// The files in order, from the first whose key is not less than `key`, each with its block.
    fn entries_from(&self, key: &str) -> impl Iterator<Item = (&Block<'a>, &Entry)> + use<'_, 'a> {
        let first_block = self.blocks.partition_point(|block| block.last_key < key);
        let blocks = &self.blocks[first_block..];
        let lesser_entries = match blocks.first() {
            Some(block) => block.listing().partition_point(|it| it.key.as_str() < key),
            None => 0,
        };
        let entries = blocks
            .iter()
            .flat_map(|block| block.listing().iter().map(move |it| (block, it)));
        entries.skip(lesser_entries)
    }
}

impl Block<'_> {
    fn listing(&self) -> &[Entry] {
        self.listing
            .get_or_init(|| parse_listing(&unpack(self.packed_listing)))
    }

    fn texts(&self) -> &str {
        self.texts.get_or_init(|| unpack(self.packed_texts))
    }
}

/// Each line is a path, a tab and the length of the file's text.
fn parse_listing(listing: &str) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut start = 0;
    for (path, length) in listing.lines().filter_map(|line| line.split_once('\t')) {
        let end = start + length.parse().unwrap_or(0);
        entries.push(Entry {
            path: path.to_owned(),
            key: key_of(path),
            text: start..end,
        });
        start = end;
    }
    entries
}

/// The only archive is part of the program, and a test unpacks all of it, so this cannot fail.
fn unpack(packed: &[u8]) -> String {
    let bytes = inflate::decompress_to_vec(packed).unwrap_or_default();
    String::from_utf8(bytes).unwrap_or_default()
}

/// The archive of `files`. The same files give the same bytes, in whatever order they come.
pub fn pack(mut files: Vec<File>) -> Vec<u8> {
    files.sort_by_cached_key(|file| (key_of(&file.path), file.path.clone()));
    let mut table = String::from(SIGNATURE);
    let mut data = Vec::new();
    let mut listing = String::new();
    let mut texts = String::new();
    for (index, file) in files.iter().enumerate() {
        listing.push_str(&format!("{}\t{}\n", file.path, file.text.len()));
        texts.push_str(&file.text);
        let is_last = index + 1 == files.len();
        if texts.len() < BLOCK_BYTES && !is_last {
            continue;
        }
        let packed_listing = deflate::compress_to_vec(listing.as_bytes(), BEST_COMPRESSION);
        let packed_texts = deflate::compress_to_vec(texts.as_bytes(), BEST_COMPRESSION);
        let last_key = key_of(&file.path);
        table.push_str(&format!(
            "{last_key}\t{}\t{}\n",
            packed_listing.len(),
            packed_texts.len()
        ));
        data.extend(packed_listing);
        data.extend(packed_texts);
        listing.clear();
        texts.clear();
    }
    [table.as_bytes(), b"\n", &data].concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each file is large, so that folders span blocks.
    fn packed(paths: &[&str]) -> Vec<u8> {
        let file = |path: &&str| File {
            path: path.to_string(),
            text: text_of(path),
        };
        pack(paths.iter().map(file).collect())
    }

    fn text_of(path: &str) -> String {
        format!("é {path}{}", " ".repeat(BLOCK_BYTES / 2))
    }

    const PATHS: [&str; 6] = [
        "a/cURL/x.e",
        "a/b.e",
        "a/b/c.e",
        "a/b/d/e.e",
        "a/b_c/f.e",
        "z.e",
    ];

    #[test]
    fn files_and_folders_are_found_in_any_letter_case() {
        let bytes = packed(&PATHS);
        let archive = Archive::open(&bytes).unwrap();
        for path in PATHS {
            assert_eq!(archive.text(path), Some(text_of(path).as_str()));
        }
        let in_b: Vec<_> = archive.files_below("A/b").collect();
        assert_eq!(in_b, ["a/b/c.e", "a/b/d/e.e"]);
        assert_eq!(archive.spelling("a/curl"), Some("a/cURL"));
        assert_eq!(archive.spelling("a/curl/X.E"), Some("a/cURL/x.e"));
        for absent in ["a/c", "a/b/c", "zz", ""] {
            assert_eq!(archive.spelling(absent), None, "{absent}");
            assert_eq!(archive.text(absent), None, "{absent}");
        }
    }

    #[test]
    fn only_what_is_asked_for_is_unpacked() {
        let bytes = packed(&PATHS);
        let archive = Archive::open(&bytes).unwrap();
        archive.text("z.e").unwrap();
        archive.spelling("a/b.e").unwrap();
        let has_listing = archive.blocks.iter().map(|it| it.listing.get().is_some());
        let has_texts = archive.blocks.iter().map(|it| it.texts.get().is_some());
        assert_eq!(has_listing.collect::<Vec<_>>(), [true, false, true]);
        assert_eq!(has_texts.collect::<Vec<_>>(), [false, false, true]);
    }

    #[test]
    fn the_order_of_the_files_changes_no_byte() {
        let mut reversed = PATHS;
        reversed.reverse();
        assert_eq!(packed(&PATHS), packed(&reversed));
    }
}
