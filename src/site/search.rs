//! The search index. Its files are scripts, not JSON, because a page opened from `file://` can load nothing else.
//!
//! A class's shard depends on its path alone, so one edit changes one file. `templates/theme/search.js` reads them.

use serde_json::json;

use super::Site;
use super::layout::Page;
use crate::output::stamp;

pub fn shard(site: &Site, shard: usize) -> String {
    let data = match shard {
        0 => json!({ "pages": pages(site) }),
        _ => json!({ "classes": classes(site, shard) }),
    };
    format!(
        "/* {} */\nelSearch.add({});\n",
        stamp::MARK,
        data.to_string().replace('<', "\\u003c")
    )
}

/// Kind, title, context and URL of each project, guide and heading.
fn pages(site: &Site) -> Vec<[String; 4]> {
    let entry = |kind: &str, title: &str, context: &str, url: String| {
        [kind.to_owned(), title.to_owned(), context.to_owned(), url]
    };
    let url = |page| site.layout.url(page).encoded.clone();
    let mut entries = Vec::new();
    for (index, project) in site.model.workspace.projects.iter().enumerate() {
        entries.push(entry(
            "project",
            &project.title,
            &project.page,
            url(Page::Project(index)),
        ));
    }
    for (index, guide) in site.inputs.guides.pages.iter().enumerate() {
        entries.push(entry("guide", &guide.title, "", url(Page::Guide(index))));
        for heading in &guide.headings {
            let section = format!(
                "{}#{}",
                url(Page::Guide(index)),
                super::url::encode(&heading.anchor)
            );
            entries.push(entry("section", &heading.text, &guide.title, section));
        }
    }
    entries
}

/// Name, URL without `.html`, then parents, exported features and other features as words.
fn classes(site: &Site, shard: usize) -> Vec<[String; 5]> {
    let model = &site.model;
    let shard_of =
        |class: usize| crc32fast::hash(model.workspace.sources[class].name.as_bytes()) as usize;
    let members = (0..model.units.len())
        .filter(|&class| 1 + shard_of(class) % site.layout.class_shards == shard);
    let entry = |class: usize| {
        let syntax = &model.units[class].syntax;
        let features = |is_exported: bool| {
            let declared = syntax
                .names
                .iter()
                .filter(|name| name.feature.is_some() && name.tokens.len() == 1);
            let chosen =
                declared.filter(|name| site.is_on_contract_page(class, name) == is_exported);
            chosen
                .map(|name| syntax.name_text(name))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let parents: Vec<_> = model
            .known_parents(class)
            .map(|(parent, _)| model.units[parent].name.as_str())
            .collect();
        let url = &site.layout.url(Page::Class(class)).encoded;
        let stem = url.strip_suffix(".html").unwrap_or(url).to_owned();
        [
            model.units[class].name.clone(),
            stem,
            parents.join(" "),
            features(true),
            features(false),
        ]
    };
    members.map(entry).collect()
}
