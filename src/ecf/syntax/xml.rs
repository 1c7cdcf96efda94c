//! XML text to an element tree.

use crate::support::diagnostic::{Diagnostic, Position};
use crate::support::element::{Attribute, Element};
use crate::support::limits;
use crate::support::syntax_error::SyntaxError;
use crate::support::text::Locator;

pub fn parse(text: &str) -> Result<Element, Diagnostic> {
    let prepared = prepare(text).map_err(|error| error.located_in(text))?;
    match roxmltree::Document::parse(&prepared) {
        Ok(document) => Ok(to_element(document.root_element())),
        Err(error) => Err(to_diagnostic(&error, text)),
    }
}

fn to_diagnostic(error: &roxmltree::Error, text: &str) -> Diagnostic {
    let position = match error {
        // roxmltree places these at the start of the file.
        roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
            Locator::new(text).position(text.trim_end().len())
        }
        _ => Position {
            line: error.pos().row,
            column: error.pos().col,
        },
    };
    let position_in_message = format!(" at {}", error.pos());
    let cause = error.to_string().replace(&position_in_message, "");
    Diagnostic::error(format!("invalid XML: {cause}"))
        .at(position)
        .naming_no_break_space(text)
}

fn to_element(node: roxmltree::Node) -> Element {
    let mut element = Element {
        name: node.tag_name().name().to_owned(),
        attributes: node.attributes().map(to_attribute).collect(),
        offset: node.range().start,
        ..Element::default()
    };
    let mut text = String::new();
    let mut text_offset = None;
    for child in node.children() {
        if child.is_element() {
            element.children.push(to_element(child));
        } else if child.is_text() {
            text.push_str(child.text().unwrap_or_default());
            text_offset.get_or_insert(child.range().start);
        }
    }
    // The blanks that lay out an element's children are not its text.
    if let Some(offset) = text_offset
        && !text.trim().is_empty()
    {
        element.text = text;
        element.offset = offset;
    }
    element
}

fn to_attribute(attribute: roxmltree::Attribute) -> Attribute {
    Attribute {
        name: attribute.name().to_owned(),
        value: attribute.value().to_owned(),
        offset: attribute.range().start,
    }
}

/// Makes `text` fit for roxmltree, with every offset kept. That parser recurses without a limit, so
/// the depth of nesting is measured. It also refuses `--` in a comment, which EiffelStudio accepts.
fn prepare(text: &str) -> Result<String, SyntaxError> {
    let mut prepared = text.to_owned();
    let mut depth = 0_usize;
    let mut scanned = 0;
    while let Some(distance) = text[scanned..].find('<') {
        let start = scanned + distance;
        let markup = &text[start..];
        let length = if let Some(opened) = markup.strip_prefix("<!--") {
            let comment = opened.split("-->").next().unwrap_or_default();
            let comment_start = start + "<!--".len();
            prepared.replace_range(
                comment_start..comment_start + comment.len(),
                &comment.replace('-', " "),
            );
            "<!--".len() + comment.len()
        } else if markup.starts_with("<![") {
            length_through(markup, "]]>")
        } else if markup.starts_with("<?") {
            length_through(markup, "?>")
        } else if markup.starts_with("</") {
            depth = depth.saturating_sub(1);
            "</".len()
        } else {
            let tag = start_tag(markup);
            if !tag.ends_with("/>") {
                depth += 1;
            }
            tag.len()
        };
        if depth > limits::NESTING {
            let message = format!("elements nest deeper than the limit of {}", limits::NESTING);
            return Err(SyntaxError::new(start, message));
        }
        scanned = start + length;
    }
    Ok(prepared)
}

/// The length of `text` up to and including `closer`, or its whole length if that is missing.
fn length_through(text: &str, closer: &str) -> usize {
    match text.find(closer) {
        Some(offset) => offset + closer.len(),
        None => text.len(),
    }
}

/// The tag that `text` starts with. A `>` inside a quoted value does not end it.
fn start_tag(text: &str) -> &str {
    let mut open_quote = None;
    for (offset, byte) in text.bytes().enumerate() {
        match (open_quote, byte) {
            (None, b'>') => return &text[..=offset],
            (None, b'"' | b'\'') => open_quote = Some(byte),
            (Some(quote), _) if quote == byte => open_quote = None,
            _ => {}
        }
    }
    text
}
