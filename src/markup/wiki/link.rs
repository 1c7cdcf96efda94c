//! What square brackets hold: links, and the page's properties.

use std::ops::Range;

use pulldown_cmark::Tag;

use super::destination::{WikiDestination, is_url};
use super::reader::WikiReader;
use crate::markup::target::Target;

/// How many bytes are searched for the `]` of an external link. The bound keeps the time linear on
/// a line that is full of unclosed `[`.
const LONGEST_EXTERNAL_LABEL: usize = 2000;

impl WikiReader<'_> {
    /// Reads the inside of `[[target]]` or `[[target|label]]`. A namespace in the target, as in
    /// `[[Image:name]]`, says what kind of thing it is.
    pub(super) fn read_link(&mut self, inside: Range<usize>) {
        let parts = self.spans.split_at_bar(inside);
        let target = self.trim(parts.before);
        let label = self.trim(parts.after);
        let written = htmlize::unescape_attribute(self.slice(&target));
        let (namespace, name) = written.split_once(':').unwrap_or_default();
        let namespace = namespace.to_ascii_lowercase();
        let name = name.trim();
        match namespace.as_str() {
            "property" => self.read_property(name, label),
            "category" => {}
            "image" => self.read_image(name, label, target.start),
            // A person has no page among the guides, so there is nothing to link to.
            "user" if label.is_empty() => self.read_inline(target),
            "user" => self.read_inline(label),
            _ => {
                self.start_link(&destination_of(&written, &namespace, name), target.start);
                if label.is_empty() {
                    self.builder
                        .text(written.trim_start_matches('#'), target.start);
                }
                self.read_phrase_and_end(label);
            }
        }
    }

    /// Reads `[https://… label]` or `[/doc/…|label]` at the start of `rest`, and returns its end.
    pub(super) fn read_external_link(&mut self, rest: Range<usize>) -> Option<usize> {
        let address_start = rest.start + "[".len();
        let address = leading_address(&self.text[address_start..rest.end]);
        let destination = if is_url(address) {
            WikiDestination::url(htmlize::unescape_attribute(address))
        } else if address.starts_with("/doc/") {
            WikiDestination::on_eiffel_org(address)
        } else {
            return None;
        };

        let address_end = address_start + address.len();
        let search_end = rest.end.min(address_end + LONGEST_EXTERNAL_LABEL);
        let closer = self.spans.find(address_end..search_end, &["]", "\n"])?;
        if self.slice(&closer) != "]" {
            return None;
        }
        let mut label_start = address_end;
        if self.text[label_start..].starts_with('|') {
            label_start += "|".len();
        }
        let label = self.trim(label_start..closer.start);

        self.start_link(&destination, rest.start);
        if label.is_empty() {
            self.builder.text(&destination.address, rest.start);
        }
        self.read_phrase_and_end(label);
        Some(closer.end)
    }

    /// Starts a link, which the caller must end.
    pub(super) fn start_link(&mut self, destination: &WikiDestination, offset: usize) {
        let tag = Tag::Link {
            link_type: destination.link_type,
            dest_url: Target::Url(&destination.address).destination(),
            title: "".into(),
            id: "".into(),
        };
        self.prepare_for_inline(offset);
        self.builder.start(tag, offset);
    }

    /// Stores `[[Property:name|value]]`. A property that the site has no use for is ignored.
    fn read_property(&mut self, name: &str, value: Range<usize>) {
        let written = self.slice(&value);
        let text = if written.is_empty() {
            None
        } else {
            Some(htmlize::unescape(written).into_owned())
        };
        match name.to_ascii_lowercase().as_str() {
            "title" => self.document.properties.title = text,
            "link_title" => self.document.properties.link_title = text,
            "uuid" => self.document.properties.uuid = text,
            "weight" => self.document.set_weight(written, value.start),
            _ => {}
        }
    }
}

/// Where `[[target]]` leads. `namespace` and `name` are the two sides of its first colon.
fn destination_of(target: &str, namespace: &str, name: &str) -> WikiDestination {
    match namespace {
        "file" | "media" => WikiDestination::attached_file(name),
        "uuid" => WikiDestination::page_with_uuid(name),
        "ref" => WikiDestination::in_library_reference(name),
        "path" => WikiDestination::on_eiffel_org(name),
        _ if target.starts_with('/') => WikiDestination::on_eiffel_org(target),
        _ => WikiDestination::url_or_named(target),
    }
}

/// The start of `text`, up to the first character that cannot be in an address.
fn leading_address(text: &str) -> &str {
    let ends_address = |character: char| character.is_whitespace() || "[]|<".contains(character);
    text.split(ends_address).next().unwrap_or_default()
}
