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
    /// The list of obsolete classes and features.
    Obsolete,
    /// What has changed since the version that `changes_since` names.
    Changes,
    /// `search.html`, which shows the results for the query in its URL.
    SearchResults,
    SitemapXml,
    LlmsTxt,
    Asset(Asset),
    SearchIndex(IndexFile),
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

/// A file of the search index. `site/search/` says what each holds.
#[derive(Clone, Copy, Debug, Hash, PartialEq, Eq)]
pub enum IndexFile {
    Names,
    Libraries,
    /// The shard with this number.
    Classes(usize),
    /// The shard with this number.
    Texts(usize),
}

impl IndexFile {
    pub fn path(self) -> String {
        match self {
            Self::Names => "search/names.js".to_owned(),
            Self::Libraries => "search/libraries.js".to_owned(),
            Self::Classes(shard) => format!("search/classes-{shard}.js"),
            Self::Texts(shard) => format!("search/texts-{shard}.js"),
        }
    }
}

/// Whose templates a page is rendered through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    Builtin,
    /// Eiffel-View's, whose links lead only to the pages that Eiffel-View had.
    Evolicity,
    /// None: the text is an article for another site, whose links lead to source pages.
    Article,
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
