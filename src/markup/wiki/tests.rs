//! Tests of the wiki format, by the HTML that it gives.

use proptest::prelude::*;

use super::*;
use crate::markup::testing::{assert_sound, render};
use crate::support::damaged_text;

const SAMPLE: &str = "[[Property:title|Tea &amp; cake]]\n[[Property:weight|-3]]\n__NOTOC__\n== Pots ==\n\
    '''Warm''' the ''[[Pot#lid|pot]]'' &#33;<br/>[http://a.org b] <script>\n# one\n#* <e>${CUP}</e>\n<code>\n\tx\n</code>\n\
    ; a: b\n: c\n\n pre\n{{rule|name=N|text=T\n* {{key|K}} }}\n<center><div id=z>\n{| border=1\n|+ c\n|-\n! h !! i\n|-\n\
    | rowspan=2 | [[Image:p|thumb|9px|[[Q]] ]] || <nowiki>''</nowiki>\n|}\n</center><!-- c -->\n----\n`a` `b' ``c``\n```d\ne\n```\n";

/// Asserts of each pair that its wiki text gives its HTML.
fn assert_reads(cases: &[(&str, &str)]) {
    for (written, expected) in cases {
        assert_eq!(
            render(parse(written).unwrap().events),
            *expected,
            "{written}"
        );
    }
}

#[test]
fn properties_are_read_and_not_shown() {
    let document = parse(SAMPLE).unwrap();
    assert_eq!(
        (
            document.properties.title.as_deref(),
            document.properties.weight
        ),
        (Some("Tea & cake"), Some(-3.0))
    );
    assert!(render(document.events).starts_with("<h2>Pots</h2>"));
}

#[test]
fn emphasis_ends_with_its_line_and_may_overlap() {
    assert_reads(&[
        ("''a\nb", "<p><em>a</em>b</p>"),
        (
            "'''''a'' b''' it's",
            "<p><em><strong>a</strong></em><strong> b</strong> it's</p>",
        ),
        (
            "<nowiki>''[[a]]''</nowiki> &lt;&b <name>",
            "<p>''[[a]]'' &lt;&amp;b &lt;name&gt;</p>",
        ),
    ]);
}

#[test]
fn lists_nest_and_keep_their_code() {
    assert_reads(&[
        (
            "* a\n*# b\n* c\nd",
            "<ul><li>a<ol><li>b</li></ol></li><li>c</li></ul><p>d</p>",
        ),
        (
            "# a\n<pre>\nx\n</pre>\n# b",
            "<ol><li>a<pre><code>x</code></pre></li><li>b</li></ol>",
        ),
        ("a<br>\n<br>\n* b", "<p>a</p><ul><li>b</li></ul>"),
        (
            "; a: b",
            "<div class=\"term\"><strong>a</strong><div class=\"indent\">b</div></div>",
        ),
    ]);
}

#[test]
fn code_is_a_block_when_it_spans_lines_or_stands_alone() {
    assert_reads(&[
        ("a<e> [[b]]</e>", "<p>a <code>[[b]]</code></p>"),
        (
            "a <code>\n\tb\n\n\t\tc\n</code> d",
            "<p>a </p><pre><code class=\"language-eiffel\">b⏎⏎\tc</code></pre><p> d</p>",
        ),
        (
            "<code lang=c>a</code>",
            "<pre><code class=\"language-c\">a</code></pre>",
        ),
        (" a\n  b", "<pre><code>a⏎ b</code></pre>"),
    ]);
}

#[test]
fn backquotes_make_code_too() {
    assert_reads(&[
        (
            "`[[a]]` `` `b` `` `'c'`",
            "<p><code>[[a]]</code> <code>`b`</code> <code>'c'</code></p>",
        ),
        (
            "`a' and `b', ` alone",
            "<p><code>a</code> and <code>b</code>, ` alone</p>",
        ),
        (
            "```sh\n# a\n```\n===",
            "<pre><code class=\"language-sh\"># a</code></pre>",
        ),
    ]);
}

#[test]
fn links_keep_their_names_for_the_resolver() {
    let chart = "https://www.eiffel.org/files/doc/static/trunk/libraries/base/set_chart.html";
    assert_reads(&[
        ("[[Sets|SET [G]]]", "<p><a href=\"Sets\">SET [G]</a></p>"),
        (
            "[[ref:libraries/base/reference/set_chart|SET]]",
            &format!("<p><a href=\"{chart}\">SET</a></p>"),
        ),
        (
            "[http://a.org ''b''] [1]",
            "<p><a href=\"http://a.org\"><em>b</em></a> [1]</p>",
        ),
        ("[[/doc/uuid/1|a]]", "<p><a href=\"uuid:1\">a</a></p>"),
        (
            "[[Image:tea-pot|center]]",
            "<p><img src=\"tea-pot\" alt=\"tea pot\" /></p>",
        ),
    ]);
}

#[test]
fn tables_hold_spans_and_blocks() {
    assert_reads(&[(
        "{| border=1\n! a !! b\n|-\n| colspan=2 style=x | # [[c|d]]\n* e\n|}",
        "<table><tr><th>a</th><th>b</th></tr><tr><td colspan=\"2\"># <a href=\"c\">d</a><ul><li>e</li></ul></td></tr></table>",
    )]);
}

#[test]
fn templates_become_callouts() {
    let callout = |kind, title, body| {
        format!(
            "<div class=\"callout callout-{kind}\"><p class=\"callout-title\">{title}</p><p>{body}</p></div>"
        )
    };
    assert_reads(&[
        (
            "{{SeeAlso|a | {B}}}",
            &callout("note", "See also", "a | {B}"),
        ),
        (
            "{{rule|name=A|text=b}}",
            &callout("important", "Rule: A", "b"),
        ),
    ]);
    assert_eq!(
        parse("a {{odd|b}}").unwrap().warnings,
        [SyntaxError::new(
            2,
            "the template `odd` is unknown, and shown as written"
        )]
    );
}

#[test]
fn trailing_blanks_change_nothing() {
    assert_reads(&[(
        &SAMPLE.replace('\n', " \t\n"),
        &render(parse(SAMPLE.trim_end()).unwrap().events),
    )]);
}

#[test]
fn deep_nesting_is_refused() {
    for opener in ["*", "{{note|", "[[a|", "{|\n|\n", "<div>"] {
        assert!(
            parse(&(opener.repeat(10_000) + "a"))
                .unwrap_err()
                .message
                .contains("limit of 128"),
            "{opener}"
        );
    }
}

proptest! {
    #![proptest_config(damaged_text::config())]

    #[test]
    fn mutated_input_gives_sound_events(text in damaged_text::of(SAMPLE)) {
        assert_sound(&parse(&text).unwrap().events, &text);
    }
}
