//! Writes text, URLs and code so that Markdown takes them literally.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

const BREAKS_A_LINK: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'(')
    .add(b')')
    .add(b'<')
    .add(b'>')
    .add(b'"')
    .add(b'\\');

const SHORTEST_FENCE: usize = 3;

/// The result is on one line, so that no character of the text can start a block.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (offset, character) in text.char_indices() {
        let before = &text[..offset];
        let after = &text[offset + character.len_utf8()..];
        match character {
            '\n' => escaped.push(' '),
            '<' => escaped.push_str("&lt;"),
            _ if needs_backslash(before, character, after) => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}

fn needs_backslash(before: &str, character: char, after: &str) -> bool {
    match character {
        '\\' | '`' | '*' | '[' | ']' | '~' => true,
        '&' => !after.starts_with(' '),
        '#' | '>' => before.is_empty(),
        // Within a word, as in `is_empty`, it is safe as it is.
        '_' => {
            !before.ends_with(char::is_alphanumeric) || !after.starts_with(char::is_alphanumeric)
        }
        _ => false,
    }
}

pub fn escape_url(url: &str) -> String {
    utf8_percent_encode(url, BREAKS_A_LINK).to_string()
}

/// The fence is longer than any run of backquotes in the code.
pub fn push_eiffel_block(code: &str, text: &mut String) {
    let longest_run = longest_run_of_backquotes(code);
    let fence = "`".repeat(SHORTEST_FENCE.max(longest_run + 1));
    text.extend([&fence, "eiffel\n", code, "\n", &fence, "\n\n"]);
}

/// Code within a line. The blanks keep a backquote at either end apart from the fence.
pub fn code_span(code: &str) -> String {
    let longest_run = longest_run_of_backquotes(code);
    let fence = "`".repeat(longest_run + 1);
    let blank = if longest_run > 0 { " " } else { "" };
    format!("{fence}{blank}{code}{blank}{fence}")
}

fn longest_run_of_backquotes(code: &str) -> usize {
    let mut longest = 0;
    let mut run = 0..0;
    for offset in memchr::memchr_iter(b'`', code.as_bytes()) {
        if offset != run.end {
            run.start = offset;
        }
        run.end = offset + 1;
        longest = longest.max(run.len());
    }
    longest
}
