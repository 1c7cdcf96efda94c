//! An author's `id` or `<a name>` as an event of its own, which a later pass can find and rename.

use pulldown_cmark::Event;

const BEFORE_ID: &str = "<span id=\"";
const AFTER_ID: &str = "\"></span>";

/// The event for an anchor. Each character that would need escaping in an attribute or a URL
/// becomes `-`.
pub fn event(id: &str) -> Event<'static> {
    let id = id.replace(needs_escaping, "-");
    Event::InlineHtml(format!("{BEFORE_ID}{id}{AFTER_ID}").into())
}

/// The id of `event`, if it is an anchor.
pub fn id_of<'a>(event: &'a Event) -> Option<&'a str> {
    match event {
        Event::InlineHtml(html) => html.strip_prefix(BEFORE_ID)?.strip_suffix(AFTER_ID),
        _ => None,
    }
}

fn needs_escaping(character: char) -> bool {
    !character.is_alphanumeric() && !matches!(character, '_' | '.' | ':')
}
