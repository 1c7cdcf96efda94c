//! Splits an Evolicity template into text, variables and directives.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    Text(&'a str),
    /// A dotted path, and the whole reference as written.
    Variable(&'a str, &'a str),
    /// A directive's name, and what stands between that and its closing word or parenthesis.
    Directive(&'a str, &'a str),
}

/// A byte offset, and what is wrong there.
pub type Fault = (usize, String);

/// A directive that is alone on its line takes the line with it.
pub fn pieces(text: &str) -> Result<Vec<(usize, Piece<'_>)>, Fault> {
    let mut pieces = Vec::new();
    let (mut plain, mut at) = (0, 0);
    while let Some(found) = text[at..].find(['$', '#']) {
        let start = at + found;
        at = start + 1;
        let (piece, mut range) = if text[start..].starts_with("$$") {
            (Piece::Text("$"), start..start + 2)
        } else if let Some((path, length)) = variable(&text[start..]) {
            (
                Piece::Variable(path, &text[start..start + length]),
                start..start + length,
            )
        } else if let Some((piece, length)) = directive(text, start)? {
            (piece, start..start + length)
        } else {
            continue;
        };
        let (before, after) = (
            text[..start].trim_end_matches([' ', '\t']),
            text[range.end..].trim_start_matches([' ', '\t']),
        );
        if matches!(piece, Piece::Directive(..))
            && starts_line(before)
            && (after.is_empty() || after.starts_with('\n'))
        {
            range = before.len()..(text.len() - after.len() + 1).min(text.len());
        }
        pieces.extend([
            (plain, Piece::Text(&text[plain..range.start])),
            (start, piece),
        ]);
        (plain, at) = (range.end, range.end);
    }
    pieces.push((plain, Piece::Text(&text[plain..])));
    Ok(pieces)
}

fn starts_line(before: &str) -> bool {
    before.is_empty() || before.ends_with('\n')
}

/// The path of the `$a.b` or `${a.b}` that `text` starts with, and its length as written.
pub fn variable(text: &str) -> Option<(&str, usize)> {
    let rest = text.strip_prefix('$')?;
    let (inside, is_braced) = rest
        .strip_prefix('{')
        .map_or((rest, false), |inside| (inside, true));
    let run = inside
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '.')
        .next()?;
    let path = run.split("..").next()?.trim_end_matches('.');
    let is_whole = path.starts_with(|c: char| c.is_ascii_alphabetic())
        && (!is_braced || inside[path.len()..].starts_with('}'));
    is_whole.then_some((path, path.len() + if is_braced { 3 } else { 1 }))
}

fn directive(text: &str, start: usize) -> Result<Option<(Piece<'_>, usize)>, Fault> {
    const LONGEST: usize = 2000;
    let is_word_part = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-';
    let rest = &text[start + 1..];
    let name = rest.split(|c| !is_word_part(c)).next().unwrap_or_default();
    let line = rest[name.len()..]
        .char_indices()
        .take(LONGEST)
        .take_while(|(_, c)| *c != '\n')
        .last();
    let line = &rest[name.len()..name.len() + line.map_or(0, |(at, last)| at + last.len_utf8())];
    // `href="#end"` is a link, and `#end {` a CSS selector.
    if text[..start].ends_with(['"', '\'', '=']) && line.starts_with(['"', '\'', '>'])
        || line.trim_start().starts_with('{')
    {
        return Ok(None);
    }
    let closer = match name {
        "else" | "end" if text[..start].ends_with(".html") => return Ok(None),
        "else" | "end" => return Ok(Some((Piece::Directive(name, ""), 1 + name.len()))),
        "if" => "then",
        "across" | "foreach" => "loop",
        "include" | "evaluate" => ")",
        _ => return Ok(None),
    };
    let stands_alone = |&(at, _): &(usize, &str)| {
        let outside_quotes = line[..at].matches('"').count().is_multiple_of(2);
        outside_quotes
            && (closer == ")"
                || line[..at].ends_with([' ', '\t', ')'])
                    && !line[at + closer.len()..].starts_with(is_word_part))
    };
    match line.match_indices(closer).find(stands_alone) {
        Some((end, _)) => Ok(Some((
            Piece::Directive(name, line[..end].trim()),
            1 + name.len() + end + closer.len(),
        ))),
        None if starts_line(text[..start].trim_end_matches([' ', '\t'])) => {
            Err((start, format!("`#{name}` needs `{closer}` on its line")))
        }
        None => Ok(None),
    }
}
