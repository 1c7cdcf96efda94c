//! A path in the site, and the way to it from another.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// The characters that are percent-encoded. The rest need no escaping in HTML, Markdown or
/// JavaScript.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~')
    .remove(b'+');

const UP: &str = "../";

#[derive(Clone, Debug, Default)]
pub struct Url {
    /// From the site's root, as on the disk.
    pub path: String,
    pub encoded: String,
    /// The offset after each `/` in `encoded`. They are kept because a large site works out a
    /// million links.
    folder_ends: Vec<usize>,
}

impl Url {
    pub fn new(path: String) -> Self {
        let encoded = encode(&path);
        let folder_ends = encoded
            .match_indices('/')
            .map(|(slash, _)| slash + 1)
            .collect();
        Self {
            path,
            encoded,
            folder_ends,
        }
    }

    /// The relative link from this page to `target`.
    pub fn to(&self, target: &Url) -> String {
        let mut link =
            String::with_capacity(self.folder_ends.len() * UP.len() + target.encoded.len());
        self.push_link(target, &mut link);
        link
    }

    /// Appends the relative link from this page to `target`.
    pub fn push_link(&self, target: &Url, link: &mut String) {
        let common = common_length(self.encoded.as_bytes(), target.encoded.as_bytes());
        let shared_folders = self.folder_ends.partition_point(|&end| end <= common);
        let (shared, apart) = self.folder_ends.split_at(shared_folders);
        let shared_length = shared.last().copied().unwrap_or(0);
        let steps_up = apart.len();
        for _ in 0..steps_up {
            link.push_str(UP);
        }
        link.push_str(&target.encoded[shared_length..]);
    }

    /// The way up to the site's root. It is empty there, and otherwise ends with `/`.
    pub fn top(&self) -> String {
        UP.repeat(self.folder_ends.len())
    }
}

/// How many bytes the two start with alike. It compares eight at a time.
fn common_length(one: &[u8], other: &[u8]) -> usize {
    const STEP: usize = 8;
    let (own_chunks, _) = one.as_chunks::<STEP>();
    let (other_chunks, _) = other.as_chunks::<STEP>();
    let chunks = own_chunks.iter().zip(other_chunks);
    let in_chunks = chunks.take_while(|(a, b)| a == b).count() * STEP;
    let rest = one[in_chunks..].iter().zip(&other[in_chunks..]);
    in_chunks + rest.take_while(|(a, b)| a == b).count()
}

pub fn encode(path: &str) -> String {
    utf8_percent_encode(path, ENCODED).to_string()
}

pub fn push_encoded_in_lower_case(link: &mut String, name: &str) {
    let is_plain = |byte: u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || byte == b'_';
    if name.bytes().all(is_plain) {
        link.push_str(name);
    } else {
        link.push_str(&encode(&name.to_lowercase()));
    }
}
