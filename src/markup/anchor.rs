//! An author's `id` or `<a name>` as an event of its own, which a later pass can find and rename.

use pulldown_cmark::Event;

const BEFORE: &str = "<span id=\"";
const AFTER: &str = "\"></span>";

/// What would need escaping in an attribute or a URL becomes `-`.
pub fn event(id: &str) -> Event<'static> {
    let id = id.replace(
        |character: char| !character.is_alphanumeric() && !"_.:".contains(character),
        "-",
    );
    Event::InlineHtml(format!("{BEFORE}{id}{AFTER}").into())
}

pub fn id_of<'a>(event: &'a Event) -> Option<&'a str> {
    match event {
        Event::InlineHtml(html) => html.strip_prefix(BEFORE)?.strip_suffix(AFTER),
        _ => None,
    }
}
