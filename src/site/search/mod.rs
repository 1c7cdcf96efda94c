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

//! Their entries are arrays, not objects, which keeps them small.

mod details;
mod names;
mod shards;
mod texts;

pub use shards::{ClassShards, folder_of};

use super::data_script::write_call;
use crate::describe::AllUses;
use crate::doc::ClassRef;
use crate::links::{IndexFile, Links};

/// Appends a file of the index. `shards` come from [`ClassShards`].
pub fn write_script(
    links: &Links,
    uses: Option<&AllUses>,
    shards: &[Vec<ClassRef>],
    file: IndexFile,
    script: &mut Vec<u8>,
) {
    match file {
        IndexFile::Names => write_call("elSearch.addNames", names::index(links, uses), script),
        IndexFile::Libraries => {
            let classes = links.docs.library_ancestors();
            write_call("elSearch.addClasses", details::of(links, classes), script);
        }
        IndexFile::Classes(shard) => {
            let classes = shards[shard].iter().copied();
            write_call("elSearch.addClasses", details::of(links, classes), script);
        }
        IndexFile::Texts(shard) => {
            write_call("elSearch.addTexts", texts::in_shard(links, shard), script)
        }
    }
}
