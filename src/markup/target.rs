//! What a link points at. Events carry it in their `dest_url`, so all markups share one resolver.

use pulldown_cmark::{CowStr, Event, LinkType, Tag};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target<'a> {
    /// `${NAME}` or `${NAME}.feature`.
    Class {
        name: &'a str,
        feature: Option<&'a str>,
    },
    /// A class name among the generic parameters of a class link. It may be a formal parameter instead.
    Parameter(&'a str),
    /// A name that is linked if it happens to be a class, and never reported: `{NAME}` or `{NAME}.feature`.
    Mention {
        name: &'a str,
        feature: Option<&'a str>,
    },
    /// An existing file or folder, by its path from the repository's root. `anchor` is empty when there is none.
    File { path: &'a str, anchor: &'a str },
    /// A link that has been reported as dead, as its author wrote it.
    Dead(&'a str),
    /// Anything else, as its author wrote it.
    Url(&'a str),
}

/// Neither a path nor a parsed URL can hold this, so an author cannot forge a resolved target.
const SEPARATOR: char = '\0';

impl<'a> Target<'a> {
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

    pub fn destination(self) -> CowStr<'static> {
        match self {
            Self::Class {
                name,
                feature: None,
            } => format!("class{SEPARATOR}{name}"),
            Self::Class {
                name,
                feature: Some(feature),
            } => format!("class{SEPARATOR}{name}{SEPARATOR}{feature}"),
            Self::Mention {
                name,
                feature: None,
            } => format!("mention{SEPARATOR}{name}"),
            Self::Mention {
                name,
                feature: Some(feature),
            } => format!("mention{SEPARATOR}{name}{SEPARATOR}{feature}"),
            Self::Parameter(name) => format!("parameter{SEPARATOR}{name}"),
            Self::File { path, anchor } => format!("file{SEPARATOR}{path}{SEPARATOR}{anchor}"),
            Self::Dead(written) => format!("dead{SEPARATOR}{}", written.replace(SEPARATOR, "")),
            Self::Url(url) => url.replace(SEPARATOR, ""),
        }
        .into()
    }

    pub fn start_link(self) -> Event<'static> {
        let (title, id) = (CowStr::Borrowed(""), CowStr::Borrowed(""));
        Event::Start(Tag::Link {
            link_type: LinkType::Inline,
            dest_url: self.destination(),
            title,
            id,
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UrlKind {
    Relative,
    /// On another host, by a scheme that runs nothing.
    Remote,
    /// `javascript:`, `data:`, `file:` and every other scheme: never made a link.
    Unsafe,
}

impl UrlKind {
    pub fn of(url: &str) -> Self {
        const SAFE: [&str; 9] = [
            "http", "https", "ftp", "ftps", "mailto", "tel", "irc", "git", "svn",
        ];
        match url.split_once(':') {
            _ if url.starts_with("//") => Self::Remote,
            Some((scheme, _)) if SAFE.iter().any(|safe| scheme.eq_ignore_ascii_case(safe)) => {
                Self::Remote
            }
            Some((scheme, _)) if !scheme.contains(['/', '?', '#']) => Self::Unsafe,
            _ => Self::Relative,
        }
    }
}
