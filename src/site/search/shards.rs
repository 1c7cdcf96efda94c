//! What the index calls a class, and which shard holds a page.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::doc::ClassRef;
use crate::links::{Links, Page};

const FNV_OFFSET: u32 = 0x811c_9dc5;
const FNV_PRIME: u32 = 0x0100_0193;
/// With more classes than this, a folder is spread over all shards.
const MOST_CLASSES_TOGETHER: usize = 80;

/// The URL of the class's pages without `.html` or `.api.html`. A library's class has no page, so
/// it goes by its name after a colon, which no encoded URL has.
pub fn stem<'l>(links: &'l Links, class: ClassRef) -> Cow<'l, str> {
    if !links.docs.is_published(class) {
        return format!(":{}", links.docs.name(class)).into();
    }
    let url = &links.url(Page::Source(class)).encoded;
    url.strip_suffix(".html").unwrap_or(url).into()
}

/// A preview finds the shard from a link's URL, so `shardOf` in `dom.js` has the same
/// hash. It is FNV-1a, which is short in any language.
pub fn shard_of(url: &str, shard_count: usize) -> usize {
    let mut hash = FNV_OFFSET;
    for byte in url.bytes() {
        hash = (hash ^ u32::from(byte)).wrapping_mul(FNV_PRIME);
    }
    hash as usize % shard_count
}

/// The classes of a folder share a shard, since they name much the same classes and a reader goes
/// from one to the next.
pub struct ClassShards {
    pub classes: Vec<Vec<ClassRef>>,
    /// Sorted. They would make a shard slow to load, so each of their classes goes by its own stem.
    pub large_folders: Vec<String>,
}

impl ClassShards {
    pub fn of(links: &Links) -> Self {
        let shard_count = links.layout.class_shards;
        let mut shards = Self {
            classes: vec![Vec::new(); shard_count],
            large_folders: Vec::new(),
        };
        if shard_count == 0 {
            return shards;
        }
        let stems = Vec::from_iter(links.docs.classes().map(|it| (it, stem(links, it))));
        let mut sizes: FxHashMap<&str, usize> = FxHashMap::default();
        for (_, stem) in &stems {
            *sizes.entry(folder_of(stem)).or_default() += 1;
        }
        sizes.retain(|_, size| *size > MOST_CLASSES_TOGETHER);
        for (class, stem) in &stems {
            let folder = folder_of(stem);
            let key = if sizes.contains_key(folder) {
                stem
            } else {
                folder
            };
            shards.classes[shard_of(key, shard_count)].push(*class);
        }
        shards
            .large_folders
            .extend(sizes.into_keys().map(str::to_owned));
        shards.large_folders.sort_unstable();
        shards
    }
}

/// It ends with a slash, unless it is the root.
pub fn folder_of(stem: &str) -> &str {
    &stem[..stem.rfind('/').map_or(0, |slash| slash + 1)]
}
