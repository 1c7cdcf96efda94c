//! A class's notes as fields of markup.

use rustc_hash::FxHashMap;

use crate::eiffel::Class;

const PLACEHOLDERS: [&str; 2] = ["Summary description for", "Objects that ..."];

pub struct NoteField {
    /// In lower case.
    pub tag: String,
    pub markup: String,
    /// Where the value starts in the class's text.
    pub offset: usize,
}

/// The description comes first. A later field replaces an earlier one of its name, which is how
/// `"See end of class"` works.
pub fn fields(class: &Class) -> Vec<NoteField> {
    let mut fields: Vec<NoteField> = Vec::new();
    let mut positions = FxHashMap::default();
    for note in &class.notes {
        let markup = class.note_text(note);
        if markup.trim().is_empty()
            || PLACEHOLDERS
                .iter()
                .any(|start| markup.trim_start().starts_with(start))
        {
            continue;
        }
        let tag = class.word(note.tag).to_lowercase();
        let position = *positions.entry(tag.clone()).or_insert(fields.len());
        let field = NoteField {
            tag,
            markup,
            offset: class.token(note.values.start).start as usize,
        };
        match fields.get_mut(position) {
            Some(earlier) => *earlier = field,
            None => fields.push(field),
        }
    }
    fields.sort_by_key(|field| field.tag != "description");
    fields
}
