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
use crate::reads::Watched;

/// `shards` come from [`divide_classes`].
pub fn script(links: &Links, shards: &[Watched<Vec<ClassId>>], file: IndexFile) -> String {
    match file {
        IndexFile::Names => call("addNames", names::index(links)),
        IndexFile::Libraries => {
            let classes = links.model.library_ancestors();
            call("addClasses", details::of(links, classes))
        }
        IndexFile::Classes(shard) => {
            let classes = shards[shard].iter().copied();
            call("addClasses", details::of(links, classes))
        }
        IndexFile::Texts(shard) => call("addTexts", texts::in_shard(links, shard)),
    }
}

/// A script that hands `data` to a function of `elSearch`.
fn call(function: &str, data: impl Serialize) -> String {
    // Lists of strings and numbers always serialise.
    let json = serde_json::to_string(&data).unwrap_or_default();
    // With no `<`, the text cannot end a script element that someone pastes it into.
    let json = json.replace('<', "\\u003c");
    format!("/* {} */\nelSearch.{function}({json});\n", stamp::MARK)
}
