//! Where each page lives, and what a link leads to. Pages, Markdown files and `check` all ask here.
//! Nothing here needs a theme.

mod anchors;
mod claims;
mod follow;
mod layout;
mod link;
mod page;
pub mod url;

use rustc_hash::FxHashSet;

pub use anchors::{ClassicCategory, feature_anchor, push_feature_anchor};
pub use layout::Layout;
pub use link::{Link, Problem};
pub use page::{Asset, ClassView, Page};
pub use url::Url;

use crate::config::SiteSettings;
use crate::doc;
use crate::inputs::Inputs;
use crate::markup::UrlKind;
use crate::model::{FeatureId, IseClass, Model};

pub struct Links<'a> {
    pub model: &'a Model<'a>,
    pub inputs: &'a Inputs<'a>,
    pub settings: &'a SiteSettings,
    pub layout: Layout,
    /// The ids in each guide.
    guide_anchors: Vec<FxHashSet<&'a str>>,
    readme_anchors: FxHashSet<&'a str>,
}

impl<'a> Links<'a> {
    pub fn new(model: &'a Model<'a>, inputs: &'a Inputs<'a>, layout: Layout) -> Self {
        Self {
            model,
            inputs,
            settings: &inputs.settings.site,
            layout,
            guide_anchors: inputs.guides.pages.iter().map(anchors::of_guide).collect(),
            readme_anchors: inputs
                .readme
                .as_ref()
                .map(anchors::of_guide)
                .unwrap_or_default(),
        }
    }

    pub fn url(&self, page: Page) -> &Url {
        self.layout.url(page)
    }

    /// Whether a heading of the README, which is part of the front page, has this id.
    pub fn readme_has_anchor(&self, anchor: &str) -> bool {
        self.readme_anchors.contains(anchor)
    }

    /// Appends the `href`, on the page at `from`, of a feature's declaration.
    /// A feature that has no entry on its class's contract page is always shown in the source.
    pub fn push_feature_href(
        &self,
        feature: FeatureId,
        view: ClassView,
        from: &Url,
        href: &mut String,
    ) {
        let page = match view {
            ClassView::Contract if doc::has_entry(self.model, feature) => {
                Page::Contract(feature.class)
            }
            _ => Page::Source(feature.class),
        };
        let target = self.url(page);
        if !std::ptr::eq(target, from) {
            from.push_link(target, href);
        }
        href.push('#');
        push_feature_anchor(href, self.model.feature_name(feature));
    }

    pub fn ise_url(&self, class: IseClass) -> String {
        class.url(&self.settings.ise_library, &self.settings.ise_contrib)
    }

    /// The file's page on GitHub, if the config names the repository and the file is part of it.
    pub fn github_url(&self, path: &str) -> Option<String> {
        let repository = self.settings.github_url.as_ref()?;
        if path.starts_with("_external/") {
            return None;
        }
        let branch = url::encode(&self.settings.github_branch);
        Some(format!("{repository}/blob/{branch}/{}", url::encode(path)))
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
