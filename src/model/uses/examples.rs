//! The lines of code that show how a feature is called.

use super::callers::{CallSite, CallerKind};
use crate::eiffel::Span;
use crate::model::Model;
use crate::support::ids::Id;

const MOST_EXAMPLES: usize = 3;

/// A longer line is cut to about this many bytes on either side of the call.
const EXAMPLE_REACH: usize = 70;

/// The line of a call, in three parts. An end that is cut off says so.
#[derive(Hash, PartialEq)]
pub struct CallLine<'m> {
    pub is_cut_at_start: bool,
    pub before: &'m str,
    pub called: &'m str,
    pub after: &'m str,
    pub is_cut_at_end: bool,
}

pub struct Example<'m> {
    pub site: &'m CallSite,
    pub line: CallLine<'m>,
}

/// The first few of the `sites` in other classes that differ in their text.
pub fn among<'m>(model: &'m Model, sites: &'m [CallSite]) -> Vec<Example<'m>> {
    let mut examples: Vec<Example> = Vec::new();
    for site in sites {
        if site.caller_kind == CallerKind::SameClass || examples.len() == MOST_EXAMPLES {
            break;
        }
        let line = line_of(model, site);
        if examples.iter().all(|example| example.line != line) {
            examples.push(Example { site, line });
        }
    }
    examples
}

/// The line is put together from whole tokens, so it is never cut within a name or a character.
fn line_of<'m>(model: &'m Model, site: &CallSite) -> CallLine<'m> {
    let syntax = model.syntax(site.caller);
    let call_start = syntax.offset(site.tokens.start);
    let call_end = syntax.tokens[site.tokens.end.previous()].end();
    let starts_line = |token| syntax.indent_of(token).is_some();

    let mut first = site.tokens.start;
    while first.index() > 0
        && !starts_line(first)
        && call_start - syntax.offset(first.previous()) <= EXAMPLE_REACH
    {
        first = first.previous();
    }
    let end_of_text = syntax.tokens.next_id().previous();
    let mut end = site.tokens.end;
    while end < end_of_text
        && !starts_line(end)
        && syntax.tokens[end].end() - call_end <= EXAMPLE_REACH
    {
        end = end.next();
    }
    let line_end = syntax.tokens[end.previous()].end();
    let line = syntax.slice(Span::new(first, end));
    let count_of = |bracket| line.bytes().filter(|&byte| byte == bracket).count();
    let has_open_bracket = count_of(b'(') > count_of(b')');
    CallLine {
        is_cut_at_start: first.index() > 0 && !starts_line(first),
        before: &syntax.text[syntax.offset(first)..call_start],
        called: syntax.slice(site.tokens),
        after: &syntax.text[call_end..line_end],
        is_cut_at_end: has_open_bracket || (end < end_of_text && !starts_line(end)),
    }
}
