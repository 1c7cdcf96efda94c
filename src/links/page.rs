//! The kinds of file that a site has.

use crate::model::{ClassId, ProjectId};

#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Page {
    /// The front page.
    SiteMap,
    /// `Contents.md`.
    Contents,
    /// `version.txt`.
    Version,
    /// The empty `.nojekyll`.
    NoJekyll,
    ClassIndex,
    SitemapXml,
    LlmsTxt,
    Asset(Asset),
    /// One file of the search index. Shard 0 holds the projects and guides, and the others hold
    /// classes.
    Search {
        shard: usize,
    },
    Project(ProjectId),
    /// A project's contracts in Markdown.
    MarkdownContracts(ProjectId),
    /// A class's notes and its text.
    Source(ClassId),
    Contract(ClassId),
    /// The callers of those features of a class that have many.
    Callers(ClassId),
    /// The guide with this index in the inputs.
    Guide(usize),
    /// The copied file with this index in the inputs.
    Attachment(usize),
}

/// Which of its two pages a link to a class leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassView {
    Source,
    Contract,
}

impl ClassView {
    pub fn page(self, class: ClassId) -> Page {
        match self {
            Self::Source => Page::Source(class),
            Self::Contract => Page::Contract(class),
        }
    }
}

/// A file of the built-in theme that pages load.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum Asset {
    Style,
    Script,
    Search,
}

impl Asset {
    pub const ALL: [Self; 3] = [Self::Style, Self::Script, Self::Search];

    pub fn path(self) -> &'static str {
        match self {
            Self::Style => "theme/style.css",
            Self::Script => "theme/site.js",
            Self::Search => "theme/search.js",
        }
    }
}
