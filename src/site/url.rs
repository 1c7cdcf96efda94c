//! A path in the site, and the way to it from another.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

/// What is left needs no escaping in HTML, Markdown or JavaScript.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'~')
    .remove(b'+');

#[derive(Clone, Debug, Default)]
pub struct Url {
    pub path: String,
    pub encoded: String,
    /// The offset after each `/` in `encoded`. A large site works out a million links.
    folder_ends: Vec<usize>,
}

impl Url {
    pub fn new(path: String) -> Self {
        let encoded = encode(&path);
        Self {
            folder_ends: encoded
                .match_indices('/')
                .map(|(slash, _)| slash + 1)
                .collect(),
            encoded,
            path,
        }
    }

    /// The relative link from this page to `target`.
    pub fn to(&self, target: &Url) -> String {
        let mut link = String::with_capacity(target.encoded.len() + 32);
        self.push_link(target, &mut link);
        link
    }

    pub fn push_link(&self, target: &Url, link: &mut String) {
        let (from, to) = (self.encoded.as_bytes(), target.encoded.as_bytes());
        let shared_folders = self
            .folder_ends
            .iter()
            .take_while(|&&end| to.starts_with(&from[..end]))
            .count();
        (shared_folders..self.folder_ends.len()).for_each(|_| link.push_str("../"));
        link.push_str(
            &target.encoded[self.folder_ends[..shared_folders]
                .last()
                .copied()
                .unwrap_or(0)..],
        );
    }

    /// The way up to the site's root: empty there, and otherwise ending with `/`.
    pub fn top(&self) -> String {
        "../".repeat(self.folder_ends.len())
    }
}

pub fn encode(path: &str) -> String {
    utf8_percent_encode(path, ENCODED).to_string()
}

/// `f-extend`. An operator's signs are spelled in hex: `infix "+"` is `f-infix-2b`.
pub fn push_feature_anchor(link: &mut String, name: &str) {
    link.push_str("f-");
    let start = link.len();
    if name.is_ascii() && !name.ends_with('"') {
        link.push_str(name);
        return link[start..].make_ascii_lowercase();
    }
    for byte in name.bytes().filter(|&byte| byte > b' ' && byte != b'"') {
        match byte {
            b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'_' => {
                link.push(byte.to_ascii_lowercase().into())
            }
            _ => link.push_str(&format!("-{byte:02x}")),
        }
    }
}

pub fn feature_anchor(name: &str) -> String {
    let mut anchor = String::with_capacity(name.len() + 2);
    push_feature_anchor(&mut anchor, name);
    anchor
}
