//! The places where one ECF names another.

use super::file::EcfFile;
use crate::support::element::Element;

#[derive(Clone, Copy)]
pub struct Reference<'a> {
    pub kind: ReferenceKind,
    pub element: &'a Element,
    pub location: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ReferenceKind {
    Library,
    Precompile,
    /// A target that extends one in another file.
    ParentTarget,
    Redirection,
}

/// The references of one target.
pub fn in_target(target: &Element) -> Vec<Reference<'_>> {
    let mut found = Vec::new();
    for child in &target.children {
        let kind = match child.name.as_str() {
            "library" => ReferenceKind::Library,
            "precompile" => ReferenceKind::Precompile,
            _ => continue,
        };
        found.extend(reference(kind, child, "location"));
    }
    found.extend(parent_target(target));
    found
}

pub fn parent_target(target: &Element) -> Option<Reference<'_>> {
    reference(ReferenceKind::ParentTarget, target, "extends_location")
}

pub fn redirection(file: &EcfFile) -> Option<Reference<'_>> {
    reference(ReferenceKind::Redirection, &file.root, "location")
}

/// The reference that the attribute `key` of `element` makes, if it has that attribute.
fn reference<'a>(kind: ReferenceKind, element: &'a Element, key: &str) -> Option<Reference<'a>> {
    let location = element.attribute(key)?;
    Some(Reference {
        kind,
        element,
        location,
    })
}
