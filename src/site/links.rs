//! Where an author's link leads. Pages, `Contents.md` and the link checker all ask here.

use percent_encoding::percent_decode_str;

use super::Site;
use super::layout::Page;
use super::url::{self, Url};
use crate::eiffel::Key;
use crate::markup::{Target, UrlKind};
use crate::model::{ClassId, Member, Place, Resolution};
use crate::support::paths;

pub enum Link {
    /// A page of the site, and an anchor in it or nothing.
    Internal(Page, String),
    Remote(String),
    /// A path from the site's root that the tool cannot see. It may be on the server.
    Unseen(String),
    /// Already reported, as its author wrote it.
    Dead(String),
    None,
}

pub enum Problem {
    UnknownClass(String),
    Ambiguous(String, Vec<ClassId>),
    /// The class's name, the feature's, and the class if it is on the site.
    UnknownFeature(String, String, Option<ClassId>),
    /// The link as written, and the path from the site's root that it names.
    DeadLink(String, String),
    DeadAnchor(String),
    /// A file of the repository that has no page, on a site without `github_url`.
    NotPublished(String),
}

impl Site<'_> {
    pub fn follow(&self, target: Target, from: Place) -> (Link, Option<Problem>) {
        match target {
            Target::Class { name, feature } => self.class_link(name, feature, from),
            Target::Parameter(name) if self.is_formal_generic(name, from) => (Link::None, None),
            Target::Parameter(name) => match self.class_link(name, None, from) {
                (Link::None, Some(Problem::UnknownClass(_)))
                    if self.may_be_formal_generic(name) =>
                {
                    (Link::None, None)
                }
                link => link,
            },
            Target::Mention { name, .. } if self.is_formal_generic(name, from) => {
                (Link::None, None)
            }
            Target::Mention { name, feature } => (self.class_link(name, feature, from).0, None),
            Target::File { path, anchor } => self.file_link(path, anchor),
            Target::Dead(written) => (Link::Dead(written.to_owned()), None),
            Target::Url(written) => match UrlKind::of(written) {
                UrlKind::Remote => (Link::Remote(written.to_owned()), None),
                UrlKind::Relative => self.relative_link(written, from),
                UrlKind::Unsafe => (Link::None, None),
            },
        }
    }

    fn class_link(
        &self,
        name: &str,
        feature: Option<&str>,
        from: Place,
    ) -> (Link, Option<Problem>) {
        let resolution = self.model.resolve(name, from);
        let likely = resolution.class();
        let problem = match resolution {
            Resolution::Ise(class) => {
                let unknown = feature.filter(|feature| class.has_feature(feature) == Some(false));
                let problem = unknown.map(|feature| {
                    Problem::UnknownFeature(name.to_owned(), feature.to_owned(), None)
                });
                return (
                    Link::Remote(class.url(&self.settings.ise_library, &self.settings.ise_contrib)),
                    problem,
                );
            }
            Resolution::Unknown => Some(Problem::UnknownClass(name.to_owned())),
            Resolution::Ambiguous { candidates, .. } => {
                Some(Problem::Ambiguous(name.to_owned(), candidates))
            }
            Resolution::Class(_) => None,
        };
        let Some(class) = likely else {
            return (Link::None, problem);
        };
        let member = feature.map(|feature| (feature, self.model.member(class, Key::of(feature))));
        match member {
            Some((_, Some(member))) => {
                let declaration = self.model.declaration(class, member);
                let name = self.model.units[declaration.class]
                    .syntax
                    .name_text(declaration.name);
                // Eiffel-View's templates put no anchors in the source.
                let anchor = if self.theme.is_classic() {
                    String::new()
                } else {
                    url::feature_anchor(name)
                };
                (
                    Link::Internal(Page::Class(declaration.class), anchor),
                    problem,
                )
            }
            Some((feature, None)) if !self.model.may_inherit_unseen(class, feature) => {
                let unknown =
                    Problem::UnknownFeature(name.to_owned(), feature.to_owned(), Some(class));
                (
                    Link::Internal(Page::Class(class), String::new()),
                    problem.or(Some(unknown)),
                )
            }
            _ => (Link::Internal(Page::Class(class), String::new()), problem),
        }
    }

    fn is_formal_generic(&self, name: &str, from: Place) -> bool {
        matches!(from, Place::Class(class) if self.model.units[class].syntax.has_formal(name))
    }

    fn may_be_formal_generic(&self, name: &str) -> bool {
        name.len() <= 2
            || self
                .model
                .units
                .iter()
                .any(|unit| unit.syntax.has_formal(name))
    }

    /// `./` starts at the site's root, and `../` at the page that the text belongs to.
    fn relative_link(&self, written: &str, from: Place) -> (Link, Option<Problem>) {
        let (path, anchor) = written.split_once('#').unwrap_or((written, ""));
        let path = percent_decode_str(path.split('?').next().unwrap_or(path)).decode_utf8_lossy();
        let folder = match from {
            Place::Class(class) if !path.starts_with("./") => {
                paths::folder(&self.layout.url(Page::Class(class)).path)
            }
            Place::Project(index) if !path.starts_with("./") => {
                paths::folder(&self.layout.url(Page::Project(index)).path)
            }
            _ => "",
        };
        let Some(path) = paths::follow(folder, &path) else {
            return (
                Link::Dead(written.to_owned()),
                Some(Problem::DeadLink(written.to_owned(), path.into_owned())),
            );
        };
        let index_page = || self.layout.page_at(&paths::follow(&path, "index.html")?);
        match self
            .layout
            .page_at(&path)
            .or_else(|| self.page_showing(&path))
            .or_else(index_page)
        {
            Some(page) => self.anchored(page, anchor, written),
            None => {
                let fragment = if anchor.is_empty() {
                    String::new()
                } else {
                    format!("#{}", url::encode(anchor))
                };
                (
                    Link::Unseen(url::encode(&path) + &fragment),
                    Some(Problem::DeadLink(written.to_owned(), path)),
                )
            }
        }
    }

    fn file_link(&self, path: &str, anchor: &str) -> (Link, Option<Problem>) {
        let contract = || {
            self.layout
                .page_at(path)
                .filter(|page| matches!(page, Page::Contract(_)))
        };
        match (
            self.page_showing(path).or_else(contract),
            self.github_url(path),
        ) {
            (Some(page), _) => self.anchored(page, anchor, &format!("{path}#{anchor}")),
            (None, Some(url)) if anchor.is_empty() => (Link::Remote(url), None),
            (None, Some(url)) => (Link::Remote(format!("{url}#{}", url::encode(anchor))), None),
            (None, None) => (Link::None, Some(Problem::NotPublished(path.to_owned()))),
        }
    }

    /// A link to a line past the end is reported but kept, or its page would change with every edit of the class.
    fn anchored(&self, page: Page, anchor: &str, written: &str) -> (Link, Option<Problem>) {
        let line = anchor
            .strip_prefix('L')
            .and_then(|line| line.parse::<usize>().ok());
        let (is_kept, is_there) = match (page, line) {
            (Page::Class(class), Some(line)) => (
                true,
                (1..=self.model.units[class].syntax.text.lines().count()).contains(&line),
            ),
            _ => [self.has_anchor(page, anchor); 2].into(),
        };
        let link = Link::Internal(page, if is_kept { anchor } else { "" }.to_owned());
        (
            link,
            (!is_there).then(|| Problem::DeadAnchor(written.to_owned())),
        )
    }

    fn page_showing(&self, file: &str) -> Option<Page> {
        let class = self
            .model
            .workspace
            .sources
            .binary_search_by_key(&file, |source| &source.name);
        class
            .ok()
            .map(Page::Class)
            .or_else(|| self.layout.page_showing(file))
    }

    /// Somebody else's templates and files may have any anchor.
    fn has_anchor(&self, page: Page, anchor: &str) -> bool {
        let units = &self.model.units;
        let declares = |class: ClassId, shown: &dyn Fn(&Member) -> bool| {
            let member = anchor
                .strip_prefix("f-")
                .and_then(|name| self.model.member(class, Key::of(name)));
            member.is_some_and(|member| member.is_own() && shown(member))
                && anchor == anchor.to_lowercase()
        };
        match page {
            _ if anchor.is_empty() || self.theme.is_classic() => true,
            Page::Class(class) => {
                ["source", "source_code"].contains(&anchor) || declares(class, &|_| true)
            }
            Page::Contract(class) => declares(class, &|member| member.is_exported),
            Page::Project(index) => {
                let classes = &self.model.workspace.projects[index].sources;
                anchor == "class_listing"
                    || classes.iter().any(|&class| units[class].name == anchor)
            }
            Page::Guide(index) => self.guide_anchors[index].contains(anchor),
            Page::SiteMap => {
                self.readme_anchors().any(|id| id == anchor)
                    || self
                        .model
                        .workspace
                        .projects
                        .iter()
                        .any(|project| project.classic_category().1 == anchor)
            }
            _ => matches!(page, Page::Attachment(_)),
        }
    }

    pub fn github_url(&self, path: &str) -> Option<String> {
        let (repository, branch) = (
            self.settings.github_url.as_ref()?,
            &self.settings.github_branch,
        );
        let url = || {
            format!(
                "{repository}/blob/{}/{}",
                url::encode(branch),
                url::encode(path)
            )
        };
        (!path.starts_with("_external/")).then(url)
    }

    /// The `href` of `link` on the page at `from`.
    pub fn href(&self, link: &Link, from: &Url) -> Option<String> {
        match link {
            Link::Internal(page, anchor) => {
                Some(with_anchor(from.to(self.layout.url(*page)), anchor))
            }
            Link::Remote(url) | Link::Dead(url) => {
                Some(url.clone()).filter(|url| UrlKind::of(url) != UrlKind::Unsafe)
            }
            Link::Unseen(path) => Some(from.top() + path),
            Link::None => None,
        }
    }

    /// For text that is read away from the site. `None` when the config gives no `web_address`.
    pub fn web_url(&self, link: &Link) -> Option<String> {
        let site = self.settings.web_address.as_ref();
        match link {
            Link::Internal(page, anchor) => Some(with_anchor(
                format!("{}/{}", site?, self.layout.url(*page).encoded),
                anchor,
            )),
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
