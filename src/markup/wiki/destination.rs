//! Where a wiki link or image leads: to a URL, or to a name that is looked up among the guides.

use pulldown_cmark::LinkType;

use crate::markup::target::UrlKind;

/// Starts the destination of a link to a file in a `_files` folder.
pub const FILE_PREFIX: &str = "file:";
/// Starts the destination of a link to the page that has this `uuid` property.
pub const UUID_PREFIX: &str = "uuid:";

const EIFFEL_ORG: &str = "https://www.eiffel.org";

pub struct WikiDestination {
    /// `WikiLink` if `address` is a name, and `Inline` if it is a URL.
    pub link_type: LinkType,
    pub address: String,
}

impl WikiDestination {
    pub fn url(url: impl Into<String>) -> Self {
        Self {
            link_type: LinkType::Inline,
            address: url.into(),
        }
    }

    /// The page or the image that has this title.
    pub fn named(name: impl Into<String>) -> Self {
        Self {
            link_type: LinkType::WikiLink { has_pothole: false },
            address: name.into(),
        }
    }

    pub fn url_or_named(written: &str) -> Self {
        if is_url(written) {
            Self::url(written)
        } else {
            Self::named(written)
        }
    }

    pub fn attached_file(name: &str) -> Self {
        Self::named(format!("{FILE_PREFIX}{name}"))
    }

    pub fn page_with_uuid(uuid: &str) -> Self {
        Self::named(format!("{UUID_PREFIX}{uuid}"))
    }

    /// A path on eiffel.org. One that names a uuid leads to a page of this wiki.
    pub fn on_eiffel_org(path: &str) -> Self {
        let path = path.trim_start_matches('/');
        match path.strip_prefix("doc/uuid/") {
            Some(uuid) => Self::page_with_uuid(uuid),
            None => Self::url(format!("{EIFFEL_ORG}/{path}")),
        }
    }

    /// A page of eiffel.org's library reference. Authors write a path such as
    /// `libraries/base/reference/list_chart`, but the site has no `reference` folder.
    pub fn in_library_reference(path: &str) -> Self {
        let anchor_start = path.find('#').unwrap_or(path.len());
        let (page, anchor) = path.split_at(anchor_start);
        let page = page.trim_start_matches('/').trim_end_matches(".html");
        let page = page.replace("/reference/", "/");
        Self::url(format!(
            "{EIFFEL_ORG}/files/doc/static/trunk/{page}.html{anchor}"
        ))
    }
}

/// A scheme alone does not make a URL: `Git: a primer` is a title.
pub fn is_url(written: &str) -> bool {
    let has_address = written.contains("://") || written.starts_with("mailto:");
    has_address && UrlKind::of(written) == UrlKind::Remote
}
