//! The settings of an element in a Pyxis config.

use crate::support::element::Element;

/// One setting, which may be written as an attribute or as a child.
pub struct Setting<'a> {
    /// With underscores, however it was spelt.
    pub key: String,
    pub value: &'a str,
    pub offset: usize,
    /// The child, if it was written as one.
    pub element: Option<&'a Element>,
}

/// The attributes of `parent`, then its children.
pub fn entries(parent: &Element) -> impl Iterator<Item = Setting<'_>> {
    let attributes = parent.attributes.iter().map(|attribute| Setting {
        key: underscored(&attribute.name),
        value: &attribute.value,
        offset: attribute.offset,
        element: None,
    });
    let children = parent.children.iter().map(|child| Setting {
        key: underscored(&child.name),
        value: &child.text,
        offset: child.offset,
        element: Some(child),
    });
    attributes.chain(children)
}

/// Eiffel-View's keys had hyphens at first, and underscores later.
pub fn underscored(name: &str) -> String {
    name.replace('-', "_")
}
