//! What links look up by name: wiki pages by title or uuid, attachments, and the anchors of each
//! guide.

use rustc_hash::{FxHashMap, FxHashSet};

use super::discover::GuideAttachment;
use super::ids::Anchors;
use super::names::{Named, PagesByName};
use super::page::ParsedGuide;
use crate::support::paths;

pub struct Catalog {
    /// The anchors of every published guide, by its path.
    pub anchors: FxHashMap<String, Anchors>,
    /// The paths of the guides that the config lists.
    pub listed: FxHashSet<String>,
    pub titles: PagesByName,
    /// Short titles and file names, for a link that matches no title.
    pub aliases: PagesByName,
    pub uuids: PagesByName,
    pub attachment_titles: PagesByName,
    /// The file name of each attachment, with and without its extension.
    pub attachment_files: PagesByName,
}

impl Catalog {
    /// Indexes `pages` and `attachments`. The anchors are moved out of the pages.
    pub fn new(pages: &mut [ParsedGuide], attachments: &[GuideAttachment]) -> Self {
        let mut anchors = FxHashMap::default();
        for page in pages.iter_mut() {
            anchors.insert(page.guide.path.clone(), std::mem::take(&mut page.anchors));
        }
        Self {
            anchors,
            listed: FxHashSet::default(),
            titles: PagesByName::new(pages.iter().map(title_of)),
            aliases: PagesByName::new(pages.iter().flat_map(aliases_of)),
            uuids: PagesByName::new(pages.iter().filter_map(uuid_of)),
            attachment_titles: PagesByName::new(attachments.iter().filter_map(title_of_attachment)),
            attachment_files: PagesByName::new(attachments.iter().flat_map(file_names_of)),
        }
    }

    /// Whether the file at `path` is a guide of the site.
    pub fn is_published(&self, path: &str) -> bool {
        self.anchors.contains_key(path)
    }
}

fn title_of(page: &ParsedGuide) -> Named<'_> {
    Named {
        name: &page.guide.title,
        path: &page.guide.path,
    }
}

fn aliases_of(page: &ParsedGuide) -> Vec<Named<'_>> {
    let path = &page.guide.path;
    let mut aliases = Vec::new();
    if let Some(name) = &page.properties.link_title {
        aliases.push(Named { name, path });
    }
    let name = page.name();
    aliases.push(Named { name, path });
    aliases
}

fn uuid_of(page: &ParsedGuide) -> Option<Named<'_>> {
    Some(Named {
        name: page.properties.uuid.as_deref()?,
        path: &page.guide.path,
    })
}

fn title_of_attachment(attachment: &GuideAttachment) -> Option<Named<'_>> {
    Some(Named {
        name: attachment.title.as_deref()?,
        path: &attachment.path,
    })
}

fn file_names_of(attachment: &GuideAttachment) -> [Named<'_>; 2] {
    let path = &attachment.path;
    let file_name = paths::file_name(path);
    [file_name, paths::without_extension(file_name)].map(|name| Named { name, path })
}
