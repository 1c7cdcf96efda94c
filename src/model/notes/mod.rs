//! A class's notes as fields of markup.

mod eis;
mod prose;

use std::collections::hash_map::Entry;

use crate::eiffel::{self, Class, Key, KeyMap, Span, TokenKind};
use crate::support::text;

pub struct NoteField {
    /// In lower case.
    pub tag: String,
    pub markup: String,
    /// Where the value starts in the class's text.
    pub offset: usize,
    /// Whether a placeholder of EiffelStudio's was taken from its start.
    pub follows_placeholder: bool,
}

impl NoteField {
    pub fn is_description(&self) -> bool {
        self.tag == "description"
    }

    /// Whether it lists the links of the class's `EIS` entries.
    pub fn is_references(&self) -> bool {
        self.tag == eis::TAG
    }

    /// The tag as a heading.
    pub fn title(&self) -> String {
        if self.is_references() {
            return "References".to_owned();
        }
        text::proper_case(&self.tag)
    }
}

/// The description comes first. A later field replaces an earlier one of its name, which is how
/// `"See end of class"` works. Only `EIS` entries add up.
pub fn fields(class: &Class) -> Vec<NoteField> {
    let mut fields: Vec<NoteField> = Vec::with_capacity(class.notes.len());
    let mut positions: KeyMap<usize> = KeyMap::default();
    positions.reserve(class.notes.len());
    for note in &class.notes {
        let tag = class.word(note.tag).to_lowercase();
        let written = if tag == eis::TAG {
            let strings: Vec<_> = literals(class, note.values)
                .map(eiffel::string_value)
                .collect();
            eis::list_item(&strings).unwrap_or_default()
        } else {
            text_of(class, note.values)
        };
        let field = NoteField {
            tag,
            follows_placeholder: prose::starts_with_placeholder(&written),
            markup: prose::without_placeholders(written),
            offset: class.offset(note.values.start),
        };
        if field.markup.trim_start().is_empty() {
            continue;
        }
        match positions.entry(Key::of(&field.tag)) {
            Entry::Occupied(earlier) if field.is_references() => {
                fields[*earlier.get()].markup.extend(["\n", &field.markup]);
            }
            Entry::Occupied(earlier) => fields[*earlier.get()] = field,
            Entry::Vacant(position) => {
                position.insert(fields.len());
                fields.push(field);
            }
        }
    }
    if let Some(position) = fields.iter().position(NoteField::is_description) {
        let description = fields.remove(position);
        fields.insert(0, description);
    }
    fields
}

/// A note's strings, a line each. A note without strings gives its words as written.
fn text_of(class: &Class, values: Span) -> String {
    let lines = literals(class, values).map(prose::of_string);
    let joined = lines.reduce(|text, line| text + "\n" + &line);
    joined.unwrap_or_else(|| class.one_line(values))
}

fn literals(class: &Class, values: Span) -> impl Iterator<Item = &str> {
    let strings = values
        .iter()
        .filter(|&token| class.kind(token) == TokenKind::String);
    strings.map(|token| class.word(token))
}
