//! Turns each link and image of a page into a `Target`, and reports those that lead nowhere.

use std::path::Path;

use percent_encoding::percent_decode_str;
use pulldown_cmark::{CowStr, Event, LinkType, Tag, TagEnd};
use rustc_hash::FxHashMap;

use super::catalog::Catalog;
use super::files::Files;
use super::ids::Anchors;
use super::page::Page;
use super::{Guide, discover};
use crate::markup::{Events, Target, UrlKind, wiki};
use crate::support::diagnostic::{self, Diagnostic, LinkFault};
use crate::support::paths;
use crate::support::text::Locator;

const IMAGE_EXTENSIONS: [&str; 10] = [
    "apng", "avif", "bmp", "gif", "ico", "jpeg", "jpg", "png", "svg", "webp",
];
/// A suggestion compares the name with every candidate, so only a page's first dead links get one.
const SUGGESTIONS: usize = 50;

pub fn resolve(page: Page, catalog: &Catalog, files: &Files) -> (Guide, Vec<Diagnostic>) {
    let Page {
        mut guide,
        warnings,
        ..
    } = page;
    let findings = warnings
        .into_iter()
        .map(|(offset, message)| (offset, Diagnostic::warning(message)))
        .collect();
    let mut resolver = Resolver {
        from: &guide.path,
        catalog,
        files,
        findings,
        unpublished: FxHashMap::default(),
    };
    guide.events = resolver.rewrite(std::mem::take(&mut guide.events));
    let mut findings = resolver.findings;
    findings.sort();
    let (mut locator, path) = (Locator::new(&guide.text), files.root.join(&guide.path));
    let located = findings
        .into_iter()
        .map(|(offset, finding)| finding.in_file(&path).at(locator.position(offset)))
        .collect();
    (guide, located)
}

struct Resolver<'a> {
    /// The path of the page.
    from: &'a str,
    catalog: &'a Catalog,
    files: &'a Files<'a>,
    findings: Vec<(usize, Diagnostic)>,
    /// The anchors of linked Markdown and wiki files that are not in the catalog.
    unpublished: FxHashMap<String, Option<Anchors>>,
}

impl Resolver<'_> {
    fn rewrite(&mut self, events: Events) -> Events {
        let mut rewritten = Events::with_capacity(events.len());
        // What each open link or image became: `None` when only its text is kept.
        let mut open: Vec<Option<TagEnd>> = Vec::new();
        let mut events = events.into_iter().peekable();
        while let Some((event, offset)) = events.next() {
            let (is_image, link_type, written, title) = match event {
                Event::Start(Tag::Link {
                    link_type,
                    dest_url,
                    title,
                    ..
                }) => (false, link_type, dest_url, title),
                Event::Start(Tag::Image {
                    link_type,
                    dest_url,
                    title,
                    ..
                }) => (true, link_type, dest_url, title),
                Event::End(TagEnd::Link | TagEnd::Image) => {
                    rewritten.extend(open.pop().flatten().map(|end| (Event::End(end), offset)));
                    continue;
                }
                event => {
                    rewritten.push((event, offset));
                    continue;
                }
            };
            let destination = match (Target::parse(&written), link_type) {
                (Target::Url(name), LinkType::WikiLink { .. }) => {
                    Some(self.by_name(name, is_image, offset))
                }
                (Target::Url(url), _) => self.by_url(url, offset),
                _ => Some(written.clone()),
            };
            let is_nested = open.iter().any(Option::is_some);
            let tag = destination.and_then(|dest_url| {
                let (link_type, id) = (LinkType::Inline, CowStr::Borrowed(""));
                if is_image && can_be_shown(Target::parse(&dest_url)) {
                    return Some(Tag::Image {
                        link_type,
                        dest_url,
                        title,
                        id,
                    });
                }
                (!is_nested).then_some(Tag::Link {
                    link_type,
                    dest_url,
                    title,
                    id,
                })
            });
            let needs_text = is_image && !matches!(tag, Some(Tag::Image { .. }));
            open.push(tag.as_ref().map(Tag::to_end));
            rewritten.extend(tag.map(|tag| (Event::Start(tag), offset)));
            let has_alt = |(next, _): &(Event, usize)| {
                *next != Event::End(TagEnd::Image) && *next != Event::Text("".into())
            };
            if needs_text && !events.peek().is_some_and(has_alt) {
                let name = paths::file_name(written.split(['?', '#']).next().unwrap_or_default());
                rewritten.push((Event::Text(name.to_owned().into()), offset));
            }
        }
        rewritten
    }

    /// `None` when the link is unsafe.
    fn by_url(&mut self, written: &str, offset: usize) -> Option<CowStr<'static>> {
        // As a browser reads it, so that the scheme and host that are judged are those it would use.
        let url = written
            .replace(|character: char| character.is_ascii_control(), "")
            .replace('\\', "/");
        let url = url.trim();
        let url = ["{{site.baseurl}}", "{{ site.baseurl }}"]
            .iter()
            .find_map(|base| url.strip_prefix(base))
            .unwrap_or(url);
        match UrlKind::of(url) {
            UrlKind::Remote => return Some(Target::Url(url).destination()),
            UrlKind::Relative => {}
            UrlKind::Unsafe => {
                let scheme = url.split(':').next().unwrap_or_default();
                let message =
                    format!("a `{scheme}:` link is not allowed, so only its text is shown");
                self.findings.push((
                    offset,
                    Diagnostic::broken_link(LinkFault::UnsafeLink, format!("{scheme}:"), message),
                ));
                return None;
            }
        }
        let (link, anchor) = url.split_once('#').unwrap_or((url, ""));
        let link = decoded(link.split('?').next().unwrap_or_default());
        let is_guide = |path: &str| self.catalog.anchors.contains_key(path);
        let path = if link.is_empty() {
            Some(self.from.to_owned())
        } else {
            self.files.follow(self.from, &link, is_guide)
        };
        let Some(path) = path else {
            let hint = self.hint(|| self.files.did_you_mean(self.from, &link));
            self.report_dead(
                url,
                format!("`{link}` is not a file in the repository{hint}"),
                offset,
            );
            return Some(Target::Dead(url).destination());
        };
        Some(self.file(&path, &decoded(anchor), offset))
    }

    /// Resolves the name in a wiki link or image.
    fn by_name(&mut self, written: &str, is_image: bool, offset: usize) -> CowStr<'static> {
        let Catalog {
            titles,
            aliases,
            uuids,
            attachment_titles,
            attachment_files,
            ..
        } = self.catalog;
        let attachments = [attachment_titles, attachment_files];
        let (kind, indexes, name): (_, &[_], _) = match (
            written.strip_prefix(wiki::FILE_PREFIX),
            written.strip_prefix(wiki::UUID_PREFIX),
        ) {
            _ if is_image => ("image named", &attachments, written),
            (Some(name), _) => ("file named", &attachments, name),
            (_, Some(uuid)) => ("page with the uuid", &[uuids], uuid),
            _ => ("page titled", &[titles, aliases], written),
        };
        let whole = decoded(name);
        // The `#` of `C# users` starts no anchor.
        let is_whole_name = indexes[0].has(&whole);
        let (name, anchor) = whole
            .split_once('#')
            .filter(|_| !is_whole_name)
            .unwrap_or((&whole, ""));
        let from = self.from;
        let path = if name.is_empty() && !is_image {
            Some(from)
        } else {
            indexes
                .iter()
                .find_map(|names| names.find(name.trim(), from))
        };
        if let Some(path) = path {
            return self.file(path, anchor.trim(), offset);
        }
        let hint = self.hint(|| {
            diagnostic::did_you_mean(name, indexes.iter().flat_map(|names| names.names()))
        });
        self.report_dead(
            written,
            format!("there is no {kind} `{name}`{hint}"),
            offset,
        );
        // A name is not a URL: encoded, it cannot be taken for a scheme or a host.
        Target::Dead(
            &written
                .replace(':', "%3A")
                .replace('/', "%2F")
                .replace('\\', "%5C"),
        )
        .destination()
    }

    fn file(&mut self, path: &str, anchor: &str, offset: usize) -> CowStr<'static> {
        if !anchor.is_empty()
            && discover::is_guide(Path::new(path))
            && !self.catalog.anchors.contains_key(path)
        {
            let read = || {
                Page::read(self.files.root, path.to_owned())
                    .ok()
                    .map(|page| page.anchors)
            };
            self.unpublished.entry(path.to_owned()).or_insert_with(read);
        }
        let anchors = self
            .catalog
            .anchors
            .get(path)
            .or_else(|| self.unpublished.get(path)?.as_ref());
        let Some(anchors) = anchors.filter(|_| !anchor.is_empty()) else {
            return Target::File { path, anchor }.destination();
        };
        let found = anchors.find(anchor);
        let destination = Target::File {
            path,
            anchor: found.unwrap_or_default(),
        }
        .destination();
        // Browsers know `#top` without an element of that name.
        if found.is_none() && !anchor.eq_ignore_ascii_case("top") {
            let hint =
                self.hint(|| diagnostic::did_you_mean(&anchor.to_lowercase(), anchors.ids()));
            let message = format!("`{path}` has no anchor `{anchor}`{hint}");
            self.findings.push((
                offset,
                Diagnostic::broken_link(LinkFault::DeadAnchor, format!("{path}#{anchor}"), message),
            ));
        }
        destination
    }

    fn hint(&self, suggest: impl FnOnce() -> String) -> String {
        if self.findings.len() < SUGGESTIONS {
            suggest()
        } else {
            String::new()
        }
    }

    fn report_dead(&mut self, written: &str, message: String, offset: usize) {
        self.findings.push((
            offset,
            Diagnostic::broken_link(LinkFault::DeadLink, written, message),
        ));
    }
}

/// The site loads nothing from another host and copies only pictures, so any other image becomes a link.
fn can_be_shown(target: Target) -> bool {
    match target {
        Target::File { path, .. } => paths::has_extension(path, &IMAGE_EXTENSIONS),
        target => matches!(target, Target::Dead(_)),
    }
}

fn decoded(text: &str) -> String {
    percent_decode_str(text)
        .decode_utf8_lossy()
        .replace('\0', "")
}
