//! What links look up by name: wiki pages by title or uuid, attachments, and the anchors of each
//! guide.

use rustc_hash::{FxHashMap, FxHashSet};

use super::discover::Attachment;
use super::ids::Anchors;
use super::names::{Named, Names};
use super::page::Page;
use crate::support::paths;

pub struct Catalog {
    /// The anchors of every published guide, by its path.
    pub anchors: FxHashMap<String, Anchors>,
    /// The paths of the guides that the config lists.
    pub listed: FxHashSet<String>,
    pub titles: Names,
    /// Short titles and file names, for a link that matches no title.
    pub aliases: Names,
    pub uuids: Names,
    pub attachment_titles: Names,
    /// The file name of each attachment, with and without its extension.
    pub attachment_files: Names,
}

impl Catalog {
    /// Indexes `pages` and `attachments`. The anchors are moved out of the pages.
    pub fn new(pages: &mut [Page], attachments: &[Attachment]) -> Self {
        let mut anchors = FxHashMap::default();
        for page in pages.iter_mut() {
            anchors.insert(page.guide.path.clone(), std::mem::take(&mut page.anchors));
        }
        Self {
            anchors,
            listed: FxHashSet::default(),
            titles: Names::new(pages.iter().map(title_of)),
            aliases: Names::new(pages.iter().flat_map(aliases_of)),
            uuids: Names::new(pages.iter().filter_map(uuid_of)),
            attachment_titles: Names::new(attachments.iter().filter_map(title_of_attachment)),
            attachment_files: Names::new(attachments.iter().flat_map(file_names_of)),
        }
    }

    /// Whether the file at `path` is a guide of the site.
    pub fn is_published(&self, path: &str) -> bool {
        self.anchors.contains_key(path)
    }
}

fn title_of(page: &Page) -> Named<'_> {
    Named {
        name: &page.guide.title,
        path: &page.guide.path,
    }
}

fn aliases_of(page: &Page) -> Vec<Named<'_>> {
    let path = &page.guide.path;
    let mut aliases = Vec::new();
    if let Some(name) = &page.properties.link_title {
        aliases.push(Named { name, path });
    }
    let name = page.name();
    aliases.push(Named { name, path });
    aliases
}

fn uuid_of(page: &Page) -> Option<Named<'_>> {
    Some(Named {
        name: page.properties.uuid.as_deref()?,
        path: &page.guide.path,
    })
}

fn title_of_attachment(attachment: &Attachment) -> Option<Named<'_>> {
    Some(Named {
        name: attachment.title.as_deref()?,
        path: &attachment.path,
    })
}

fn file_names_of(attachment: &Attachment) -> [Named<'_>; 2] {
    let path = &attachment.path;
    let file_name = paths::file_name(path);
    [file_name, paths::without_extension(file_name)].map(|name| Named { name, path })
}
