//! Writes a type from its tree.

use super::ids::Ids;
use crate::doc::{Code, Role};
use crate::eiffel::{Attachment, Marks};
use crate::model::{AnchorStart, ClassId, Type, TypeKind, Word};

/// `A, B, C` as plain text, in the terms of `class`.
pub fn plain(ids: &Ids, class: ClassId, types: &[Type]) -> String {
    let mut code = Code::default();
    TypeWriter {
        ids,
        class,
        code: &mut code,
    }
    .list(types);
    code.text
}

/// Writes types that stand in the terms of `class`.
pub struct TypeWriter<'a> {
    pub ids: &'a Ids<'a>,
    pub class: ClassId,
    pub code: &'a mut Code,
}

impl TypeWriter<'_> {
    fn list(&mut self, types: &[Type]) {
        for (position, each) in types.iter().enumerate() {
            if position > 0 {
                self.plain(", ");
            }
            self.write(each.marks, &each.kind);
        }
    }

    pub fn write(&mut self, marks: Marks, kind: &TypeKind) {
        self.marks(marks);
        match kind {
            TypeKind::Class { base, actuals } => {
                self.class_name(base.written);
                if !actuals.is_empty() {
                    self.plain(" [");
                    self.list(actuals);
                    self.plain("]");
                }
            }
            TypeKind::Tuple { base, fields } => {
                self.class_name(base.written);
                for (position, field) in fields.iter().enumerate() {
                    self.plain(match position {
                        0 => " [",
                        _ if field.labels.is_empty() => ", ",
                        _ => "; ",
                    });
                    for (count, label) in (1..).zip(&field.labels) {
                        self.word(label.written);
                        self.plain(if count < field.labels.len() {
                            ", "
                        } else {
                            ": "
                        });
                    }
                    self.write(field.field_type.marks, &field.field_type.kind);
                }
                if !fields.is_empty() {
                    self.plain("]");
                }
            }
            TypeKind::Formal(position) => {
                let name = self
                    .ids
                    .model
                    .syntax(self.class)
                    .formal_names()
                    .nth(*position);
                self.code.push(name.unwrap_or("…"), Some(Role::Class(None)));
            }
            TypeKind::Anchor { start, path } => {
                self.keyword_and_blank("like");
                self.anchor_start(start);
                for name in path {
                    self.plain(".");
                    self.word(name.written);
                }
            }
            TypeKind::Unknown => self.plain("…"),
        }
    }

    fn marks(&mut self, marks: Marks) {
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
                self.keyword_and_blank(word);
            }
        }
    }

    fn anchor_start(&mut self, start: &AnchorStart) {
        match start {
            AnchorStart::Current => self.code.push("Current", Some(Role::Keyword)),
            AnchorStart::Name(name) => self.word(name.written),
            AnchorStart::Type(target) => {
                self.plain("{");
                self.write(target.marks, &target.kind);
                self.plain("}");
            }
        }
    }

    fn class_name(&mut self, name: Word) {
        let role = Role::Class(self.ids.referent(name));
        self.code.push(self.ids.model.word(name), Some(role));
    }

    fn keyword_and_blank(&mut self, keyword: &str) {
        self.code.push(keyword, Some(Role::Keyword));
        self.plain(" ");
    }

    fn word(&mut self, word: Word) {
        self.plain(self.ids.model.word(word));
    }

    fn plain(&mut self, text: &str) {
        self.code.push(text, None);
    }
}
