//! What links look up by name: wiki pages by title or uuid, attachments, and the anchors of each guide.

use rustc_hash::FxHashMap;

use super::discover::Attachment;
use super::ids::Anchors;
use super::page::Page;
use crate::support::paths;

pub struct Catalog {
    /// By the guide's path.
    pub anchors: FxHashMap<String, Anchors>,
    pub titles: Names,
    /// Short titles and file names, for a link that matches no title.
    pub aliases: Names,
    pub uuids: Names,
    pub attachment_titles: Names,
    pub attachment_files: Names,
}

impl Catalog {
    /// Takes the anchors out of `pages`.
    pub fn new(pages: &mut [Page], attachments: &[Attachment]) -> Self {
        let anchors = pages
            .iter_mut()
            .map(|page| (page.guide.path.clone(), std::mem::take(&mut page.anchors)))
            .collect();
        let by = |names: fn(&Page) -> [Option<&str>; 2]| {
            Names::new(pages.iter().flat_map(|page| {
                names(page)
                    .into_iter()
                    .flatten()
                    .map(|name| (name, page.guide.path.as_str()))
            }))
        };
        let titled = attachments
            .iter()
            .filter_map(|Attachment { path, title }| Some((title.as_deref()?, path.as_str())));
        let files = attachments.iter().flat_map(|Attachment { path, .. }| {
            let name = paths::file_name(path);
            [name, paths::without_extension(name)].map(|name| (name, path.as_str()))
        });
        Self {
            anchors,
            titles: by(|page| [Some(&page.guide.title), None]),
            aliases: by(|page| [page.properties.link_title.as_deref(), Some(page.name())]),
            uuids: by(|page| [page.properties.uuid.as_deref(), None]),
            attachment_titles: Names::new(titled),
            attachment_files: Names::new(files),
        }
    }
}

/// Paths by name. Several may share one.
#[derive(Default)]
pub struct Names {
    by_name: FxHashMap<String, Vec<String>>,
    by_loose_key: FxHashMap<String, Vec<String>>,
}

impl Names {
    fn new<'a>(entries: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        let mut names = Self::default();
        for (name, path) in entries {
            names
                .by_name
                .entry(name.to_owned())
                .or_default()
                .push(path.to_owned());
            names
                .by_loose_key
                .entry(loose_key(name))
                .or_default()
                .push(path.to_owned());
        }
        names
            .by_name
            .values_mut()
            .chain(names.by_loose_key.values_mut())
            .for_each(|paths| paths.sort_unstable());
        names
    }

    /// Of the paths that have this name, the nearest to the page at `from`.
    pub fn find(&self, name: &str, from: &str) -> Option<&str> {
        let paths = self
            .by_name
            .get(name)
            .or_else(|| self.by_loose_key.get(&loose_key(name)))?;
        // In sorted order, the longest shared prefix is next to where `from` would go.
        let after = paths.partition_point(|path| path.as_str() < from);
        let shared_steps = |path: &&String| {
            path.split('/')
                .zip(from.split('/'))
                .take_while(|(a, b)| a == b)
                .count()
        };
        paths
            .iter()
            .skip(after.saturating_sub(1))
            .take(2)
            .max_by_key(shared_steps)
            .map(String::as_str)
    }

    pub fn has(&self, name: &str) -> bool {
        self.by_name.contains_key(name)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_name.keys().map(String::as_str)
    }
}

/// A name without what authors vary: letter case, spaces and punctuation.
pub fn loose_key(name: &str) -> String {
    name.chars()
        .filter(|character| character.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}
