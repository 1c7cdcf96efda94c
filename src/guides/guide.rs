//! What the rest of the program is told of the guides.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use crate::markup::Events;
use crate::reads::{Question, Watched};
use crate::support::hashing;

#[derive(Debug)]
pub struct Guides {
    /// In reading order.
    pub pages: Watched<Vec<Watched<Guide>>>,
    /// The navigation: one node for each configured folder or file that holds a guide.
    pub tree: Watched<Vec<Node>>,
    /// The README at the root, which is part of the front page.
    pub readme: Option<Watched<Guide>>,
    /// The other READMEs, by the index of the project whose page shows each.
    pub project_readmes: BTreeMap<usize, Watched<Guide>>,
}

impl Guides {
    pub(super) fn new(
        pages: Vec<Guide>,
        tree: Vec<Node>,
        readme: Option<Guide>,
        project_readmes: impl Iterator<Item = (usize, Guide)>,
    ) -> Self {
        let watch_page = |(index, page)| Watched::new(Question::Guide(index), page);
        let watch_readme = |(index, it)| (index, Watched::new(Question::ProjectReadme(index), it));
        let pages = pages.into_iter().enumerate().map(watch_page).collect();
        Self {
            pages: Watched::new(Question::GuideList, pages),
            tree: Watched::new(Question::GuideList, tree),
            readme: readme.map(|readme| Watched::new(Question::Readme, readme)),
            project_readmes: project_readmes.map(watch_readme).collect(),
        }
    }

    /// The pages, then the READMEs.
    pub fn all(&self) -> impl Iterator<Item = &Guide> {
        let pages = self.pages.iter().chain(&self.readme);
        pages.chain(self.project_readmes.values()).map(|it| &**it)
    }

    /// A hash of the navigation, and of which pages there are.
    pub fn outline_hash(&self) -> u64 {
        let paths = Vec::from_iter(self.pages.iter().map(|page| &page.path));
        hashing::of((paths, &*self.tree))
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
