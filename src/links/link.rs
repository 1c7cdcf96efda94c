//! The outcome of following an author's link.

use super::page::Page;
use crate::model::ClassId;

#[derive(Hash)]
pub enum Link {
    /// A page of the site. An empty anchor means its top.
    Internal {
        page: Page,
        anchor: String,
    },
    Remote(String),
    /// A path from the site's root that the tool cannot see. It may be on the server.
    Unseen(String),
    /// A link that has been reported as dead, as its author wrote it.
    Dead(String),
    /// The text stays, without a link.
    None,
}

impl Link {
    pub fn to(page: Page) -> Self {
        Self::Internal {
            page,
            anchor: String::new(),
        }
    }
}

pub enum Problem {
    UnknownClass {
        name: String,
    },
    Ambiguous {
        name: String,
        candidates: Vec<ClassId>,
    },
    UnknownFeature {
        class_name: String,
        feature: String,
        class: ClassId,
        /// False where another version of a library may have the feature.
        is_certain: bool,
    },
    /// `path` is what `written` names, from the site's root.
    DeadLink {
        written: String,
        path: String,
    },
    DeadAnchor {
        written: String,
    },
    /// A file of the repository that has no page, on a site without `github_url`.
    NotPublished {
        path: String,
    },
}

/// A link may have a problem and still lead somewhere useful, such as to the class of an unknown
/// feature.
pub struct Followed {
    pub link: Link,
    pub problem: Option<Problem>,
}

impl Followed {
    pub fn fine(link: Link) -> Self {
        Self {
            link,
            problem: None,
        }
    }

    pub fn faulty(link: Link, problem: Problem) -> Self {
        Self {
            link,
            problem: Some(problem),
        }
    }
}
