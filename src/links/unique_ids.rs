//! Makes the ids of headings from their titles.

use rustc_hash::FxHashMap;

/// The ids on one page, each with how often it has been asked for.
#[derive(Default)]
pub struct UniqueIds {
    uses: FxHashMap<String, usize>,
}

impl UniqueIds {
    /// `el-c-status-report` the first time, and then `el-c-status-report--2`.
    pub fn next(&mut self, prefix: &str, title: &str) -> String {
        let mut id = prefix.to_owned();
        let words = title.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        for word in words.filter(|word| !word.is_empty()) {
            id.extend(["-", word]);
        }
        id[prefix.len()..].make_ascii_lowercase();
        let uses = self.uses.entry(id.clone()).or_default();
        *uses += 1;
        if *uses == 1 {
            id
        } else {
            format!("{id}--{uses}")
        }
    }
}
