//! Where each page lives, and what a link leads to. Pages, Markdown files and `check` all ask here.
//! Nothing here needs a theme.

mod addresses;
mod anchors;
mod claims;
mod class_links;
mod follow;
mod layout;
mod link;
mod page;
mod unique_ids;
pub mod url;

use std::sync::Arc;

use rustc_hash::FxHashSet;

pub use addresses::{Address, FeatureAddress};
pub use anchors::{ClassicCategory, SECTION_PREFIX, feature_anchor, push_feature_anchor};
pub use layout::{Layout, MOST_LISTED};
pub use link::{Link, Problem};
pub use page::{Asset, CONTRACT_ENDING, ClassView, FRONT_PAGE, IndexFile, Look, Page};
pub use unique_ids::UniqueIds;
pub use url::Url;

use crate::config::SiteSettings;
use crate::describe::Documents;
use crate::doc::{ClassRef, Place};
use crate::guides::Guide;
use crate::inputs::Inputs;
use crate::markup::{Events, UrlKind, eiffel_view};
use crate::model::{self, ClassId, Model};
use crate::support::ids::IdVec;
use addresses::WebPageTable;
use std::sync::OnceLock;

pub struct Links<'a> {
    model: &'a Model<'a>,
    pub docs: &'a Documents<'a>,
    pub inputs: &'a Inputs<'a>,
    pub settings: &'a SiteSettings,
    pub layout: Arc<Layout>,
    /// That of the pages that the links are for.
    pub look: Look,
    web_pages: WebPageTable,
    descriptions: IdVec<ClassId, OnceLock<Events>>,
    /// The ids in each guide.
    guide_anchors: Vec<OnceLock<FxHashSet<String>>>,
    readme_anchors: OnceLock<FxHashSet<String>>,
}

impl<'a> Links<'a> {
    pub fn new(docs: &'a Documents<'a>, inputs: &'a Inputs<'a>, layout: Layout) -> Self {
        let look = if layout.uses_evolicity {
            Look::Evolicity
        } else {
            Look::Builtin
        };
        Self::in_look(look, docs, inputs, Arc::new(layout))
    }

    /// For the pages of the built-in theme, which an Evolicity site may have beside its own.
    pub fn for_builtin_pages(&self) -> Self {
        let layout = Arc::clone(&self.layout);
        Self::in_look(Look::Builtin, self.docs, self.inputs, layout)
    }

    pub fn for_articles(&self) -> Self {
        let look = match self.look {
            Look::Evolicity => Look::Evolicity,
            Look::Builtin | Look::Article => Look::Article,
        };
        Self::in_look(look, self.docs, self.inputs, Arc::clone(&self.layout))
    }

    fn in_look(look: Look, docs: &'a Documents, inputs: &'a Inputs, layout: Arc<Layout>) -> Self {
        let model = docs.model();
        Self {
            look,
            model,
            docs,
            inputs,
            settings: &inputs.settings.site,
            layout,
            web_pages: addresses::empty_web_page_table(model),
            descriptions: model
                .all_classes()
                .iter()
                .map(|_| OnceLock::new())
                .collect(),
            guide_anchors: inputs
                .guides
                .pages
                .iter()
                .map(|_| OnceLock::new())
                .collect(),
            readme_anchors: OnceLock::new(),
        }
    }

    pub fn url(&self, page: Page) -> &Url {
        self.layout.url(page)
    }

    /// The page that stands for a class in lists and in prose.
    pub fn home_view(&self) -> ClassView {
        match self.look {
            Look::Builtin => ClassView::Contract,
            Look::Evolicity | Look::Article => ClassView::Source,
        }
    }

    /// Whether markup becomes the HTML that Eiffel-View's style sheets expect.
    pub fn wants_classic_html(&self) -> bool {
        self.look == Look::Evolicity || self.settings.classic_html
    }

    /// The guides that have pages.
    pub fn guides(&self) -> &'a [Guide] {
        if self.layout.uses_evolicity {
            &[]
        } else {
            &self.inputs.guides.pages
        }
    }

    /// The events of a note, a comment or a description.
    pub fn read_markup(&self, text: &str) -> Events {
        eiffel_view::parse(text, self.settings.dialect)
    }

    /// The events of a class's description, which five files of a site show.
    pub fn description(&self, class: ClassRef) -> &Events {
        let read = || self.read_markup(&self.docs.summary(class).description);
        self.descriptions[self.docs.in_model(class)].get_or_init(read)
    }

    fn in_model(&self, place: Place) -> model::Place {
        place.map_class(|class| self.docs.in_model(class))
    }

    /// Whether a heading of the README, which is part of the front page, has this id.
    pub fn readme_has_anchor(&self, anchor: &str) -> bool {
        let readme = self.inputs.guides.readme.as_ref();
        let find = || readme.map(anchors::of_guide).unwrap_or_default();
        self.readme_anchors.get_or_init(find).contains(anchor)
    }

    /// The file's page on GitHub, if the config names the repository and the file is part of it.
    pub fn github_url(&self, path: &str) -> Option<String> {
        self.inputs.repository.file_url(path)
    }

    /// The `href` of `link` on the page at `from`.
    pub fn href(&self, link: &Link, from: &Url) -> Option<String> {
        match link {
            Link::Internal { page, anchor } => Some(with_anchor(from.to(self.url(*page)), anchor)),
            Link::Remote(url) | Link::Dead(url) if UrlKind::of(url) == UrlKind::Unsafe => None,
            Link::Remote(url) | Link::Dead(url) => Some(url.clone()),
            Link::Unseen(path) => Some(from.top() + path),
            Link::None => None,
        }
    }

    /// For text that is read away from the site. A link into the site needs `web_address` in the
    /// config.
    pub fn web_url(&self, link: &Link) -> Option<String> {
        let site = self.settings.web_address.as_ref();
        match link {
            Link::Internal { page, anchor } => {
                let url = format!("{}/{}", site?, self.url(*page).encoded);
                Some(with_anchor(url, anchor))
            }
            Link::Unseen(path) => Some(format!("{}/{path}", site?)),
            Link::Remote(url) => Some(url.clone()),
            Link::Dead(_) | Link::None => None,
        }
    }
}

fn with_anchor(url: String, anchor: &str) -> String {
    if anchor.is_empty() {
        url
    } else {
        format!("{url}#{}", url::encode(anchor))
    }
}
