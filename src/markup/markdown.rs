//! Markdown as GitHub and Jekyll read it.

use pulldown_cmark::{BlockQuoteKind, CodeBlockKind, Event, LinkType, Options, Parser, Tag};

use super::builder::{BlockLine, Builder};
use super::document::Document;
use super::events::as_text;
use super::target::Target;
use super::{author_html, front_matter, trailing_blanks};
use crate::support::syntax_error::SyntaxError;

/// Heading attributes stay off: they would swallow the `{X}` of a heading that ends in a class
/// link.
const OPTIONS: Options = Options::ENABLE_TABLES
    .union(Options::ENABLE_FOOTNOTES)
    .union(Options::ENABLE_STRIKETHROUGH)
    .union(Options::ENABLE_TASKLISTS)
    .union(Options::ENABLE_GFM);

/// Reads a Markdown page. It fails only if the page is nested too deeply.
pub fn parse(text: &str) -> Result<Document, SyntaxError> {
    trailing_blanks::trim_and_read(text, read)
}

fn read(text: &str) -> Result<Document, SyntaxError> {
    let mut document = Document::default();
    let body_start = front_matter::read(text, &mut document);
    let mut events = Parser::new_ext(&text[body_start..], OPTIONS)
        .into_offset_iter()
        .map(|(event, range)| (event, body_start + range.start));
    let mut builder = Builder::default();
    while let Some((event, offset)) = events.next() {
        match event {
            Event::Start(Tag::HtmlBlock) => {
                let lines = take_lines_of_block(&mut events);
                let html: String = lines.iter().map(|line| line.text.as_ref()).collect();
                author_html::push_html(&mut builder, &html, offset);
            }
            Event::Start(Tag::CodeBlock(kind)) => {
                let lines = take_lines_of_block(&mut events);
                builder.code_block(label_of(&kind), &lines, offset);
            }
            event => push_event(&mut builder, event, text, offset),
        }
    }
    document.events = builder.finish(text.len())?;
    Ok(document)
}

/// Hands the builder an event that was read at `offset` in `source`.
fn push_event(builder: &mut Builder, event: Event, source: &str, offset: usize) {
    match event {
        Event::Start(Tag::BlockQuote(Some(kind))) => start_callout(builder, kind, offset),
        Event::Start(tag) => builder.start(with_url_target(tag.into_static()), offset),
        Event::End(_) => builder.end(offset),
        Event::InlineHtml(html) => author_html::push_html(builder, &html, offset),
        // `\${X}` is not a class link, so its `$` is kept out of the search for links.
        Event::Text(text) if text.starts_with('$') && source[..offset].ends_with('\\') => {
            builder.push(as_text("$"), offset);
            builder.text(&text[1..], offset + 1);
        }
        Event::Text(text) => builder.text(&text, offset),
        Event::Code(code) => {
            let after_backquotes = source[offset..].trim_start_matches('`');
            builder.code(&code, source.len() - after_backquotes.len());
        }
        // A real check box would be a form control with no label.
        Event::TaskListMarker(true) => builder.text("☑ ", offset),
        Event::TaskListMarker(false) => builder.text("☐ ", offset),
        event => builder.push(event.into_static(), offset),
    }
}

/// Takes the lines of a code or HTML block out of `events`, and drops the block's end.
fn take_lines_of_block<'a>(events: impl Iterator<Item = (Event<'a>, usize)>) -> Vec<BlockLine<'a>> {
    let mut lines = Vec::new();
    for (event, offset) in events {
        match event {
            Event::Text(text) | Event::Html(text) => lines.push(BlockLine { text, offset }),
            _ => break,
        }
    }
    lines
}

/// What follows the opening fence of a code block.
fn label_of<'a>(kind: &'a CodeBlockKind) -> &'a str {
    match kind {
        CodeBlockKind::Fenced(label) => label,
        CodeBlockKind::Indented => "",
    }
}

/// Starts the call-out for a quote that opens with `[!NOTE]` or the like, and pushes its title.
fn start_callout(builder: &mut Builder, kind: BlockQuoteKind, offset: usize) {
    let title = match kind {
        BlockQuoteKind::Note => "Note",
        BlockQuoteKind::Tip => "Tip",
        BlockQuoteKind::Important => "Important",
        BlockQuoteKind::Warning => "Warning",
        BlockQuoteKind::Caution => "Caution",
    };
    builder.start_callout_and_title(&title.to_lowercase(), offset);
    builder.text(title, offset);
    builder.end(offset);
}

/// Makes a link or an image of any style an inline one, whose destination is a `Target::Url`.
fn with_url_target(mut tag: Tag<'static>) -> Tag<'static> {
    if let Tag::Link {
        link_type,
        dest_url,
        ..
    }
    | Tag::Image {
        link_type,
        dest_url,
        ..
    } = &mut tag
    {
        let scheme = if *link_type == LinkType::Email {
            "mailto:"
        } else {
            ""
        };
        *dest_url = Target::Url(&format!("{scheme}{dest_url}")).destination();
        *link_type = LinkType::Inline;
    }
    tag
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::markup::testing::{assert_sound, render};
    use crate::support::damaged_text;

    const SAMPLE: &str = "---\ntitle: 1984\nweight: -2\nlayout: [a]\n---\n# Tea\n\n> [!TIP]\n> Warm ${POT} *first*,\\\n\
        > <b>then `${CUP}`\n\n<div id=x><script>\nboil()</script><table><tr><td>\n\n1. [a](b.md) ![c](d.png)[^n]\n   \
        ```Eiffel\n   x: ${CUP [TEA]}\n   ```\n\n</div>\n\n|a|b|\n|-|-|\n|<a href=c>|http://e.org|\n\n[^n]: Note\n";

    fn html(text: &str) -> String {
        render(parse(text).unwrap().events)
    }

    #[test]
    fn class_links_work_in_prose_code_and_eiffel_blocks_only() {
        let link = "<a href=\"class:A_B\"><code>A_B</code></a>";
        assert_eq!(
            html("[$source A_B] `${A_B}` \\${A_B}"),
            format!("<p>{link} {link} ${{A_B}}</p>")
        );
        assert_eq!(
            html("[${A} `${B}`](c)"),
            "<p><a href=\"c\">${A} <code>${B}</code></a></p>"
        );
        assert_eq!(
            html("```e\n${A}\n```"),
            "<pre><code class=\"language-eiffel\"><a href=\"class:A\">A</a></code></pre>"
        );
        assert_eq!(html("    ${A}"), "<pre><code>${A}</code></pre>");
    }

    #[test]
    fn github_habits_are_read() {
        let callout =
            "<div class=\"callout callout-note\"><p class=\"callout-title\">Note</p><p>a</p></div>";
        assert_eq!(html("> [!NOTE]\n> a"), callout);
        assert_eq!(
            html("(http://a.org/b_(c))."),
            "<p>(<a href=\"http://a.org/b_(c)\">http://a.org/b_(c)</a>).</p>"
        );
        assert_eq!(
            html("<a@b.org>"),
            "<p><a href=\"mailto:a@b.org\">a@b.org</a></p>"
        );
        assert_eq!(
            html("<details>\n\n*a <kbd>b* </details>"),
            "<details><p><em>a <kbd>b</kbd></em> </p></details>"
        );
    }

    #[test]
    fn front_matter_gives_title_and_weight() {
        let properties = parse(SAMPLE).unwrap().properties;
        assert_eq!(
            (properties.title.as_deref(), properties.weight),
            (Some("1984"), Some(-2.0))
        );
        assert_eq!(html("---\n---\na"), "<p>a</p>");
        assert_eq!(
            html("---\n\nJust prose\n\n---"),
            "<hr /><p>Just prose</p><hr />"
        );
        assert!(
            parse("---\na: 1\ntitle: [\n---\n").unwrap().warnings[0]
                .message
                .contains("line 3")
        );
    }

    #[test]
    fn aliases_in_front_matter_are_not_expanded() {
        let levels: String = (1..40)
            .map(|level| format!("k{level}: &a{level} [*a{0}, *a{0}]\n", level - 1))
            .collect();
        let with_title =
            |title| parse(&format!("---\nk0: &a0 x\n{levels}title: {title}\n---\n")).unwrap();
        assert_eq!(with_title("*a0").properties.title.as_deref(), Some("x"));
        assert_eq!(with_title("*a39").warnings.len(), 1);
    }

    #[test]
    fn trailing_blanks_change_nothing_but_offsets() {
        let padded = SAMPLE.replace('\n', "  \n");
        assert_eq!(html(&padded), html(SAMPLE.trim_end()));
        let events = parse(&padded).unwrap().events;
        let (_, offset) = events
            .iter()
            .find(|(event, _)| *event == Event::Text("TEA".into()))
            .unwrap();
        assert!(padded[*offset..].starts_with("TEA]"));
    }

    #[test]
    fn deep_nesting_is_refused() {
        for text in [">".repeat(10_000), "<div>".repeat(10_000)] {
            assert!(parse(&text).unwrap_err().message.contains("limit of 128"));
        }
    }

    proptest! {
        #![proptest_config(damaged_text::config())]

        #[test]
        fn mutated_input_gives_sound_events(text in damaged_text::of(SAMPLE)) {
            assert_sound(&parse(&text).unwrap().events, &text);
        }
    }
}
