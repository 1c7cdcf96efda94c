//! Data as a script, since a page that is opened from `file://` can load nothing else.

use serde::Serialize;

use crate::output::stamp;

/// Appends a script that hands `data` to `function`.
pub fn write_call(function: &str, data: impl Serialize, script: &mut Vec<u8>) {
    script.extend(format!("/* {} */\n{function}(", stamp::MARK).as_bytes());
    // Lists of strings and numbers always serialise.
    let _ = serde_json::to_writer(&mut *script, &data);
    script.extend(b");\n");
    let risky: Vec<usize> = memchr::memchr_iter(b'<', script)
        .filter(|&it| may_end_script(&script[it + 1..]))
        .collect();
    if !risky.is_empty() {
        *script = with_escapes_at(script, &risky);
    }
}

/// Whether what follows a `<` could end a script element that someone pastes the file into.
fn may_end_script(after: &[u8]) -> bool {
    const TAG: &[u8] = b"script";
    let name = after.strip_prefix(b"/").unwrap_or(after).get(..TAG.len());
    after.starts_with(b"!") || name.is_some_and(|it| it.eq_ignore_ascii_case(TAG))
}

fn with_escapes_at(script: &[u8], offsets: &[usize]) -> Vec<u8> {
    let mut escaped = Vec::with_capacity(script.len());
    let mut copied = 0;
    for &offset in offsets {
        escaped.extend(&script[copied..offset]);
        escaped.extend(b"\\u003c");
        copied = offset + 1;
    }
    escaped.extend(&script[copied..]);
    escaped
}
