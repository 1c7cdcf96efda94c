//! `{{name|…}}`. The templates of eiffel.org are built in; none is read from a file.

use std::ops::Range;

use pulldown_cmark::Tag;

use super::reader::{Flow, WikiReader};
use super::spans::{Split, WikiSpan};
use crate::markup::events::as_code;

/// The names that an argument may be given, as in `{{rule|name=A|text=B}}`.
const ARGUMENT_NAMES: [&str; 4] = ["name=", "text=", "1=", "2="];

/// A box with a title, which a template such as `{{note|…}}` makes.
struct Callout {
    /// The part of its CSS class that chooses its colour.
    kind: &'static str,
    title: &'static str,
    /// Whether it may name what it is about, as in `{{definition|Term|Meaning}}`.
    takes_subject: bool,
}

impl Callout {
    /// `template` is in lower case, without spaces and underscores.
    fn of(template: &str) -> Option<Self> {
        let (kind, title) = match template {
            "note" => ("note", "Note"),
            "info" => ("note", "Info"),
            "sample" => ("note", "Sample"),
            "seealso" => ("note", "See also"),
            "tip" => ("tip", "Tip"),
            "recommended" => ("tip", "Recommended"),
            "important" => ("important", "Important"),
            "definition" => ("important", "Definition"),
            "rule" => ("important", "Rule"),
            "warning" => ("warning", "Warning"),
            "beta" => ("warning", "Beta documentation"),
            "reviewrequested" => ("warning", "Review requested"),
            "underconstruction" => ("warning", "Under construction"),
            "updateneeded" => ("warning", "Update needed"),
            "caution" => ("caution", "Caution"),
            _ => return None,
        };
        Some(Self {
            kind,
            title,
            takes_subject: matches!(template, "definition" | "rule"),
        })
    }
}

struct CalloutArguments {
    /// Empty if there is none.
    subject: Range<usize>,
    body: Range<usize>,
}

impl WikiReader<'_> {
    pub(super) fn read_template(&mut self, template: &WikiSpan) {
        let Split {
            before: name,
            after: arguments,
        } = self.spans.split_at_bar(template.inside.clone());
        let written_name = self.slice(&name).trim();
        let name = written_name.to_ascii_lowercase().replace([' ', '_'], "");
        let start = template.whole.start;
        match name.as_str() {
            // The theme makes the table of contents.
            "toc" => {}
            "key" => self.read_keyboard_key(arguments, start),
            _ if name.starts_with("inline-") => self.read_as_bold(arguments, start),
            _ => match Callout::of(&name) {
                // A heading or a label cannot hold a box.
                Some(_) if self.flow == Flow::Phrase => self.read_as_bold(arguments, start),
                Some(callout) => self.read_callout(&callout, arguments, &template.whole),
                None => self.show_unknown_template(written_name, &template.whole),
            },
        }
    }

    fn read_keyboard_key(&mut self, key: Range<usize>, offset: usize) {
        self.prepare_for_inline(offset);
        self.builder.start_inline_html("<kbd>", "</kbd>", offset);
        self.read_phrase_and_end(key);
    }

    fn read_as_bold(&mut self, content: Range<usize>, offset: usize) {
        self.prepare_for_inline(offset);
        self.builder.start(Tag::Strong, offset);
        self.read_phrase_and_end(content);
    }

    fn show_unknown_template(&mut self, name: &str, whole: &Range<usize>) {
        let message = format!("the template `{name}` is unknown, and shown as written");
        self.document.warn(whole.start, message);
        self.prepare_for_inline(whole.start);
        self.builder.push(as_code(self.slice(whole)), whole.start);
    }

    fn read_callout(&mut self, callout: &Callout, arguments: Range<usize>, whole: &Range<usize>) {
        let CalloutArguments { subject, body } = self.callout_arguments(callout, arguments);
        let mut title = callout.title.to_owned();
        if !subject.is_empty() {
            title.push_str(": ");
        }
        self.prepare_for_block(whole.start);
        self.builder
            .start_callout_and_title(callout.kind, whole.start);
        self.builder.text(&title, whole.start);
        self.read_phrase_and_end(self.value_of(subject));
        self.read_blocks(self.value_of(body), Flow::BetweenBlocks);
        self.builder.end(whole.end);
    }

    /// The subject comes first, unless the body does and says so with `text=`. In a call-out that
    /// takes no subject, a `|` is part of the body.
    fn callout_arguments(&self, callout: &Callout, arguments: Range<usize>) -> CalloutArguments {
        let Split {
            before: first,
            after: others,
        } = self.spans.split_at_bar(arguments.clone());
        if !callout.takes_subject || others.is_empty() {
            CalloutArguments {
                subject: arguments.start..arguments.start,
                body: arguments,
            }
        } else if self.slice(&first).trim_start().starts_with("text=") {
            CalloutArguments {
                subject: others,
                body: first,
            }
        } else {
            CalloutArguments {
                subject: first,
                body: others,
            }
        }
    }

    /// An argument without its name and the white space around it.
    fn value_of(&self, argument: Range<usize>) -> Range<usize> {
        let argument = self.trim(argument);
        let written = self.slice(&argument);
        match ARGUMENT_NAMES
            .iter()
            .find(|name| written.starts_with(*name))
        {
            Some(name) => self.trim(argument.start + name.len()..argument.end),
            None => argument,
        }
    }
}
