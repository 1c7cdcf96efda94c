//! Makes the elements and attributes that a shorthand stands for. Each takes the shorthand's
//! offset, so that an error about it points at what the author wrote.

use crate::support::element::{Attribute, Element};

pub fn element(name: &str, attributes: Vec<Attribute>, offset: usize) -> Element {
    Element {
        name: name.to_owned(),
        attributes,
        offset,
        ..Element::default()
    }
}

pub fn parent_element(name: &str, children: Vec<Element>, offset: usize) -> Element {
    Element {
        name: name.to_owned(),
        children,
        offset,
        ..Element::default()
    }
}

pub fn text_element(name: &str, text: String, offset: usize) -> Element {
    Element {
        name: name.to_owned(),
        text,
        offset,
        ..Element::default()
    }
}

pub fn attribute(name: &str, value: &str, offset: usize) -> Attribute {
    Attribute {
        name: name.to_owned(),
        value: value.to_owned(),
        offset,
    }
}
