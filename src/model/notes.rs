//! A class's notes as fields of markup.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::eiffel::Class;
use crate::support::text;

/// How the descriptions start that EiffelStudio puts into a new class.
const PLACEHOLDERS: [&str; 2] = ["Summary description for", "Objects that ..."];

pub struct NoteField {
    /// In lower case.
    pub tag: String,
    pub markup: String,
    /// Where the value starts in the class's text.
    pub offset: usize,
}

impl NoteField {
    pub fn is_description(&self) -> bool {
        self.tag == "description"
    }

    /// The tag as a heading.
    pub fn title(&self) -> String {
        text::proper_case(&self.tag)
    }
}

/// The description comes first. A later field replaces an earlier one of its name, which is how
/// `"See end of class"` works.
pub fn fields(class: &Class) -> Vec<NoteField> {
    let mut fields: Vec<NoteField> = Vec::new();
    let mut positions = FxHashMap::default();
    for note in &class.notes {
        let markup = class.note_text(note);
        if says_nothing(markup.trim_start()) {
            continue;
        }
        let tag = class.word(note.tag).to_lowercase();
        let field = NoteField {
            tag: tag.clone(),
            markup,
            offset: class.offset(note.values.start),
        };
        match positions.entry(tag) {
            Entry::Occupied(earlier) => fields[*earlier.get()] = field,
            Entry::Vacant(position) => {
                position.insert(fields.len());
                fields.push(field);
            }
        }
    }
    fields.sort_by_key(|field| !field.is_description());
    fields
}

fn says_nothing(markup: &str) -> bool {
    markup.is_empty() || PLACEHOLDERS.iter().any(|start| markup.starts_with(start))
}
