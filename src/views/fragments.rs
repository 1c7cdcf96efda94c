//! Finds the stretches of a comment or a literal that a filter can have entries of their own for.

use std::ops::Range;

use crate::doc::quoted_names;
use crate::markup::find_address;

#[derive(Clone, Copy, PartialEq)]
pub enum Fragment {
    /// The `--` of a comment, or a quote at either end of a literal.
    Delimiter,
    Url,
    /// A name with its quotes, as in `count'.
    Quoted,
}

/// In the order of their starts. They may overlap.
pub fn of_comment(comment: &str) -> Vec<(Range<usize>, Fragment)> {
    let mut fragments = Vec::new();
    if comment.starts_with("--") {
        fragments.push((0.."--".len(), Fragment::Delimiter));
    }
    fragments.extend(urls(comment).map(|url| (url, Fragment::Url)));
    let with_quotes = |name: Range<usize>| (name.start - 1..name.end + 1, Fragment::Quoted);
    fragments.extend(quoted_names(comment).map(with_quotes));
    fragments.sort_by_key(|(range, _)| range.start);
    fragments
}

/// For a string or a character, in order.
pub fn of_literal(literal: &str) -> Vec<(Range<usize>, Fragment)> {
    let mut fragments = vec![(0..1, Fragment::Delimiter)];
    // A `%` starts one of Eiffel's escapes, so such an address is not what it reads as.
    let plain_urls = urls(literal).filter(|url| !literal[url.clone()].contains('%'));
    fragments.extend(plain_urls.map(|url| (url, Fragment::Url)));
    if literal.len() > 1 && literal.ends_with(['"', '\'']) {
        fragments.push((literal.len() - 1..literal.len(), Fragment::Delimiter));
    }
    fragments
}

/// Without a scheme an address would be taken for a relative link, so `www.` starts none.
fn urls(text: &str) -> impl Iterator<Item = Range<usize>> {
    let addresses =
        std::iter::successors(find_address(text, 0), |last| find_address(text, last.end));
    addresses.filter(|address| text[address.clone()].starts_with("http"))
}
