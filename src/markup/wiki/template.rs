//! `{{name|…}}`. The templates of eiffel.org are built in; none is read from a file.

use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use super::{Flow, Reader};

/// A template's name in lower case, the kind of call-out that it makes, and its title.
const CALLOUTS: [(&str, &str, &str); 15] = [
    ("note", "note", "Note"),
    ("info", "note", "Info"),
    ("sample", "note", "Sample"),
    ("seealso", "note", "See also"),
    ("tip", "tip", "Tip"),
    ("recommended", "tip", "Recommended"),
    ("important", "important", "Important"),
    ("definition", "important", "Definition"),
    ("rule", "important", "Rule"),
    ("warning", "warning", "Warning"),
    ("beta", "warning", "Beta documentation"),
    ("reviewrequested", "warning", "Review requested"),
    ("underconstruction", "warning", "Under construction"),
    ("updateneeded", "warning", "Update needed"),
    ("caution", "caution", "Caution"),
];

impl Reader<'_> {
    /// `whole` is the template with its braces.
    pub(super) fn template(&mut self, whole: Range<usize>, inside: Range<usize>) {
        let (name, arguments) = self.first_argument(inside);
        let name = self.slice(&name).trim();
        let key = name.to_ascii_lowercase().replace([' ', '_'], "");
        match (
            key.as_str(),
            CALLOUTS.iter().find(|(known, ..)| *known == key),
        ) {
            ("toc", _) => {}
            ("key", _) => {
                self.before_inline(whole.start);
                self.builder.open(
                    None,
                    Event::InlineHtml("<kbd>".into()),
                    Event::InlineHtml("</kbd>".into()),
                    whole.start,
                );
                self.finish_phrase(arguments);
            }
            (_, callout)
                if key.starts_with("inline-")
                    || (callout.is_some() && self.flow == Flow::Phrase) =>
            {
                self.before_inline(whole.start);
                self.builder.start(Tag::Strong, whole.start);
                self.finish_phrase(arguments);
            }
            (_, Some((_, kind, title))) => self.callout(kind, title, arguments, whole),
            (_, None) => {
                self.document.warnings.push((
                    whole.start,
                    format!("the template `{name}` is unknown, and shown as written"),
                ));
                self.before_inline(whole.start);
                self.builder.push(
                    Event::Code(self.slice(&whole).to_owned().into()),
                    whole.start,
                );
            }
        }
    }

    fn callout(&mut self, kind: &str, title: &str, arguments: Range<usize>, whole: Range<usize>) {
        let (mut subject, mut body) = (arguments.start..arguments.start, arguments.clone());
        let (first, rest) = self.first_argument(arguments);
        if matches!(title, "Definition" | "Rule") && !rest.is_empty() {
            let is_reversed = self.slice(&first).trim_start().starts_with("text=");
            (subject, body) = if is_reversed {
                (rest, first)
            } else {
                (first, rest)
            };
        }
        self.before_block(whole.start);
        self.builder.start_titled_callout(kind, whole.start);
        self.builder.text(
            &if subject.is_empty() {
                title.to_owned()
            } else {
                format!("{title}: ")
            },
            whole.start,
        );
        self.finish_phrase(self.value_of(subject));
        self.blocks(self.value_of(body), Flow::Between);
        self.builder.end(whole.end);
    }

    /// The first of `arguments`, and all the others.
    fn first_argument(&self, arguments: Range<usize>) -> (Range<usize>, Range<usize>) {
        let bar = self
            .spans
            .find(arguments.clone(), &["|"])
            .unwrap_or(arguments.end..arguments.end);
        (arguments.start..bar.start, bar.end..arguments.end)
    }

    fn value_of(&self, argument: Range<usize>) -> Range<usize> {
        let argument = self.trim(argument);
        let key = ["name=", "text=", "1=", "2="]
            .into_iter()
            .find(|key| self.slice(&argument).starts_with(key));
        self.trim(argument.start + key.map_or(0, str::len)..argument.end)
    }
}
