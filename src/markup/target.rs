//! What a link points at. Events carry it in their `dest_url`, so all markups share one resolver.

use pulldown_cmark::{CowStr, Event, LinkType, Tag, TagEnd};

use super::events::Events;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target<'a> {
    /// `${NAME}` or `${NAME}.feature`.
    Class {
        name: &'a str,
        feature: Option<&'a str>,
    },
    /// A class name among the generic parameters of a class link. It may be a formal parameter
    /// instead.
    Parameter(&'a str),
    /// `{NAME}` or `{NAME}.feature`. It is linked if it names a class, and never reported if not.
    Mention {
        name: &'a str,
        feature: Option<&'a str>,
    },
    /// An existing file or folder, by its path from the repository's root. `anchor` is empty when
    /// there is none.
    File { path: &'a str, anchor: &'a str },
    /// A link that has been reported as dead, as its author wrote it.
    Dead(&'a str),
    /// Anything else, as its author wrote it.
    Url(&'a str),
}

/// Stands between the parts of a destination. No path holds it, and it is removed from what an
/// author wrote, so an author cannot forge a resolved target.
const SEPARATOR: char = '\0';

impl<'a> Target<'a> {
    /// The target that `Target::destination` encoded.
    pub fn parse(destination: &'a str) -> Self {
        let mut parts = destination.split(SEPARATOR);
        match (parts.next(), parts.next(), parts.next()) {
            (Some("class"), Some(name), feature) => Self::Class { name, feature },
            (Some("mention"), Some(name), feature) => Self::Mention { name, feature },
            (Some("parameter"), Some(name), _) => Self::Parameter(name),
            (Some("file"), Some(path), Some(anchor)) => Self::File { path, anchor },
            (Some("dead"), Some(written), _) => Self::Dead(written),
            _ => Self::Url(destination),
        }
    }

    /// This target encoded as the `dest_url` of a link or an image.
    pub fn destination(self) -> CowStr<'static> {
        let encoded = match self {
            Self::Class { name, feature } => encode("class", name, feature),
            Self::Mention { name, feature } => encode("mention", name, feature),
            Self::Parameter(name) => encode("parameter", name, None),
            Self::File { path, anchor } => encode("file", path, Some(anchor)),
            Self::Dead(written) => encode("dead", &written.replace(SEPARATOR, ""), None),
            Self::Url(url) => url.replace(SEPARATOR, ""),
        };
        encoded.into()
    }

    /// The event that starts a link to this target.
    pub fn start_link(self) -> Event<'static> {
        Event::Start(Tag::Link {
            link_type: LinkType::Inline,
            dest_url: self.destination(),
            title: "".into(),
            id: "".into(),
        })
    }

    /// Pushes a whole link to this target.
    pub(super) fn push_link(self, label: Event<'static>, offset: usize, events: &mut Events) {
        events.push((self.start_link(), offset));
        events.push((label, offset));
        events.push((Event::End(TagEnd::Link), offset));
    }
}

fn encode(kind: &str, subject: &str, detail: Option<&str>) -> String {
    match detail {
        Some(detail) => format!("{kind}{SEPARATOR}{subject}{SEPARATOR}{detail}"),
        None => format!("{kind}{SEPARATOR}{subject}"),
    }
}

const SAFE_SCHEMES: [&str; 9] = [
    "http", "https", "ftp", "ftps", "mailto", "tel", "irc", "git", "svn",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UrlKind {
    /// It has no scheme and no host.
    Relative,
    /// It leads to another host, by a scheme that runs nothing.
    Remote,
    /// `javascript:`, `data:`, `file:` and every other scheme. Such a URL never becomes a link.
    Unsafe,
}

impl UrlKind {
    pub fn of(url: &str) -> Self {
        if url.starts_with("//") {
            return Self::Remote;
        }
        match scheme_of(url) {
            None => Self::Relative,
            Some(scheme) if is_safe(scheme) => Self::Remote,
            Some(_) => Self::Unsafe,
        }
    }
}

/// What precedes the first colon, unless that colon is in the path, the query or the anchor.
fn scheme_of(url: &str) -> Option<&str> {
    let (before_colon, _) = url.split_once(':')?;
    if before_colon.contains(['/', '?', '#']) {
        return None;
    }
    Some(before_colon)
}

fn is_safe(scheme: &str) -> bool {
    SAFE_SCHEMES
        .iter()
        .any(|safe| scheme.eq_ignore_ascii_case(safe))
}
