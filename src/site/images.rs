//! An image in prose, as HTML.

use super::html::{escaped, title_attribute};
use crate::doc::Place;
use crate::inputs::attachments::IMAGE_EXTENSIONS;
use crate::links::{Link, Links, Page, Url};
use crate::markup::{ImageLook, Scheme, Target};
use crate::support::paths;

/// Stands for a remote image that its author did not describe.
const UNDESCRIBED: &str = "image";

pub struct Image<'a> {
    pub target: Target<'a>,
    pub title: &'a str,
    pub alternative: &'a str,
    pub look: ImageLook,
    pub is_in_anchor: bool,
}

impl Image<'_> {
    /// Unless the config allows it, the site loads nothing from another host, and a remote image
    /// becomes a link to it.
    pub fn html(&self, links: &Links, page: &Url, place: Place) -> String {
        let (Target::File { path: written, .. } | Target::Dead(written) | Target::Url(written)) =
            self.target
        else {
            return escaped(self.alternative);
        };
        let link = links.follow(self.target, place).link;
        let Some(href) = links.href(&link, page) else {
            return self.label_or(paths::file_name(written));
        };
        let href = escaped(&href);
        let attributes = title_attribute(self.title) + &self.look.attributes();
        let is_remote = matches!(self.target, Target::Url(_)) || href.starts_with("//");
        match link {
            Link::Remote(_) if is_remote && links.settings.remote_images => {
                let label = self.label_or("");
                format!("<img src=\"{href}\" alt=\"{label}\"{attributes} loading=\"lazy\">")
            }
            Link::Internal {
                page: Page::Attachment(_),
                ..
            } => {
                let label = self.label_or(paths::file_name(written));
                format!("<img src=\"{href}\" alt=\"{label}\"{attributes} loading=\"lazy\">")
            }
            Link::Dead(_) if !is_remote => {
                let label = self.label_or(paths::file_name(written));
                format!("<img src=\"{href}\" alt=\"{label}\"{attributes} data-unresolved>")
            }
            _ => self.stand_in(&href),
        }
    }

    /// Of an image that has a version for each theme, one stand-in is enough.
    fn stand_in(&self, href: &str) -> String {
        if self.look.scheme == Some(Scheme::Dark) {
            return String::new();
        }
        let is_file_name = paths::has_extension(self.alternative.trim(), &IMAGE_EXTENSIONS);
        let label = if is_file_name {
            UNDESCRIBED.to_owned()
        } else {
            self.label_or(UNDESCRIBED)
        };
        if self.is_in_anchor {
            return format!("<span class=\"remote-image\">{label}</span>");
        }
        let title = title_attribute(self.title);
        format!("<a href=\"{href}\"{title} class=\"remote-image\">{label}</a>")
    }

    fn label_or(&self, fallback: &str) -> String {
        if self.alternative.trim().is_empty() {
            escaped(fallback)
        } else {
            escaped(self.alternative)
        }
    }
}
