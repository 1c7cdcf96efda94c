//! The kinds of file that a site has.

use crate::doc::ClassRef;
use crate::output::stamp::NO_JEKYLL;
use crate::support::place::ProjectId;

/// The path of the site map, unless a static file has it.
pub const FRONT_PAGE: &str = "index.html";
pub const CONTRACT_ENDING: &str = ".api.html";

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
    /// The shard with this number of what class pages load on demand.
    Uses(usize),
    /// The parents and suppliers of every class, from which a script draws long lists and diagrams.
    Relations,
    Project(ProjectId),
    /// A project's contracts in Markdown.
    MarkdownContracts(ProjectId),
    /// A class's notes and its text.
    Source(ClassRef),
    Contract(ClassRef),
    /// The callers of those features of a class that have many.
    Callers(ClassRef),
    /// The guide with this index in the inputs.
    Guide(usize),
    /// The copied file with this index in the inputs.
    Attachment(usize),
}

impl Page {
    /// The HTML pages that any site may have, whatever its classes are.
    pub const COMMON: [Self; 5] = [
        Self::SiteMap,
        Self::ClassIndex,
        Self::SearchResults,
        Self::Obsolete,
        Self::Changes,
    ];

    /// The path that the page has unless another file has taken it, and the label that sets it apart
    /// then. `None` for a page that is named after an input.
    pub fn usual_path(self) -> Option<(String, &'static str)> {
        let (path, label) = match self {
            Self::SiteMap => (FRONT_PAGE, "map"),
            Self::Contents => ("Contents.md", "map"),
            Self::Version => ("version.txt", "site"),
            Self::NoJekyll => (NO_JEKYLL, ""),
            Self::ClassIndex => ("all-classes.html", "index"),
            Self::Obsolete => ("obsolete.html", "list"),
            Self::Changes => ("changes.html", "list"),
            Self::SearchResults => ("search.html", "results"),
            Self::SitemapXml => ("sitemap.xml", "api"),
            Self::LlmsTxt => ("llms.txt", "api"),
            Self::Asset(asset) => (asset.path(), "builtin"),
            Self::Relations => ("theme/relations.js", "builtin"),
            Self::Uses(shard) => return Some((format!("theme/uses-{shard}.js"), "builtin")),
            Self::SearchIndex(file) => return Some((file.path(), "")),
            Self::Project(_)
            | Self::MarkdownContracts(_)
            | Self::Source(_)
            | Self::Contract(_)
            | Self::Callers(_)
            | Self::Guide(_)
            | Self::Attachment(_) => return None,
        };
        Some((path.to_owned(), label))
    }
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
    fn path(self) -> String {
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
    pub fn page(self, class: ClassRef) -> Page {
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

    fn path(self) -> &'static str {
        match self {
            Self::Style => "theme/style.css",
            Self::Script => "theme/site.js",
            Self::Search => "theme/search.js",
        }
    }
}
