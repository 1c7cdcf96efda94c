//! What the index calls a class, and which shard holds a page.

use std::borrow::Cow;

use crate::doc::ClassRef;
use crate::links::{Links, Page};

const FNV_OFFSET: u32 = 0x811c_9dc5;
const FNV_PRIME: u32 = 0x0100_0193;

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

/// The classes of each shard.
pub fn divide_classes(links: &Links) -> Vec<Vec<ClassRef>> {
    let shard_count = links.layout.class_shards;
    let mut shards = vec![Vec::new(); shard_count];
    if !shards.is_empty() {
        for class in links.docs.classes() {
            shards[shard_of(&stem(links, class), shard_count)].push(class);
        }
    }
    shards
}
