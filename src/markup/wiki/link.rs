//! What square brackets hold: links, images and the page's properties.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Tag};

use super::Reader;
use crate::markup::{Target, UrlKind};

/// Starts the destination of a link to a file in a `_files` folder.
pub const FILE_PREFIX: &str = "file:";
/// Starts the destination of a link to the page that has this `uuid` property.
pub const UUID_PREFIX: &str = "uuid:";

const SITE: &str = "https://www.eiffel.org";
const BY_NAME: LinkType = LinkType::WikiLink { has_pothole: false };
const IMAGE_LAYOUTS: [&str; 9] = [
    "border",
    "center",
    "frame",
    "frameless",
    "left",
    "none",
    "right",
    "thumb",
    "thumbnail",
];
/// The bound keeps a line full of unclosed `[` linear.
const LONGEST_EXTERNAL: usize = 2000;

impl Reader<'_> {
    /// Reads the inside of `[[…]]`.
    pub(super) fn link(&mut self, inside: Range<usize>) {
        let bar = self.spans.find(inside.clone(), &["|"]);
        let target = self.trim(inside.start..bar.as_ref().map_or(inside.end, |bar| bar.start));
        let label = self.trim(bar.map_or(inside.end, |bar| bar.end)..inside.end);
        let written = htmlize::unescape_attribute(self.slice(&target));
        let (namespace, name) = written
            .split_once(':')
            .map_or(("", ""), |(namespace, name)| (namespace, name.trim()));
        let (link_type, destination) = match namespace.to_ascii_lowercase().as_str() {
            "property" => return self.property(name, label),
            "category" => return,
            "image" => return self.image(name, label, target.start),
            "file" | "media" => (BY_NAME, format!("{FILE_PREFIX}{name}")),
            "uuid" => (BY_NAME, format!("{UUID_PREFIX}{name}")),
            "ref" => (LinkType::Inline, reference_url(name)),
            "path" => on_site(name),
            // A person has no page among the guides.
            "user" => return self.inline(if label.is_empty() { target } else { label }),
            _ if written.starts_with('/') => on_site(&written),
            _ if is_url(&written) => (LinkType::Inline, written.to_string()),
            _ => (BY_NAME, written.to_string()),
        };
        self.start_link(link_type, &destination, target.start);
        if label.is_empty() {
            self.builder
                .text(written.trim_start_matches('#'), target.start);
        }
        self.finish_phrase(label);
    }

    /// Reads `[https://… label]` or `[/path|label]` at the start of `rest`, and returns its end.
    pub(super) fn external_link(&mut self, rest: Range<usize>) -> Option<usize> {
        let after = &self.slice(&rest)[1..];
        let address = &after[..after
            .find(|next: char| next.is_whitespace() || "[]|<".contains(next))
            .unwrap_or(after.len())];
        let (link_type, url) = match address {
            _ if is_url(address) => (
                LinkType::Inline,
                htmlize::unescape_attribute(address).into_owned(),
            ),
            _ if address.starts_with("/doc/") => on_site(address),
            _ => return None,
        };
        let label = rest.start + 1 + address.len();
        let limit = rest.end.min(label + LONGEST_EXTERNAL);
        let close = self
            .spans
            .find(label..limit, &["]", "\n"])
            .filter(|found| self.slice(found) == "]")?;
        let label =
            self.trim(label + usize::from(self.text[label..].starts_with('|'))..close.start);
        self.start_link(link_type, &url, rest.start);
        if label.is_empty() {
            self.builder.text(&url, rest.start);
        }
        self.finish_phrase(label);
        Some(close.end)
    }

    fn start_link(&mut self, link_type: LinkType, destination: &str, offset: usize) {
        self.before_inline(offset);
        let dest_url = Target::Url(destination).destination();
        self.builder.start(
            Tag::Link {
                link_type,
                dest_url,
                title: "".into(),
                id: "".into(),
            },
            offset,
        );
    }

    fn property(&mut self, name: &str, value: Range<usize>) {
        let written = self.slice(&value);
        let properties = &mut self.document.properties;
        let property = match name.to_ascii_lowercase().as_str() {
            "title" => &mut properties.title,
            "link_title" => &mut properties.link_title,
            "uuid" => &mut properties.uuid,
            "weight" => return self.document.set_weight(written, value.start),
            _ => return,
        };
        *property = (!written.is_empty()).then(|| htmlize::unescape(written).into_owned());
    }

    fn image(&mut self, name: &str, options: Range<usize>, offset: usize) {
        let (mut width, mut alt, mut link, mut caption, mut is_framed) =
            (None, None, None, None, false);
        for option in self.spans.split(options, &["|"]) {
            let written = self.slice(&option).trim();
            let pixels = written
                .strip_suffix("px")
                .and_then(|size| size.split('x').next()?.trim().parse().ok());
            match written.split_once('=') {
                Some(("alt", text)) => alt = Some(text),
                Some(("link", target)) => link = Some(target).filter(|target| !target.is_empty()),
                Some(("width" | "height" | "align", _)) => {}
                _ if pixels.is_some() => width = pixels,
                _ if IMAGE_LAYOUTS.contains(&written) => {
                    is_framed |= written.starts_with("thumb") || written == "frame"
                }
                _ if written.is_empty() => {}
                _ => caption = Some(option),
            }
        }
        let plain_caption = caption
            .as_ref()
            .map(|caption| self.slice(caption).trim())
            .filter(|text| !text.contains(['[', '<', '{']));
        let alt = alt.or(plain_caption).map_or_else(
            || name.replace(['-', '_'], " "),
            |alt| alt.replace("'''", "").replace("''", ""),
        );
        self.before_inline(offset);
        if let Some(link) = link {
            self.start_link(
                if is_url(link) {
                    LinkType::Inline
                } else {
                    BY_NAME
                },
                link,
                offset,
            );
        }
        let (link_type, source) = if name.starts_with('/') {
            on_site(name)
        } else {
            (BY_NAME, name.to_owned())
        };
        self.builder.image(link_type, &source, &alt, width, offset);
        if link.is_some() {
            self.builder.end(offset);
        }
        if let Some(caption) = caption.filter(|_| is_framed) {
            self.builder.push(Event::HardBreak, caption.start);
            self.builder.start(Tag::Emphasis, caption.start);
            self.finish_phrase(caption);
        }
    }
}

/// `Git: a primer` is a title, although `git:` is a scheme.
fn is_url(written: &str) -> bool {
    UrlKind::of(written) == UrlKind::Remote
        && (written.contains("://") || written.starts_with("mailto:"))
}

/// The link to a path on eiffel.org. One that names a uuid is to a page of this wiki.
fn on_site(path: &str) -> (LinkType, String) {
    let path = path.trim_start_matches('/');
    match path.strip_prefix("doc/uuid/") {
        Some(uuid) => (BY_NAME, format!("{UUID_PREFIX}{uuid}")),
        None => (LinkType::Inline, format!("{SITE}/{path}")),
    }
}

/// `libraries/base/reference/list_chart` is a page of the library reference, which has no `reference` folder.
fn reference_url(path: &str) -> String {
    let (page, anchor) = path.split_at(path.find('#').unwrap_or(path.len()));
    let page = page
        .trim_start_matches('/')
        .trim_end_matches(".html")
        .replace("/reference/", "/");
    format!("{SITE}/files/doc/static/trunk/{page}.html{anchor}")
}
