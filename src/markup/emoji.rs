//! GitHub's codes for emoji, such as `:warning:`.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::events::Events;

/// Replaces the codes in all text but code and addresses.
pub fn expand_in(events: &mut Events) {
    let mut is_in_code_block = false;
    for (event, _) in events {
        match event {
            Event::Start(Tag::CodeBlock(_)) => is_in_code_block = true,
            Event::End(TagEnd::CodeBlock) => is_in_code_block = false,
            Event::Text(text)
                if !is_in_code_block && text.contains(':') && !text.contains("://") =>
            {
                *text = expand(text).into();
            }
            _ => {}
        }
    }
}

/// A code that follows a letter or a digit stays, as in `10:100:5` or `std::x::y`.
pub fn expand(text: &str) -> String {
    let mut expanded = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after_colon)) = rest.split_once(':') {
        expanded.push_str(before);
        let is_mid_word = expanded.ends_with(|last: char| last.is_alphanumeric() || last == ':');
        if !is_mid_word
            && let Some((code, after_code)) = after_colon.split_once(':')
            && let Some(emoji) = emojis::get_by_shortcode(code)
        {
            expanded.push_str(emoji.as_str());
            rest = after_code;
        } else {
            expanded.push(':');
            rest = after_colon;
        }
    }
    expanded + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_known_codes_that_stand_alone_are_replaced() {
        assert_eq!(
            super::expand("Note: :tea::+1: :nothing: 10:100:5 a::x::b"),
            "Note: 🍵👍 :nothing: 10:100:5 a::x::b"
        );
    }
}
