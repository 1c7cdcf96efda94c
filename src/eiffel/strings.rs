//! The value of a manifest string.

use crate::support::text;

/// `literal` is a whole string token. A verbatim string loses the indent that its lines share.
pub fn value(literal: &str) -> String {
    let inside = literal
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .unwrap_or(literal);
    match inside.split_once('\n') {
        Some((opener, rest)) if opener.trim_end().ends_with(['[', '{']) => {
            text::dedent(rest.rsplit_once('\n').map_or("", |(lines, _closer)| lines))
        }
        _ => unescape(inside),
    }
}

fn unescape(mut rest: &str) -> String {
    let mut value = String::with_capacity(rest.len());
    while let Some((plain, escape)) = rest.split_once('%') {
        value.push_str(plain);
        let (character, after) = match escape.trim_start().strip_prefix('%') {
            Some(next_line) if escape[..escape.len() - next_line.len()].contains('\n') => {
                (None, next_line)
            }
            _ => special_character(escape)
                .map_or((Some('%'), escape), |(found, after)| (Some(found), after)),
        };
        value.extend(character);
        rest = after;
    }
    value + rest
}

fn special_character(escape: &str) -> Option<(char, &str)> {
    if let Some(code) = escape.strip_prefix('/') {
        let length = code.bytes().take_while(u8::is_ascii_alphanumeric).count();
        let number = match code[..length].strip_prefix("0x") {
            Some(hex) => u32::from_str_radix(hex, 16),
            None => code[..length].parse(),
        };
        return Some((
            char::from_u32(number.ok()?)?,
            code[length..].strip_prefix('/')?,
        ));
    }
    const CODES: &[u8] = b"ACDHLNQRSTV%'\"()<>";
    const VALUES: &[u8] = b"@^$\\~\n`\n#\t|%'\"[]{}";
    let index = CODES
        .iter()
        .position(|code| escape.as_bytes().first() == Some(code))?;
    Some((VALUES[index].into(), &escape[1..]))
}
