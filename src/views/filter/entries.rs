//! Splits a filter's text into entries, without its comments, continuations and `%` escapes.

use std::iter::Peekable;
use std::str::CharIndices;

use crate::support::syntax_error::SyntaxError;

/// One character of an entry.
#[derive(Clone, Copy)]
pub struct Sign {
    pub character: char,
    /// Whether a `%` takes away its special meaning.
    pub is_escaped: bool,
    pub offset: usize,
}

impl Sign {
    /// Whether it is `character` with its special meaning.
    pub fn is(self, character: char) -> bool {
        self.character == character && !self.is_escaped
    }

    pub fn is_blank(self) -> bool {
        self.is(' ') || self.is('\t')
    }
}

/// `Construct, Construct |Replacement`.
pub struct Entry {
    pub offset: usize,
    /// None is empty, or has blanks at its ends.
    pub constructs: Vec<Vec<Sign>>,
    pub replacement: Vec<Sign>,
}

pub fn text_of(signs: &[Sign]) -> String {
    signs.iter().map(|sign| sign.character).collect()
}

pub fn trimmed(mut signs: &[Sign]) -> &[Sign] {
    while let [first, rest @ ..] = signs
        && first.is_blank()
    {
        signs = rest;
    }
    while let [rest @ .., last] = signs
        && last.is_blank()
    {
        signs = rest;
    }
    signs
}

pub fn read(text: &str) -> Result<Vec<Entry>, SyntaxError> {
    let mut characters = text.char_indices().peekable();
    let mut entries = Vec::new();
    while characters.peek().is_some() {
        let line = logical_line(&mut characters)?;
        if let Some(first) = trimmed(&line).first() {
            entries.push(entry(&line, first.offset)?);
        }
    }
    Ok(entries)
}

/// Takes a line and those that continue it.
fn logical_line(characters: &mut Peekable<CharIndices>) -> Result<Vec<Sign>, SyntaxError> {
    let mut signs = Vec::new();
    while let Some((offset, character)) = characters.next() {
        match character {
            '\n' => break,
            '-' if matches!(characters.peek(), Some((_, '-'))) => {
                characters.find(|&(_, it)| it == '\n');
                break;
            }
            '%' if blanks_end_continued_line(characters.clone()) => {
                characters.find(|&(_, it)| it == '\n');
                skip_to_continuation(characters, offset)?;
            }
            '%' => match characters.next() {
                Some((_, '\n')) | None => skip_to_continuation(characters, offset)?,
                Some((_, escaped)) => signs.push(Sign {
                    character: meaning_of(escaped),
                    is_escaped: true,
                    offset,
                }),
            },
            _ => signs.push(Sign {
                character,
                is_escaped: false,
                offset,
            }),
        }
    }
    Ok(signs)
}

/// Whether `rest` has only blanks in its line, and `%` at the start of the next. Editors leave such
/// blanks unseen after the `%` that continues an entry.
fn blanks_end_continued_line(rest: Peekable<CharIndices>) -> bool {
    let mut visible = rest
        .map(|(_, it)| it)
        .filter(|it| !matches!(it, ' ' | '\t'));
    visible.next() == Some('\n') && visible.next() == Some('%')
}

fn meaning_of(escaped: char) -> char {
    match escaped {
        'N' | 'n' => '\n',
        'T' | 't' => '\t',
        other => other,
    }
}

/// `percent` is the offset of the `%` that announces the continuation.
fn skip_to_continuation(
    characters: &mut Peekable<CharIndices>,
    percent: usize,
) -> Result<(), SyntaxError> {
    match characters.find(|&(_, it)| it != ' ' && it != '\t') {
        Some((_, '%')) => Ok(()),
        Some((offset, _)) => Err(SyntaxError::new(
            offset,
            "the line before ends in `%`, so this one must start with `%`",
        )),
        None => Err(SyntaxError::new(
            percent,
            "this `%` continues the entry, but no line follows",
        )),
    }
}

fn entry(line: &[Sign], offset: usize) -> Result<Entry, SyntaxError> {
    let Some(bar) = line.iter().position(|sign| sign.is('|')) else {
        let message = "this entry has no `|` between its construct and the replacement";
        return Err(SyntaxError::new(offset, message));
    };
    let mut constructs = Vec::new();
    for construct in line[..bar].split(|sign| sign.is(',')).map(trimmed) {
        if construct.is_empty() {
            let message =
                "a construct is missing; the symbols `,` and `|` are written `%,` and `%|`";
            return Err(SyntaxError::new(offset, message));
        }
        constructs.push(construct.to_vec());
    }
    Ok(Entry {
        offset,
        constructs,
        replacement: line[bar + 1..].to_vec(),
    })
}
