//! The style sheet and the scripts of the built-in theme.
//!
//! What differs from site to site goes into these files, not into every page, so that changing it
//! uploads one file.

use crate::links::{Asset, Links, Page};
use crate::output::stamp;

const STYLE: &str = include_str!("../../templates/theme/style.css");
const SCRIPT: &str = include_str!("../../templates/theme/site.js");
const SEARCH: &str = include_str!("../../templates/theme/search.js");

pub fn text(links: &Links, asset: Asset) -> String {
    let body = match asset {
        Asset::Style => format!("{STYLE}{}", accent_rule(links)),
        Asset::Script => format!("const elSite = {};\n{SCRIPT}", search_paths(links)),
        Asset::Search => SEARCH.to_owned(),
    };
    format!("/* {} */\n{body}", stamp::MARK)
}

fn accent_rule(links: &Links) -> String {
    match &links.settings.accent {
        Some(accent) => format!(":root {{ --accent: {accent}; }}\n"),
        None => String::new(),
    }
}

/// Where the search script and its index are, from the site's root.
fn search_paths(links: &Links) -> serde_json::Value {
    let path_of = |page| &links.url(page).encoded;
    let shards: Vec<_> = (0..=links.layout.class_shards)
        .map(|shard| path_of(Page::Search { shard }))
        .collect();
    serde_json::json!({ "search": path_of(Page::Asset(Asset::Search)), "shards": shards })
}
