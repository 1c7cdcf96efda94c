//! The search index. Its files are scripts, not JSON, because a page opened from `file://` can load
//! nothing else.
//!
//! A class's shard depends on its path alone, so one edit changes one file.
//! `templates/theme/search.js` reads them. Entries are arrays, not objects, which keeps the files
//! small.

use serde_json::{Value, json};

use crate::doc;
use crate::links::{Links, Page, url};
use crate::model::{ClassId, FeatureId};
use crate::output::stamp;

pub fn shard(links: &Links, shard: usize) -> String {
    let data = match shard {
        0 => json!({ "pages": page_entries(links) }),
        _ => json!({ "classes": class_entries(links, shard) }),
    };
    // With no `<`, the text cannot end a script element that someone pastes it into.
    let data = data.to_string().replace('<', "\\u003c");
    format!("/* {} */\nelSearch.add({data});\n", stamp::MARK)
}

/// The kind, title, context and URL of each project, guide and heading.
fn page_entries(links: &Links) -> Vec<Value> {
    let mut entries = Vec::new();
    for id in links.model.projects().iter() {
        let project = links.model.project(id);
        entries.push(json!([
            "project",
            project.title,
            project.page,
            links.url(Page::Project(id)).encoded
        ]));
    }
    for (index, guide) in links.inputs.guides.pages.iter().enumerate() {
        let guide_url = &links.url(Page::Guide(index)).encoded;
        entries.push(json!(["guide", guide.title, "", guide_url]));
        for heading in &guide.headings {
            let section_url = format!("{guide_url}#{}", url::encode(&heading.anchor));
            entries.push(json!(["section", heading.text, guide.title, section_url]));
        }
    }
    entries
}

fn class_entries(links: &Links, shard: usize) -> Vec<Value> {
    let classes = links
        .model
        .classes()
        .iter()
        .filter(|&class| shard_of(links, class) == shard);
    classes.map(|class| class_entry(links, class)).collect()
}

/// Counted from 1, since shard 0 holds the other pages.
fn shard_of(links: &Links, class: ClassId) -> usize {
    let path_hash = crc32fast::hash(links.model.source(class).name.as_bytes());
    1 + path_hash as usize % links.layout.class_shards
}

/// The name and the URL without `.html`, then the parents, the exported features and the others as
/// words.
fn class_entry(links: &Links, class: ClassId) -> Value {
    let model = links.model;
    let syntax = model.syntax(class);
    let mut exported = Vec::new();
    let mut hidden = Vec::new();
    for name in syntax.declared_names() {
        let is_operator = syntax.names[name].span.len() > 1;
        if is_operator {
            continue;
        }
        if doc::has_entry(model, FeatureId { class, name }) {
            exported.push(syntax.name_text(name));
        } else {
            hidden.push(syntax.name_text(name));
        }
    }
    let parents: Vec<_> = model
        .known_parents(class)
        .map(|step| model.name(step.parent))
        .collect();
    let url = &links.url(Page::Source(class)).encoded;
    let url_stem = url.strip_suffix(".html").unwrap_or(url);
    json!([
        model.name(class),
        url_stem,
        parents.join(" "),
        exported.join(" "),
        hidden.join(" ")
    ])
}
