//! Gives out paths so that no two differ only in letter case. The site then survives any file
//! system.

use rustc_hash::FxHashSet;

use super::page::Page;
use crate::output::manifest::STATE_PREFIX;
use crate::support::{hashing, paths};

/// Of a 64-bit hash, a suffix shows the top 24 bits, as six hexadecimal digits.
const HASH_BITS_DROPPED: u32 = 40;

/// What file systems take in a name, in bytes.
const LONGEST_NAME: usize = 255;
/// What is kept of a longer one, which leaves room for a suffix and an ending.
const KEPT_OF_LONG_STEM: usize = 200;

/// The paths given out so far.
#[derive(Default)]
pub struct Claims {
    in_lower_case: FxHashSet<String>,
    pub files: Vec<(String, Page)>,
}

/// A request for files that share a stem, such as `list.html` and `list.api.html`.
pub struct PathRequest<'a> {
    pub stem: &'a str,
    /// Each file's ending, and the page that it holds.
    pub endings: &'a [(&'a str, Page)],
    /// If the stem is taken, `-label` is tried next, unless it is empty.
    pub label: &'a str,
    /// After that a hash of this is added, so the suffix does not depend on what else the site
    /// holds.
    pub source: &'a str,
}

impl Claims {
    pub fn claim(&mut self, request: &PathRequest) {
        let stem = shortened(portable(request.stem), request.endings);
        let mut chosen = stem.clone();
        let mut attempt = 0_u32;
        while request
            .endings
            .iter()
            .any(|(ending, _)| self.is_taken(&chosen, ending))
        {
            if attempt == 0 && !request.label.is_empty() {
                chosen = format!("{stem}-{}", request.label);
            } else {
                let hash = hashing::of((request.source.as_bytes(), attempt));
                chosen = format!("{stem}-{:06x}", hash >> HASH_BITS_DROPPED);
            }
            attempt += 1;
        }
        for &(ending, page) in request.endings {
            self.take([&chosen, ending].concat(), page);
        }
    }

    /// Claims a single file. `label` is as in [`PathRequest`].
    pub fn claim_file(&mut self, path: &str, label: &str, page: Page) {
        let stem = paths::without_extension(path);
        let extension = portable(&path[stem.len()..]);
        self.claim(&PathRequest {
            stem,
            endings: &[(&extension, page)],
            label,
            source: path,
        });
    }

    /// Claims the usual path of a page that is not named after an input.
    pub fn claim_page(&mut self, page: Page) {
        if let Some((path, label)) = page.usual_path() {
            self.claim_file(&path, label, page);
        }
    }

    /// Takes exactly this path.
    pub fn take(&mut self, path: String, page: Page) {
        self.in_lower_case.insert(path.to_lowercase());
        self.files.push((path, page));
    }

    fn is_taken(&self, stem: &str, ending: &str) -> bool {
        self.in_lower_case
            .contains(&[stem, ending].concat().to_lowercase())
    }
}

/// `stem` with its last step cut, if that would give a name that no disk takes.
fn shortened(mut stem: String, endings: &[(&str, Page)]) -> String {
    let name_length = paths::file_name(&stem).len();
    let is_too_long = |(ending, _): &(&str, Page)| name_length + ending.len() > LONGEST_NAME;
    if name_length > KEPT_OF_LONG_STEM && endings.iter().any(is_too_long) {
        let hash = hashing::of(stem.as_bytes()) >> HASH_BITS_DROPPED;
        let mut end = stem.len() - name_length + KEPT_OF_LONG_STEM;
        while !stem.is_char_boundary(end) {
            end -= 1;
        }
        stem.replace_range(end.., &format!("-{hash:06x}"));
    }
    stem
}

/// A manifest line or an FTP command cannot carry a control character, Windows reads `\` as a
/// folder, and no page may be taken for one of the tool's own state files.
fn portable(path: &str) -> String {
    let printable = path.replace(|c: char| c.is_ascii_control() || c == '\\', "_");
    printable.replace(STATE_PREFIX, "_el_eiffel.")
}
