//! What the rest of the program is told of the guides.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use crate::markup::Events;

#[derive(Debug, Hash)]
pub struct Guides {
    /// In reading order.
    pub pages: Vec<Guide>,
    /// The navigation: one node for each configured folder or file that holds a guide.
    pub tree: Vec<Node>,
    /// The README at the root, which is part of the front page.
    pub readme: Option<Guide>,
    /// The other READMEs, by the index of the project whose page shows each.
    pub project_readmes: BTreeMap<usize, Guide>,
}

impl Guides {
    /// The pages, then the READMEs.
    pub fn all(&self) -> impl Iterator<Item = &Guide> {
        let pages = self.pages.iter().chain(&self.readme);
        pages.chain(self.project_readmes.values())
    }
}

/// A page or a folder in the navigation.
#[derive(Debug, Hash, PartialEq, Eq)]
pub struct Node {
    pub title: String,
    /// An index into `Guides::pages`. A folder has one when it has a page of its own.
    pub page: Option<usize>,
    pub children: Vec<Node>,
}

#[derive(Debug)]
pub struct Guide {
    /// From the root, with `/` between steps.
    pub path: String,
    pub title: String,
    /// The source, which the events' offsets point into.
    pub text: String,
    /// The content without the title heading. The destination of every link and image is a
    /// `markup::Target`.
    pub events: Events,
    /// The id of the title heading, which links may name.
    pub title_anchor: Option<String>,
    pub headings: Vec<Heading>,
    /// The name that the root's README gives the site.
    pub site_name: Option<String>,
    /// The part of `text` in which a fault is only a note: the title, or all of a page that no
    /// config asked for.
    pub excused: Range<usize>,
}

impl Hash for Guide {
    /// Where a link leads depends on other files, so its destination counts beside the text.
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.path, &self.title, &self.text, &self.excused).hash(state);
        for (event, _) in &self.events {
            if let Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) = event {
                str::hash(dest_url, state);
            }
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Heading {
    /// At least 2, and never more than one level deeper than the heading before it.
    pub level: u8,
    pub text: String,
    pub anchor: String,
}
