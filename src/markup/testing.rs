//! What the tests of the guide readers share.

use pulldown_cmark::Event;

use super::events::Events;

/// The events as HTML on one line, with `:` between the parts of a link's target.
pub fn render(events: Events) -> String {
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events.into_iter().map(|(event, _)| event));
    html.replace("%00", ":")
        .replace(">\n", ">")
        .replace("\n<", "<")
        .replace('\n', "⏎")
}

/// Asserts that every start has its end, every offset is a place in `text`, and no script got
/// through.
pub fn assert_sound(events: &Events, text: &str) {
    let mut open = Vec::new();
    for (event, offset) in events {
        assert!(text.is_char_boundary(*offset));
        match event {
            Event::Start(tag) => open.push(tag.to_end()),
            Event::End(end) => assert_eq!(open.pop(), Some(*end)),
            _ => {}
        }
    }
    assert_eq!(open, []);
    let html = render(events.clone());
    assert!(!html.contains("<script"), "{html}");
    assert_eq!(
        html.matches("<div").count(),
        html.matches("</div>").count(),
        "{html}"
    );
}
