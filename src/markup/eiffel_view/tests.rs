//! Tests of Eiffel-View's markup, by the HTML that it gives.

use proptest::prelude::*;
use pulldown_cmark::html::push_html;

use super::{Dialect, parse};
use crate::support::damaged_text;

/// The HTML on one line, with `:` between the parts of a link's target.
fn html(markup: &str) -> String {
    let mut html = String::new();
    push_html(
        &mut html,
        parse(markup, Dialect::Free)
            .into_iter()
            .map(|(event, _)| event),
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
    let text = "2 ** 3 and char** with '' `open [./x ${ ${lower} ${HOME}/bin";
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
fn letters_rings_and_numbers_in_parentheses_mark_a_list_if_there_are_two() {
    assert_eq!(html("(1) x\n(2) y"), "<ol><li>x</li><li>y</li></ol>");
    assert_eq!(
        html("Or:\no x\no y"),
        "<p>Or:</p><ul><li>x</li><li>y</li></ul>"
    );
    assert_eq!(
        html("a) x\n(b) y"),
        "<ul><li><span class=\"letter\">a) </span>x</li><li><span class=\"letter\">(b) </span>y</li></ul>"
    );
    assert_eq!(html("(see plan\nb) first"), "<p>(see planb) first</p>");
    assert!(html("So:\n\to := a\n\to := b").contains("<pre>"));
}

#[test]
fn code_between_two_items_is_part_of_the_first() {
    assert_eq!(
        html("1. a\n\n\tx := 1\n\n2. b\n\n\ty := 2"),
        "<ol><li>a<pre><code>x := 1</code></pre></li><li>b</li></ol><pre><code>y := 2</code></pre>"
    );
}

#[test]
fn a_list_is_one_at_any_indent() {
    for indent in ["", " ", "  ", "    ", "\t", "\t\t", "\t  "] {
        let markup = format!("One of:\n{indent}- a\n{indent}  and b\n{indent}- c\n\nEnd");
        let shown = html(&markup).replace(['\t', ' '], "");
        assert_eq!(
            shown, "<p>Oneof:</p><ul><li>aandb</li><li>c</li></ul><p>End</p>",
            "{indent:?}"
        );
    }
}

#[test]
fn lists_nest_by_tabs_or_spaces() {
    for step in ["  ", "    ", "\t"] {
        assert_eq!(
            html(&format!(
                "1) a\n{step}* b\n{step}{step}+ c\n{step}* d\n2) e"
            )),
            "<ol><li>a<ul><li>b<ul><li>c</li></ul></li><li>d</li></ul></li><li>e</li></ol>",
            "{step:?}"
        );
    }
}

#[test]
fn code_is_set_off_by_an_indent_or_a_fence() {
    let expected = "<p>Use it so:</p><pre><code>s.start- s.run</code></pre><p>Done</p>";
    for indent in ["  ", "    ", "\t"] {
        assert_eq!(
            html(&format!(
                "Use it so:\n{indent}s.start\n{indent}- s.run\nDone"
            )),
            expected
        );
    }
    assert_eq!(
        html("Use it so:\n  ```\n  s.start\n  - s.run\n  ```\nDone"),
        expected
    );
    assert_eq!(
        html("- a:\n  ~~~eiffel\n  x\n  ~~~\n- b"),
        "<ul><li>a:<pre><code class=\"language-eiffel\">x</code></pre></li><li>b</li></ul>"
    );
}

#[test]
fn aligned_lines_and_a_text_that_starts_further_in_are_prose() {
    assert_eq!(html("Note: one\n      two"), "<p>Note: one      two</p>");
    assert_eq!(
        html("\tBrews the tea.\n\n\tThen pours it."),
        "<p>Brews the tea.</p><p>Then pours it.</p>"
    );
    assert_eq!(
        html("\tx := 1\nSets it."),
        "<pre><code>x := 1</code></pre><p>Sets it.</p>"
    );
}

#[test]
fn indented_sentences_are_prose_and_an_indented_drawing_is_code() {
    assert_eq!(
        html("Note: the pot has to\n\tbe warm when you use\n\t`brew'."),
        "<p>Note: the pot has to\tbe warm when you use\t<code>brew</code>.</p>"
    );
    assert_eq!(
        html("Caution:\n\n\tThe pot is hot.\n\tTake care."),
        "<p>Caution:</p><p>The pot is hot.\tTake care.</p>"
    );
    assert_eq!(
        html("A frame\n  +---+\n  | a |"),
        "<p>A frame</p><pre><code>+---+| a |</code></pre>"
    );
    assert_eq!(
        html("x := a\n\t+ b"),
        "<p>x := a</p><pre><code>+ b</code></pre>"
    );
    assert_eq!(html("1 - a\n2 - 1 is 1"), "<ol><li>a2 - 1 is 1</li></ol>");
}

#[test]
fn the_last_words_of_a_full_line_are_prose_and_bare_signs_are_code() {
    let full_line = "The pot keeps the water warm for as long as there are any of the";
    for (ending, is_code) in [
        ("\n\tgreen leaves left.", false),
        ("\n\tbrew --strong", true),
        ("\n\tpour tea\n\tadd milk", true),
        (":\n\tpour tea", true),
    ] {
        let html = html(&format!("{full_line}{ending}"));
        assert_eq!(html.contains("<pre>"), is_code, "{html}");
    }
    assert_eq!(
        html("A list\n    ()\n    (items)"),
        "<p>A list</p><pre><code>()(items)</code></pre>"
    );
}

#[test]
fn an_uneven_indent_ends_neither_an_item_nor_code() {
    assert_eq!(
        html("1. Boil it.\n\tThen let it cool.\n2. Pour it."),
        "<ol><li>Boil it.\tThen let it cool.</li><li>Pour it.</li></ol>"
    );
    assert_eq!(
        html("A map\n\ttea {\n\t}\n   }"),
        "<p>A map</p><pre><code>tea {}}</code></pre>"
    );
}

#[test]
fn in_eiffel_views_dialect_an_indent_is_always_code() {
    let events = parse("Steps:\n\t1. a\n\n```\nb\n```", Dialect::EiffelView);
    assert_eq!(
        crate::markup::testing::render(events),
        "<p>Steps:</p><pre><code>1. a</code></pre><p>```⏎b⏎```</p>"
    );
}

#[test]
fn a_bare_address_is_a_link_without_the_punctuation_after_it() {
    assert_eq!(
        html("See https://a.org/b_(c), (www.d.org). Not awww.e or `http://f'"),
        "<p>See <a href=\"https://a.org/b_(c)\">https://a.org/b_(c)</a>, \
        (<a href=\"http://www.d.org\">www.d.org</a>). Not awww.e or <code>http://f</code></p>"
    );
}

#[test]
fn a_backslash_keeps_a_class_link_as_text() {
    assert_eq!(
        html("\\${A} `\\${B}'\n\t\\${C}"),
        "<p>${A} <code>${B}</code></p><pre><code>${C}</code></pre>"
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
        markup in damaged_text::of("<x> `<x>' ''<x>'' **${A [<x>, BB]}.f** [https://a\"<x> <x>\\]] {A}.f\n* <x>\n1. [$source A [G]]\n\n\t<x> ${B*}\n - <x>:\n\t\t• www.a.b\n   ```<x>\n <x>\n```\n")
    ) {
        prop_assert!(!html(&markup).contains("<x"));
        prop_assert!(parse(&markup, Dialect::Free).iter().all(|(_, offset)| markup.is_char_boundary(*offset)));
    }
}
