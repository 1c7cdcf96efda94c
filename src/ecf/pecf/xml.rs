//! An element tree as XML, laid out the way EiffelStudio writes an ECF.

use crate::support::element::Element;

pub fn to_xml(root: &Element) -> String {
    let mut xml = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    push_element(&mut xml, root, 0);
    xml
}

fn push_element(xml: &mut String, element: &Element, depth: usize) {
    let Element {
        name,
        attributes,
        text,
        children,
        ..
    } = element;
    let indent = "\t".repeat(depth);
    xml.extend([&indent, "<", name]);
    for attribute in attributes {
        // A parser would turn a literal tab or line end in a value into a space.
        let value = escape(&attribute.value)
            .replace('"', "&quot;")
            .replace('\t', "&#9;")
            .replace('\n', "&#10;");
        xml.extend([" ", &attribute.name, "=\"", &value, "\""]);
    }
    if text.is_empty() && children.is_empty() {
        return xml.push_str("/>\n");
    }
    xml.extend([">", &escape(text)]);
    if !children.is_empty() {
        xml.push('\n');
        for child in children {
            push_element(xml, child, depth + 1);
        }
        xml.push_str(&indent);
    }
    xml.extend(["</", name, ">\n"]);
}

/// XML has no way to write the other control characters, so they are dropped.
fn escape(text: &str) -> String {
    let legal = text.replace(
        |character| character < ' ' && !matches!(character, '\t' | '\n' | '\r'),
        "",
    );
    legal
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('\r', "&#13;")
}
