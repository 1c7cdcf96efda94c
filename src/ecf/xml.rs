//! XML text to an element tree.

use crate::support::diagnostic::{Diagnostic, Position};
use crate::support::element::{Attribute, Element};
use crate::support::limits;
use crate::support::text::Locator;

pub fn parse(text: &str) -> Result<Element, Diagnostic> {
    check_depth(text)?;
    let document = roxmltree::Document::parse(text).map_err(|error| {
        let position = match error {
            roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
                Locator::new(text).position(text.trim_end().len())
            }
            _ => Position {
                line: error.pos().row,
                column: error.pos().col,
            },
        };
        let cause = error
            .to_string()
            .replace(&format!(" at {}", error.pos()), "");
        Diagnostic::error(format!("invalid XML: {cause}")).at(position)
    })?;
    Ok(convert(document.root_element()))
}

fn convert(node: roxmltree::Node) -> Element {
    let texts = || node.children().filter(roxmltree::Node::is_text);
    let has_text = texts().any(|text| text.text().is_some_and(|text| !text.trim().is_empty()));
    let attribute = |it: roxmltree::Attribute| Attribute {
        name: it.name().to_owned(),
        value: it.value().to_owned(),
        offset: it.range().start,
    };
    Element {
        name: node.tag_name().name().to_owned(),
        attributes: node.attributes().map(attribute).collect(),
        text: texts()
            .filter(|_| has_text)
            .filter_map(|text| text.text())
            .collect(),
        children: node
            .children()
            .filter(roxmltree::Node::is_element)
            .map(convert)
            .collect(),
        offset: texts()
            .next()
            .filter(|_| has_text)
            .unwrap_or(node)
            .range()
            .start,
    }
}

/// roxmltree recurses without a limit, so depth is measured before it runs.
fn check_depth(text: &str) -> Result<(), Diagnostic> {
    let mut depth = 0_usize;
    let mut at = 0;
    while let Some(found) = text[at..].find('<') {
        let start = at + found;
        let tag = &text[start..];
        let skip_to = |end: &str| tag.find(end).map_or(tag.len(), |length| length + end.len());
        let length = match tag.as_bytes() {
            [_, b'!', b'-', b'-', ..] => skip_to("-->"),
            [_, b'!', b'[', ..] => skip_to("]]>"),
            [_, b'?', ..] => skip_to("?>"),
            [_, b'/', ..] => {
                depth = depth.saturating_sub(1);
                1
            }
            _ => {
                let length = start_tag_length(tag);
                depth += usize::from(!tag[..length].ends_with("/>"));
                length
            }
        };
        if depth > limits::NESTING {
            let message = format!("elements nest deeper than the limit of {}", limits::NESTING);
            return Err(Diagnostic::error(message).at(Locator::new(text).position(start)));
        }
        at = start + length;
    }
    Ok(())
}

fn start_tag_length(tag: &str) -> usize {
    let mut quote = None;
    let end = tag.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    });
    end.map_or(tag.len(), |end| end + 1)
}
