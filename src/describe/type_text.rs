//! Writes a type from its tree.

use super::quote::{Code, Gap, Role};
use crate::eiffel::{Attachment, Marks};
use crate::model::{AnchorStart, ClassId, Model, Type, TypeKind, Word};

/// `A, B, C` as plain text, in the terms of `class`.
pub fn plain(model: &Model, class: ClassId, types: &[Type]) -> String {
    let mut code = Code::default();
    let mut writer = TypeWriter {
        model,
        class,
        code: &mut code,
    };
    writer.list(types);
    code.to_string()
}

/// Writes types that stand in the terms of `class`.
pub struct TypeWriter<'m, 'c> {
    pub model: &'m Model<'m>,
    pub class: ClassId,
    pub code: &'c mut Code<'m>,
}

impl<'m> TypeWriter<'m, '_> {
    /// `A, B, C`.
    pub fn list(&mut self, types: &[Type]) {
        for (position, each) in types.iter().enumerate() {
            let gap = self.separator(position, ",");
            self.write(gap, each.marks, &each.kind);
        }
    }

    /// `gap` goes before the type.
    pub fn write(&mut self, gap: Gap<'m>, marks: Marks, kind: &TypeKind) {
        let gap = self.marks(gap, marks);
        match kind {
            TypeKind::Class { base, actuals } => {
                self.class_name(gap, base.written);
                if !actuals.is_empty() {
                    self.code.push(Gap::Blank, "[", Role::Plain);
                    self.list(actuals);
                    self.code.push(Gap::None, "]", Role::Plain);
                }
            }
            TypeKind::Tuple { base, fields } => {
                self.class_name(gap, base.written);
                if !fields.is_empty() {
                    self.code.push(Gap::Blank, "[", Role::Plain);
                    for (position, field) in fields.iter().enumerate() {
                        let separator = if field.labels.is_empty() { "," } else { ";" };
                        let gap = self.separator(position, separator);
                        let gap = self.labels(gap, field.labels.iter().map(|label| label.written));
                        self.write(gap, field.field_type.marks, &field.field_type.kind);
                    }
                    self.code.push(Gap::None, "]", Role::Plain);
                }
            }
            TypeKind::Formal(position) => {
                let name = self.model.syntax(self.class).formal_names().nth(*position);
                self.code.push(gap, name.unwrap_or("…"), Role::Class(None));
            }
            TypeKind::Anchor { start, path } => {
                self.code.push(gap, "like", Role::Keyword);
                self.anchor_start(start);
                for name in path {
                    self.code.push(Gap::None, ".", Role::Plain);
                    self.code
                        .push(Gap::None, self.model.word(name.written), Role::Plain);
                }
            }
            TypeKind::Unknown => self.code.push(gap, "…", Role::Plain),
        }
    }

    /// Writes `separator` unless this is the first item of a list, and returns the gap before the
    /// item.
    fn separator(&mut self, position: usize, separator: &'static str) -> Gap<'m> {
        if position == 0 {
            return Gap::None;
        }
        self.code.push(Gap::None, separator, Role::Plain);
        Gap::Blank
    }

    /// Returns the gap before what follows the marks.
    fn marks(&mut self, mut gap: Gap<'m>, marks: Marks) -> Gap<'m> {
        let words = [
            ("attached", marks.attachment == Some(Attachment::Attached)),
            (
                "detachable",
                marks.attachment == Some(Attachment::Detachable),
            ),
            ("separate", marks.is_separate),
            ("expanded", marks.is_expanded),
        ];
        for (word, applies) in words {
            if applies {
                self.code.push(gap, word, Role::Keyword);
                gap = Gap::Blank;
            }
        }
        gap
    }

    /// Writes `x, y:`, and returns the gap before what follows.
    fn labels(&mut self, mut gap: Gap<'m>, labels: impl Iterator<Item = Word>) -> Gap<'m> {
        let mut labels = labels.peekable();
        while let Some(label) = labels.next() {
            let punctuation = if labels.peek().is_some() { "," } else { ":" };
            self.code.push(gap, self.model.word(label), Role::Plain);
            self.code.push(Gap::None, punctuation, Role::Plain);
            gap = Gap::Blank;
        }
        gap
    }

    fn class_name(&mut self, gap: Gap<'m>, name: Word) {
        self.code.push(
            gap,
            self.model.word(name),
            Role::Class(self.model.referent(name)),
        );
    }

    fn anchor_start(&mut self, start: &AnchorStart) {
        match start {
            AnchorStart::Current => self.code.push(Gap::Blank, "Current", Role::Keyword),
            AnchorStart::Name(name) => {
                self.code
                    .push(Gap::Blank, self.model.word(name.written), Role::Plain)
            }
            AnchorStart::Type(target) => {
                self.code.push(Gap::Blank, "{", Role::Plain);
                self.write(Gap::None, target.marks, &target.kind);
                self.code.push(Gap::None, "}", Role::Plain);
            }
        }
    }
}
