//! A guide as its reader leaves it: balanced events whose links are still as the author wrote them.

use super::events::Events;
use crate::support::limits;
use crate::support::syntax_error::SyntaxError;

#[derive(Debug, Default, PartialEq)]
pub struct Document {
    pub properties: Properties,
    /// A link to a wiki page, image or file has `LinkType::WikiLink`, and its name as the
    /// destination.
    pub events: Events,
    /// The mistakes that the reader skipped in order to go on.
    pub warnings: Vec<SyntaxError>,
}

/// What a page says of itself, in its front matter or in `[[Property:…]]` links.
#[derive(Debug, Default, PartialEq)]
pub struct Properties {
    pub title: Option<String>,
    /// A shorter title, for navigation.
    pub link_title: Option<String>,
    /// Pages with a lower weight come first in their folder.
    pub weight: Option<f64>,
    /// A name for links that outlasts a change of title.
    pub uuid: Option<String>,
}

impl Document {
    pub(super) fn warn(&mut self, offset: usize, message: String) {
        self.warnings.push(SyntaxError::new(offset, message));
    }

    /// Sets the page's weight, or warns if `written` is not a number.
    pub(super) fn set_weight(&mut self, written: &str, offset: usize) {
        match written.trim().parse::<f64>() {
            Ok(weight) if weight.is_finite() => self.properties.weight = Some(weight),
            _ => {
                self.properties.weight = None;
                self.warn(offset, format!("the weight `{written}` is not a number"));
            }
        }
    }
}

/// The error for markup that passes the limit on nesting at `offset`.
pub(super) fn too_deep(offset: usize) -> SyntaxError {
    let limit = limits::NESTING;
    SyntaxError::new(
        offset,
        format!("the markup is nested deeper than the limit of {limit}"),
    )
}
