//! Tests of Eiffel-View's markup, by the HTML that it gives.

use proptest::prelude::*;
use pulldown_cmark::html::push_html;

use crate::support::damaged_text;

/// The HTML on one line, with `:` between the parts of a link's target.
fn html(markup: &str) -> String {
    let mut html = String::new();
    push_html(
        &mut html,
        super::parse(markup).into_iter().map(|(event, _)| event),
    );
    html.replace("%00", ":").replace('\n', "")
}

#[test]
fn a_code_span_closes_with_an_apostrophe_or_a_backquote() {
    assert_eq!(
        html("`a' isn't `b`, `c = 'd'` or `e'"),
        "<p><code>a</code> isn't <code>b</code>, <code>c = 'd'</code> or <code>e</code></p>"
    );
}

#[test]
fn marks_that_never_close_stay_text() {
    let text = "2 ** 3 and char** with '' `open [https://x ${ ${lower} ${HOME}/bin";
    assert_eq!(html(text), format!("<p>{text}</p>"));
}

#[test]
fn a_list_item_continues_and_survives_a_blank_line() {
    assert_eq!(
        html("3. a\nb\n\n4. c\n* d"),
        "<ol start=\"3\"><li>ab</li><li>c</li></ol><ul><li>d</li></ul>"
    );
}

#[test]
fn a_bare_tree_of_classes_is_code() {
    assert_eq!(
        html("A*\n\t${B}"),
        "<pre><code>A*   <a href=\"class:B\">B</a></code></pre>"
    );
    assert_eq!(
        html("Like so\n\tB"),
        "<p>Like so</p><pre><code>B</code></pre>"
    );
}

#[test]
fn a_links_text_holds_no_other_link() {
    assert_eq!(
        html("[./a\n''b'' ${C}]"),
        "<p><a href=\"./a\"><em>b</em> ${C}</a></p>"
    );
}

#[test]
fn a_text_past_the_limit_stays_as_written() {
    let text = "**a** ".repeat(crate::support::limits::NOTE_BYTES / 6 + 1);
    assert_eq!(html(&text), format!("<pre><code>{text}</code></pre>"));
}

proptest! {
    #![proptest_config(damaged_text::config())]

    #[test]
    fn no_text_comes_out_as_a_tag(
        markup in damaged_text::of("<x> `<x>' ''<x>'' **${A [<x>, BB]}.f** [https://a\"<x> <x>\\]] {A}.f\n* <x>\n1. [$source A [G]]\n\n\t<x> ${B*}\n")
    ) {
        prop_assert!(!html(&markup).contains("<x"));
        prop_assert!(super::parse(&markup).iter().all(|(_, offset)| markup.is_char_boundary(*offset)));
    }
}
