//! A path in the site, and the way to it from another.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::support::text::has_byte;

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

#[derive(Clone, Debug, Default, Hash)]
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
        let mut shared_length = 0;
        for &end in self.folder_ends.iter().rev() {
            if end <= common {
                shared_length = end;
                break;
            }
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
    let mut length = 0;
    for (&own, &other) in own_chunks.iter().zip(other_chunks) {
        let difference = u64::from_le_bytes(own) ^ u64::from_le_bytes(other);
        if difference != 0 {
            // The first bytes are the lowest, and are zero where the two are alike.
            let equal_bytes = difference.trailing_zeros() / u8::BITS;
            return length + equal_bytes as usize;
        }
        length += STEP;
    }
    let rest = one[length..].iter().zip(&other[length..]);
    length + rest.take_while(|(a, b)| a == b).count()
}

pub fn encode(path: &str) -> String {
    utf8_percent_encode(path, ENCODED).to_string()
}

/// Whether it has only lower-case letters, digits and underscores, as most names of features do.
#[inline]
pub fn is_lower_case_word(name: &str) -> bool {
    let is_plain = |byte: u8| byte.is_ascii_lowercase() | byte.is_ascii_digit() | (byte == b'_');
    !has_byte(name, |byte| !is_plain(byte))
}

pub fn push_encoded_in_lower_case(link: &mut String, name: &str) {
    if is_lower_case_word(name) {
        link.push_str(name);
    } else {
        link.push_str(&encode(&name.to_lowercase()));
    }
}
