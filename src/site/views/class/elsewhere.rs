//! Which features get a full entry on a contract page, and where the others have theirs.

use crate::doc::{ClassDoc, FeatureDoc, FeatureRef, Home};
use crate::links::Links;

/// Where the full entry of an inherited feature is.
#[derive(Clone, Copy)]
pub enum Elsewhere<'d> {
    Home(&'d Home),
    /// In the documentation of a built-in library, of which only the signature is known here.
    Library(&'d FeatureRef),
}

/// `None` for a feature that gets a full entry on the page of `doc`.
pub fn full_entry_elsewhere<'d>(
    links: &Links,
    doc: &ClassDoc,
    feature: &'d FeatureDoc,
) -> Option<Elsewhere<'d>> {
    if !feature.is_inherited() || feature.is_creator || links.settings.flat_contracts {
        return None;
    }
    if feature.is_unread {
        return Some(Elsewhere::Library(&feature.version));
    }
    let home = feature.home.as_ref().filter(|home| home.class != doc.id);
    home.map(Elsewhere::Home)
}
