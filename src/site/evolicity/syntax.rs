//! Splits an Evolicity template into text, variables and directives.

use std::ops::Range;

use super::directive::{BLANKS, Directive, start_of_indent};
use super::variable::VariableReference;
use crate::support::syntax_error::SyntaxError;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TemplatePiece<'a> {
    Text(&'a str),
    Variable(VariableReference<'a>),
    Directive {
        directive: Directive<'a>,
        /// Of its `#` in the template.
        offset: usize,
    },
}

/// A piece that starts with `$` or `#`, and the part of the template that it stands for.
struct Marked<'a> {
    piece: TemplatePiece<'a>,
    span: Range<usize>,
}

/// The pieces of the template `text`, in order.
pub fn pieces(text: &str) -> Result<Vec<TemplatePiece<'_>>, SyntaxError> {
    let mut pieces = Vec::new();
    let mut plain_start = 0;
    let mut search_start = 0;
    while let Some(distance) = text[search_start..].find(['$', '#']) {
        let sign = search_start + distance;
        let Some(Marked { piece, span }) = marked_at(text, sign)? else {
            search_start = sign + 1;
            continue;
        };
        pieces.push(TemplatePiece::Text(&text[plain_start..span.start]));
        pieces.push(piece);
        plain_start = span.end;
        search_start = span.end;
    }
    pieces.push(TemplatePiece::Text(&text[plain_start..]));
    Ok(pieces)
}

/// What the `$` or `#` at `offset` starts. `None` if it is plain text.
fn marked_at(text: &str, offset: usize) -> Result<Option<Marked<'_>>, SyntaxError> {
    let rest = &text[offset..];
    if rest.starts_with("$$") {
        return Ok(Some(Marked {
            piece: TemplatePiece::Text("$"),
            span: offset..offset + "$$".len(),
        }));
    }
    if let Some(variable) = VariableReference::leading(rest) {
        return Ok(Some(Marked {
            piece: TemplatePiece::Variable(variable),
            span: offset..offset + variable.written.len(),
        }));
    }
    let Some(directive) = Directive::at(text, offset)? else {
        return Ok(None);
    };
    // A directive that is alone on its line leaves no blank line behind.
    let own_span = offset..directive.end;
    Ok(Some(Marked {
        piece: TemplatePiece::Directive { directive, offset },
        span: line_filled_by(&own_span, text).unwrap_or(own_span),
    }))
}

/// The line around `span`, with its newline, if the rest of that line is blank.
fn line_filled_by(span: &Range<usize>, text: &str) -> Option<Range<usize>> {
    let line_start = start_of_indent(&text[..span.start])?;
    let after_blanks = text[span.end..].trim_start_matches(BLANKS);
    if after_blanks.is_empty() {
        return Some(line_start..text.len());
    }
    let next_lines = after_blanks.strip_prefix('\n')?;
    Some(line_start..text.len() - next_lines.len())
}
