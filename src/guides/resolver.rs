//! Finds what the URLs and wiki names of one page lead to, and reports those that lead nowhere.
//!
//! A destination is a `Target`, encoded for an event. Every `offset` is that of the link in the
//! page's text.

use std::ops::Range;
use std::path::Path;

use percent_encoding::percent_decode_str;
use pulldown_cmark::CowStr;
use rustc_hash::FxHashMap;

use super::catalog::Catalog;
use super::discover;
use super::files::GuideFiles;
use super::ids::Anchors;
use super::names::PagesByName;
use super::page::ParsedGuide;
use super::title::PageRole;
use crate::markup::{Target, UrlKind, wiki};
use crate::support::diagnostic::{self, Diagnostic, LinkFault, Severity};
use crate::support::paths;
use crate::support::syntax_error::SyntaxError;
use crate::support::text::Locator;

/// A suggestion compares a name with every candidate, which is slow. So once a page has this many
/// findings, the later ones get none.
const MOST_SUGGESTIONS: usize = 50;
/// Jekyll replaces these with the path of its site. What follows is read as a link from the root.
const JEKYLL_BASE_URLS: [&str; 2] = ["{{site.baseurl}}", "{{ site.baseurl }}"];

/// GitHub puts this before each id in a document, and takes a link with it or without.
const GITHUB_ANCHOR_PREFIX: &str = "user-content-";
/// Browsers know the first without an element of that name, and GitHub has the others.
const ANCHORS_OF_THE_TOP: [&str; 4] = ["top", "readme", "readme-ov-file", "start-of-content"];

pub struct LinkResolver<'a> {
    page_path: &'a str,
    /// Where relative links start. For a page that is a symlink, this is the file behind it.
    real_path: String,
    gives_suggestions: bool,
    catalog: &'a Catalog,
    files: &'a GuideFiles<'a>,
    findings: Vec<LinkProblem>,
    /// The anchors of the linked Markdown and wiki files that are not published, by path. A file
    /// that cannot be read has `None`.
    unpublished_anchors: FxHashMap<String, Option<Anchors>>,
}

/// A diagnostic that has no line and column yet. These sort by their offset.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LinkProblem {
    offset: usize,
    diagnostic: Diagnostic,
}

/// Where the name in a wiki link is looked for.
struct Lookup<'a> {
    /// The name without the prefix that says what it names.
    name: &'a str,
    /// The indexes to try, best first.
    indexes: Vec<&'a PagesByName>,
    /// Completes "there is no … `name`".
    description: &'static str,
}

impl<'a> Lookup<'a> {
    fn of(written: &'a str, is_image: bool, catalog: &'a Catalog) -> Self {
        let attachments = vec![&catalog.attachment_titles, &catalog.attachment_files];
        if is_image {
            Self {
                name: written,
                indexes: attachments,
                description: "image named",
            }
        } else if let Some(name) = written.strip_prefix(wiki::FILE_PREFIX) {
            Self {
                name,
                indexes: attachments,
                description: "file named",
            }
        } else if let Some(uuid) = written.strip_prefix(wiki::UUID_PREFIX) {
            Self {
                name: uuid,
                indexes: vec![&catalog.uuids],
                description: "page with the uuid",
            }
        } else {
            Self {
                name: written,
                indexes: vec![&catalog.titles, &catalog.aliases],
                description: "page titled",
            }
        }
    }
}

impl<'a> LinkResolver<'a> {
    /// `warnings` are those of the page's reader, which are reported along with the broken links.
    pub fn new(
        page_path: &'a str,
        catalog: &'a Catalog,
        files: &'a GuideFiles<'a>,
        warnings: Vec<SyntaxError>,
        gives_suggestions: bool,
    ) -> Self {
        let mut resolver = Self {
            page_path,
            real_path: files
                .existing(page_path)
                .unwrap_or_else(|| page_path.to_owned()),
            gives_suggestions,
            catalog,
            files,
            findings: Vec::new(),
            unpublished_anchors: FxHashMap::default(),
        };
        for warning in warnings {
            resolver.report(Diagnostic::warning(warning.message), warning.offset);
        }
        resolver
    }

    /// All that was found wrong, in order, with lines and columns in the page's `text`. What lies
    /// in the `excused` part is a note.
    pub fn into_diagnostics(mut self, text: &str, excused: &Range<usize>) -> Vec<Diagnostic> {
        self.findings.sort();
        let file = self.files.root.join(self.page_path);
        let mut locator = Locator::new(text);
        let mut diagnostics = Vec::new();
        for LinkProblem {
            offset,
            mut diagnostic,
        } in self.findings
        {
            if excused.contains(&offset) {
                diagnostic.severity = Severity::Note;
            }
            diagnostics.push(diagnostic.in_file(&file).at(locator.position(offset)));
        }
        diagnostics
    }

    /// Runs `resolve`, and makes notes of all that it reports.
    pub fn excusing<T>(&mut self, resolve: impl FnOnce(&mut Self) -> T) -> T {
        let earlier = self.findings.len();
        let result = resolve(self);
        for finding in &mut self.findings[earlier..] {
            finding.diagnostic.severity = Severity::Note;
        }
        result
    }

    /// The destination of an image that is named by its address on the repository's host, but that
    /// lies in the checkout and so can be shown.
    pub fn own_image_at(&self, url: &str) -> Option<CowStr<'static>> {
        let path = paths::follow("", &percent_decoded(self.files.repository.file_at(url)?))?;
        let path = &self.files.existing(&path)?;
        Some(Target::File { path, anchor: "" }.destination())
    }

    /// The destination of a URL, or `None` if only its text can be shown.
    pub fn resolve_url(&mut self, written: &str, offset: usize) -> Option<CowStr<'static>> {
        let cleaned = as_a_browser_reads(written);
        let url = without_jekyll_base_url(&cleaned);
        match UrlKind::of(url) {
            UrlKind::Remote => Some(Target::Url(url).destination()),
            UrlKind::Relative => self.resolve_relative_url(url, offset),
            UrlKind::Unsafe => {
                let scheme = url.split(':').next().unwrap_or_default();
                let message =
                    format!("a `{scheme}:` link is not allowed, so only its text is shown");
                let finding =
                    Diagnostic::broken_link(LinkFault::UnsafeLink, format!("{scheme}:"), message);
                self.report(finding, offset);
                None
            }
        }
    }

    fn resolve_relative_url(&mut self, url: &str, offset: usize) -> Option<CowStr<'static>> {
        let (before_anchor, anchor) = url.split_once('#').unwrap_or((url, ""));
        let before_query = before_anchor.split('?').next().unwrap_or_default();
        let link = percent_decoded(before_query);
        let anchor = percent_decoded(anchor);
        if link.is_empty() {
            return Some(self.destination_in_file(self.page_path, &anchor, offset));
        }
        let is_published = |path: &str| self.catalog.is_published(path);
        let follow = |from| self.files.follow(from, &link, is_published);
        if let Some(path) = follow(&self.real_path).or_else(|| follow(self.page_path)) {
            return Some(self.destination_of_link(&link, &path, &anchor, offset));
        }
        if self.files.leads_to_host(&self.real_path, &link) {
            return self.destination_on_host(before_query, &url[before_query.len()..], offset);
        }
        let mut message = format!("`{link}` is not a file in the repository");
        if self.may_suggest() {
            message += &self.files.did_you_mean(&self.real_path, &link);
        }
        self.report(
            Diagnostic::broken_link(LinkFault::DeadLink, url, message),
            offset,
        );
        Some(Target::Dead(url).destination())
    }

    /// The destination of `anchor` in the file at `path`, to which `link` has led.
    fn destination_of_link(
        &mut self,
        link: &str,
        path: &str,
        anchor: &str,
        offset: usize,
    ) -> CowStr<'static> {
        if let Some(line) = first_line_in(anchor) {
            // Only a class has a page with numbered lines.
            if paths::has_extension(path, &["e"]) {
                return Target::File { path, anchor: line }.destination();
            }
            return match self.files.repository.file_url(path) {
                Some(url) => Target::Url(&format!("{url}?plain=1#{anchor}")).destination(),
                None => Target::File { path, anchor: "" }.destination(),
            };
        }
        // Unless the config lists both pages, the author did not ask for a folder to mean its
        // README.
        let names_a_guide = discover::has_guide_extension(Path::new(path))
            && link.contains(paths::without_extension(paths::file_name(path)));
        let are_listed =
            self.catalog.listed.contains(path) && self.catalog.listed.contains(self.page_path);
        if names_a_guide || are_listed {
            self.destination_in_file(path, anchor, offset)
        } else {
            self.excusing(|resolver| resolver.destination_in_file(path, anchor, offset))
        }
    }

    /// The destination of a `link` such as `../../issues`. `tail` is its query and its anchor.
    fn destination_on_host(
        &mut self,
        link: &str,
        tail: &str,
        offset: usize,
    ) -> Option<CowStr<'static>> {
        if let Some(url) = self.files.repository.follow(&self.real_path, link) {
            return Some(Target::Url(&format!("{url}{tail}")).destination());
        }
        let message = format!(
            "`{link}` is a page of the repository's host, so a link to it needs `github_url` in the config"
        );
        self.report(Diagnostic::new(Severity::Note, message), offset);
        None
    }

    /// The destination of the name in a wiki link or image.
    pub fn resolve_name(
        &mut self,
        written: &str,
        is_image: bool,
        offset: usize,
    ) -> CowStr<'static> {
        let Lookup {
            name,
            indexes,
            description,
        } = Lookup::of(written, is_image, self.catalog);
        let whole = percent_decoded(name);
        let (name, anchor) = match whole.split_once('#') {
            // If a page has the title `C# users`, that `#` starts no anchor.
            Some((name, anchor)) if !indexes[0].has_exactly(&whole) => (name, anchor.trim()),
            _ => (whole.as_str(), ""),
        };
        if name.is_empty() && !is_image {
            return self.destination_in_file(self.page_path, anchor, offset);
        }
        for index in &indexes {
            if let Some(path) = index.find(name.trim(), self.page_path) {
                return self.destination_in_file(path, anchor, offset);
            }
        }
        let mut message = format!("there is no {description} `{name}`");
        if self.may_suggest() {
            let known_names = indexes.iter().flat_map(|index| index.all());
            message += &diagnostic::did_you_mean(name, known_names);
        }
        self.report(
            Diagnostic::broken_link(LinkFault::DeadLink, written, message),
            offset,
        );
        Target::Dead(&as_relative_url(written)).destination()
    }

    /// The destination of `anchor` in an existing file. If the file is a guide that lacks the
    /// anchor, that is reported, and the link leads to its top.
    fn destination_in_file(&mut self, path: &str, anchor: &str, offset: usize) -> CowStr<'static> {
        let unchecked = Target::File { path, anchor };
        if anchor.is_empty() {
            return unchecked.destination();
        }
        self.read_anchors_if_unpublished(path);
        let Some(anchors) = self.anchors_of(path) else {
            return unchecked.destination();
        };
        let without_prefix = anchor.strip_prefix(GITHUB_ANCHOR_PREFIX).unwrap_or(anchor);
        if let Some(id) = anchors
            .find(anchor)
            .or_else(|| anchors.find(without_prefix))
        {
            return Target::File { path, anchor: id }.destination();
        }
        if !ANCHORS_OF_THE_TOP.contains(&anchor.to_lowercase().as_str()) {
            let mut message = format!("`{path}` has no anchor `{anchor}`");
            if self.may_suggest() {
                message += &diagnostic::did_you_mean(&anchor.to_lowercase(), anchors.ids());
            }
            let finding =
                Diagnostic::broken_link(LinkFault::DeadAnchor, format!("{path}#{anchor}"), message);
            self.report(finding, offset);
        }
        Target::File { path, anchor: "" }.destination()
    }

    /// A Markdown or wiki file that is not in the site is read just to check links into it.
    fn read_anchors_if_unpublished(&mut self, path: &str) {
        let is_known =
            self.catalog.is_published(path) || self.unpublished_anchors.contains_key(path);
        if is_known || !discover::has_guide_extension(Path::new(path)) {
            return;
        }
        let page = ParsedGuide::read(self.files.root, path.to_owned(), PageRole::Guide).ok();
        self.unpublished_anchors
            .insert(path.to_owned(), page.map(|page| page.anchors));
    }

    fn anchors_of(&self, path: &str) -> Option<&Anchors> {
        match self.catalog.anchors.get(path) {
            Some(anchors) => Some(anchors),
            None => self.unpublished_anchors.get(path)?.as_ref(),
        }
    }

    fn may_suggest(&self) -> bool {
        self.gives_suggestions && self.findings.len() < MOST_SUGGESTIONS
    }

    fn report(&mut self, diagnostic: Diagnostic, offset: usize) {
        self.findings.push(LinkProblem { offset, diagnostic });
    }
}

/// `L10` for GitHub's `L10`, `L10-L20` and `L10C3-L20C8`.
fn first_line_in(anchor: &str) -> Option<&str> {
    let first = anchor.split(['-', 'C']).next()?;
    let number = first.strip_prefix('L')?;
    let is_lines = anchor
        .chars()
        .all(|it| it.is_ascii_digit() || "LC-".contains(it));
    (is_lines && !number.is_empty()).then_some(first)
}

/// A browser drops tabs and line breaks from a URL, and reads `\` as `/`. Doing the same here means
/// that the scheme and the host that are judged are those that it would use.
fn as_a_browser_reads(url: &str) -> String {
    let without_controls = url.replace(|character: char| character.is_ascii_control(), "");
    without_controls.trim().replace('\\', "/")
}

fn without_jekyll_base_url(url: &str) -> &str {
    JEKYLL_BASE_URLS
        .iter()
        .find_map(|base_url| url.strip_prefix(base_url))
        .unwrap_or(url)
}

/// Encodes a wiki name so that no part of it can be taken for a scheme or a host.
fn as_relative_url(name: &str) -> String {
    name.replace(':', "%3A")
        .replace('/', "%2F")
        .replace('\\', "%5C")
}

/// Decodes `%20` and the like. NUL is dropped, because it separates the parts of a `Target`.
fn percent_decoded(text: &str) -> String {
    percent_decode_str(text)
        .decode_utf8_lossy()
        .replace('\0', "")
}
