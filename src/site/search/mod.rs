//! The search index, which the scripts in `templates/theme/search/` read.
//!
//! | File | Holds | Is loaded for |
//! | --- | --- | --- |
//! | `names.js` | Every name, and what makes a flat form of them | Any query |
//! | `classes-N.js` | The signatures and comments of some classes | The results on show, a preview, words and types |
//! | `libraries.js` | The same for the ancestors that have no page | The results on show |
//! | `texts-N.js` | The text of some guides, READMEs and projects | Words |
//!
//! A shard holds only what its classes' own texts say, and a page's shard depends on its path
//! alone. So an edit rewrites one shard, and at most `names.js` and `libraries.js` with it.
//!
//! The files are scripts, not JSON, because a page opened from `file://` can load nothing else.
//! Their entries are arrays, not objects, which keeps them small.

mod details;
mod members;
mod names;
mod shards;
mod texts;

use serde::Serialize;

pub use shards::divide_classes;

use crate::links::{IndexFile, Links};
use crate::model::ClassId;
use crate::output::stamp;

/// Appends a file of the index. `shards` come from [`divide_classes`].
pub fn write_script(links: &Links, shards: &[Vec<ClassId>], file: IndexFile, script: &mut Vec<u8>) {
    match file {
        IndexFile::Names => write_call("addNames", names::index(links), script),
        IndexFile::Libraries => {
            let classes = links.model.library_ancestors();
            write_call("addClasses", details::of(links, classes), script);
        }
        IndexFile::Classes(shard) => {
            let classes = shards[shard].iter().copied();
            write_call("addClasses", details::of(links, classes), script);
        }
        IndexFile::Texts(shard) => write_call("addTexts", texts::in_shard(links, shard), script),
    }
}

/// A script that hands `data` to a function of `elSearch`.
fn write_call(function: &str, data: impl Serialize, script: &mut Vec<u8>) {
    // Lists of strings and numbers always serialise.
    let json = serde_json::to_vec(&data).unwrap_or_default();
    script.extend(format!("/* {} */\nelSearch.{function}(", stamp::MARK).as_bytes());
    // With no `<`, the text cannot end a script element that someone pastes it into.
    let mut copied = 0;
    for offset in memchr::memchr_iter(b'<', &json) {
        script.extend(&json[copied..offset]);
        script.extend(b"\\u003c");
        copied = offset + 1;
    }
    script.extend(&json[copied..]);
    script.extend(b");\n");
}
