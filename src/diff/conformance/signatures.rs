//! How the types of a feature's signature, and of a conversion, have changed.

use super::shift::Shift;
use crate::diff::pairing::{ClassPair, Side};
use crate::eiffel::Key;
use crate::model::{Signature, Type};

/// A type that clients can tell from the one it was, with the text of both.
pub struct TypeChange {
    pub shift: Shift,
    pub old: String,
    pub new: String,
}

#[derive(Default)]
pub struct SignatureChanges {
    /// With their positions. It is empty where the number of arguments has changed.
    pub arguments: Vec<(usize, TypeChange)>,
    pub result: Option<TypeChange>,
}

impl ClassPair<'_> {
    /// `old` and `new` are the names of one feature in the two versions.
    pub fn signature_changes(&self, old: Key, new: Key) -> SignatureChanges {
        let mut changes = SignatureChanges::default();
        let signatures = (
            self.signature(Side::Old, old),
            self.signature(Side::New, new),
        );
        let (Some(old), Some(new)) = signatures else {
            return changes;
        };
        if old.arguments.len() == new.arguments.len() {
            for (position, (old, new)) in old.arguments.iter().zip(&new.arguments).enumerate() {
                let change = self.type_change(old, new);
                changes.arguments.extend(change.map(|it| (position, it)));
            }
        }
        if let (Some(old), Some(new)) = (&old.result, &new.result) {
            changes.result = self.type_change(old, new);
        }
        changes
    }

    /// `old` and `new` are positions among the `conversion_types` of the two documents.
    pub fn is_same_conversion(&self, old: usize, new: usize) -> bool {
        let conversion = |side, position: usize| {
            let (model, class) = (self.model(side), self.id(side));
            let syntax = model.syntax(class);
            let (direction, other) = syntax.conversion_types[position];
            (
                direction,
                model.resolve_written_type(class, &syntax.types[other]),
            )
        };
        let (old_direction, old) = conversion(Side::Old, old);
        let (new_direction, new) = conversion(Side::New, new);
        old_direction == new_direction && self.shift(&old, &new).is_none()
    }

    fn signature(&self, side: Side, feature: Key) -> Option<Signature> {
        let (model, class) = (self.model(side), self.id(side));
        Some(model.signature(class, model.member(class, feature)?))
    }

    fn type_change(&self, old: &Type, new: &Type) -> Option<TypeChange> {
        let shift = self.shift(old, new);
        (!shift.is_none()).then(|| TypeChange {
            shift,
            old: self.type_text(Side::Old, old),
            new: self.type_text(Side::New, new),
        })
    }
}
