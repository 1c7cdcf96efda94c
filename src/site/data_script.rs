//! Data as a script, since a page that is opened from `file://` can load nothing else.

use serde::Serialize;

use crate::output::stamp;

/// Appends a script that hands `data` to `function`.
pub fn write_call(function: &str, data: impl Serialize, script: &mut Vec<u8>) {
    // Lists of strings and numbers always serialise.
    let json = serde_json::to_vec(&data).unwrap_or_default();
    script.extend(format!("/* {} */\n{function}(", stamp::MARK).as_bytes());
    // Then the text cannot end a script element that someone pastes it into.
    let mut copied = 0;
    for offset in memchr::memchr_iter(b'<', &json) {
        let after = &json[offset + 1..];
        let is_script_tag = |it: &[u8]| {
            it.get(..6)
                .is_some_and(|name| name.eq_ignore_ascii_case(b"script"))
        };
        if after.starts_with(b"!") || is_script_tag(after.strip_prefix(b"/").unwrap_or(after)) {
            script.extend(&json[copied..offset]);
            script.extend(b"\\u003c");
            copied = offset + 1;
        }
    }
    script.extend(&json[copied..]);
    script.extend(b");\n");
}
