//! The settings of an element in a Pyxis config.

use crate::support::element::Element;

pub struct Entry<'a> {
    pub key: String,
    pub value: &'a str,
    pub offset: usize,
    pub element: Option<&'a Element>,
}

/// A setting may be written as an attribute or as a child.
pub fn entries(parent: &Element) -> impl Iterator<Item = Entry<'_>> {
    let entry = |name, value, offset, element| Entry {
        key: underscored(name),
        value,
        offset,
        element,
    };
    let attributes = parent
        .attributes
        .iter()
        .map(move |it| entry(&it.name, it.value.as_str(), it.offset, None));
    attributes.chain(
        parent
            .children
            .iter()
            .map(move |it| entry(&it.name, it.text.as_str(), it.offset, Some(it))),
    )
}

pub fn underscored(name: &str) -> String {
    name.replace('-', "_")
}
