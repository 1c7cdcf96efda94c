//! An element tree as XML, laid out the way EiffelStudio writes an ECF.

use crate::support::element::Element;

pub fn to_xml(root: &Element) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    push_element(&mut xml, root, 0);
    xml
}

fn push_element(xml: &mut String, element: &Element, depth: usize) {
    let name = &element.name;
    let indent = "\t".repeat(depth);
    xml.push_str(&format!("{indent}<{name}"));
    for attribute in &element.attributes {
        let value = escape_value(&attribute.value);
        xml.push_str(&format!(" {}=\"{value}\"", attribute.name));
    }
    if element.text.is_empty() && element.children.is_empty() {
        xml.push_str("/>\n");
        return;
    }
    xml.push('>');
    xml.push_str(&escape_text(&element.text));
    if !element.children.is_empty() {
        xml.push('\n');
        for child in &element.children {
            push_element(xml, child, depth + 1);
        }
        xml.push_str(&indent);
    }
    xml.push_str(&format!("</{name}>\n"));
}

/// A parser would turn a literal tab or line end in a value into a space, so they are escaped too.
fn escape_value(value: &str) -> String {
    escape_text(value)
        .replace('"', "&quot;")
        .replace('\t', "&#9;")
        .replace('\n', "&#10;")
}

fn escape_text(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '\r' => escaped.push_str("&#13;"),
            '\t' | '\n' | ' '.. => escaped.push(character),
            // XML has no way to write the other control characters.
            _ => {}
        }
    }
    escaped
}
