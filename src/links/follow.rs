//! Follows a link that an author wrote: to a class, to a file of the repository, or to a path in
//! the site.

use percent_encoding::percent_decode_str;
use pulldown_cmark::{Event, Tag};

use super::link::{Followed, Link, Problem};
use super::page::Page;
use super::{Links, url, with_anchor};
use crate::doc::{Place, may_link};
use crate::markup::{Target, UrlKind};
use crate::model::Resolution;
use crate::support::{hashing, paths};

impl Links<'_> {
    pub fn follow(&self, target: Target, from: Place) -> Followed {
        match target {
            Target::Class { name, feature } => self.class_link(name, feature, from),
            Target::Parameter(name) | Target::Mention { name, .. }
                if self.is_formal_generic(name, from) =>
            {
                Followed::fine(Link::None)
            }
            Target::Parameter(name) => self.parameter_link(name, from),
            // A mention only looks like a class's name, so it is no fault if it is none.
            Target::Mention { name, feature } => {
                Followed::fine(self.class_link(name, feature, from).link)
            }
            Target::File { path, anchor } => self.file_link(path, anchor),
            Target::Dead(written) => Followed::fine(Link::Dead(written.to_owned())),
            Target::Url(written) => match UrlKind::of(written) {
                UrlKind::Remote => Followed::fine(Link::Remote(written.to_owned())),
                UrlKind::Relative => self.relative_link(written, from),
                UrlKind::Unsafe => Followed::fine(Link::None),
            },
        }
    }

    /// A hash of where the links in a note or a comment lead. With its text, that is all that its
    /// HTML depends on.
    pub fn fingerprint_of_links(&self, markup: &str, from: Place) -> u64 {
        if !may_link(markup) {
            return 0;
        }
        let mut fingerprint = 0;
        for (event, _) in self.read_markup(markup) {
            if let Event::Start(Tag::Link { dest_url, id, .. } | Tag::Image { dest_url, id, .. }) =
                event
            {
                let link = self.follow(Target::parse(&dest_url), from).link;
                let path = match link {
                    Link::Internal { page, .. } => self.url(page).path.as_str(),
                    _ => "",
                };
                let stays_as_written =
                    matches!(link, Link::None) && self.names_no_class(&dest_url, &id, from);
                fingerprint = hashing::fingerprint((fingerprint, &link, path, stays_as_written));
            }
        }
        fingerprint
    }

    /// Whether a link is a `${NAME}` for which there is no class. `written` is the `id` of its event.
    pub fn names_no_class(&self, destination: &str, written: &str, from: Place) -> bool {
        let target = Target::parse(destination);
        let Target::Class { name, .. } = target else {
            return false;
        };
        !written.is_empty()
            && match self.model.resolve(name, self.in_model(from)) {
                Resolution::Unknown => true,
                Resolution::Unused(class) => class.is_test_or_example(),
                Resolution::Class(_) | Resolution::Ambiguous { .. } => false,
            }
    }

    /// `./` starts at the site's root, and `../` at the page that the text belongs to.
    fn relative_link(&self, written: &str, from: Place) -> Followed {
        // A library's comment means a page of the library's own site.
        if matches!(from, Place::Class(class) if !self.docs.is_published(class)) {
            return Followed::fine(Link::None);
        }
        let (address, anchor) = written.split_once('#').unwrap_or((written, ""));
        let (encoded_path, _query) = address.split_once('?').unwrap_or((address, ""));
        let relative_path = percent_decode_str(encoded_path).decode_utf8_lossy();
        let folder = if relative_path.starts_with("./") {
            ""
        } else {
            self.folder_of(from)
        };
        let dead_link = |path: String| Problem::DeadLink {
            written: written.to_owned(),
            path,
        };

        let Some(path) = paths::follow(folder, &relative_path) else {
            return Followed::faulty(
                Link::Dead(written.to_owned()),
                dead_link(relative_path.into_owned()),
            );
        };
        match self.page_for_path(&path) {
            Some(page) => self.anchored(page, anchor, written),
            None => Followed::faulty(
                Link::Unseen(with_anchor(url::encode(&path), anchor)),
                dead_link(path),
            ),
        }
    }

    /// The folder of the page that text from `place` belongs to.
    fn folder_of(&self, place: Place) -> &str {
        let page = match place {
            Place::Class(class) => Page::Source(class),
            Place::Project(project) => Page::Project(project),
            Place::Outside => return "",
        };
        paths::folder(&self.url(page).path)
    }

    /// A path may name a page, the file that a page is made from, or a folder with an index.
    fn page_for_path(&self, path: &str) -> Option<Page> {
        if let Some(page) = self
            .layout
            .page_at(path)
            .or_else(|| self.page_showing(path))
        {
            return Some(page);
        }
        self.layout.page_at(&paths::follow(path, "index.html")?)
    }

    /// A link from a guide to a file or folder of the repository, or to a class's contract page.
    fn file_link(&self, path: &str, anchor: &str) -> Followed {
        let contract_page = self
            .layout
            .page_at(path)
            .filter(|page| matches!(page, Page::Contract(_)));
        if anchor.is_empty()
            && let Some(page) = self.layout.page_for_folder(path)
        {
            return Followed::fine(Link::to(page));
        }
        if let Some(page) = self.page_showing(path).or(contract_page) {
            return self.anchored(page, anchor, &format!("{path}#{anchor}"));
        }
        match self.github_url(path) {
            Some(url) => Followed::fine(Link::Remote(with_anchor(url, anchor))),
            None => Followed::faulty(
                Link::None,
                Problem::NotPublished {
                    path: path.to_owned(),
                },
            ),
        }
    }

    fn anchored(&self, page: Page, anchor: &str, written: &str) -> Followed {
        let link = Link::Internal {
            page,
            anchor: anchor.to_owned(),
        };
        let dead_anchor = Problem::DeadAnchor {
            written: written.to_owned(),
        };
        let line = anchor
            .strip_prefix('L')
            .and_then(|line| line.parse::<usize>().ok());
        if let (Page::Source(class), Some(line)) = (page, line) {
            let line_count = self
                .model
                .syntax(self.docs.in_model(class))
                .text
                .lines()
                .count();
            if (1..=line_count).contains(&line) {
                return Followed::fine(link);
            }
            // The anchor is kept, or the page with this link would change with every edit of the
            // class.
            return Followed::faulty(link, dead_anchor);
        }
        if self.has_anchor(page, anchor) {
            return Followed::fine(link);
        }
        Followed::faulty(Link::to(page), dead_anchor)
    }

    fn page_showing(&self, repository_file: &str) -> Option<Page> {
        match self.model.class_at(repository_file) {
            Some(class) => Some(Page::Source(self.docs.class_ref(class))),
            None => self.layout.page_showing(repository_file),
        }
    }
}
