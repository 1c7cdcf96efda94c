//! The style sheet and the scripts of the built-in theme.
//!
//! What differs from site to site goes into these files, not into every page, so that changing it
//! uploads one file.

use serde_json::{Value, json};

use super::search::ClassShards;
use crate::links::{Asset, IndexFile, Links, Page};
use crate::output::stamp;

/// The texts of the given files in `templates/theme/`, as one.
macro_rules! joined {
    ($($name:literal),*) => { concat!($(include_str!(concat!("../../templates/theme/", $name))),*) };
}

const STYLE: &str = joined!["style.css"];
const SCRIPT: &str = joined![
    "dom.js",
    "filters.js",
    "previews.js",
    "data.js",
    "names.js",
    "uses.js",
    "hidden.js",
    "one_liners.js",
    "relations.js",
    "class_page.js",
    "site.js"
];
const SEARCH: &str = joined![
    "dom.js",
    "search/store.js",
    "search/best.js",
    "search/names.js",
    "search/words.js",
    "search/types.js",
    "search/query.js",
    "search/descriptions.js",
    "search/results.js",
    "search/box.js",
    "search/page.js",
    "search/main.js"
];

pub fn text(links: &Links, shards: &ClassShards, asset: Asset) -> String {
    let body = match asset {
        Asset::Style => format!("{STYLE}{}", accent_rule(links)),
        Asset::Script => in_own_scope("elSite", site_paths(links, shards), SCRIPT),
        Asset::Search => in_own_scope("elIndex", index_paths(links, shards), SEARCH),
    };
    format!("/* {} */\n{body}", stamp::MARK)
}

fn accent_rule(links: &Links) -> String {
    match &links.settings.accent {
        Some(accent) => format!(":root {{ --accent: {accent}; }}\n"),
        None => String::new(),
    }
}

/// The files of a script share their names. A function around them keeps those from a theme's own
/// scripts, which modules would do if they loaded from `file://`.
fn in_own_scope(paths_name: &str, paths: Value, script: &str) -> String {
    format!("(() => {{\n\"use strict\";\nconst {paths_name} = {paths};\n{script}}})();\n")
}

fn shards_for_script(links: &Links, shards: &ClassShards, page_of: fn(usize) -> Page) -> Value {
    let files = (0..shards.classes.len()).map(|shard| &links.url(page_of(shard)).encoded);
    json!({ "files": Vec::from_iter(files), "largeFolders": shards.large_folders })
}

fn site_paths(links: &Links, shards: &ClassShards) -> Value {
    let path_of = |page| &links.url(page).encoded;

    json!({
        "search": path_of(Page::Asset(Asset::Search)),
        "relations": path_of(Page::Relations),
        "uses": shards_for_script(links, shards, Page::Uses),
    })
}

fn index_paths(links: &Links, shards: &ClassShards) -> Value {
    let path_of = |file| &links.url(Page::SearchIndex(file)).encoded;
    let class_file = |shard| Page::SearchIndex(IndexFile::Classes(shard));
    let text_files = (0..links.layout.text_shards).map(IndexFile::Texts);
    json!({
        "page": links.url(Page::SearchResults).encoded,
        "names": path_of(IndexFile::Names),
        "libraries": path_of(IndexFile::Libraries),
        "classes": shards_for_script(links, shards, class_file),
        "texts": text_files.map(path_of).collect::<Vec<_>>(),
    })
}
